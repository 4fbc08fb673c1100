"""The transducers behind `lemma` and `lemmatize`, which differ in whether they write the tag.

A word is read as the lexemes say; or else by an irregular stem of a given lemma, or by its last
part if it has hyphens; or else by the guesser. If all of those fail, it is its own lemma.
"""

from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import NamedTuple

from fstlearn.automata.graph import Graph, union
from fstlearn.automata.network import FINAL, Network
from fstlearn.automata.utf8 import to_bytes
from fstlearn.compile.grammar import GrammarKeys
from fstlearn.compile.guesser import add_guesser
from fstlearn.compile.letters import Letters
from fstlearn.compile.paths import change, cost_of
from fstlearn.model.model import ModelData
from fstlearn.model.symbols import ANY
from fstlearn.model.tags import NO_TAG
from fstlearn.runtime.costs import BEHIND_GRAMMAR, COPY, DERIVED, GUESSED, LISTED
from fstlearn.runtime.engine import best_outputs, load_machine
from fstlearn.wholeword.known_lemmas import IrregularStem, KnownStem
from fstlearn.wholeword.unlisted import UnlistedReader

RANK_COST = 1e-4
"""Each of a word's readings costs at least this more than the last, so that none tie."""
LISTED_LEMMAS = 100_000
"""`lemma` lists so many of the commonest words, and any other that the guesser would get wrong."""
LISTED_BESIDE_GRAMMAR = 5000
"""Beside a grammar file, which gets nearly all of them right, it lists so many."""
KEYED_WORDS = 40_000
"""Without tags, so many of the commonest can be looked up by their uninflected spelling too."""


class Lemmatizer(NamedTuple):
    model: ModelData
    reader: UnlistedReader
    stems: Sequence[KnownStem]
    irregular: Sequence[IrregularStem]
    letters: Letters
    ruled: GrammarKeys | None = None

    def lemmas(self, inflections: Collection[str]) -> Graph:
        """Over bytes, a word to its lemma. A tab may follow a word; an unlisted one keeps it."""
        network, model = Network(), self.model
        keyed = model.words[: KEYED_WORDS if inflections and not model.has_tags else 0]
        keys = {model.analysis(x).uninflected(inflections): model.lemma(x) for x in reversed(keyed)}
        most = LISTED_BESIDE_GRAMMAR if self.ruled else LISTED_LEMMAS
        common = {word: model.lemma(word) for word in model.words[:most]}
        _list(network, {f"+{key}": lemma for key, lemma in keys.items() if key != lemma} | common)
        network.add("copy", "", FINAL)
        network.add("copy", network.pair("\t", "\t"), FINAL)
        graph = to_bytes(self._with_unlisted(network, tagged=False), self.letters.alphabet)
        graph = self.ruled.beside(graph, self.ruled.lemmas()) if self.ruled else graph
        if not (rare := model.words[most:]):
            return graph
        guesses = best_outputs(load_machine(graph.stored()), rare)
        answers = zip(rare, map(model.lemma, rare), guesses, strict=True)
        _list(network, {word: lemma for word, lemma, guess in answers if guess != lemma})
        return union((graph, 0), (to_bytes(network.build("listed"), ()), 0))

    def readings(self, listed: Iterable[str]) -> Graph:
        """A word to lines of lemma and tag. Any word but the `listed` ones is guessed at."""
        network = Network()
        for word in listed:
            cost = LISTED - RANK_COST
            for lemma, tag, confidence in self.model.readings(word):
                cost = max(cost_of(confidence), cost + RANK_COST)
                network.add("listed", change(network, word, lemma), ("tag", tag), cost)
        network.add("copy", "", ("tag", NO_TAG))
        return self._with_unlisted(network, tagged=True)

    def _with_unlisted(self, network: Network, tagged: bool) -> Graph:
        """The network has the states `listed` and `copy`."""
        network.add("start", "", "listed")
        network.add("start", "", "any", DERIVED)
        network.add("any", network.pair(ANY, ANY), "any")
        network.add("any", "", "copy", COPY - DERIVED)
        later = BEHIND_GRAMMAR * bool(self.ruled)
        hyphen = later * bool(self.ruled and self.ruled.writes_hyphens)
        network.add("any", network.pair("-", "-"), "listed", hyphen)
        for prefix, stem, lemma, confidence, cells in self.irregular:
            path = network.pair(prefix, "") + change(network, stem, lemma)
            network.add("listed", path, cells, later + DERIVED + round(cost_of(confidence), 1))
            for place, (suffix, tag, share) in enumerate(() if network.has(cells) else cells):
                end = "tag", tag if tagged else NO_TAG
                network.add(
                    cells, network.pair(suffix, ""), end, cost_of(share) + RANK_COST * place
                )
        add_guesser(network, self.reader, self.stems, self.letters, tagged, later + GUESSED)
        read = (tag for own in self.model.lexemes.values() for _, tag, _ in own)
        for tag in sorted({*read, *self.reader.class_of}) if tagged else [NO_TAG]:
            network.add(("tag", tag), network.pair("", f"\t{tag}" * tagged), FINAL)
        return self.letters.spelled_out(network.build("start")).trimmed()


def _list(network: Network, lemmas: Mapping[str, str]) -> None:
    network.add_all("listed", (change(network, *pair) for pair in lemmas.items()), "end")
    network.add("end", "", FINAL)
    network.add("end", network.pair("\t", ""), FINAL)
