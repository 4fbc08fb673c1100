"""Finding affixes that are one morpheme: alike in spelling, complementary in distribution."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Mapping
from functools import cache
from itertools import chain, combinations, islice, product
from typing import TypeVar

from fstlearn.model.analysis import Analysis, Kind, Morpheme
from fstlearn.morphotactics.vowels import find_vowels

_LEAST_COUNT = 4
"""An affix is compared with others only if so many words have it."""
LEAST_HARMONY_PAIRS = 3.0
"""Two vowels alternate if so many more pairs of suffixes show it than speak against it."""
LEAST_ASSIMILATION_PAIRS = 1.5
"""Two consonants at the start of a suffix need so many."""
# The most that two allomorphs' contexts may overlap, and the least that their neighbours must.
_HARMONY_OVERLAP = 0.25
"""Two variants in harmony share under this much of the vowels before them."""
_ASSIMILATION_OVERLAP = 0.15
"""Two variants by assimilation share under this much of the letters before them."""
_INSERTION_OVERLAP = 0.5
"""Two variants by an inserted letter share under this much of the letters before them."""
_ASSIMILATION_LIKENESS = 0.3
"""Variants by assimilation must be more alike in their use than this."""
_INSERTION_LIKENESS = 0.45
"""Variants by insertion must be more alike than this."""

_INSERTION_COMPANY = 0.4
"""The other affixes of their stems must overlap by more than this."""
LEAST_INSERTION_STEMS = 30
"""Two affixes that differ by an inserted letter must each have so many stems, since rare ones keep
apart by chance."""
LEAST_INSERTION_SHARE = 0.005
"""In a long list, each must also have this share of the words."""
_SHARED_STEMS = 0.08
"""The most of the rarer one's stems that may take the other too."""
_MIRRORED = {Kind.PREFIX: Kind.SUFFIX, Kind.ROOT: Kind.ROOT, Kind.SUFFIX: Kind.PREFIX}

T = TypeVar("T")
Alike = tuple[str, str, set[frozenset[str]]]
"""Two suffixes of one length, and the pairs of letters that they differ in."""


def label_allomorphs(analyses: Mapping[str, Analysis]) -> dict[str, Analysis]:
    """Prefixes are taken as the suffixes of words that are read backwards."""
    vowels = find_vowels(islice(analyses, 0, None, len(analyses) // 20_000 + 1))
    mirror = cache(lambda m: Morpheme(m.form[::-1], _MIRRORED[m.kind], m.surface[::-1]))
    backwards = {
        word[::-1]: Analysis(map(mirror, reversed(analysis)))
        for word, analysis in analyses.items()
        if analysis[0].kind is Kind.PREFIX
    }
    labels = {(a, Kind.SUFFIX): b for a, b in _suffix_labels(analyses, vowels).items()}
    labels |= {
        (a[::-1], Kind.PREFIX): b[::-1] for a, b in _suffix_labels(backwards, vowels).items()
    }
    relabeled = cache(lambda m: Morpheme(labels.get(m[:2], m.form), m.kind, m.surface))
    changed = {m for m in set(chain.from_iterable(analyses.values())) if relabeled(m) != m}
    return {
        word: analysis if changed.isdisjoint(analysis) else Analysis(map(relabeled, analysis))
        for word, analysis in analyses.items()
    }


def _suffix_labels(analyses: Mapping[str, Analysis], vowels: frozenset[str]) -> dict[str, str]:
    """Each suffix's label, which is the commonest of its allomorphs."""
    suffixes = _Suffixes(analyses, vowels)
    alike = [
        (a, b, letters)
        for a, b in combinations(suffixes.counts, 2)
        if len(a) == len(b)
        if len(letters := {frozenset(p) for p in zip(a, b, strict=True) if p[0] != p[1]}) <= 2
    ]
    in_vowels = [p for p in alike if all(letters <= vowels for letters in p[2])]
    in_onsets = [
        (a, b, d) for a, b, d in alike if a[1:] == b[1:] != "" and vowels.isdisjoint(a[0] + b[0])
    ]
    suffixes.merge_alternating(in_vowels, suffixes.harmonize, LEAST_HARMONY_PAIRS)
    suffixes.merge_alternating(in_onsets, suffixes.assimilate, LEAST_ASSIMILATION_PAIRS)
    suffixes.merge_inserting()
    suffixes.merge_shortening()
    return suffixes.labels


class _Suffixes:
    """Classes of suffixes, each under its label, with the contexts that its members occur in."""

    def __init__(self, analyses: Mapping[str, Analysis], vowels: frozenset[str]) -> None:
        self._vowels = vowels
        self._last_vowels: dict[str, Counter[str]] = defaultdict(Counter)
        self._last_letter: dict[str, Counter[str]] = defaultdict(Counter)
        self._neighbours: dict[str, Counter[tuple[int, str]]] = defaultdict(Counter)
        self._stems: dict[str, set[str]] = defaultdict(set)
        self._taken: dict[str, set[str]] = defaultdict(set)
        no_consonants = dict.fromkeys(map(ord, set("".join(analyses)) - vowels))
        uses: dict[str, list[tuple[str, str, str]]] = defaultdict(list)
        suffix = Kind.SUFFIX
        for word, analysis in analyses.items():
            forms = ["", *[m.form if m.kind is suffix else "" for m in analysis], ""]
            at = 0
            for i, piece in enumerate(analysis, 1):
                if form := forms[i]:
                    uses[form].append((stem := word[:at], forms[i - 1], forms[i + 1]))
                    self._taken[stem].add(form)
                at += len(piece.surface)
        for form, found in uses.items():
            stems, before, after = zip(*found, strict=True)
            melodies = "\n".join(stems).translate(no_consonants).split("\n")
            self._stems[form].update(stems)
            self._last_vowels[form].update([melody[-2:] for melody in melodies])
            self._last_letter[form].update([stem[-1:] for stem in stems])
            self._neighbours[form].update([*product([-1], before), *product([1], after)])
        self._words = analyses.keys()
        counts = Counter({form: seen.total() for form, seen in self._last_letter.items()})
        self.counts = {form: n for form, n in counts.most_common() if n >= _LEAST_COUNT}
        self.labels = {form: form for form in self.counts}

    def harmonize(self, a: str, b: str, leeway: float) -> bool:
        """The vowels before them decide between the two: lar and ler."""
        return _overlap(self._last_vowels[a], self._last_vowels[b]) < _HARMONY_OVERLAP * leeway

    def assimilate(self, a: str, b: str, leeway: float) -> bool:
        """The consonant before them decides between the two: da and ta."""
        return (
            _overlap(self._last_letter[a], self._last_letter[b]) < _ASSIMILATION_OVERLAP * leeway
            and max(self._after_vowels(a), self._after_vowels(b)) < 0.75
            and self._likeness(a, b) > _ASSIMILATION_LIKENESS
        )

    def merge_alternating(
        self, pairs: list[Alike], test: Callable[[str, str, float], bool], least: float
    ) -> None:
        """Two letters alternate if the suffixes that differ in just them mostly pass the test."""
        support: dict[frozenset[str], float] = defaultdict(float)
        single = {(self.labels[a], self.labels[b]): d for a, b, d in pairs if len(d) == 1}
        for (a, b), (letters,) in single.items():
            weight = min(1, 3 * self.counts[b] / self.counts[a]) * min(1, self.counts[b] / 30)
            support[letters] += 0 if a == b else weight if test(a, b, 1) else -weight
        ranked = [
            (min(support[letters] for letters in d), self.counts[b], a, b) for a, b, d in pairs
        ]
        for strength, _, a, b in sorted(ranked, reverse=True):
            if strength >= least and test(self.labels[a], self.labels[b], 1.3):
                self._merge(a, b)

    def merge_inserting(self) -> None:
        """One has a letter more in front, and the letter before them decides: s and es."""
        labels = self.labels
        pairs = {(labels[form[1:]], labels[form]) for form in self.counts if form[1:] in labels}

        def merit(pair: tuple[str, str]) -> tuple[float, tuple[str, str]]:
            return self._likeness(*pair) * min(self.counts[x] for x in pair) ** 0.2, pair

        done: set[str] = set()
        least = max(LEAST_INSERTION_STEMS, LEAST_INSERTION_SHARE * len(self._words))
        for pair in sorted(pairs, key=merit, reverse=True):
            # Once each, or a chain of single letters would tie t to st and so to ist.
            if not done.isdisjoint(pair) or min(len(self._stems[x]) for x in pair) < least:
                continue
            a, b = pair
            # In words, not shares: a rare suffix is no allomorph just for keeping to one letter.
            before = self._last_letter[a], self._last_letter[b]
            contested = (before[0] & before[1]).total() / min(seen.total() for seen in before)
            apart = contested < _INSERTION_OVERLAP and _overlap(*before) < _INSERTION_OVERLAP / 2
            alike = apart and self._likeness(a, b) > _INSERTION_LIKENESS
            if alike and _overlap(self._company(a), self._company(b)) > _INSERTION_COMPANY:
                self._merge(a, b)
                done.update(pair)

    def merge_shortening(self) -> None:
        """One loses its last letter just where the stem ends in that letter: 's and '."""
        for form in self.counts:
            if form[:-1] in self.counts:
                short, full = (self._share(x, [form[-1]]) for x in (form[:-1], form))
                if short > 0.7 and full < 0.15:
                    self._merge(form, form[:-1])

    def _merge(self, a: str, b: str) -> None:
        kept, gone = sorted((self.labels[a], self.labels[b]), key=lambda x: (-self.counts[x], x))
        stems = self._stems[kept], self._stems[gone]
        if kept != gone and len(stems[0] & stems[1]) <= _SHARED_STEMS * min(map(len, stems)):
            self._stems[kept] |= stems[1]
            self._last_vowels[kept] += self._last_vowels[gone]
            self._last_letter[kept] += self._last_letter[gone]
            self._neighbours[kept] += self._neighbours[gone]
            self.labels.update({form: kept for form, old in self.labels.items() if old == gone})

    def _company(self, label: str) -> Counter[str]:
        """What else its stems take; the empty string for nothing at all."""
        seen = Counter(
            self.labels.get(x, x) for stem in self._stems[label] for x in self._taken[stem]
        )
        seen[label] = 0
        seen[""] = 1 + len(self._words & self._stems[label])
        return seen

    def _share(self, label: str, letters: Iterable[str]) -> float:
        seen = self._last_letter[label]
        return sum(seen[letter] for letter in letters) / seen.total()

    def _after_vowels(self, label: str) -> float:
        return self._share(label, self._vowels)

    def _likeness(self, a: str, b: str) -> float:
        """How far the two stand between the same morphemes."""
        around: list[Counter[tuple[int, str]]] = [Counter(), Counter()]
        for seen, label in zip(around, (a, b), strict=True):
            for (side, form), count in self._neighbours[label].items():
                seen[side, self.labels.get(form, form)] += count
        return _overlap(*around)


def _overlap(a: Counter[T], b: Counter[T]) -> float:
    """The share that two distributions have in common."""
    x, y = a.total(), b.total()
    return sum(min(count * y, b[key] * x) for key, count in a.items()) / (x * y)
