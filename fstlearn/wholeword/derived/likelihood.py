"""How likely an empty cell is to hold a real word."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_matrix, hstack

from fstlearn.model.arrays import first_seen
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
    traced = [first_seen(values) for values in zip(*traits.values(), strict=True)]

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
    sizes = np.maximum(known.max(axis=1, initial=0), now_known.max(axis=1)) + 1
    then, now = _design(seen, known, sizes), _design(now_seen, now_known, sizes)
    usual = np.log((exists.sum(axis=0) + 0.5) / (len(exists) + 5)).astype(np.float32)
    # A feature that no rehearsal has keeps a weight of 0.
    learned = np.flatnonzero(then.getnnz(axis=0))
    then, now, weights = then[:, learned], now[:, learned], _Weights((len(learned), len(tags)))

    def predict(features: csr_matrix, cells: NDArray[Any]) -> NDArray[Any]:
        odds = usual + features @ weights.value
        chance: NDArray[Any] = (1 - cells) / (1 + np.exp(-odds.clip(-30, 30)))
        return chance

    for _ in range(_ROUNDS):
        weights.step(then.T @ (exists - predict(then, seen)))
    return predict(now, now_seen)


def _design(seen: NDArray[Any], known: NDArray[Any], sizes: NDArray[Any]) -> csr_matrix:
    """A row for each base, with a 1 for each of its filled cells and for each trait's value."""
    columns = (known.T + np.cumsum(sizes) - sizes).ravel()
    starts = np.arange(0, len(columns) + 1, len(sizes))
    ones = np.ones(len(columns), np.float32)
    traits = csr_matrix((ones, columns, starts), (len(seen), sizes.sum()))
    return hstack((csr_matrix(seen), traits), "csr")


class _Weights:
    """Fitted by AdaGrad, under a Gaussian prior."""

    def __init__(self, shape: tuple[int, int]) -> None:
        self.value = np.zeros(shape, np.float32)
        self._history = np.ones(shape, np.float32)

    def step(self, slope: NDArray[Any]) -> None:
        slope = slope - _PRIOR * self.value
        self._history += slope**2
        self.value += _STEP * slope / np.sqrt(self._history)
