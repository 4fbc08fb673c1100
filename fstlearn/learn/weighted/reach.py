"""How far the given words teach: only to the kinds of word that they are a sample of.

Forty verbs, each with prefixes and a final *-a*, would teach that *baba* is *bab +a*. But then a
seventh of the list would have *-a* and no other cut, and none of the forty does. A fair sample
would have had about six. So for each way of sorting the words into kinds,

    reach = exp(-the number that a fair sample would have)    for a kind that the sample lacks

which is the chance of such a gap by accident. A word has the least reach of all its kinds.
"""

import numpy as np

from fstlearn.arrays import Bools, Floats, Ints, numbered
from fstlearn.learn.weighted.lattice import Lattice

MOST_WORDS = 50
"""A larger sample counts as so many words. Of the many rare kinds, it lacks some by accident."""


def reach(lattice: Lattice, taught: Bools, untaught: Bools, given: Ints) -> Floats:
    """For each word, from the gaps that are cut with teaching and without it."""
    words, is_cut = np.arange(lattice.size), taught & lattice.open
    cuts, earlier = (
        np.bincount(lattice.word[own & lattice.open], minlength=lattice.size)
        for own in (taught, untaught)
    )
    first_cut, last_cut = lattice.lengths.copy(), np.zeros(lattice.size, int)
    np.minimum.at(first_cut, lattice.word[is_cut], lattice.place[is_cut])
    np.maximum.at(last_cut, lattice.word[is_cut], lattice.place[is_cut])
    first_morph = lattice.spans[lattice.span(words, 0, first_cut)]
    last_morph = lattice.spans[lattice.span(words, last_cut, lattice.lengths)]
    found = np.ones(lattice.size)
    for one, other in (
        (first_morph, cuts > 1),
        (last_morph, cuts > 1),
        (last_morph, earlier > 0),
        (cuts.clip(max=2), earlier.clip(max=2)),
    ):
        kind = numbered(one + other * np.int64(lattice.substrings + 2))
        expected = np.bincount(kind)[kind] * min(len(given), MOST_WORDS) / lattice.size
        found = np.minimum(found, np.where(np.isin(kind, kind[given]), 1, np.exp(-expected)))
    return found
