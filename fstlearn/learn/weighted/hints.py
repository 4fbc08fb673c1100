"""The cuts that the user's affixes suggest, as evidence for the scorer to weigh with its own."""

from collections.abc import Mapping

import numpy as np

from fstlearn.arrays import Floats
from fstlearn.learn.weighted.lattice import Lattice
from fstlearn.learn.weighted.script import unpack
from fstlearn.model.analysis import Analysis, Kind

HINT = 1.0
"""A gap at the edge of such an affix gains so many nats, and a gap inside it loses as many."""


def with_hints(scores: Floats, lattice: Lattice, hints: Mapping[str, Analysis]) -> Floats:
    changes = []
    for word, analysis in hints.items():
        number, start = lattice.numbers.get(unpack(word)), 0
        for _, kind, surface in analysis if number is not None else ():
            end = start + len(unpack(surface))
            is_affix = kind in (Kind.PREFIX, Kind.SUFFIX)
            changes += [(number, place, -1) for place in range(start + 1, end) if is_affix]
            changes += [(number, start, 1)] if 0 < start < end else []
            start = end
    word, place, sign = np.array(changes, int).reshape(-1, 3).T
    hinted: Floats = scores + HINT * np.bincount(lattice.gap(word, place), sign, len(scores))
    return hinted
