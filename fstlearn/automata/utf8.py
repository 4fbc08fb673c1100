"""From labels that are whole characters to labels that are UTF-8 bytes."""

from collections.abc import Collection, Hashable
from dataclasses import replace

import numpy as np

from fstlearn.arrays import Ints, distinct_keys
from fstlearn.automata.graph import ARC, Graph
from fstlearn.model.symbols import ANY, OTHER
from fstlearn.runtime.engine import Machine, load_machine

_CONTROLS = range(1, 0x20)
_CONTINUATIONS = range(0x80, 0xC0)
_FIRST_BYTES = [*range(1, 0x80), *range(0xC2, 0xF5)]
_NOTHING, _ASCII, _LETTERS = range(3)
"""What a copier leaves out: nothing, or the controls and the alphabet's ASCII or all of it."""


def to_bytes(graph: Graph, alphabet: Collection[str]) -> Graph:
    """OTHER becomes every character outside `alphabet` but for ASCII's controls, and ANY every
    character."""
    graph, plain = _merged_with_other(graph, alphabet)
    read = graph.arcs["input"]
    copying = (read == ord(OTHER)) | (read == ord(ANY))
    wide = ((read > 127) | (graph.arcs["output"] > 127)) & ~copying
    spelled, size = _spelled(graph.arcs[wide], len(graph.finals))
    copiers = _Copiers(size, alphabet)
    for source, symbol, _, weight, target in graph.arcs[copying].tolist():
        lacking = _ASCII if (source, weight, target) in plain else _LETTERS
        copier = copiers.copier(b"", target, lacking if chr(symbol) == OTHER else _NOTHING)
        copiers.arcs.append((source, 0, 0, weight, copier))
    added = size + len(copiers.states) - len(graph.finals)
    return Graph(
        np.concatenate((graph.arcs[~wide & ~copying], *spelled, np.array(copiers.arcs, ARC))),
        np.concatenate((graph.finals, np.full(added, np.inf, np.float32))),
        graph.start,
    )


def searchable(graph: Graph, alphabet: Collection[str]) -> Machine:
    """A graph over characters, loaded into the lookup engine."""
    return load_machine(to_bytes(graph, alphabet).stored())


def _merged_with_other(
    graph: Graph, alphabet: Collection[str]
) -> tuple[Graph, set[tuple[int, float, int]]]:
    """Without the arcs for wide letters where all of them go as OTHER does, and those places.

    It takes a state of 64 arcs to tell known letters from others after each first byte.
    """
    arcs, wide = graph.arcs, [ord(letter) for letter in alphabet if not letter.isascii()]
    others = arcs[arcs["input"] == ord(OTHER)]
    has_other = np.zeros(len(graph.finals), bool)
    has_other[others["source"]] = True
    beside = np.flatnonzero(has_other[arcs["source"]] & (arcs["input"] == arcs["output"]))
    beside = beside[np.isin(arcs["input"][beside], wide)]
    ways = ["source", "weight", "target"]
    letters: dict[tuple[int, float, int], dict[int, int]] = {x: {} for x in others[ways].tolist()}
    for at, (source, letter, _, weight, target) in zip(
        beside.tolist(), arcs[beside].tolist(), strict=True
    ):
        letters.get((source, weight, target), {})[letter] = at
    plain = {way for way, own in letters.items() if len(own) == len(wide)}
    merged = [at for way in plain for at in letters[way].values()]
    return (replace(graph, arcs=np.delete(arcs, merged)) if merged else graph), plain


def _spelled(arcs: Ints, size: int) -> tuple[list[Ints], int]:
    """Runs of arcs, a byte at a time, through new states from `size` on; and the size after them.

    Arcs that leave one state share their first bytes, so a search does not branch.
    """
    read, written = _encoded(arcs["input"]), _encoded(arcs["output"])
    found = []
    while len(arcs):
        arcs["input"], arcs["output"] = read & 0xFF, written & 0xFF
        going = (read | written) > 0xFF
        found.append(arcs[~going])
        arcs, read, written = arcs[going], read[going] >> 8, written[going] >> 8
        keys = arcs["source"].astype(np.int64) << 16 | arcs["input"] << 8 | arcs["output"]
        keys, state = distinct_keys(keys)
        shared = np.zeros(len(keys), ARC)
        shared["source"], shared["target"] = keys >> 16, size + np.arange(len(keys))
        shared["input"], shared["output"] = keys >> 8 & 0xFF, keys & 0xFF
        found.append(shared)
        arcs["source"], size = size + state, size + len(keys)
    return found, size


def _encoded(labels: Ints) -> Ints:
    """Each character's bytes as one number, the first lowest."""
    codes, place = distinct_keys(labels)
    numbers = [int.from_bytes(chr(code).encode(), "little") for code in codes.tolist()]
    found: Ints = np.array(numbers, np.int64)[place]
    return found


class _Copiers:
    """The states and arcs that stand in for arcs which copy a class of characters."""

    def __init__(self, size: int, alphabet: Collection[str]) -> None:
        self.size = size
        self.states: dict[Hashable, int] = {}
        self.arcs: list[tuple[int, int, int, float, int]] = []
        self.known = {letter.encode() for letter in alphabet} | {bytes([n]) for n in _CONTROLS}
        self.begun = {letter[:end] for letter in self.known for end in range(len(letter))}

    def _state(self, name: Hashable) -> tuple[int, bool]:
        new = name not in self.states
        return self.states.setdefault(name, self.size + len(self.states)), new

    def copier(self, begun: bytes, target: int, lacking: int) -> int:
        """The state that copies the rest of a character, of which `begun` is done.

        Once it can be no known letter, one loop copies however many bytes are left. To leave the
        loop too soon leads nowhere, since no other arc can read those bytes.
        """
        if begun and len(begun) == _length(begun[0]):
            return target
        if begun and (lacking == _ASCII or begun not in self.begun):
            lacking = _NOTHING
        state, new = self._state((target, lacking, begun if lacking else bool(begun)))
        if new and begun and not lacking:
            self.arcs += [(state, byte, byte, 0.0, state) for byte in _CONTINUATIONS]
            self.arcs.append((state, 0, 0, 0.0, target))
        elif new:
            for byte in _CONTINUATIONS if begun else _FIRST_BYTES:
                if not (lacking and (begun + bytes([byte])) in self.known):
                    onward = self.copier(begun + bytes([byte]), target, lacking)
                    self.arcs.append((state, byte, byte, 0.0, onward))
        return state


def _length(first: int) -> int:
    return 1 if first < 0x80 else 2 if first < 0xE0 else 3 if first < 0xF0 else 4
