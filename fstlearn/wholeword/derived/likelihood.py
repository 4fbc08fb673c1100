"""How likely an empty cell is to hold a real word."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fstlearn.wholeword.paired import Table

REHEARSALS = (0.15, 0.3)
"""The shares of the list that stand in for the whole, while the rest plays the missing words."""
_ROUNDS, _STEP, _PRIOR = 40, 0.6, 8.0


def cell_probabilities(
    table: Table,
    traits: Mapping[str, Sequence[object]],
    tags: Sequence[str],
    rank: Mapping[str, float],
) -> NDArray[Any]:
    """For each base in `traits` and each tag: the chance that the unlisted form exists.

    A base's category is what its filled cells, its traits (ending, affixes) and its frequency
    say of it. To learn what that implies for the empty cells, the list is cut short, and a
    logistic regression is fitted to predict the forms that were cut off. `rank` is each word's
    place in the list, from 0 to 1.
    """
    bases = list(traits)
    column = {tag: number for number, tag in enumerate(tags)}
    place = np.full((len(bases), len(tags)), np.inf)
    for row, base in enumerate(bases):
        for tag, forms in table.get(base, {}).items():
            if tag in column:
                place[row, column[tag]] = rank[forms[0]]
    own = np.array([rank.get(base, np.inf) for base in bases])
    first = np.minimum(own, place.min(axis=1))
    traced = [
        np.unique(list(map(str, c)), return_inverse=True)[1]
        for c in zip(*traits.values(), strict=True)
    ]

    def view(share: float, rows: NDArray[Any]) -> tuple[NDArray[Any], NDArray[Any]]:
        """What a list that long shows of these bases: their cells, and their traits by number."""
        height = np.log2(share / own[rows].clip(1e-3, 2 * share))
        band = np.ceil(height * 1.5).clip(0, 9).astype(int)
        seen = place[rows] <= share
        return seen.astype(np.float32), np.array(
            [band, band * 2 + seen.any(axis=1), *(t[rows] for t in traced)]
        )

    chosen = [np.flatnonzero(first <= share) for share in REHEARSALS]
    chosen = [rows[:: len(rows) // 10_000 + 1] for rows in chosen]
    views = [view(share, rows) for share, rows in zip(REHEARSALS, chosen, strict=True)]
    seen, known = np.vstack([v[0] for v in views]), np.hstack([v[1] for v in views])
    exists = np.isfinite(place[np.concatenate(chosen)]) * (1 - seen)
    now_seen, now_known = view(1.0, np.arange(len(bases)))
    groups = [
        _Groups(values, int(max(values.max(initial=0), now.max())) + 1)
        for values, now in zip(known, now_known, strict=True)
    ]
    links = _Weights((len(tags), len(tags)))
    by_trait = [_Weights((group.size, len(tags))) for group in groups]
    usual = np.log((exists.sum(axis=0) + 0.5) / (len(exists) + 5)).astype(np.float32)

    def predict(cells: NDArray[Any], values: NDArray[Any]) -> NDArray[Any]:
        odds = (
            usual
            + cells @ links.value
            + sum(w.value[v] for w, v in zip(by_trait, values, strict=True))
        )
        chance: NDArray[Any] = (1 - cells) / (1 + np.exp(-odds.clip(-30, 30)))
        return chance

    for _ in range(_ROUNDS):
        error = exists - predict(seen, known)
        links.step(seen.T @ error)
        for weights, group in zip(by_trait, groups, strict=True):
            weights.step(group.totals(error))
    return predict(now_seen, now_known)


class _Groups:
    """The bases, grouped by the value of one trait."""

    def __init__(self, values: NDArray[Any], size: int) -> None:
        self.size = size
        self._order = np.argsort(values, kind="stable")
        self._present, self._starts = np.unique(values[self._order], return_index=True)

    def totals(self, rows: NDArray[Any]) -> NDArray[Any]:
        totals = np.zeros((self.size, rows.shape[1]), np.float32)
        totals[self._present] = np.add.reduceat(rows[self._order], self._starts)
        return totals


class _Weights:
    """Fitted by AdaGrad, under a Gaussian prior."""

    def __init__(self, shape: tuple[int, int]) -> None:
        self.value = np.zeros(shape, np.float32)
        self._history = np.ones(shape, np.float32)

    def step(self, slope: NDArray[Any]) -> None:
        slope = slope - _PRIOR * self.value
        self._history += slope**2
        self.value += _STEP * slope / np.sqrt(self._history)
