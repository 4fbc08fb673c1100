"""Hypothesizing, ranking and selecting transforms (sections 2.5.1 to 2.5.3)."""

import heapq
from collections import Counter
from collections.abc import Iterator
from itertools import islice, product

from fstlearn.learn.greedy.word_sets import Affix, WordSets
from fstlearn.model.analysis import Kind
from fstlearn.model.transform import Transform


def hypothesize(sets: WordSets) -> list[Transform]:
    """Every way of replacing one of the top affixes with another."""
    return [
        Transform(kind, strip, add)
        for kind in (Kind.SUFFIX, Kind.PREFIX)
        for strip, add in product(
            _top_affixes(sets.in_underived, kind, sets.settings.top_affixes),
            _top_affixes(sets.in_unmodeled, kind, sets.settings.top_affixes),
        )
        if len(strip) != len(add)
    ]


def rank(transforms: list[Transform], sets: WordSets) -> Iterator[Transform]:
    """Best first. A score can only have fallen, so only the leaders need recounting."""
    heap = [(-sets.pair_bound(t) * _net_letters(t), t) for t in transforms]
    heapq.heapify(heap)
    while heap:
        bound, transform = heapq.heappop(heap)
        pairs = len(sets.common_pairs(transform))
        if pairs < sets.settings.least_pairs:
            continue
        if pairs * _net_letters(transform) < -bound:
            heapq.heappush(heap, (-pairs * _net_letters(transform), transform))
        else:
            yield _break_tie(transform, sets)


def select(ranked: Iterator[Transform], sets: WordSets) -> Transform | None:
    """The best acceptable transform, unless too many must be rejected to reach it."""
    settings = sets.settings
    for transform in islice(ranked, settings.most_rejections + 1):
        if (
            segmentation_precision(transform, sets) > settings.least_precision
            and overlap_ratio(transform, sets) <= settings.most_overlap
        ):
            return transform
    return None


def segmentation_precision(transform: Transform, sets: WordSets) -> float:
    """How often undoing the transform on an Unmodeled word gives a word."""
    words = {word for _, word in sets.common_pairs(transform)}
    return len(words) / max(sets.in_unmodeled[transform.kind, transform.add], 1)


def overlap_ratio(transform: Transform, sets: WordSets) -> float:
    """High when the bases look like known Bases but are not: they are derived forms."""
    size = sets.settings.overlap_stem
    bases = {base for base, _ in sets.common_pairs(transform)}
    stems = {base[:size] for base in sets.bases}
    return sum(base[:size] in stems for base in bases) / max(len(bases & sets.bases), 1)


def _top_affixes(counts: Counter[Affix], kind: Kind, size: int) -> list[str]:
    scores = [(-n * max(len(a), 1), a) for (k, a), n in counts.items() if k is kind and n > 0]
    return [affix for _, affix in heapq.nsmallest(size, scores)]


def _net_letters(transform: Transform) -> int:
    return abs(len(transform.add) - len(transform.strip))


def _break_tie(transform: Transform, sets: WordSets) -> Transform:
    """Of a transform and its reverse with as many pairs, the one whose bases are commoner."""
    reverse = Transform(transform.kind, transform.add, transform.strip)
    if len(sets.common_pairs(reverse)) != len(sets.common_pairs(transform)):
        return transform

    def merit(candidate: Transform) -> tuple[int, int]:
        pairs = sets.common_pairs(candidate)
        # Without counts nothing is commoner, and the transform that adds letters wins.
        return sum(sets.counts[b] > sets.counts[w] for b, w in pairs), len(candidate.add)

    return max(transform, reverse, key=merit)
