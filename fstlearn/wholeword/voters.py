"""What a base's other cells say of one of its cells: each votes, by an analogy between the two.

    votes(text) = sum of merit * confidence * P(text | the voter's form) / (sum of merit + k)
    merit       = the analogy's regularity * (the features that the cells share + l)

A voter's form is given, or else it is what the strategies foresee. The pairs that teach an analogy
may have a foreseen form on that side too, so two cells need have no lemma in common. That is how a
change of spelling that one cell shows reaches the others that have it.
"""

from collections.abc import Callable, Mapping
from functools import cache
from itertools import islice
from typing import NamedTuple

from fstlearn.wholeword.analogy import Analogy
from fstlearn.wholeword.paradigms import Table

_GIVEN_VOTERS, _FORESEEN_VOTERS, _NEAREST = 5, 4, 16
"""The most of each kind. The second are picked from so many of the most alike cells."""
_TEACHERS = 200
"""The most pairs that teach an analogy. Those with a foreseen form make up half as many."""
_ABSTAINING, _UNLIKE = 0.05, 0.3
"""k and l."""


class Source(NamedTuple):
    """A base's form in some cell."""

    text: str
    confidence: float
    surprise: float = 0.0
    """How far the strategies failed to foresee it, if it was given."""


Sources = Mapping[str, Source]


class Votes(NamedTuple):
    given: dict[str, float]
    foreseen: dict[str, float]
    exceptions: dict[str, float]
    """The most, over the given forms, of P(text | that form) times its surprise."""


class Voters:
    def __init__(
        self,
        columns: Table,
        foreseen: Callable[[str], Sources],
        likeness: Callable[[str], Mapping[str, float]],
    ) -> None:
        """`likeness` gives the cells that are like one, with the share of features they have."""
        self._columns, self._foreseen, self._likeness = columns, foreseen, cache(likeness)
        self._analogy, self._merit = cache(self._analogy_for), cache(self._merit_of)
        self._nearest = cache(self._nearest_to)

    def __call__(self, cell: str, given: Sources, foreseen: Sources) -> Votes:
        """`given` and `foreseen` are one base's."""
        votes = Votes({}, {}, {})
        own = [
            (self._merit(x, cell) * (1 + s.surprise), x, s) for x, s in given.items() if x != cell
        ]
        others = (
            [
                (merit * foreseen[x].confidence, x, foreseen[x])
                for x, merit in self._nearest(cell)
                if x in foreseen and x not in given
            ]
            if foreseen
            else []
        )
        for tally, able, most in (
            (votes.given, own, _GIVEN_VOTERS),
            (votes.foreseen, others, _FORESEEN_VOTERS),
        ):
            voters = sorted(able, reverse=True)[:most]
            total = _ABSTAINING + sum([weight / s.confidence for weight, _, s in voters])
            for weight, voter, (form, _, surprise) in voters:
                for text, p in self._analogy(voter, cell)(form).items():
                    tally[text] = tally.get(text, 0) + p * weight / total
                    if p * surprise > votes.exceptions.get(text, 0):
                        votes.exceptions[text] = p * surprise
        return votes

    def _nearest_to(self, cell: str) -> list[tuple[str, float]]:
        likeness = self._likeness(cell)
        alike = sorted(likeness, key=likeness.__getitem__, reverse=True)[:_NEAREST]
        return [(other, self._merit(other, cell)) for other in alike]

    def _merit_of(self, source: str, target: str) -> float:
        likeness = self._likeness(target).get(source, 0)
        return self._analogy(source, target).regularity * (likeness + _UNLIKE)

    def _analogy_for(self, source: str, target: str) -> Analogy:
        a, b = self._columns.get(source, {}), self._columns.get(target, {})
        both = (base for base in min(a, b, key=len) if base in a and base in b)
        pairs = [(a[base][0], b[base][0], 1.0) for base in islice(both, _TEACHERS)]
        room = max(_TEACHERS // 2 - len(pairs), 0) if source in self._likeness(target) else 0
        for base in islice((base for base in b if base not in a), room):
            if found := self._foreseen(base).get(source):
                pairs.append((found.text, b[base][0], found.confidence))
        return Analogy(pairs)
