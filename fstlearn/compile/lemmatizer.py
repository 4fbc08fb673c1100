"""The transducers behind `lemma` and `lemmatize`, which differ in whether they write the tag.

A word is read as the lexemes say; or else as a form of a given lemma, or by its last part if it
has hyphens; or else by the guesser.
"""

from collections.abc import Hashable, Mapping
from functools import cache, cached_property
from itertools import islice

from fstlearn.automata.graph import Graph, union
from fstlearn.automata.network import FINAL, Network
from fstlearn.automata.utf8 import to_bytes
from fstlearn.compile.guesser import add_guesser
from fstlearn.compile.letters import Letters
from fstlearn.compile.paths import change, coarse, cost_of
from fstlearn.model.symbols import ANY
from fstlearn.model.tags import NO_TAG
from fstlearn.runtime.costs import COPY, DERIVED, LISTED
from fstlearn.runtime.engine import best_outputs, load_machine
from fstlearn.wholeword.forms import KnownForms
from fstlearn.wholeword.unlisted import UnlistedReader
from fstlearn.wholeword.vouched import KnownLemmas

_IN_ORDER = 1e-4
"""Added for each place in a word's ranking, so that every engine settles ties alike."""
_COMMON = 100_000
"""`lemma` lists so many words, and any other that the guesser would get wrong."""
_KEYED = 40_000
"""Without tags, so many of the commonest can be looked up by their uninflected spelling too."""


class Lemmatizer:
    def __init__(self, known: KnownForms, letters: Letters) -> None:
        self._known, self._model, self._letters = known, known.model, letters

    @cached_property
    def _unlisted(self) -> UnlistedReader:
        return UnlistedReader(self._model, self._known.generator, self._known.inflections)

    @cached_property
    def _vouched(self) -> KnownLemmas:
        return KnownLemmas(self._model, self._known.generator, self._unlisted)

    def lemmas(self) -> Graph:
        """Over bytes, a word to its lemma. A tab may follow a word; an unlisted one keeps it."""
        network, model, inflections = Network(), self._model, self._known.inflections
        lemmas = {word: model.lemma(word) for word in model.words}
        keys = {
            model.analysis(word).uninflected(inflections): lemmas[word]
            for word in reversed(model.words[: _KEYED if inflections and not model.has_tags else 0])
        }
        common = {f"+{key}": lemma for key, lemma in keys.items() if key != lemma}
        _list(network, common | dict(islice(lemmas.items(), _COMMON)))
        network.add("copy", "", FINAL)
        network.add("copy", network.pair("\t", "\t"), FINAL)
        graph = to_bytes(self._with_unlisted(network, tagged=False), self._letters.alphabet)
        if not (rare := model.words[_COMMON:]):
            return graph
        guessed = zip(rare, best_outputs(load_machine(graph.stored()), rare), strict=True)
        _list(network, {word: lemmas[word] for word, guess in guessed if guess != lemmas[word]})
        return union((graph, 0), (to_bytes(network.build("listed"), ()), 0))

    def readings(self, listing: bool = True) -> Graph:
        """A word to lines of lemma and tag. Unless `listing`, every word is read as unseen."""
        network = Network()
        for word in self._model.words if listing else ():
            path, cost = None, LISTED - _IN_ORDER
            for lemma, tag, confidence in self._model.readings(word):
                path, cost = (
                    change(network, word, lemma),
                    max(cost_of(confidence), cost + _IN_ORDER),
                )
                network.add("listed", path, ("tag", tag), cost)
        network.add("copy", "", ("tag", NO_TAG))
        return self._with_unlisted(network, tagged=True)

    def _with_unlisted(self, network: Network, tagged: bool) -> Graph:
        """The network has the states `listed` and `copy`."""
        network.add("start", "", "listed")
        network.add("start", "", "any", DERIVED)
        network.add("any", network.pair(ANY, ANY), "any")
        network.add("any", "", "copy", COPY - DERIVED)
        network.add("any", network.pair("-", "-"), "listed")
        self._add_derived(network, tagged)
        add_guesser(network, self._unlisted, self._vouched.supported, self._letters, tagged)
        read = (tag for own in self._model.lexemes.values() for _, tag, _ in own)
        for tag in sorted({NO_TAG, *read, *self._known.generator.uses}):
            network.add(("tag", tag), network.pair("", "\t" + tag) if tagged else "", FINAL)
        return self._letters.spelled_out(network.build("start")).trimmed()

    def _add_derived(self, network: Network, tagged: bool) -> None:
        """Stems that take the same suffixes after the same prefix lead to the same state."""
        generator, spell = self._known.generator, self._model.harmony.spell
        order = {tag: place for place, tag in enumerate(generator.shares)}

        @cache
        def suffixes(cells: tuple[tuple[str, str], ...]) -> tuple[Hashable, float]:
            costs = {
                c: cost_of(generator.shares[c[1]]) + _IN_ORDER * order[c[1]] / 10 for c in cells
            }
            least, state = min(costs.values()), ("suffixes", suffixes.cache_info().currsize)
            for (suffix, tag), cost in costs.items():
                end = ("tag", tag if tagged else NO_TAG)
                network.add(state, network.pair(suffix, ""), end, cost - least)
            return state, least

        for stem, prefix, cells in self._vouched.derived:
            path = network.pair(prefix, "") + change(network, spell(stem.text), stem.lemma)
            state, cost = suffixes(cells)
            network.add("listed", path, state, DERIVED + coarse(cost_of(stem.confidence)) + cost)


def _list(network: Network, lemmas: Mapping[str, str]) -> None:
    network.add_all("listed", (change(network, *pair) for pair in lemmas.items()), "end")
    network.add("end", "", FINAL)
    network.add("end", network.pair("\t", ""), FINAL)
