"""The transducers behind `lemma` and `lemmatize`, which differ in whether they write the tag.

A word is read as the lexemes say; or else as a form of a given lemma, or by its last part if it
has hyphens; or else by the guesser.
"""

from collections.abc import Collection, Mapping
from itertools import islice

from fstlearn.automata.graph import Graph, union
from fstlearn.automata.network import FINAL, Network
from fstlearn.automata.utf8 import to_bytes
from fstlearn.compile.guesser import guesser
from fstlearn.compile.paths import add_tags, change, cost_of
from fstlearn.lexemes.inflections import inflecting_affixes
from fstlearn.model.symbols import ANY
from fstlearn.model.tags import NO_TAG
from fstlearn.runtime.costs import COPY, DERIVED, LISTED, WORKED_OUT
from fstlearn.runtime.engine import best_outputs, load_machine
from fstlearn.wholeword.forms import KnownForms
from fstlearn.wholeword.unlisted import UnlistedReader

_IN_ORDER = 1e-4
"""Added for each place in a word's ranking, so that every engine settles ties alike."""
_LEAST_SHARE = 0.01
"""The least confidence in a given lemma's form, times its tag's share, below which the form would
more often be some other word."""
_COMMON = 100_000
"""`lemma` lists so many words, and any other that the guesser would get wrong."""
_KEYED = 60_000
"""So many of the commonest words can be looked up by their uninflected spelling too."""


class Lemmatizer:
    def __init__(self, known: KnownForms, alphabet: Collection[str]) -> None:
        self._known, self._model, self._alphabet = known, known.model, alphabet
        self.inflections = inflecting_affixes(known.model)
        self._unlisted = UnlistedReader(known.model, known.generator, self.inflections)

    def lemmas(self) -> Graph:
        """Over bytes, a word to its lemma. A tab may follow a word; an unlisted one keeps it."""
        network, model, inflections = Network(), self._model, self.inflections
        lemmas = {word: model.lemma(word) for word in model.words}
        keys = {
            model.analysis(word).uninflected(inflections): lemmas[word]
            for word in reversed(model.words[: _KEYED if inflections else 0])
        }
        common = {f"+{key}": lemma for key, lemma in keys.items() if key != lemma}
        _list(network, common | dict(islice(lemmas.items(), _COMMON)))
        network.add("copy", "", FINAL)
        network.add("copy", network.pair("\t", "\t"), FINAL)
        graph = to_bytes(self._with_unlisted(network, tagged=False), self._alphabet)
        if not (rare := model.words[_COMMON:]):
            return graph
        guessed = zip(rare, best_outputs(load_machine(graph.stored()), rare), strict=True)
        _list(network, {word: lemmas[word] for word, guess in guessed if guess != lemmas[word]})
        return union((graph, 0), (to_bytes(network.build("listed"), ()), 0))

    def readings(self) -> Graph:
        """A word to lines of lemma and tag."""
        network, tags = Network(), {NO_TAG}
        for word in self._model.words:
            path, cost = None, LISTED - _IN_ORDER
            for lemma, tag, confidence in self._model.readings(word):
                path, cost = (
                    change(network, word, lemma),
                    max(cost_of(confidence), cost + _IN_ORDER),
                )
                network.add("listed", path, ("tag", tag), cost)
                tags.add(tag)
        network.add("copy", "", ("tag", NO_TAG))
        add_tags(network, tags, tagged=True)
        return self._with_unlisted(network, tagged=True)

    def _with_unlisted(self, network: Network, tagged: bool) -> Graph:
        """The network has the states `listed` and `copy`."""
        network.add("start", "", "listed")
        for state, cost in (("copy", COPY), ("parts", DERIVED)):
            network.add("start", "", state, cost)
            network.add(state, network.pair(ANY, ANY), state)
        network.add("parts", network.pair("-", "-"), "listed")
        return union(
            (network.build("start"), 0),
            (self._derived(tagged), DERIVED),
            (guesser(self._unlisted, self._alphabet, tagged), WORKED_OUT),
        )

    def _derived(self, tagged: bool) -> Graph:
        """Stems that take the same suffixes after the same prefix lead to the same state."""
        network, generator, spell = Network(), self._known.generator, self._model.harmony.spell
        states: dict[tuple[tuple[str, str], ...], int] = {}
        order = {tag: place for place, tag in enumerate(generator.shares)}
        for stem in generator.likely_stems:
            suffixes: dict[str, list[tuple[str, str]]] = {}
            for tag, _, prefix, suffix in generator.affixes(stem):
                if stem.confidence * generator.shares[tag] >= _LEAST_SHARE:
                    suffixes.setdefault(prefix, []).append((suffix, tag))
            path = change(network, spell(stem.text), stem.lemma) if suffixes else ""
            for prefix, cells in suffixes.items():
                state, cost = states.setdefault(tuple(cells), len(states)), cost_of(stem.confidence)
                network.add("start", network.pair(prefix, "") + path, state, round(cost, 1))
        for shared, state in states.items():
            for suffix, tag in shared:
                cost = cost_of(generator.shares[tag]) + _IN_ORDER * order[tag] / 10
                network.add(state, network.pair(suffix, ""), ("tag", tag), cost)
        add_tags(network, {tag for shared in states for _, tag in shared}, tagged)
        return network.build("start")


def _list(network: Network, lemmas: Mapping[str, str]) -> None:
    network.add_all("listed", (change(network, *pair) for pair in lemmas.items()), "end")
    network.add("end", "", FINAL)
    network.add("end", network.pair("\t", ""), FINAL)
