"""How far to trust each strategy in each environment. The most trusted one that holds wins.

What "right 2 times in 2" is worth depends on the language, and on how narrow the environment
is. So the counts are turned into confidences by a small regression, shared by all tags and
fitted to predict each word from the others.
"""

from collections import Counter
from collections.abc import Callable, Collection, Mapping, Sequence
from functools import cache
from itertools import chain, compress, count
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fstlearn.model.strategy import Frame, fill
from fstlearn.model.symbols import BOUNDARY
from fstlearn.wholeword.differences import Difference
from fstlearn.wholeword.environments import Holding

_ROUNDS = 6
_RIDGE = 3.0
_RANKING = 5.0
"""The weight of putting the right strategy first, beside that of predicting its success."""
_WORTH_KEEPING = 0.2
"""In log odds, over the wider environment."""
_TRIALS = 6000
"""Words left out in turn, in all."""


class Evidence:
    """Hits and cases for each strategy in each environment where it has a hit."""

    def __init__(self, words: int) -> None:
        self._stride = words // _TRIALS + 1
        self._rows: list[tuple[int, int, int, int, int, int]] = []
        """Hits, cases, the wider environment's row, the widest's, letters, and frame letters."""
        self._strategies: list[dict[str, int]] = []
        self._trials: list[tuple[list[int], bool, int]] = []
        """The rows that hold of a word, whether their strategy is right for it, and the word."""
        self._words = 0
        self._letters = cache(lambda environment: sum(symbol < BOUNDARY for symbol in environment))

    def add(
        self,
        differences: Sequence[Difference],
        answers: Mapping[str, Collection[str]],
        describe: Callable[[list[str], Frame], Holding],
    ) -> None:
        """The strategies between two tags, and the right forms of every word that has any."""
        numbered = list(enumerate(answers.items(), self._words))
        self._words += len(answers)
        frames = {}
        for frame in dict.fromkeys(difference.frame for difference in differences):
            ending = frame.ending
            cases = [
                (n, forms, values, describe(values, frame))
                for n, (word, forms) in numbered
                if word.endswith(ending) and (values := frame.match(word))
            ]
            frames[frame] = cases, Counter(chain.from_iterable([case[3] for case in cases]))
        for frame, target in differences:
            cases, scope = frames[frame]
            right = [fill(target, values) in forms for _, forms, values, _ in cases]
            hits = [case[3] for case in compress(cases, right)]
            counts = Counter(chain.from_iterable(hits))
            wider: Holding = {}
            for holding in reversed(hits):
                wider |= holding
            widest, fixed = len(self._rows), len("".join(frame.constants))
            rows = dict(zip(counts, count(widest)))
            self._rows += [
                (n, scope[e], rows[wider[e]], widest, self._letters(e), fixed)
                for e, n in counts.items()
            ]
            self._strategies.append(rows)
            for (n, _, _, holding), good in zip(cases, right, strict=True):
                if n % self._stride == 0:
                    self._trials.append((sorted([rows[e] for e in holding if e in rows]), good, n))

    def confidences(self) -> list[dict[str, float]]:
        """For each strategy, in the order added: the environments that beat the wider ones."""
        table = np.array(self._rows, int).reshape(-1, 6)
        score = _features(table, 0, 0) @ self._fit(table)
        confidence = (1 / (1 + np.exp(-score.clip(-6.5, 6.5)))).round(3).tolist()
        best, wider = score.tolist(), table[:, 2].tolist()
        found: list[dict[str, float]] = []
        for rows in self._strategies:
            found.append({})
            for environment, row in rows.items():
                if row == wider[row] or best[row] > best[wider[row]] + _WORTH_KEEPING:
                    found[-1][environment] = confidence[row]
                else:
                    best[row] = best[wider[row]]
        return found

    def _fit(self, table: NDArray[Any]) -> NDArray[Any]:
        """Logistic regression on each trial's best environment, found anew in every round."""
        without = np.concatenate((_features(table, 0, 1), _features(table, 1, 1)))
        weights = np.zeros(without.shape[1])
        weights[0] = 1
        start = weights.copy()
        trial = np.array([t for t, (rows, *_) in enumerate(self._trials) for _ in rows], int)
        row = np.array([row for rows, *_ in self._trials for row in rows], int)
        right = np.array([good for _, good, _ in self._trials], int)[trial]
        word = np.array([n for *_, n in self._trials], int)[trial]
        known = table[row, 0] > right
        trial, right, word, row = (
            trial[known],
            right[known],
            word[known],
            (row + right * len(table))[known],
        )
        last = np.flatnonzero(np.diff(trial, append=-1))
        for _ in range(_ROUNDS if len(last) else 0):
            best = np.lexsort(((without @ weights)[row], trial))[last]
            for _ in range(3):
                slope, curve = _derivatives(weights, without[row[best]], right[best], word[best])
                ridge = _RIDGE * np.eye(len(weights))
                weights += 0.7 * np.linalg.solve(curve + ridge, slope - ridge @ (weights - start))
        return weights


def _derivatives(
    weights: NDArray[Any], x: NDArray[Any], right: NDArray[Any], word: NDArray[Any]
) -> tuple[NDArray[Any], NDArray[Any]]:
    """The slope and curvature of the log likelihood: of each strategy's success, and of the
    choice among a word's strategies where one is right."""
    odds = np.exp((x @ weights).clip(-30, 30))
    success = odds / (1 + odds)
    good = np.bincount(word, odds * right)[word]
    choice = odds / np.bincount(word, odds)[word] * (good > 0)
    slope = x.T @ (right - success + _RANKING * (odds * right / np.maximum(good, 1e-30) - choice))
    means = np.array([np.bincount(word, choice * column) for column in x.T])
    spread = success * (1 - success) + _RANKING * choice
    return slope, (x.T * spread) @ x - _RANKING * means @ means.T


def _features(table: NDArray[Any], hit: int, case: int) -> NDArray[Any]:
    """Of each row, once a word that was a `hit` or just a `case` is taken out of the counts."""
    hits = np.maximum(table[:, 0] - hit, 0)
    misses = np.maximum(table[:, 1] - case - hits, 0)
    _, _, wider, widest, letters, fixed = table.T
    odds = np.log((hits + 0.5) / (misses + 1))
    unsure = 1 / np.sqrt(hits + misses + 1)
    is_widest = wider == np.arange(len(table))
    same = (table[wider, 1] == table[:, 1]) & ~is_widest
    plain = (
        odds,
        np.ones(len(table)),
        odds[wider],
        odds[widest],
        misses == 0,
        is_widest,
        same,
        np.minimum(letters, 5),
        np.minimum(fixed, 5),
        np.log(hits + 1),
        np.log(misses[widest] + 1),
        np.log(hits[widest] + 1),
    )
    return np.column_stack([*plain, *(column * unsure for column in plain)])
