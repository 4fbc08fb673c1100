"""Transforms, and how to read them off a set of analyses."""

from collections import Counter
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from fstlearn.model.analysis import Analysis, Kind, Morpheme
from fstlearn.model.letters import shared_start

SAMPLES = 3


class Transform(NamedTuple):
    """Take `strip` off one edge of a base and put `add` there."""

    kind: Kind
    strip: str
    add: str

    def __str__(self) -> str:
        pair = f"({self.strip or '$'},{self.add or '$'})"
        return pair + "+" if self.kind is Kind.PREFIX else "+" + pair


class TransformUse(NamedTuple):
    """How many base and derived pairs a transform accounts for, and the commonest."""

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
    """Pair each word with the word, or bare root, that lacks only its first or last affix."""
    keys = [tuple([piece[:2] for piece in analysis]) for analysis in analyses.values()]
    # Of two spellings of the same morphemes, the one listed first is the commoner.
    spelling = dict(zip(reversed(keys), reversed(list(analyses)), strict=True))
    for key, (word, analysis) in zip(keys, analyses.items(), strict=True):
        if len(key) == 1:
            continue
        for affix, rest, kind in (
            (analysis[-1], key[:-1], Kind.SUFFIX),
            (analysis[0], key[1:], Kind.PREFIX),
        ):
            if affix.kind is not kind:
                continue
            stem = word.removesuffix(affix.surface) if kind is Kind.SUFFIX else None
            base = spelling.get(rest) or (rest[0][0] if len(rest) == 1 else None)
            if base and (stem is not None or word == affix.surface + base):
                yield Derivation(base, word, affix)


def tally_transforms(analyses: Mapping[str, Analysis]) -> list[TransformUse]:
    """The transforms that the analyses imply, the most used first."""
    counts: Counter[Transform] = Counter()
    samples: dict[Transform, list[str]] = {}
    for derivation in derivations(analyses):
        transform = derivation.transform
        counts[transform] += 1
        if counts[transform] <= SAMPLES:
            samples.setdefault(transform, []).append(f"{derivation.base}/{derivation.word}")
    return [TransformUse(t, count, tuple(samples[t])) for t, count in counts.most_common()]
