"""The weighted relation, and its two views: words with their morphemes, and with their lemmas.

Every answer is the cheapest path through the same arcs, so no two can contradict each other.
"""

from __future__ import annotations

from functools import cached_property

import numpy as np

from fstlearn.automata.graph import Graph
from fstlearn.automata.network import FINAL, Network
from fstlearn.bindings import pynini
from fstlearn.grammar.relation import Relation
from fstlearn.grammar.symbols import CLOSE, CUT, OPEN, ROOT, Sort
from fstlearn.model.symbols import BOUNDARY, OTHER
from fstlearn.rules.transducers import any_of, pair


class Views:
    """Each view maps words to symbols. It is made from a `lexicon` that lexicon.py has built."""

    def __init__(self, relation: Relation) -> None:
        self._relation, self._spelling = relation, relation.only_written(relation.by_stem)

    @cached_property
    def is_aligned(self) -> bool:
        """Whether the rules leave each boundary where its affix or its root put it."""
        relation, arcs = self._relation, self._spelling.arcs
        joints = [BOUNDARY, *(symbol for symbol, own in relation.featureless.items() if own)]
        is_cut = np.isin(arcs["output"], [ord(BOUNDARY), ord(CUT)])
        return bool((np.isin(arcs["input"], [*map(ord, joints)]) == is_cut).all())

    def whole(self, lexicon: Graph) -> pynini.Fst:
        """From symbols to words, with a BOUNDARY between each two segments."""
        return pynini.compose(lexicon.fst(), self._segmented)

    def morphemes(self, whole: pynini.Fst) -> Graph:
        """To the symbols of affixes and the letters of roots. The words keep their boundaries."""
        relation = self._relation
        graph = Graph.from_fst(whole).relabeled(
            "input", relation.featureless | dict.fromkeys(relation.flag_bits, "")
        )
        classes = map(Sort.CLASS, range(len(relation.file.classes)))
        return _compact(graph.fst(), dict.fromkeys((OPEN, CLOSE, *classes), ""))

    def lemmas(self, whole: pynini.Fst) -> Graph:
        """To the prefixes' symbols, OPEN, the lemma, its class, and the suffixes' symbols."""
        graph = Graph.from_fst(whole).relabeled("output", {BOUNDARY: ""})
        return _compact(pynini.compose(self._citing, graph.fst()), {CLOSE: "", ROOT: ""})

    @cached_property
    def _segmented(self) -> pynini.Fst:
        """A morpheme that the rules have left no letters is no segment."""
        network, cuts = Network(), (BOUNDARY, CUT)
        letters = [network.pair(a, a) for a in (*self._relation.alphabet, OTHER)]
        for state in ("start", "segment", "between"):
            network.add_all(state, letters, "segment")
        for source, target in (
            ("start", "start"),
            ("between", "between"),
            ("segment", "end"),
            ("end", "end"),
        ):
            network.add_all(source, [network.pair(cut, "") for cut in cuts], target)
        network.add_all("segment", [network.pair(cut, BOUNDARY) for cut in cuts], "between")
        for state in ("segment", "end"):
            network.add(state, "", FINAL)
        found: pynini.Fst = pynini.compose(self._spelling.fst(), network.build("start").fst())
        found.optimize().arcsort("ilabel")
        return found

    @cached_property
    def _citing(self) -> pynini.Fst:
        """From the symbols of `lemmas` to those of `whole`. CLOSE and ROOT mark the flags."""
        relation, classes = self._relation, range(len(self._relation.file.classes))
        affixes = list(map(Sort.INFLECTION, range(len(relation.file.affixes))))
        symbols = set(map(chr, np.unique(self._spelling.arcs["input"]).tolist())) - {"\0"}
        cited = (any_of(symbols).closure() + any_of(map(Sort.CITED, classes))).optimize()
        graph = Graph.from_fst(cited @ self._spelling.fst())
        shown = {Sort.CITED(n): Sort.CLASS(n) for n in classes} | {
            Sort.CLASS(n): ROOT for n in classes
        }
        echoed = graph.relabeled("input", shown).arcs["input"]
        is_echoed = np.isin(graph.arcs["input"], [*map(ord, shown), ord(CLOSE)])
        graph = graph.rewired(output=np.where(is_echoed, echoed, graph.arcs["output"]))
        graph = graph.relabeled("output", {BOUNDARY: "", CUT: ""})
        graph = graph.relabeled("input", dict.fromkeys((*affixes, *map(Sort.CITED, classes)), ""))
        passed = any_of(affixes).closure()
        found: pynini.Fst = (passed + pair("", OPEN) + graph.fst() + passed).optimize().invert()
        found.arcsort("olabel")
        return found


def _compact(fst: pynini.Fst, marks: dict[str, str]) -> Graph:
    """The flags are gone, and the paths that differed only in those become one. The `marks` round
    them have kept that from copying the arcs nearby, and now go too."""
    graph = Graph.from_fst(fst.rmepsilon()).minimized().relabeled("input", marks)
    return graph.inverted().contracted()
