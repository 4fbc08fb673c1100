"""How far to trust each strategy in each environment. The most trusted one that holds wins.

What "right 2 times in 2" means depends on the language, and on how narrow the environment is. So a
small regression, shared by all cells, turns the counts into confidences:

    P(the strategy is right of a word) = sigmoid(the most, over the environments that hold of the
                                                 word, of weights · measures of their counts)

It is fitted by leave-one-out: each word is predicted from the counts of all the others.
"""

from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from functools import cache
from itertools import chain, count
from typing import NamedTuple

import numpy as np

from fstlearn.arrays import Floats, Ints
from fstlearn.fitting.loglinear import choice_loss, fit, logistic_loss, sigmoid
from fstlearn.model.edit import Edit
from fstlearn.model.symbols import BOUNDARY
from fstlearn.wholeword.environments import LAST_LETTERS, Environments

REGULARIZATION = 3.0
"""The weights are drawn this strongly towards taking the log odds of the counts as they are."""
RANKING_WEIGHT = 5.0
"""Putting the right strategy first counts so many times as much as predicting its success."""
LEAST_GAIN = 0.3
"""An environment is kept if its log odds are so much higher than those of the wider one."""
HELD_OUT_WORDS = 6000
"""About so many words are left out in turn, in all."""
MOST_LOG_ODDS = 6.5
"""No confidence is nearer to 0 or 1 than this, so that three decimals can tell it."""


class Case(NamedTuple):
    """A word that fits an edit's pattern."""

    word: int
    weight: float
    confidence: float
    """The probability that its `forms` are right."""
    forms: Collection[str]
    values: list[str]
    environments: Environments


class Counts(NamedTuple):
    """Parallel arrays, with a row for each strategy in each environment where it is ever right."""

    hits: Floats
    cases: Floats
    wider: Ints
    """The row of the next wider environment. The widest has its own."""
    widest: Ints
    letters: Ints
    """How many letters the environment names."""
    constants: Ints
    """How many the edit itself names."""


class Reliability:
    def __init__(self, words: int) -> None:
        self._stride = words // HELD_OUT_WORDS + 1
        self._rows: list[tuple[float, ...]] = []
        self._strategies: list[dict[str, int]] = []
        """For each strategy, its environments' rows."""
        self._trials: list[tuple[list[int], bool, int, float]] = []
        """A strategy tried on a held-out word: rows, success, the word, and its confidence."""
        self._letters = cache(lambda environment: sum(symbol < BOUNDARY for symbol in environment))

    def add(self, edits: Sequence[Edit], cases: Mapping[Edit, Sequence[Case]]) -> None:
        """The edits between two cells, and the words that fit each of their patterns."""
        scopes = {pattern: _tally(own) for pattern, own in cases.items()}
        for edit in edits:
            own, scope = cases[edit.pattern], scopes[edit.pattern]
            right = [edit.fill(case.values) in case.forms for case in own]
            hits = [case for case, is_right in zip(own, right, strict=True) if is_right]
            wider: Environments = {}
            for case in reversed(hits):
                wider |= case.environments
            counts, widest, constants = _tally(hits), len(self._rows), len("".join(edit.old))
            rows = dict(zip(counts, count(widest)))
            self._rows += [
                (n, scope[e], rows[wider[e]], widest, self._letters(e), constants)
                for e, n in counts.items()
            ]
            self._strategies.append(rows)
            self._trials += [
                ([rows[e] for e in x.environments if e in rows], is_right, x.word, x.confidence)
                for x, is_right in zip(own, right, strict=True)
                if x.word % self._stride == 0 and x.weight == 1
            ]

    def confidences(self) -> list[dict[str, float]]:
        """For each strategy, in the order added: the environments that beat the wider ones."""
        table = np.array(self._rows, float).reshape(-1, len(Counts._fields)).T
        counts = Counts(*table[:2], *table[2:].astype(int))
        score = _measures(counts, np.arange(len(self._rows)), 0, 0) @ self._fit(counts)
        confidence = sigmoid(score.clip(-MOST_LOG_ODDS, MOST_LOG_ODDS)).round(3).tolist()
        best, wider = score.tolist(), counts.wider.tolist()
        # If a narrower environment has all the hits, as "after e" has of "after a vowel" for -d,
        # then the strategy was wrong of every other word in the wider one.
        has_all = np.isclose(counts.hits, counts.hits[counts.wider])
        has_all &= ~np.isclose(counts.cases, counts.cases[counts.wider])
        refuted = set(counts.wider[has_all].tolist())
        found: list[dict[str, float]] = []
        for rows in self._strategies:
            found.append({})
            for environment, row in rows.items():
                if row == wider[row] or (
                    best[row] > best[wider[row]] + LEAST_GAIN and row not in refuted
                ):
                    found[-1][environment] = confidence[row]
                else:
                    best[row] = best[wider[row]]
        return found

    def _fit(self, counts: Counts) -> Floats:
        """With no trials, the score is the first measure: the log odds of the counts."""
        trial = np.repeat(np.arange(len(self._trials)), [len(x[0]) for x in self._trials])
        row = np.fromiter(chain.from_iterable(x[0] for x in self._trials), int)
        right, word, sure = (np.array([x[n] for x in self._trials])[trial] for n in (1, 2, 3))
        # An environment whose only hit is the word itself would not have been known.
        known = np.flatnonzero(counts.hits[row] > right)
        known = known[np.argsort(word[known], kind="stable")]
        used, place = np.unique((2 * row + right)[known].astype(int), return_inverse=True)
        evidence = _measures(counts, used // 2, used % 2, 1)
        prior: Floats = np.eye(evidence.shape[1])[0]
        if not len(known):
            return prior
        opens = np.diff(trial[known], prepend=-1) != 0
        starts, owner, first = np.flatnonzero(opens), np.cumsum(opens) - 1, known[opens]
        success = logistic_loss(right[first] * sure[first])
        ranking = choice_loss(word[first], right[first])

        def loss(scores: Floats) -> tuple[float, Floats]:
            own = scores[place]
            best = np.maximum.reduceat(own, starts)
            (cost, slope), (rank_cost, rank_slope) = success(best), ranking(best)
            wins = np.flatnonzero(own == best[owner])
            slope = (slope + RANKING_WEIGHT * rank_slope) / np.bincount(owner[wins])
            gradient = np.bincount(place[wins], slope[owner[wins]], len(scores))
            return cost + RANKING_WEIGHT * rank_cost, gradient

        return fit(evidence, loss, prior, REGULARIZATION)


def _tally(cases: Sequence[Case]) -> Mapping[str, float]:
    """What the cases count in each environment, the widest first."""
    counts: dict[str, float] = dict(Counter(chain.from_iterable([x.environments for x in cases])))
    for case in (case for case in cases if case.weight != 1):
        for environment in case.environments:
            counts[environment] -= 1 - case.weight
    return counts


def _measures(counts: Counts, row: Ints, hit: Ints | int, case: int) -> Floats:
    """Shape (rows, measures), once a word that was a `hit`, or just a `case`, is taken out.

    Each measure comes twice, the second time scaled by how few the cases are.
    """
    rows = np.stack((row, counts.wider[row], counts.widest[row]))
    hits = np.maximum(counts.hits[rows] - hit, 0)
    misses = np.maximum(counts.cases[rows] - case - hits, 0)
    odds, is_widest = np.log((hits + 0.5) / (misses + 1)), rows[1] == row
    plain = np.column_stack(
        (
            *odds,
            np.ones(len(row)),
            misses[0] < 1e-6,
            is_widest,
            (counts.cases[rows[1]] == counts.cases[row]) & ~is_widest,
            *np.minimum((counts.letters[row], counts.constants[row]), LAST_LETTERS),
            *np.log1p((hits[0], hits[2], misses[2])),
        )
    )
    return np.hstack((plain, plain / np.sqrt(hits[0] + misses[0] + 1)[:, None]))
