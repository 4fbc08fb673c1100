"""Evidence that only a first set of cuts can give: how the pieces that they make are used."""

from collections.abc import Iterator

import numpy as np

from fstlearn.arrays import Bools, Floats, Ints
from fstlearn.fitting.loglinear import sigmoid
from fstlearn.fitting.weights import Evidence
from fstlearn.learn.weighted.evidence import hedged, standardized
from fstlearn.learn.weighted.lattice import Lattice
from fstlearn.learn.weighted.sides import in_others

CUT = 0.4
"""The probability above which a gap counts as cut."""
_CONTEXTS = ((3, 0), (0, 3), (1, 2), (2, 1))


def review(lattice: Lattice, scores: Floats, earlier: Evidence) -> Evidence:
    """`scores` are the first log odds of each cut, from the `earlier` evidence."""
    probability = sigmoid(scores) * lattice.open
    usual = probability[lattice.open].mean()
    contexts = {f"in context {a},{b}": lattice.context(a, b) for a, b in _CONTEXTS}
    contexts |= {"at this beginning": lattice.left(), "at this ending": lattice.right()}
    measures = (
        ("first score", scores),
        # How finely a list is cut varies less than its first scores do.
        ("first score, standardized", standardized(lattice, scores)),
        ("trust and first score", earlier["trust"] * scores),
        ("commonness and first score", earlier["commonness"] * scores),
        ("commonness and derivation", earlier["commonness"] * earlier["derivation nearby"]),
        *(
            (f"first cut {at}", hedged(in_others(k, probability, usual)))
            for at, k in contexts.items()
        ),
        *_from_pieces(lattice, probability > CUT),
    )
    return {name: np.asarray(values, np.float32) for name, values in measures}


def _from_pieces(lattice: Lattice, cut: Bools) -> Iterator[tuple[str, Floats]]:
    """A gap has a piece on each side, as far as the next cut; without it they would be joined.

    A run of affixes shows as two pieces that are each as common as the two together.
    """
    start, end = nearest_cuts(lattice, cut)
    left, right, joined = (
        lattice.spans[lattice.span(lattice.word, a, b)]
        for a, b in ((start, lattice.place), (lattice.place, end), (start, end))
    )
    uncut = lattice.whole[np.bincount(lattice.word, cut, lattice.size) == 0]
    pieces = np.concatenate((right[cut], left[cut & (start == 0)], uncut))
    uses = np.bincount(pieces, minlength=lattice.substrings)

    def elsewhere(piece: Ints, own: Bools) -> Floats:
        frequency: Floats = np.log1p(uses[piece] - own) / np.log1p(lattice.size)
        return frequency

    rarer, commoner = np.sort((elsewhere(left, cut), elsewhere(right, cut)), axis=0)
    shorter, longer = np.sort((lattice.place - start, end - lattice.place), axis=0)
    yield "a piece is unknown", rarer == 0
    yield "commoner piece", standardized(lattice, commoner)
    yield "joined pieces", standardized(lattice, elsewhere(joined, ~cut))
    yield "pieces outnumber the whole", np.maximum(rarer - elsewhere(joined, ~cut), 0)
    yield "shorter piece", np.log(shorter)
    yield "longer piece", standardized(lattice, np.log(longer))


def nearest_cuts(lattice: Lattice, cut: Bools) -> tuple[Ints, Ints]:
    """For each gap, the places of the other cuts or edges on either side of it."""
    start, end = np.zeros(len(cut), int), lattice.lengths[lattice.word]
    pairs = []
    for place in range(2, lattice.longest):
        these = lattice.row(place)
        earlier = lattice.row(place - 1).start + np.arange(these.stop - these.start)
        start[these] = np.where(cut[earlier], place - 1, start[earlier])
        pairs.append((place, these, earlier))
    for place, these, earlier in reversed(pairs):
        end[earlier] = np.where(cut[these], place, end[these])
    return start, end
