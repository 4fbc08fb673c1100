"""The evidence that two words share a lemma, in measures that mean the same in any language.

*Cities* and *city* part after *cit*. Most measures ask what the other pairs with those two endings,
-ies and -y, are like.
"""

from collections.abc import Mapping, Sequence

import numpy as np

from fstlearn.arrays import Floats, Ints
from fstlearn.fitting.smoothing import group_means, smoothed
from fstlearn.lexemes.cuts import Cuts
from fstlearn.lexemes.families.pairs import LEAST_STEMS, LONG_STEM, SHORTEST_STEM, Pairs, unordered
from fstlearn.lexemes.words import Measures
from fstlearn.model.analysis import Analysis

CLOSE_TIE = 0.25
"""Two words are close relatives if the tie between their endings is above this."""
_RICHNESS = (-0.5, 1.6)
"""The weights were fitted to languages in this range of richness."""
_SIZES = (5000, 50_000)
"""They were fitted to lists in this range of sizes."""


def pair_evidence(
    pairs: Pairs,
    analyses: Sequence[Analysis],
    counts: Floats | None,
    regularity: Mapping[str, float],
) -> Measures:
    """tie = sqrt(other stems with both endings / sqrt(stems with one * stems with the other))"""
    texts, words = pairs.plain, np.array([pairs.first, pairs.second])
    shared = texts.shared_starts(*words)
    at, weight = texts.starts[words] + shared, np.clip((shared - 1) / LONG_STEM, 0.1, 1)
    having = np.bincount(pairs.ending[texts.place > SHORTEST_STEM], minlength=len(texts.place))

    def stems_with(endings: Ints) -> tuple[Ints, Floats, Floats, Floats]:
        """A number for the two endings; and the other stems with both, the rarer, the commoner."""
        both, own = unordered(*endings), np.sort(having[endings], axis=0) + LEAST_STEMS
        return both, np.bincount(both, weight)[both] - weight, own[0], own[1]

    both, others, rarer, commoner = stems_with(endings := pairs.ending[at])
    tie, ones = np.sqrt(others / np.sqrt(rarer * commoner)), np.ones(len(shared))
    yield "bias", ones
    yield "tie", tie
    yield "share of the rarer ending", np.sqrt(np.minimum(others / rarer, 1))
    yield "share of the commoner ending", np.log((others + 0.5) / commoner)
    _, others, _, commoner = stems_with(pairs.ending[at - (shared > 0)])
    yield "the same after this letter", np.log((others + 0.5) / commoner)
    yield "stem length", (length := np.log1p(shared))
    yield "usual stem length", group_means(both, length, 0, 0) - length.sum() / (len(ones) or 1)
    yield "list size", ones * np.log(np.clip(pairs.size, *_SIZES) / _SIZES[1])
    # How many close relatives a word has: few in English, dozens in Turkish.
    yield "richness", ones * np.log(((tie > CLOSE_TIE).sum() + 1) / pairs.size).clip(*_RICHNESS)

    cuts = Cuts(texts, analyses)
    yield "one is cut there", cuts.opens[at].any(axis=0)
    yield "both are cut there", cuts.opens[at].all(axis=0)
    is_stem = texts.lengths[words] == shared
    yield "one is the stem of an uncut word", is_stem.any(axis=0) & ~cuts.opens[at].all(axis=0)
    yield "and that word is the commoner", is_stem[1] & ~cuts.opens[at[0]]
    yield "fewest morphemes after", cuts.dropped(words, shared).min(axis=0)
    uses = np.bincount(pairs.suffixes.ravel())
    last = np.bincount(pairs.suffixes[np.arange(pairs.size), pairs.depth - 1], None, len(uses))
    yield "regular suffixes", pairs.least(np.array([regularity.get(x, 0.0) for x in pairs.labels]))
    yield "final suffixes", pairs.least(smoothed(last, uses, 1, 1))
    if counts is not None:
        log_counts = np.log(counts)
        one, two = np.where(endings[0] < endings[1], log_counts[words], log_counts[words[::-1]])
        yield from _from_counts(one, two, both, weight, log_counts.var() + 1e-9)


def _from_counts(x: Floats, y: Floats, both: Ints, weight: Floats, variance: float) -> Measures:
    """The forms of one lemma are used in steady proportions; a derived word has a life of its own.

    So over all stems with `both` endings, the two log counts, x and y, are correlated.
    """
    total = np.bincount(both, weight)[both]
    x_off, y_off = (own - group_means(both, own, 0, 0, weight) for own in (x, y))
    xx, yy, xy = (
        group_means(both, product, 0, 0, weight) for product in (x_off**2, y_off**2, x_off * y_off)
    )
    scatter = group_means(both, (x_off - y_off) ** 2, 2 * variance, LEAST_STEMS, weight)
    yield "counts correlate", xy / np.sqrt((xx + 0.1) * (yy + 0.1)) * total / (total + 10)
    yield "ratio", abs(x - y)
    yield "usual ratio", abs(group_means(both, x - y, 0, 1, weight))
    yield "unusual ratio", abs(x_off - y_off) / np.sqrt(scatter)
    yield "scatter of the ratio", np.log(scatter / variance)
