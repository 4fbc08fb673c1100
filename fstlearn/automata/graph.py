"""A transducer as NumPy arrays: the bridge between bulk construction and Pynini."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fstlearn.arrays import join
from fstlearn.bindings import pynini, pywrapfst
from fstlearn.runtime.openfst import StoredFst

ARC = np.dtype([("source", "<i4"), ("input", "<i4"), ("output", "<i4"), ("weight", "<f4"),
                ("target", "<i4")])  # fmt: skip
LINK = 0x110000
"""Labels from here on are no characters. They name the places where graphs are joined."""
STATE_WORDS = 3
"""In OpenFst's layout a state takes so many words of 32 bits."""
ARC_WORDS = 4
"""An arc takes so many."""
_BYPASSES = 3
"""Rounds, since of two neighbours only one can go at a time."""


@dataclass(frozen=True)
class Graph:
    arcs: NDArray[Any]
    """Records of type ARC, in any order."""
    finals: NDArray[np.float32]
    """A weight for each state; infinite where it is not final."""
    start: int

    @classmethod
    def from_fst(cls, fst: pynini.Fst) -> Graph:
        stored = StoredFst.parse(fst.write_to_string())
        words = np.frombuffer(stored.body, "<i4")
        degree = np.fromiter(map(fst.num_arcs, range(stored.states)), np.int64, stored.states)
        heads, is_arc = _layout(degree)
        source = np.repeat(np.arange(stored.states, dtype="<i4"), degree)
        arcs = np.column_stack((source, words[is_arc].reshape(-1, ARC_WORDS)))
        return cls(arcs.view(ARC).ravel(), words[heads].view("<f4"), stored.start)

    def stored(self) -> StoredFst:
        """In OpenFst's layout, with arcs sorted by input label."""
        key = self.arcs["source"].astype(np.int64) << 32 | self.arcs["input"]
        rows = self.arcs.view("<i4").reshape(-1, ARC_WORDS + 1)[np.argsort(key, kind="stable")]
        degree = np.bincount(self.arcs["source"], minlength=len(self.finals))
        heads, is_arc = _layout(degree)
        words = np.zeros(len(is_arc), "<i4")
        words[heads], words[heads + 1] = self.finals.view("<i4"), degree
        words[is_arc] = rows[:, 1:].ravel()
        return StoredFst(words.tobytes(), len(self.finals), self.start)

    def fst(self) -> pynini.Fst:
        return pynini.Fst.read_from_string(self.stored().serialize())

    def rewired(self, **columns: NDArray[Any]) -> Graph:
        """A copy with some fields of the arcs replaced."""
        arcs = self.arcs.copy()
        for name, column in columns.items():
            arcs[name] = column
        return replace(self, arcs=arcs)

    def relabeled(self, side: str, symbols: Mapping[str, str]) -> Graph:
        """A copy in which each symbol on one side is another, or nothing."""
        labels = self.arcs[side]
        table = np.arange(max([labels.max(initial=0), *map(ord, symbols)]) + 1, dtype=labels.dtype)
        table[[*map(ord, symbols)]] = [ord(new or "\0") for new in symbols.values()]
        return self.rewired(**{side: table[labels]})

    def with_class(self, symbol: str, letters: Collection[str]) -> Graph:
        """A copy in which each arc that copies `symbol` is an arc for each of the letters."""
        chosen = self.arcs["input"] == ord(symbol)
        copies = np.repeat(self.arcs[chosen], len(letters))
        codes = np.array(sorted(map(ord, letters)), int)
        copies["input"] = copies["output"] = np.tile(codes, chosen.sum())
        return replace(self, arcs=np.concatenate((self.arcs[~chosen], copies)))

    def continued(self, rest: Graph) -> Graph:
        """A copy in which an arc that would write a link leads into `rest` instead, to where the
        arc that reads that link leads from its start. If there is none, the path is dropped."""
        size, entries = len(self.finals), rest.arcs[rest.arcs["source"] == rest.start]
        leaving = self.arcs[self.arcs["output"] >= LINK]
        links = max(leaving["output"].max(initial=LINK), entries["input"].max(initial=LINK)) + 1
        mine, theirs = join(leaving["output"] - LINK, entries["input"] - LINK, links - LINK)
        bridges = leaving[mine]
        bridges["output"], bridges["target"] = 0, entries["target"][theirs] + size
        bridges["weight"] += entries["weight"][theirs]
        arcs = self.arcs[self.arcs["output"] < LINK], bridges, rest.moved(size)
        finals = np.concatenate((self.finals, rest.finals))
        return Graph(np.concatenate(arcs), finals, self.start).trimmed().contracted()

    def trimmed(self) -> Graph:
        """A copy without the states that lie on no path."""
        return Graph.from_fst(self.fst().connect())

    def composed(self, other: Graph) -> Graph:
        return Graph.from_fst(pynini.compose(self.fst(), other.fst()))

    def moved(self, offset: int) -> NDArray[Any]:
        """The arcs, with every state's number raised."""
        return self.rewired(**{end: self.arcs[end] + offset for end in ("source", "target")}).arcs

    def contracted(self) -> Graph:
        """A copy without the states whose only arc neither reads nor writes."""
        if self.start < 0:
            return self
        arcs, size = self.arcs, len(self.finals)
        idle = (np.bincount(arcs["source"], minlength=size) == 1) & np.isinf(self.finals)
        idle[self.start] = False
        skipped = idle[arcs["source"]] & (arcs["input"] == 0) & (arcs["output"] == 0)
        landing, toll, states = np.arange(size), np.zeros(size, np.float32), arcs["source"][skipped]
        landing[states], toll[states] = arcs["target"][skipped], arcs["weight"][skipped]
        while (landing[landing] != landing).any():
            landing, toll = landing[landing], toll + toll[landing]
        kept = landing == np.arange(size)
        number = np.cumsum(kept) - 1
        arcs = arcs[~skipped]
        arcs["weight"] += toll[arcs["target"]]
        arcs["source"], arcs["target"] = number[arcs["source"]], number[landing[arcs["target"]]]
        return Graph(arcs, self.finals[kept], int(number[self.start]))

    def bypassed(self, in_place: int = -1) -> Graph:
        """A copy without the states whose arcs in and out can be paired up in less room.

        Two arcs make one if they do not both read, nor both write. With i arcs in and k out:

            i * k * size of an arc  <  size of a state + (i + k) * size of an arc

        An arc that writes the label `in_place` counts as reading, so it stays between its letters.
        """
        if self.start < 0:
            return self
        size, ends = len(self.finals), np.flatnonzero(np.isfinite(self.finals))
        # Meanwhile a final weight is an arc, to one more state.
        exits = np.zeros(len(ends), ARC)
        exits["source"], exits["weight"], exits["target"] = ends, self.finals[ends], size
        arcs, kept = np.concatenate((self.arcs, exits)), np.ones(size + 1, bool)
        for _ in range(_BYPASSES):
            source, target = arcs["source"].astype(int), arcs["target"].astype(int)
            into, out = (np.bincount(end, minlength=size + 1) for end in (target, source))
            goes = (into * out - into - out) * ARC_WORDS < STATE_WORDS
            goes[[self.start, size]] = False
            reads = (arcs["input"] != 0) | (arcs["output"] == in_place)
            for labelled in (reads, arcs["output"] != 0):
                entered = np.zeros(size + 1, bool)
                entered[target[labelled]] = True
                goes[source[labelled & entered[source]]] = False
            goes[np.maximum(source, target)[goes[source] & goes[target]]] = False
            before, after = arcs[goes[target]], arcs[goes[source]]
            first, second = join(before["target"], after["source"], size)
            paired, after = before[first], after[second]
            for field in ("input", "output", "weight"):
                paired[field] += after[field]
            paired["target"], kept = after["target"], kept & ~goes
            arcs = np.concatenate((arcs[~goes[source] & ~goes[target]], paired))
        leaves = (arcs["target"] == size) & (arcs["input"] == 0) & (arcs["output"] == 0)
        finals = np.append(np.full(size, np.inf, np.float32), np.float32(0))
        np.minimum.at(finals, arcs["source"][leaves], arcs["weight"][leaves])
        arcs, number = arcs[~leaves], np.cumsum(kept) - 1
        arcs["source"], arcs["target"] = number[arcs["source"]], number[arcs["target"]]
        return Graph(arcs, finals[kept], int(number[self.start]))

    def minimized(self) -> Graph:
        """A copy in which states with the same future are one. No label or weight moves."""
        fst = self.fst()
        codes = pywrapfst.EncodeMapper(fst.arc_type(), encode_labels=True, encode_weights=True)
        return Graph.from_fst(fst.encode(codes).minimize(allow_nondet=True).decode(codes))

    def inverted(self) -> Graph:
        return self.rewired(input=self.arcs["output"], output=self.arcs["input"])


def union(*branches: tuple[Graph, float]) -> Graph:
    """A new start state that leads into each graph at the cost given with it."""
    arcs, finals, size = [np.zeros(0, ARC)], [np.full(1, np.inf, np.float32)], 1
    for graph, cost in branches:
        if graph.start >= 0:
            arcs.append(np.array([(0, 0, 0, cost, graph.start + size)], ARC))
            arcs.append(graph.moved(size))
            finals.append(graph.finals)
            size += len(graph.finals)
    return Graph(np.concatenate(arcs), np.concatenate(finals), 0)


def _layout(degree: NDArray[Any]) -> tuple[NDArray[Any], NDArray[np.bool_]]:
    """Counting in 32-bit words: where each state's record starts, and which words are arcs."""
    sizes = STATE_WORDS + ARC_WORDS * degree
    heads = np.cumsum(sizes) - sizes
    is_arc = np.ones(sizes.sum(), bool)
    is_arc[heads[:, None] + np.arange(STATE_WORDS)] = False
    return heads, is_arc
