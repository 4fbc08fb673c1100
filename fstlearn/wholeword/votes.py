"""What a base's known forms say of one of its empty cells, by analogy with other bases.

Other verbs show that -ed gives way to -ing. So *admitted* votes for *admitting*, and that is how a
change of spelling that one cell shows reaches the others.

    votes(form) = sum of weight * P(form | the voter's form) / (sum of weights + ABSTAINING)

A voter's weight grows with the features that its cell shares with the empty one, and with how far
its form surprised the strategies.
"""

from collections import defaultdict
from collections.abc import Callable, Container, Iterable, Mapping
from functools import cache
from itertools import islice
from typing import NamedTuple

from fstlearn.alignment import edges
from fstlearn.fitting.smoothing import BackOff
from fstlearn.wholeword.tables import Table

MOST_VOTERS = 5
"""So many of a base's forms vote, those with the greatest weights."""
UNLIKE_WEIGHT = 0.3
"""A voter whose cell shares no feature with the empty one still has this weight."""
ABSTAINING = 0.1
"""This weight votes for no form, so that one weak voter cannot seem unanimous."""
ANALOGY_PAIRS = 100
"""An analogy between two cells is learned from so many bases, the commonest first."""
GIVEN_PAIRS = 300
"""Between two cells of a table, up to so many bases are used if both their forms were given."""
EDGE_LETTERS = 6
"""The change at a word's edge is told by so many letters there."""
TRIED_CHANGES = 3
"""So many of the likeliest changes are tried at each edge."""


class Voter(NamedTuple):
    """A base's known form in some cell."""

    text: str
    surprise: float
    """One minus the strategies' confidence in it, or 1 if they prefer another form."""


class Votes(NamedTuple):
    shares: Mapping[str, float]
    exceptions: Mapping[str, float]
    """For each form, the most that any voter gives it, times that voter's surprise."""


class Analogy:
    """From one form of a base to another. The beginning and the ending are changed apart, each
    as in the pairs that begin, or end, most like the word.

    >>> list(Analogy([("walked", "walking", 1), ("called", "calling", 1)])("admitted"))
    ['admitting']
    """

    def __init__(self, pairs: Iterable[tuple[str, str, float]]) -> None:
        cases = [(a, edges(a, b), weight) for a, b, weight in pairs]
        self._starts = BackOff((a[:EDGE_LETTERS], cut[:2], weight) for a, cut, weight in cases)
        self._ends = BackOff((a[::-1][:EDGE_LETTERS], cut[2:], weight) for a, cut, weight in cases)

    def __call__(self, word: str) -> dict[str, float]:
        starts, ends = self._starts(word).items(), self._ends(word[::-1]).items()
        suffixes = list(islice((x for x in ends if word.endswith(x[0][0])), TRIED_CHANGES))
        prefixes = list(islice((x for x in starts if word.startswith(x[0][0])), TRIED_CHANGES))
        return {
            prefix + word[len(start) : len(word) - len(end)] + suffix: first * second
            for (start, prefix), first in prefixes[::-1]
            for (end, suffix), second in suffixes[::-1]
            if len(start) + len(end) < len(word)
        }


class Voting:
    def __init__(
        self,
        columns: Table,
        given: Container[str],
        predicted: Callable[[str, str], tuple[str, float]],
        likeness: Callable[[str, str], float],
    ) -> None:
        """`columns` has the known forms by cell, and the `given` cells are a table's. `predicted`
        gives the strategies' form of a base in a cell, with its confidence. `likeness` is the share
        of features that two cells share."""
        self._columns, self._predicted, self._likeness = columns, predicted, likeness
        self._given, self._analogy = given, cache(self._learn_analogy)

    def __call__(self, cell: str, voters: Mapping[str, Voter]) -> Votes:
        weighted = sorted(
            ((self._likeness(own, cell) + UNLIKE_WEIGHT) * (1 + voter.surprise), own, voter)
            for own, voter in voters.items()
            if own != cell
        )[-MOST_VOTERS:]
        total = ABSTAINING + sum([weight for weight, _, _ in weighted])
        shares: dict[str, float] = defaultdict(float)
        exceptions: dict[str, float] = defaultdict(float)
        for weight, own, (text, surprise) in weighted:
            for form, probability in self._analogy(own, cell)(text).items():
                shares[form] += probability * weight / total
                exceptions[form] = max(exceptions[form], probability * surprise)
        return Votes(shares, exceptions)

    def _learn_analogy(self, source: str, target: str) -> Analogy:
        """Few bases are known in both cells. The others have their predicted form in the first."""
        a, b = self._columns.get(source, {}), self._columns.get(target, {})
        both = (base for base in min(a, b, key=len) if base in a and base in b)
        most = GIVEN_PAIRS if target in self._given else ANALOGY_PAIRS
        pairs = [(a[base][0], b[base][0], 1.0) for base in islice(both, most)]
        for base in islice(
            (base for base in b if base not in a), max(ANALOGY_PAIRS - len(pairs), 0)
        ):
            text, confidence = self._predicted(base, source)
            pairs += [(text, b[base][0], confidence)] * bool(text)
        return Analogy(pairs)
