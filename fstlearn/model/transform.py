"""Transforms, and how to read them off a set of analyses."""

import heapq
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from fstlearn.alignment import shared_start
from fstlearn.model.analysis import Analysis, Kind, Morpheme

SAMPLES = 3
"""A transform keeps so many examples."""


class Transform(NamedTuple):
    """Take `strip` off one edge of a base and put `add` there."""

    kind: Kind
    strip: str
    add: str

    def __str__(self) -> str:
        pair = f"({self.strip or '$'},{self.add or '$'})"
        return pair + "+" if self.kind is Kind.PREFIX else "+" + pair


class TransformUse(NamedTuple):
    """How many base and derived pairs a transform accounts for, and some clear ones."""

    transform: Transform
    pairs: int
    samples: tuple[str, ...]


class Derivation(NamedTuple):
    """A word, the base it is one affix away from, and that affix."""

    base: str
    word: str
    affix: Morpheme

    @property
    def transform(self) -> Transform:
        base, word, affix = self
        if affix.kind is Kind.PREFIX:
            return Transform(affix.kind, "", affix.surface)
        stem = word[: len(word) - len(affix.surface)]
        kept = shared_start(base, stem)
        doubled = stem == base + base[-1]
        return Transform(affix.kind, base[kept:], affix.surface if doubled else word[kept:])


def derivations(analyses: Mapping[str, Analysis]) -> Iterator[Derivation]:
    """Pair each word with the word, or bare root, that lacks only its first or last affix.

    A suffix that ends no word, such as a theme vowel, is taken off with the suffix that follows it.
    """
    endings = {analysis[-1] for analysis in analyses.values()}
    keys = [" ".join(analysis.labels) for analysis in analyses.values()]
    # Of two spellings of the same morphemes, the one listed first is the commoner.
    spelling = dict(zip(reversed(keys), reversed(list(analyses)), strict=True))
    for key, (word, analysis) in zip(keys, analyses.items(), strict=True):
        if len(analysis) == 1:
            continue
        first, last = analysis[0], analysis[-1]
        if last.kind is Kind.SUFFIX:
            inner, suffix, size = analysis[-2], last, 1
            if inner.kind is Kind.SUFFIX and inner not in endings:
                suffix = Morpheme(inner.form + last.form, last.kind, inner.surface + last.surface)
                size = 2
            base = spelling.get(key.rsplit(" ", size)[0]) or first.form * (not analysis[1:-size])
            if base:
                yield Derivation(base, word, suffix)
        if first.kind is Kind.PREFIX:
            base = spelling.get(key.partition(" ")[2]) or last.form * (not analysis[2:])
            if base:
                yield Derivation(base, word, first)


def tally_transforms(analyses: Mapping[str, Analysis]) -> list[TransformUse]:
    """The transforms that the analyses imply, the most used first."""
    pairs = defaultdict[Transform, list[tuple[str, str]]](list)
    for derivation in derivations(analyses):
        pairs[derivation.transform].append(derivation[:2])
    ranked = sorted(pairs.items(), key=lambda item: -len(item[1]))
    uses = Counter(base for own in pairs.values() for base, _ in own)
    return [TransformUse(t, len(own), clear_examples(own, uses, SAMPLES)) for t, own in ranked]


def clear_examples(
    pairs: Sequence[tuple[str, str]], uses: Mapping[str, int], count: int
) -> tuple[str, ...]:
    """The pairs that are least likely to be accidents, such as *wa/kuwa* is.

    The base should stand in the word with only its edges changed, and be no shorter than the median
    base. Of such pairs, those come first whose base has the most `uses` in other pairs.

    >>> pairs = [("wa", "kuwa"), ("sini", "kusini"), ("soma", "kusoma")]
    >>> clear_examples(pairs, {"wa": 9, "sini": 1, "soma": 5}, 1)
    ('soma/kusoma',)
    """
    median = sorted([len(base) for base, _ in pairs])[len(pairs) // 2]

    def doubt(pair: tuple[str, str]) -> tuple[bool, bool, int]:
        base, word = pair
        return base[1:-1] not in word, len(base) < median, -uses[base]

    return tuple(map("/".join, heapq.nsmallest(count, pairs, key=doubt)))
