"""The Base, Derived and Unmodeled sets, and the indexes that follow words between them."""

import sys
from bisect import bisect
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator

from fstlearn.learn.greedy.settings import GreedySettings
from fstlearn.model.analysis import Kind
from fstlearn.model.lexicon import Lexicon
from fstlearn.model.transform import Transform

Pair = tuple[str, str]
"""A base and a word derived from it."""
Affix = tuple[Kind, str]


class WordSets:
    """A word is Derived if it has a source, else a Base if it is one, else Unmodeled."""

    def __init__(self, lexicon: Lexicon, settings: GreedySettings) -> None:
        self.counts = lexicon.parts
        self.settings = settings
        self.bases: set[str] = set()
        self.sources: dict[str, tuple[str, Transform]] = {}
        floor = max(settings.common_count, settings.common_frequency * sum(lexicon.counts.values()))
        common = [word for word, count in self.counts.items() if count > floor]
        if not lexicon.has_counts or len(common) < settings.least_common:
            common = list(self.counts)
        self._common = set(common)
        self._stems: dict[Affix, set[str]] = defaultdict(set)
        for word in common:
            for affix, stem in self._cuts(word):
                self._stems[affix].add(stem)
        shared = {affix: len(stems) for affix, stems in self._stems.items() if len(stems) > 1}
        self.in_unmodeled = Counter(shared)
        """How many common Unmodeled words have each affix."""
        self.in_underived = self.in_unmodeled.copy()
        """The same for Base and Unmodeled together."""
        self._by_edge = {
            Kind.PREFIX: sorted(self.counts),
            Kind.SUFFIX: sorted(word[::-1] for word in self.counts),
        }
        self._undoubled: dict[Affix, dict[str, list[str]]] = {}
        self._pairs: dict[Transform, list[Pair]] = {}

    def is_unmodeled(self, word: str) -> bool:
        return word not in self.bases and word not in self.sources

    def pair_bound(self, transform: Transform) -> int:
        """No fewer than `common_pairs`: words only ever leave the sets that pairs come from."""
        if transform not in self._pairs:
            self._pairs[transform] = self._find_common_pairs(transform)
        return len(self._pairs[transform])

    def common_pairs(self, transform: Transform) -> list[Pair]:
        """Pairs of common words from Base or Unmodeled to Unmodeled."""
        self.pair_bound(transform)
        pairs = self._pairs[transform] = [
            (base, word)
            for base, word in self._pairs[transform]
            if base not in self.sources and self.is_unmodeled(word)
        ]
        return pairs

    def apply(self, transform: Transform) -> list[Pair]:
        """Derive all that the transform can, from words of any set or frequency (2.5.4)."""
        kind, strip, add = transform
        found = [
            (base, word)
            for word in self._having(kind, add)
            if word not in self.sources
            for stem in self._stems_before(kind, _cut(kind, word, add), add)
            if (base := _join(kind, stem, strip)) in self.counts
            and base != word
            # The one combination that the paper leaves out is a Base from a word that is not.
            and (word not in self.bases or base in self.bases)
        ]
        # Of two bases for one word, the one that needs no doubling wins, then the commoner.
        growth = len(add) - len(strip)
        found.sort(key=lambda p: (len(p[1]) - len(p[0]) != growth, -self.counts[p[0]]))
        pairs = []
        for base, word in found:
            if word not in self.sources and self.root(base) != word:
                self._move(base, word, transform)
                pairs.append((base, word))
        return pairs

    def root(self, word: str) -> str:
        while word in self.sources:
            word = self.sources[word][0]
        return word

    def _having(self, kind: Kind, affix: str) -> list[str]:
        step = 1 if kind is Kind.PREFIX else -1
        words, edge = self._by_edge[kind], affix[::step]
        first, last = bisect(words, edge), bisect(words, edge + chr(sys.maxunicode))
        return [word[::step] for word in words[first:last]]

    def _move(self, base: str, word: str, transform: Transform) -> None:
        if self.is_unmodeled(base):
            self._leave(base, self.in_unmodeled)
            self.bases.add(base)
        if self.is_unmodeled(word):
            self._leave(word, self.in_unmodeled)
        self._leave(word, self.in_underived)
        self.bases.discard(word)
        self.sources[word] = (base, transform)

    def _leave(self, word: str, counts: Counter[Affix]) -> None:
        if word in self._common:
            counts.subtract(affix for affix, _ in self._cuts(word) if affix in counts)

    def _cuts(self, word: str) -> Iterator[tuple[Affix, str]]:
        settings = self.settings
        for size in range(min(settings.longest_affix, len(word) - settings.shortest_stem) + 1):
            yield (Kind.SUFFIX, word[len(word) - size :]), word[: len(word) - size]
            if not 0 < size < settings.shortest_prefix:
                yield (Kind.PREFIX, word[:size]), word[size:]

    def _stems_before(self, kind: Kind, rest: str, add: str) -> Iterable[str]:
        """The stems that `rest` may stand for beside `add`: itself, doubled or undoubled."""
        stems = [rest]
        if self.settings.doubling and add and kind is Kind.SUFFIX:
            stems.append(rest + add[0])
            if rest[-1:] == rest[-2:-1]:
                stems.append(rest[:-1])
        return [stem for stem in stems if len(stem) >= self.settings.shortest_stem]

    def _find_common_pairs(self, transform: Transform) -> list[Pair]:
        kind, strip, add = transform
        if (kind, add) not in self._undoubled:
            words = self._undoubled[kind, add] = {}
            for rest in self._stems[kind, add]:
                for stem in self._stems_before(kind, rest, add):
                    words.setdefault(stem, []).append(_join(kind, rest, add))
        words = self._undoubled[kind, add]
        return [
            (base, word)
            for stem in self._stems[kind, strip] & words.keys()
            for word in words[stem]
            if (base := _join(kind, stem, strip)) != word
        ]


def _cut(kind: Kind, word: str, affix: str) -> str:
    return word.removeprefix(affix) if kind is Kind.PREFIX else word.removesuffix(affix)


def _join(kind: Kind, stem: str, affix: str) -> str:
    return affix + stem if kind is Kind.PREFIX else stem + affix
