"""Sums and maxima over all the ways to cut each word into morphs and give each morph a state.

A path's weight is the product of its morphs' `emission`, of the `transitions` between their
states, and of the `potential` of each gap that it cuts. With K states:

    emission      (K, spans)
    transitions   (K + 1, K + 1), where state K is the word's edge
    potential     (gaps,)
"""

from typing import NamedTuple

import numpy as np

from fstlearn.arrays import Floats, Ints
from fstlearn.learn.weighted.lattice import Lattice

try:
    from fstlearn.learn.weighted import _loops

    HAS_LOOPS = True
except ImportError:
    HAS_LOOPS = False


class Expected(NamedTuple):
    """How often each thing is used, when each word's paths share a total of 1."""

    spans: Floats
    transitions: Floats
    gaps: Floats
    totals: Floats
    """For each word, the sum of its paths' weights."""


class Morphs(NamedTuple):
    """Parallel arrays, in order of word and then of place."""

    word: Ints
    start: Ints
    end: Ints
    state: Ints


def expect(lattice: Lattice, emission: Floats, transitions: Floats, potential: Floats) -> Expected:
    """The forward-backward algorithm for semi-Markov models.

    For single precision it runs in C, and writes `spans` over the `emission`.
    """
    if not HAS_LOOPS or emission.dtype != np.float32:
        return _expect(lattice, emission, transitions, potential)
    zeros = (np.zeros(shape) for shape in (transitions.shape, potential.shape, (lattice.size,)))
    found = Expected(emission, *zeros)
    layout = (x.astype(np.int64) for x in (lattice.alive, lattice.blocks, lattice.rows))
    weights = (np.ascontiguousarray(x, float) for x in (transitions, potential))
    _loops.expect(len(emission), *layout, *weights, *found)
    return found


def _expect(lattice: Lattice, emission: Floats, transitions: Floats, potential: Floats) -> Expected:
    states, alive = len(emission), lattice.alive
    inner, closing = transitions[:-1, :-1], transitions[:-1, -1]
    # entering[k, i]: all that comes before a morph of state k that starts at i.
    entering = np.zeros((states, lattice.longest + 1, lattice.size))
    entering[:, 0] = transitions[-1, :-1, None]
    totals, ending = np.zeros(lattice.size), [np.zeros(0)]
    for j in range(1, lattice.longest + 1):
        going = alive[j + 1]
        ended = np.einsum("kin,kin->kn", entering[:, :j, : alive[j]], lattice.block(emission, j))
        totals[going : alive[j]] = closing @ ended[:, going:]
        entering[:, j, :going] = inner.T @ ended[:, :going] * potential[lattice.row(j)]
        ending.append(ended)

    # leaving[k, i]: such a morph and all that follows it, over the word's total.
    leaving = np.zeros(entering.shape)
    spans, gaps = np.empty_like(emission), np.zeros(len(potential))
    used = np.zeros_like(transitions)
    for j in range(lattice.longest, 0, -1):
        going = alive[j + 1]
        onward = leaving[:, j, :going] * potential[lattice.row(j)]
        after = np.hstack((inner @ onward, closing[:, None] / totals[going : alive[j]]))
        through = ending[j] * after
        gaps[lattice.row(j)] = through[:, :going].sum(axis=0)
        used[:-1, -1] += through[:, going:].sum(axis=1)
        used[:-1, :-1] += inner * np.einsum("kn,ln->kl", ending[j][:, :going], onward)
        morphs = lattice.block(emission, j) * after[:, None]
        leaving[:, :j, : alive[j]] += morphs
        np.multiply(morphs, entering[:, :j, : alive[j]], out=lattice.block(spans, j))
    used[-1, :-1] = (leaving[:, 0] * entering[:, 0]).sum(axis=1)
    return Expected(spans, used, gaps, totals)


def best_paths(
    lattice: Lattice, emission: Floats, transitions: Floats, potential: Floats
) -> Morphs:
    """Viterbi's algorithm: the morphs of each word's heaviest path."""
    states, alive = len(emission), lattice.alive
    entering = np.zeros((states, lattice.longest + 1, lattice.size))
    entering[:, 0] = transitions[-1, :-1, None]
    starts, earlier = np.zeros((2, *entering.shape), np.uint8)
    state = np.zeros(lattice.size, int)
    for j in range(1, lattice.longest + 1):
        going = alive[j + 1]
        ways = entering[:, :j, : alive[j]] * lattice.block(emission, j)
        starts[:, j, : alive[j]] = ways.argmax(axis=1)
        steps = transitions[:-1, :, None] * ways.max(axis=1)[:, None]
        state[going : alive[j]] = steps[:, -1, going:].argmax(axis=0)
        earlier[:, j, :going] = steps[:, :-1, :going].argmax(axis=0)
        entering[:, j, :going] = steps[:, :-1, :going].max(axis=0) * potential[lattice.row(j)]

    word, end, found = np.arange(lattice.size), lattice.lengths, []
    while len(word):
        start = starts[state, end, word].astype(int)
        found.append(np.array((word, start, end, state)))
        word, end, state = (x[start > 0] for x in (word, start, earlier[state, start, word]))
    morphs = np.hstack(found)
    return Morphs(*morphs[:, np.lexsort((morphs[1], morphs[0]))])
