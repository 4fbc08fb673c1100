"""The lexical side with its weights: the frames, filled with known stems and with any letters.

    P(word) = P(shape) * the stem's words / its class's words

A stem that is not known counts as a small fraction of a word, by its letters and its ending.

Each place where the frames have a root needs a copy of the stems, since the automaton must remember
the prefixes that led there. So a place gets only the stems that are likely to be met in it.
"""

from __future__ import annotations

import math
import zlib
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from fstlearn.arrays import largest
from fstlearn.automata.graph import Graph
from fstlearn.automata.network import FINAL, Network
from fstlearn.bindings import pynini
from fstlearn.grammar.endings import Endings, Kind
from fstlearn.grammar.frames import Frames
from fstlearn.grammar.relation import Relation
from fstlearn.grammar.symbols import CLOSE, END, NEW, OPEN, ROOT, Sort
from fstlearn.grammar.trust import GIVEN_STEM
from fstlearn.model.stems import Fitted, Stem
from fstlearn.model.symbols import BOUNDARY, OTHER

MOST_STEMS = 3600
"""So many stems are placed, over all the places. Those that the user gave are not counted."""
MOST_ENDINGS = 150
"""So many endings of unknown stems are. Each takes the room of about ten stems."""
MOST_JITTER = 1e-3
"""Each letter costs up to this much more, so that no two stems tie."""


class _Filler(NamedTuple):
    """A known stem's symbols, or an ending."""

    text: str
    kind: Kind
    cost: float
    worth: float
    """The share of its class's words that it stands for. One that must be placed has infinity."""


class WeightedLexicon:
    def __init__(self, relation: Relation, fitted: Fitted) -> None:
        self.relation, self.frames = relation, Frames(relation, fitted)
        self.endings, self._graph = Endings(relation, fitted.stems), self.frames.graph()
        self._leaving = defaultdict[int, list[tuple[str, float, int]]](list)
        for source, symbol, _, cost, target in self._graph.arcs.tolist():
            self._leaving[source].append((chr(symbol), cost, target))
        self._alike = defaultdict[str, list[tuple[str, float]]](list)
        """For a symbol of the frames, or for nothing: the affixes so spelled, with their costs."""
        for number, affix in enumerate(relation.file.affixes):
            symbol = Sort.INFLECTION(number)
            self._alike[relation.featureless[symbol]].append((symbol, relation.order_costs[affix]))
        words = Counter[str]()
        for stem in fitted.stems:
            words[stem.word_class] += stem.words
        totals = [words[name] or 1 for name in relation.file.classes]
        self._known = [self._filler(stem, words[stem.word_class]) for stem in fitted.stems]
        self._new = [
            _Filler(letters, kind, math.log(total / weight), stems / total)
            for letters, kind, stems, weight in self.endings.of_new_stems()
            for total in [totals[kind.word_class]]
        ]

    def _filler(self, stem: Stem, total: int) -> _Filler:
        """Its cost is a whole number, so that stems share their states."""
        relation, is_given = self.relation, stem.confidence == 1
        share = stem.words * (GIVEN_STEM if is_given else stem.confidence) / total
        rules = sum([1 << relation.optional.index(name) for name in set(stem.undergoes)])
        text = relation.flagged(relation.in_alphabet(relation.stem(stem.morphemes)), rules)
        cost, worth = max(round(-math.log(share)), 0), math.inf if is_given else share
        return _Filler(text.replace(" ", BOUNDARY), self.endings.kind(stem), cost, worth)

    def graph(self) -> Graph:
        return self._filled(self._known, MOST_STEMS, MOST_ENDINGS)

    def for_spelling(self) -> Graph:
        """With only the stems that undergo or resist a rule, and no endings."""
        ruled = [x for x in self._known if any(math.inf in costs for costs in x.kind.costs)]
        return self._filled(ruled, MOST_STEMS, 0)

    def smallest(self) -> Graph:
        """With only the stems that the user gave, no endings, and no letter that is OTHER."""
        return self._filled(self._known, 0, 0, any_letter=False)

    def _filled(
        self, known: Sequence[_Filler], stems: int, endings: int, any_letter: bool = True
    ) -> Graph:
        network, frames = Network(), self._graph
        roots, new = (
            np.unique(frames.arcs["target"][frames.arcs["input"] == ord(x)]).tolist()
            for x in (ROOT, NEW)
        )
        placed = [((ROOT, at), at, x) for at, x in self._placed(known, roots, stems)]
        placed += [
            (("ending" if x.text else "letters", at), at, x)
            for at, x in self._placed(self._new, new, endings)
        ]
        for source, place, (text, kind, cost, _) in placed:
            network.add(source, network.pair(text, text), (place, kind), cost)
        for place, kind in dict.fromkeys((place, filler.kind) for _, place, filler in placed):
            for symbol, cost, target in self._leaving[place]:
                if symbol == Sort.BASE(kind.word_class):
                    self._add_arcs(network, (place, kind), target, kind, cost)
        for place in new:
            self._add_letters(network, place, any_letter)
        for state in sorted(self._leaving.keys() - {*roots, *new}):
            self._add_arcs(network, state, state, None, 0)
        graph = network.build(frames.start).trimmed()
        labels, label = np.unique(graph.arcs["input"], return_inverse=True)
        noise = [zlib.crc32(b"%d" % x) / 2**32 * (0 < x < ord(OPEN)) for x in labels.tolist()]
        return graph.rewired(weight=graph.arcs["weight"] + MOST_JITTER * np.array(noise)[label])

    def _placed(
        self, fillers: Sequence[_Filler], places: list[int], most: int
    ) -> Iterator[tuple[int, _Filler]]:
        """The pairs of a place and a filler that most words will need."""
        summed = pynini.arcmap(self._graph.fst(), map_type="to_log")
        before, after = (pynini.shortestdistance(summed, reverse=x) for x in (False, True))
        flow = np.zeros((len(places), len(self.relation.file.classes)))
        for row, place in enumerate(places):
            for symbol, cost, target in self._leaving[place]:
                total = float(before[place]) + cost + float(after[target])
                flow[row, Sort.BASE.numbers(symbol)] = math.exp(-total)
        flow = flow[:, [filler.kind.word_class for filler in fillers]]
        rows, columns = np.nonzero(flow)
        need = flow[rows, columns] * np.array([filler.worth for filler in fillers])[columns]
        for chosen in largest(need, most + int(np.isinf(need).sum())).tolist():
            yield places[rows[chosen]], fillers[columns[chosen]]

    def _add_letters(self, network: Network, place: int, any_letter: bool) -> None:
        """An unknown root has a letter before its ending, and at least two in all."""
        for source, target in ((NEW, "letter"), ("letter", "letters"), ("letters", "letters")):
            for letter, cost in self.endings.letter_costs.items():
                if any_letter or letter != OTHER:
                    network.add(
                        (source, place), network.pair(letter, letter), (target, place), cost
                    )
            network.add((target, place), "", ("ending", place))

    def _add_arcs(
        self, network: Network, source: Hashable, state: int, kind: Kind | None, toll: float
    ) -> None:
        """Those that leave a state of the frames, where a root of this `kind` has just ended."""
        for symbol, cost, target in self._leaving[state]:
            ends_morpheme = symbol in (CLOSE, BOUNDARY) or (
                symbol in self.relation.suffixes and symbol not in self._alike
            )
            if symbol in (ROOT, NEW, END):
                network.add(source, "", FINAL if symbol == END else (symbol, target), toll + cost)
            elif ends_morpheme:
                self._add_flags(network, source, symbol, kind, target, toll + cost)
            else:
                for own, extra in self._alike.get(symbol, [(symbol, 0)]):
                    network.add(source, network.pair(own, own), target, toll + cost + extra)
        if any(x in (OPEN, END, *self._alike) for x, _, _ in self._leaving[state]):
            for own, extra in self._alike.get("", ()):
                network.add(source, network.pair(own, own), source, extra)

    def _add_flags(
        self,
        network: Network,
        source: Hashable,
        symbol: str,
        kind: Kind | None,
        target: int,
        toll: float,
    ) -> None:
        """They follow CLOSE, and stand before any other symbol that ends a morpheme."""
        before, after = (symbol, "") if symbol == CLOSE else ("", symbol)
        costs = (kind or self.endings.guess(-1, "")).costs
        states = [(costs[number:], after, target) for number in range(len(costs) + 1)]
        network.add(source, network.pair(before, before), states[0], toll)
        for number, both in enumerate(costs):
            for undergoes, cost in zip((True, False), both, strict=True):
                flags = self.relation.flags_of(number, undergoes)
                if math.isfinite(cost):
                    network.add(
                        states[number], network.pair(flags, flags), states[number + 1], cost
                    )
        network.add(states[-1], network.pair(after, after), target)
