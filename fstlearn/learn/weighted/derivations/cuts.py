"""Where each derivation cuts its word, and what a word's whole chain of them says of its gaps."""

from typing import NamedTuple

import numpy as np

from fstlearn.arrays import Bools, Floats, Ints
from fstlearn.learn.weighted.derivations.candidates import DOUBLED, Edges
from fstlearn.learn.weighted.derivations.changes import factor, plain_uses
from fstlearn.learn.weighted.derivations.trie import Trie
from fstlearn.model.analysis import Kind
from fstlearn.model.transform import Transform

_REGULAR = 0.004
"""A change of one letter is regular if this share of all derivations shows it."""
SAME_LETTER_SHARE = 0.6
"""A suffix may have lost its first letter to the base if it follows that one letter this often."""
FULLER_SUFFIX_SHARE = 0.5
"""The suffix with that letter must then be in use too, at least this often beside it."""


class Cuts(NamedTuple):
    """Parallel to the edges."""

    place: Ints
    fronted: Bools
    """Whether the affix is a prefix."""
    changed: Floats
    """How surely the transform's `strip` is a spelling change, and not another suffix."""
    regular: Bools
    """Whether the base is spelled as it is alone, or changed in a way that many are."""


def find_cuts(trie: Trie, transforms: list[Transform], edges: Edges, share: Floats) -> Cuts:
    """A suffix is what other bases take unchanged. So the i of (y,ies) is the base's, since -es is
    known; and the e of baked is the suffix's, since -d follows nothing but e, and -ed is known."""
    how = edges.transform
    usual = share * trie.listed[edges.word] * (2 * trie.count[edges.base] >= trie.count[edges.word])
    uses = np.bincount(how, usual, len(transforms))
    sizes, alone, change, _ = factor(transforms, uses)
    common = np.bincount(change, uses)[change] > _REGULAR * uses.sum()
    strips = np.array([len(t.strip) for t in transforms])
    regular = (strips == 0) | (common & (change > 0) & (strips == 1))

    shared = _shares_a_letter(trie, transforms, edges, usual, uses)
    fronted, suffixed = (
        np.array([t.kind is kind for t in transforms])[how] for kind in (Kind.PREFIX, Kind.SUFFIX)
    )
    before_suffix = np.maximum(trie.length[edges.word] - sizes[how] - shared, 1)
    place = np.select([fronted, suffixed], [sizes[how], before_suffix], trie.length[edges.base])
    return Cuts(place, fronted, (alone / (alone + uses + 1e-9))[how], regular[how])


def _shares_a_letter(
    trie: Trie, transforms: list[Transform], edges: Edges, usual: Floats, uses: Floats
) -> Ints:
    plain = plain_uses(transforms, uses)
    keys, pair = np.unique(edges.transform << 32 | trie.letter[edges.base], return_inverse=True)
    after, shared = np.bincount(pair, usual), np.zeros(len(keys), int)
    for n in np.flatnonzero(after > np.maximum(SAME_LETTER_SHARE * uses[keys >> 32], 2)):
        (kind, strip, add), letter = transforms[keys[n] >> 32], chr(keys[n] & 0xFFFFFFFF)
        shared[n] = (
            kind is Kind.SUFFIX
            and not strip
            and plain[letter + add] > FULLER_SUFFIX_SHARE * after[n]
        )
    return shared[pair]


def probabilities_at_gaps(
    trie: Trie, transforms: list[Transform], edges: Edges, share: Floats, cuts: Cuts
) -> Floats:
    """Shape (2, nodes, places): of a cut, and that a change takes the next letter off a base.

    Each node gets what holds of its parts' gaps, shorter nodes first, and adds its edge's own.
    """
    probabilities = np.zeros((2, trie.size, trie.length.max() + 1), np.float32)
    strips = np.array([len(t.strip.replace(DOUBLED, "")) for t in transforms])[edges.transform]
    lost = share * cuts.changed * trie.listed[edges.word] * (strips > 0)
    np.add.at(
        probabilities[1], (edges.base, trie.length[edges.base] - strips), lost.astype(np.float32)
    )
    np.minimum(probabilities[1], 1, out=probabilities[1])
    left = np.where(cuts.fronted, 0, edges.base)
    right = np.where(cuts.fronted, edges.base, edges.member)
    lengths = trie.length[edges.word]
    for length in np.unique(lengths):
        these = np.flatnonzero(lengths == length)
        later = np.arange(length) - cuts.place[these, None]
        rows = np.where(
            later < 0,
            probabilities[:, left[these], :length],
            probabilities[:, right[these, None], np.maximum(later, 0)],
        )
        rows[0, later == 0] = 1
        for table, row in zip(probabilities, rows * share[these, None], strict=True):
            np.add.at(table[:, :length], edges.word[these], row.astype(np.float32))
    return probabilities
