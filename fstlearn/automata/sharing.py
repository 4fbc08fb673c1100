"""Saving room where many states have nearly the same arcs.

A loop over any letters, composed with spelling rules, has a state for each context that the rules
look for. Each has an arc for every letter, and most of those lead where the other states' do. So
the arcs are cut into blocks by their labels, and a block that several states have is kept once,
behind an arc that reads nothing.
"""

import numpy as np

from fstlearn.arrays import numbered
from fstlearn.automata.graph import ARC, ARC_WORDS, STATE_WORDS, Graph
from fstlearn.fingerprints import with_number

LEAST_ARCS = 5
"""A state with fewer arcs is left as it is."""
LABELS_IN_A_BLOCK = (16, 4, 1)
"""Blocks of each of these sizes are tried in turn."""


def with_shared_arcs(graph: Graph) -> Graph:
    """A copy of a graph over bytes, with the same paths and costs in less room."""
    return _shared(_shared(graph))


def _shared(graph: Graph) -> Graph:
    """A block of k arcs that m states have is kept once if that takes less room:

    size of a state + (k + m) * size of an arc  <  k * m * size of an arc
    """
    arcs, size = graph.arcs, len(graph.finals)
    is_busy = np.bincount(arcs["source"], minlength=size)[arcs["source"]] >= LEAST_ARCS
    done, arcs = [arcs[~is_busy]], arcs[is_busy]
    key = np.zeros(len(arcs), np.uint64)
    for column in (arcs["input"], arcs["output"], arcs["weight"].view(np.uint32), arcs["target"]):
        key = with_number(key + (key >> np.uint64(29)), column)
    key = with_number(key ^ (key >> np.uint64(31)), arcs["target"])
    is_common = np.bincount(kind := numbered(key))[kind] > 1
    done.append(arcs[~is_common])
    arcs, key = arcs[is_common], key[is_common]
    for width in LABELS_IN_A_BLOCK:
        if not len(arcs):
            break
        block = numbered(arcs["source"].astype(np.int64) * 256 + arcs["input"] // width)
        sums = np.zeros(block.max() + 1, np.uint64)
        np.add.at(sums, block, key)
        _, first, content, uses = np.unique(
            sums, return_index=True, return_inverse=True, return_counts=True
        )
        length = np.bincount(block)[first]
        pays = (uses * length - uses - length) * ARC_WORDS > STATE_WORDS
        state = size + np.cumsum(pays) - 1
        moves = pays[content[block]]
        is_kept = moves & (first[content[block]] == block)
        kept = arcs[is_kept]
        kept["source"] = state[content[block[is_kept]]]
        leading = np.zeros(len(sums), ARC)
        leading["source"][block], leading["target"] = arcs["source"], state[content]
        done += [kept, leading[pays[content]]]
        arcs, key, size = arcs[~moves], key[~moves], size + int(pays.sum())
    finals = np.append(graph.finals, np.full(size - len(graph.finals), np.inf, np.float32))
    return Graph(np.concatenate([*done, arcs]), finals, graph.start)
