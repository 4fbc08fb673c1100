"""Finding a tag by its features, and composing a cell that no row had.

If the wanted cell differs from a known one, A, by one feature, and some known C differs from a
known B in the same way, then the wanted form is to A's as C's is to B's.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from functools import cache, cached_property
from itertools import islice

from fstlearn.alignment import shared_start
from fstlearn.errors import FstlearnError, nearest
from fstlearn.model.strategy import Form
from fstlearn.model.tags import features

_ANALOGIES = 40
"""The most that vote, those among the most similar cells first."""
_LIKENESS = 0.4
"""What a vote keeps for each feature in which A and B differ."""
_MOST_CHANGES = 4
"""Features that may be dropped and added; the fewest that give an answer are used."""
_COMPOSED, _BORROWED = 0.8, 0.3
"""What a form keeps of its confidence; the second, if it is just that of the nearest cell."""

Features = frozenset[str]


class Tags:
    def __init__(self, tags: Sequence[str], name: str) -> None:
        self._tags, self._name = tags, name
        self._analogies = cache(self._find_analogies)

    @cached_property
    def _by_features(self) -> dict[Features, list[str]]:
        found: dict[Features, list[str]] = {}
        for tag in self._tags:
            found.setdefault(features(tag), []).append(tag)
        return found

    def spellings(self, tag: str) -> list[str]:
        """The archive's tags that mean this one. Raises FstlearnError for an unknown feature."""
        if exact := [spelled for spelled in (tag, f"+{tag}", f"{tag}+") if spelled in self._tags]:
            return exact[:1]
        known = set().union(*self._by_features)
        if unknown := sorted(features(tag) - known) if features(tag) else [tag]:
            what = f"tag {tag!r}" if unknown == [tag] else f"feature {unknown[0]!r} in {tag!r}"
            raise FstlearnError(
                f"{self._name}: unknown {what}; nearest: {nearest(unknown[0], sorted(known))}"
            )
        return self._by_features.get(features(tag), [])

    def compose(self, tag: str, forms: Callable[[str], list[Form]]) -> list[tuple[str, float]]:
        """`forms` gives a known cell's, best first. Returns the likeliest form, if there is any."""
        wanted = features(tag)

        @cache
        def best(cell: Features) -> tuple[str, float]:
            found = forms(self._by_features[cell][0])
            return (found[0].form, found[0].confidence) if found else ("", 0.0)

        votes: dict[str, float] = defaultdict(float)
        sure: dict[str, float] = {}
        for a, b, c in self._analogies(wanted):
            (one, p), (two, q), (three, r) = best(a), best(b), best(c)
            if p * q * r and (form := _solve(two, three, one)):
                votes[form] += p * q * r * _LIKENESS ** (len(a ^ b) + len(a ^ wanted))
                sure[form] = max(sure.get(form, 0), min(p, q, r))
        if votes:
            form = max(votes, key=votes.__getitem__)
            return [(form, round(_COMPOSED * sure[form] * votes[form] / sum(votes.values()), 4))]
        # A tag that only leaves features out is answered by a cell that has them.
        order = sorted(self._by_features, key=lambda cell: (len(wanted - cell), len(cell - wanted)))
        alike = [
            best(cell)
            for cell in order[:_ANALOGIES]
            if len(wanted - cell) == len(wanted - order[0])
        ]
        form, confidence = max(alike, key=lambda found: found[1])
        return [(form, round(_BORROWED * confidence, 4))] if form else []

    def _find_analogies(self, wanted: Features) -> list[tuple[Features, Features, Features]]:
        cells = self._by_features

        def triples() -> Iterator[tuple[Features, Features, Features]]:
            for a in (
                cell for cell in cells if len(cell ^ wanted) <= _MOST_CHANGES and cell & wanted
            ):
                dropped, added = a - wanted, wanted - a
                for b in cells:
                    if dropped <= b and not added & b and (c := b - dropped | added) in cells:
                        yield a, b, c

        order = sorted(triples(), key=lambda t: len(t[0] ^ t[1]) + len(t[0] ^ wanted))
        return list(islice(order, _ANALOGIES))


def _solve(b: str, c: str, a: str) -> str | None:
    """What is to `a` as `c` is to `b`, if the two changes of `b` are in different places."""
    if a == b or b == c:
        return c if a == b else a
    (start, end, new), (other_start, other_end, other) = sorted((_span(b, c), _span(b, a)))
    if end > other_start:
        return None
    return b[:start] + new + b[end:other_start] + other + b[other_end:]


def _span(old: str, new: str) -> tuple[int, int, str]:
    """The one stretch of `old` that must be replaced, and by what."""
    start = shared_start(old, new)
    kept = shared_start(old[start:][::-1], new[start:][::-1])
    return start, len(old) - kept, new[start : len(new) - kept]
