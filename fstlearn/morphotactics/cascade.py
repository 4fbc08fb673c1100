"""A rule file's cascade, in the shapes that learning and the archive need."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from difflib import SequenceMatcher
from functools import cached_property, lru_cache

import numpy as np

from fstlearn.automata.graph import Graph
from fstlearn.automata.network import FINAL, Network
from fstlearn.automata.utf8 import searchable
from fstlearn.bindings import pynini
from fstlearn.model.analysis import Analysis, is_splittable
from fstlearn.model.model import ModelData
from fstlearn.model.symbols import BOUNDARY, OTHER
from fstlearn.rules.ruleset import MOST_ANSWERS, RuleSet
from fstlearn.runtime.engine import Machine, best_outputs

_MOST_DELETED = 3
"""Letters in a row that analysis will put back. Without a limit, it could loop."""
_MOST_SUFFIXES = 64
"""At most so many underlying forms are listed for one spelling."""
_DELETED = "\ud80d"


class Cascade:
    def __init__(self, rules: RuleSet, letters: Iterable[str]) -> None:
        """`letters` are those of the words; any others in the rules are archiphonemes."""
        self.rules = rules
        self.letters = frozenset(letters) - set("+- ")
        self.alphabet = rules.alphabet_for(self.letters)
        self._graph = Graph.from_fst(rules.cascade(self.alphabet))
        self._optional = any(rule.optional for rule in rules.file.rules)

    def forward(self, alphabet: Collection[str]) -> Graph:
        """Underlying to surface. `alphabet` includes the rules' own, and OTHER is the rest."""
        return self._graph.with_class(OTHER, [OTHER, *(set(alphabet) - set(self.alphabet))])

    def inverse(
        self, alphabet: Collection[str], restored: Collection[str] | None = None
    ) -> pynini.Fst:
        """Surface to underlying, for segments that are not empty and have no archiphonemes.

        Of the letters that the rules delete, only those `restored` come back, if any are named.
        """
        graph = self.forward(alphabet).inverted()
        deleted = (graph.arcs["input"] == 0) & (graph.arcs["output"] != 0)
        graph = graph.rewired(input=np.where(deleted, ord(_DELETED), graph.arcs["input"]))
        if restored is not None:
            allowed = np.isin(graph.arcs["output"], [*map(ord, restored), ord(BOUNDARY)])
            graph = replace(graph, arcs=graph.arcs[allowed | ~deleted])
        network = Network()
        letters = [
            network.pair(a, a) for a in (*sorted(self.letters.intersection(alphabet)), OTHER)
        ]
        for run in range(_MOST_DELETED + 1):
            for begun in (False, True):
                network.add_all((begun, run), letters, (True, 0))
                if run < _MOST_DELETED:
                    network.add((begun, run), network.pair("", _DELETED), (begun, run + 1))
            network.add((True, run), network.pair(BOUNDARY, BOUNDARY), (False, 0))
            network.add((True, run), "", FINAL)
        limits = network.build((False, 0)).fst()
        result = self.rules.composed(limits, graph.fst(), optimize=True)
        return pynini.arcsort(result, "olabel")

    def spell(self, forms: Sequence[str]) -> list[str]:
        """One spelling of each form; `+` marks the boundaries in both."""
        return best_outputs(self._machine, forms)

    def suffixes(self, start: str, word: str) -> list[str]:
        """The shortest suffixes, each with its `+`, with which `start` is spelled as `word`."""
        alphabet = sorted({*self.alphabet, *start, *word} - {"+"})
        forms, spellings = Network(), Network()
        forms.add("start", forms.pair(*[start.replace("+", BOUNDARY) + BOUNDARY] * 2), "suffix")
        for letter in alphabet:
            forms.add("suffix", forms.pair(letter, letter), "suffix", 1)
        forms.add("suffix", "", FINAL)
        spellings.add("start", spellings.pair(word, word), FINAL)
        spelling = self.forward(alphabet).relabeled("output", {BOUNDARY: ""}).fst()
        found = forms.build("start").fst() @ (spelling @ spellings.build("start").fst())
        best = pynini.shortestpath(
            found.project("input").rmepsilon(), nshortest=_MOST_SUFFIXES, unique=True
        )
        paths, suffixes = best.paths(), []
        while not paths.done():
            suffixes.append(
                "+" + "".join(map(chr, filter(None, paths.ilabels())))[len(start) + 1 :]
            )
            paths.next()
        return sorted(suffixes)

    def obeyed_by(self, analyses: Mapping[str, Analysis]) -> dict[str, Analysis]:
        """The analyses that the rules spell rightly, with each surface set to its form."""
        plain = {word: a for word, a in analyses.items() if is_splittable(word)}
        forms = [analysis.underlying for analysis in plain.values()]
        obeying = {}
        for (word, analysis), form, spelled in zip(
            plain.items(), forms, self.spell(forms), strict=True
        ):
            if spelled.replace("+", "") == word or (self._optional and self._may_spell(form, word)):
                obeying[word] = Analysis(
                    [p if p.form == p.surface else p.spelled(p.form) for p in analysis]
                )
        return obeying

    def _may_spell(self, form: str, word: str) -> bool:
        spellings = self._machine.nbest(form.encode(), MOST_ANSWERS)
        return any(spelled.decode().replace("+", "") == word for spelled, _ in spellings)

    def firings(self, analyses: Iterable[Analysis]) -> Iterator[tuple[str, list[str]]]:
        """Each rule's name, and the words in whose spelling it changes something."""
        words, forms = zip(*((a.word, a.underlying) for a in analyses), ("", ""), strict=True)
        for rule, fst in zip(
            self.rules.file.rules, self.rules.transducers(self.alphabet), strict=True
        ):
            machine = self._searchable(Graph.from_fst(fst))
            changed = best_outputs(machine, forms)
            for n, word in enumerate(words) if rule.optional else ():
                # Of an optional rule's outputs, the one that was taken is the most like the word.
                if len(options := [o.decode() for o, _ in machine.nbest(forms[n].encode(), 4)]) > 1:
                    changed[n] = max(options, key=lambda o: SequenceMatcher(None, o, word).ratio())
            yield rule.name, [w for w, a, b in zip(words, forms, changed, strict=True) if a != b]
            forms = tuple(changed)

    @cached_property
    def _machine(self) -> Machine:
        return self._searchable(self._graph)

    def _searchable(self, graph: Graph) -> Machine:
        graph = graph.relabeled("input", {BOUNDARY: "+"}).relabeled("output", {BOUNDARY: "+"})
        return searchable(graph, [*self.alphabet, "+"])


def cascade_for(rules: RuleSet, words: Iterable[str]) -> Cascade:
    """Learning, compiling and reporting all ask for the same one, so the last is kept."""
    return _last_cascade(rules, frozenset("".join(words)))


def model_cascade(model: ModelData) -> Cascade | None:
    if not model.rules:
        return None
    return cascade_for(RuleSet(model.rules, "the model's [rules]"), model.lexicon.counts)


_last_cascade = lru_cache(maxsize=1)(Cascade)
