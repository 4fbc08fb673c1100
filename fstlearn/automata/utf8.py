"""From labels that are whole characters to labels that are UTF-8 bytes."""

from collections.abc import Collection, Hashable
from functools import cache
from itertools import zip_longest

import numpy as np

from fstlearn.automata.graph import ARC, Graph
from fstlearn.model.symbols import ANY, OTHER
from fstlearn.runtime.engine import Machine, load_machine

_CONTINUATIONS = range(0x80, 0xC0)
_FIRST_BYTES = [*range(1, 0x80), *range(0xC2, 0xF5)]


def to_bytes(graph: Graph, alphabet: Collection[str]) -> Graph:
    """OTHER becomes every character outside `alphabet`, and ANY every character."""
    wide = (graph.arcs["input"] > 127) | (graph.arcs["output"] > 127)
    expansion = _Expansion(len(graph.finals), alphabet)
    for source, read, written, weight, target in graph.arcs[wide].tolist():
        if chr(read) in (OTHER, ANY):
            copier = expansion.copier(b"", target, chr(read) == OTHER)
            expansion.arcs.append((source, 0, 0, weight, copier))
        else:
            expansion.spell(source, _byte_pairs(read, written), weight, target)
    return Graph(
        np.concatenate((graph.arcs[~wide], np.array(expansion.arcs, ARC))),
        np.concatenate((graph.finals, np.full(len(expansion.states), np.inf, np.float32))),
        graph.start,
    )


def searchable(graph: Graph, alphabet: Collection[str]) -> Machine:
    """A graph over characters, loaded into the lookup engine."""
    return load_machine(to_bytes(graph, alphabet).stored())


@cache
def _byte_pairs(read: int, written: int) -> list[tuple[int, int]]:
    return list(zip_longest(chr(read).encode(), chr(written).encode(), fillvalue=0))


class _Expansion:
    """The states and arcs that stand in for arcs with labels of more than one byte."""

    def __init__(self, size: int, alphabet: Collection[str]) -> None:
        self.size = size
        self.states: dict[Hashable, int] = {}
        self.arcs: list[tuple[int, int, int, float, int]] = []
        self.known = {letter.encode() for letter in alphabet} | {b"\t", b"\n"}
        self.begun = {letter[:end] for letter in self.known for end in range(len(letter))}

    def _state(self, name: Hashable) -> tuple[int, bool]:
        new = name not in self.states
        return self.states.setdefault(name, self.size + len(self.states)), new

    def spell(self, source: int, pairs: list[tuple[int, int]], weight: float, target: int) -> None:
        """Arcs that leave one state share their first bytes, so a search does not branch."""
        for pair in pairs[:-1]:
            state, new = self._state((source, pair))
            if new:
                self.arcs.append((source, *pair, 0.0, state))
            source = state
        self.arcs.append((source, *pairs[-1], weight, target))

    def copier(self, begun: bytes, target: int, unknown_only: bool) -> int:
        """The state that copies the rest of a character, of which `begun` is done."""
        left = _length(begun[0]) - len(begun) if begun else -1
        if not left:
            return target
        unknown_only = unknown_only and begun in self.begun
        state, new = self._state((target, begun if unknown_only else left))
        for byte in (_CONTINUATIONS if begun else _FIRST_BYTES) if new else ():
            longer = begun + bytes([byte])
            if not (unknown_only and longer in self.known):
                self.arcs.append(
                    (state, byte, byte, 0.0, self.copier(longer, target, unknown_only))
                )
        return state


def _length(first: int) -> int:
    return 1 if first < 0x80 else 2 if first < 0xE0 else 3 if first < 0xF0 else 4
