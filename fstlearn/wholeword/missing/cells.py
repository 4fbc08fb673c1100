"""How likely an empty cell is to hold a real word.

What a base's filled cells, its spelling and its frequency imply for its empty cells is learned by
holding out the rarer part of the list. A logistic regression for each cell sees the rest, and
predicts which forms the held-out part will bring:

    P(the cell has a form) = sigmoid(weights[cell] · features of the base)
"""

from collections.abc import Mapping, Sequence

import numpy as np
from scipy.sparse import csr_array, hstack

from fstlearn.arrays import Floats, Ints, first_seen
from fstlearn.fitting.loglinear import fit, logistic_loss, sigmoid
from fstlearn.wholeword.tables import Table

KEPT_SHARES = (0.15, 0.3)
"""These shares of the list, its commonest words, stand in for the whole in turn."""
REGULARIZATION = 8.0
"""The weights are drawn this strongly towards each cell's usual rate."""
STEPS = 12
"""The optimizer takes so many steps, which is few because there are many weights."""
SAMPLED_BASES = 10_000
"""Each share of the list gives at most so many bases to learn from."""
LEAST_BASES = 4
"""A feature gets a weight if so many of them have it."""
BANDS = 9
"""A base's rank falls in one of so many bands."""
BANDS_IN_AN_OCTAVE = 1.5
"""Halving its rank moves it by so many bands."""


def cell_probabilities(
    table: Table,
    traits: Mapping[str, Sequence[object]],
    tags: Sequence[str],
    rank: Mapping[str, float],
) -> Floats:
    """Shape (bases in `traits`, tags); 0 where the cell is filled.

    `rank` is each word's place in the list, from 0 to 1.
    """
    column = {tag: number for number, tag in enumerate(tags)}
    place = np.full((len(traits), len(tags)), np.inf, np.float32)
    for row, base in enumerate(traits):
        for tag, forms in table.get(base, {}).items():
            if tag in column:
                place[row, column[tag]] = rank.get(forms[0], 1)
    own = np.array([rank.get(base, np.inf) for base in traits])
    first = np.minimum(own, place.min(axis=1))
    numbered = [first_seen(values) for values in zip(*traits.values(), strict=True)]
    sizes = np.array([BANDS + 1, 2 * BANDS + 2, *(values.max() + 1 for values in numbered)])

    def features(rows: Ints, share: Floats) -> csr_array:
        """What so much of the list shows of these bases: a bias, their cells and their traits."""
        octaves = np.log2(share / own[rows].clip(share / 2**BANDS, 2 * share))
        band = np.ceil(octaves * BANDS_IN_AN_OCTAVE).clip(0, BANDS).astype(int)
        seen = place[rows] <= share[:, None]
        values = np.column_stack([band, band * 2 + seen.any(axis=1), *(x[rows] for x in numbered)])
        columns = (values + np.cumsum(sizes) - sizes).ravel()
        starts = np.arange(0, len(columns) + 1, len(sizes))
        ones = csr_array((np.ones(len(columns)), columns, starts), (len(rows), sizes.sum()))
        return csr_array(
            hstack((np.ones((len(rows), 1)), csr_array(seen), ones), "csr", np.float32)
        )

    parts = [np.flatnonzero(first <= share) for share in KEPT_SHARES]
    parts = [rows[:: len(rows) // SAMPLED_BASES + 1] for rows in parts]
    rows, share = np.concatenate(parts), np.repeat(KEPT_SHARES, list(map(len, parts)))
    then, now = features(rows, share), features(np.arange(len(own)), np.ones(len(own)))
    empty = place[rows] > share[:, None]
    comes = empty & np.isfinite(place[rows])
    used = np.union1d(0, np.flatnonzero(then.sum(axis=0) >= LEAST_BASES))
    prior = np.zeros((len(used), len(tags)), np.float32)
    prior[0] = np.log((comes.sum(axis=0) + 0.5) / (len(rows) + 5))
    loss = logistic_loss(comes, empty.astype(np.float32))
    weights = fit(then[:, used], loss, prior, REGULARIZATION, STEPS).astype(np.float32)
    found: Floats = sigmoid(now[:, used] @ weights) * np.isinf(place)
    return found
