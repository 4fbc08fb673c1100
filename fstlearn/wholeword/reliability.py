"""How far to trust each strategy in each environment. The most trusted one that holds wins.

What "right 2 times in 2" is worth depends on the language, and on how narrow the environment is.
So a small regression, shared by all cells, turns the counts into confidences:

    P(the strategy is right of a word) = sigmoid(the most, over the environments that hold of the
                                                 word, of weights · measures of their counts)

It is fitted by leave-one-out: each word is predicted from the counts of all the others.
"""

from collections import Counter
from collections.abc import Callable, Collection, Mapping, Sequence
from functools import cache
from itertools import chain, count
from typing import NamedTuple

import numpy as np

from fstlearn.arrays import Floats, Ints
from fstlearn.fitting.loglinear import choice_loss, fit, logistic_loss, sigmoid
from fstlearn.model.strategy import Frame, fill
from fstlearn.model.symbols import BOUNDARY
from fstlearn.wholeword.differences import Difference
from fstlearn.wholeword.environments import Holding

_REGULARIZATION, _STEPS = 3.0, 40
_RANKING = 5.0
"""The weight of putting the right strategy first, beside that of predicting its success."""
_WORTH_KEEPING = 0.3
"""In log odds, over the wider environment."""
_HELD_OUT = 6000
"""Words left out in turn, in all."""
_SUREST = 6.5
"""In log odds."""
_MOST_LETTERS = 5


class Counts(NamedTuple):
    """Parallel arrays, with a row for each strategy in each environment where it is ever right."""

    hits: Floats
    cases: Floats
    wider: Ints
    """The row of the next wider environment; for the widest, its own."""
    widest: Ints
    letters: Ints
    """That the environment names."""
    constants: Ints
    """Letters that the strategy itself names."""


class Trial(NamedTuple):
    """One strategy, tried on a word that is held out."""

    rows: list[int]
    right: bool
    word: int


class Case(NamedTuple):
    word: int
    worth: float
    forms: Collection[str]
    values: list[str]
    holding: Holding


class Reliability:
    def __init__(self, words: int) -> None:
        self._stride = words // _HELD_OUT + 1
        self._rows: list[tuple[float, float, int, int, int, int]] = []
        self._strategies: list[dict[str, int]] = []
        """For each, its environments' rows."""
        self._trials: list[Trial] = []
        self._sure: list[float] = []
        """For each word, the chance that its answer is right."""
        self._letters = cache(lambda environment: sum(symbol < BOUNDARY for symbol in environment))

    def add(
        self,
        differences: Sequence[Difference],
        answers: Mapping[str, Collection[str]],
        worth: Mapping[str, float],
        sure: Mapping[str, float],
        describe: Callable[[list[str], Frame], Holding],
    ) -> None:
        """The strategies between two cells, and the right forms of every word that has any.
        A word counts 1, or its `worth`; `sure` has the chance that a guessed answer is right."""
        numbered = list(enumerate(answers.items(), len(self._sure)))
        self._sure += [sure.get(word, 1) for word in answers]
        frames = {}
        for frame in dict.fromkeys(difference.frame for difference in differences):
            start, ending = frame.constants[0], frame.ending
            cases = [
                Case(n, worth.get(word, 1), forms, values, describe(values, frame))
                for n, (word, forms) in numbered
                if word.endswith(ending)
                and word.startswith(start)
                and (values := frame.match(word))
            ]
            frames[frame] = cases, _tally(cases)
        for difference in differences:
            self._add_strategy(difference, *frames[difference.frame])

    def _add_strategy(
        self, difference: Difference, cases: Sequence[Case], scope: Mapping[str, float]
    ) -> None:
        right = [fill(difference.target, case.values) in case.forms for case in cases]
        hits = [case for case, good in zip(cases, right, strict=True) if good]
        wider: Holding = {}
        for case in reversed(hits):
            wider |= case.holding
        counts, widest = _tally(hits), len(self._rows)
        rows, constants = dict(zip(counts, count(widest))), len("".join(difference.frame.constants))
        self._rows += [
            (n, scope[e], rows[wider[e]], widest, self._letters(e), constants)
            for e, n in counts.items()
        ]
        self._strategies.append(rows)
        self._trials += [
            Trial([rows[e] for e in case.holding if e in rows], good, case.word)
            for case, good in zip(cases, right, strict=True)
            if case.word % self._stride == 0 and case.worth == 1
        ]

    def confidences(self) -> list[dict[str, float]]:
        """For each strategy, in the order added: the environments that beat the wider ones."""
        table = np.array(self._rows, float).reshape(-1, len(Counts._fields)).T
        counts = Counts(*table[:2], *table[2:].astype(int))
        score = _measures(counts, 0, 0) @ self._fit(counts)
        confidence = sigmoid(score.clip(-_SUREST, _SUREST)).round(3).tolist()
        best, wider = score.tolist(), counts.wider.tolist()
        found: list[dict[str, float]] = []
        for rows in self._strategies:
            found.append({})
            for environment, row in rows.items():
                if row == wider[row] or best[row] > best[wider[row]] + _WORTH_KEEPING:
                    found[-1][environment] = confidence[row]
                else:
                    best[row] = best[wider[row]]
        return found

    def _fit(self, counts: Counts) -> Floats:
        """With no trials, the score is the first measure: the log odds of the counts."""
        trial = np.repeat(np.arange(len(self._trials)), [len(t.rows) for t in self._trials])
        row = np.fromiter(chain.from_iterable(t.rows for t in self._trials), int)
        right, word = (np.array([t[n] for t in self._trials], int)[trial] for n in (1, 2))
        # An environment whose only hit is the word itself would not have been known.
        known = np.flatnonzero(counts.hits[row] > right)
        known = known[np.argsort(word[known], kind="stable")]
        used, place = np.unique((row + right * len(counts.hits))[known], return_inverse=True)
        evidence = np.vstack((_measures(counts, 0, 1), _measures(counts, 1, 1)))[used]
        prior: Floats = np.eye(evidence.shape[1])[0]
        if not len(known):
            return prior
        opens = np.diff(trial[known], prepend=-1) != 0
        starts, owner, first = np.flatnonzero(opens), np.cumsum(opens) - 1, known[opens]
        success = logistic_loss(right[first] * np.array(self._sure)[word[first]])
        ranking = choice_loss(word[first], right[first])

        def loss(scores: Floats) -> tuple[float, Floats]:
            best = np.maximum.reduceat(scores[place], starts)
            (cost, slope), (rank_cost, rank_slope) = success(best), ranking(best)
            wins = scores[place] == best[owner]
            slope = (slope + _RANKING * rank_slope) / np.add.reduceat(wins, starts, dtype=int)
            gradient = np.bincount(place[wins], slope[owner[wins]], len(scores))
            return cost + _RANKING * rank_cost, gradient

        return fit(evidence, loss, prior, _REGULARIZATION, _STEPS)


def _tally(cases: Sequence[Case]) -> Mapping[str, float]:
    """What the cases count in each environment, the widest first."""
    counts: dict[str, float] = dict(Counter(chain.from_iterable([c.holding for c in cases])))
    for case in (case for case in cases if case.worth != 1):
        for environment in case.holding:
            counts[environment] -= 1 - case.worth
    return counts


def _measures(counts: Counts, hit: int, case: int) -> Floats:
    """Shape (rows, measures), once a word that was a `hit`, or just a `case`, is taken out.

    Each measure comes twice, the second time scaled by how few the cases are.
    """
    hits = np.maximum(counts.hits - hit, 0)
    misses = np.maximum(counts.cases - case - hits, 0)
    wider, widest = counts.wider, counts.widest
    odds = np.log((hits + 0.5) / (misses + 1))
    is_widest = wider == np.arange(len(wider))
    plain = np.column_stack(
        (
            odds,
            np.ones(len(odds)),
            odds[wider],
            odds[widest],
            misses < 1e-6,
            is_widest,
            (counts.cases[wider] == counts.cases) & ~is_widest,
            np.minimum(counts.letters, _MOST_LETTERS),
            np.minimum(counts.constants, _MOST_LETTERS),
            np.log1p(hits),
            np.log1p(misses[widest]),
            np.log1p(hits[widest]),
        )
    )
    return np.hstack((plain, plain / np.sqrt(hits + misses + 1)[:, None]))
