"""Proportions between cells, and between their forms.

If the wanted cell differs from a known one, A, in some features, and a known C differs from a
known B in the same way, then the wanted form is to A's as C's is to B's.
"""

from collections.abc import Collection, Iterator

from fstlearn.alignment import shared_start

_MOST = 40
"""Proportions, those among the most similar cells first."""
_MOST_CHANGES = 4
"""Features that may be dropped and added."""
_LIKENESS = 0.4
"""What a weight keeps for each feature in which A differs from B, or from the wanted cell."""

Features = frozenset[str]
Proportion = tuple[Features, Features, Features, float]
"""A, B and C, and a weight."""


def proportions(wanted: Features, cells: Collection[Features]) -> list[Proportion]:
    def every() -> Iterator[Proportion]:
        for a in (cell for cell in cells if len(cell ^ wanted) <= _MOST_CHANGES and cell & wanted):
            dropped, added = a - wanted, wanted - a
            for b in cells:
                if dropped <= b and not added & b and (c := b - dropped | added) in cells:
                    yield a, b, c, _LIKENESS ** (len(a ^ b) + len(a ^ wanted))

    return sorted(every(), key=lambda found: -found[3])[:_MOST]


def solutions(a: str, b: str, c: str) -> list[str]:
    """What is to `a` as `c` is to `b`, if the two changes of `b` are in different places. If both
    insert at one place, either may come first.

    >>> solutions("evler", "ev", "evde")
    ['evdeler', 'evlerde']
    """
    if a == b or b == c:
        return [c if a == b else a]
    spans = sorted((_span(b, c), _span(b, a)))
    return [
        b[:start] + new + b[end:other_start] + other + b[other_end:]
        for (start, end, new), (other_start, other_end, other) in (spans, spans[::-1])
        if end <= other_start
    ]


def _span(old: str, new: str) -> tuple[int, int, str]:
    """The one stretch of `old` that must be replaced, and by what."""
    start = shared_start(old, new)
    kept = shared_start(old[start:][::-1], new[start:][::-1])
    return start, len(old) - kept, new[start : len(new) - kept]
