"""Lookup by Pynini's compose and shortest path, for where the kernel cannot be built."""

import math
import struct
from collections.abc import Sequence
from functools import cached_property

import pynini
import pywrapfst

from fstlearn.model.analysis import Analysis
from fstlearn.runtime.engine import ALL
from fstlearn.runtime.openfst import ARC, STATE, StoredFst


class PyniniMachine:
    """The `Machine` protocol, answered by Pynini, with no shortcuts."""

    def __init__(self, stored: StoredFst) -> None:
        try:
            _validate(stored)
        except struct.error:
            raise ValueError("it is shorter than its header says") from None
        self._fst = pynini.Fst.read_from_string(stored.serialize()).arcsort("ilabel")

    def best(
        self,
        lines: bytes,
        longest: int,
        typed: bytes | None = None,
        segmenter: "PyniniMachine | None" = None,
        /,
    ) -> bytes:
        if segmenter:
            return segmenter.best(lines, longest, typed)
        answers = []
        for word, echo in zip(lines.split(b"\n")[:-1], (typed or lines).split(b"\n"), strict=False):
            found = self.nbest(word, 1) if len(word.decode("utf-8", "replace")) <= longest else []
            answers.append((echo + b"\t" if typed else b"") + (found[0][0] if found else echo))
        return b"\n".join([*answers, b""])

    def nbest(self, word: bytes, n: int, bound: float = math.inf, /) -> list[tuple[bytes, float]]:
        return self._cheapest(self._lattice(word), n, bound)

    def _lattice(self, word: bytes) -> pynini.Fst:
        text = pynini.accep("".join(f"[{byte}]" for byte in word))
        return pynini.Fst() if b"\0" in word else pynini.compose(text, self._fst)

    @staticmethod
    def _cheapest(lattice: pynini.Fst, n: int, bound: float) -> list[tuple[bytes, float]]:
        if lattice.start() < 0 or n < 1:
            return []
        if n > 1:
            lattice.project("output").rmepsilon()
        paths = pynini.shortestpath(lattice, nshortest=n, unique=n > 1).paths()
        found = []
        while not paths.done():
            found.append((bytes(filter(None, paths.olabels())), float(paths.weight())))
            paths.next()
        return sorted(
            (path for path in found if path[1] < bound), key=lambda path: (path[1], path[0])
        )

    def within(self, word: bytes, acceptor: "PyniniMachine", /) -> list[tuple[bytes, float]]:
        return self._cheapest(pynini.compose(self._lattice(word), acceptor._lines), ALL, math.inf)

    @cached_property
    def _lines(self) -> pynini.Fst:
        """Its words, each with a tab and anything after it."""
        anything = pynini.Fst()
        anything.set_start(state := anything.add_state())
        anything.set_final(state)
        for byte in range(1, 256):
            anything.add_arc(state, pywrapfst.Arc(byte, byte, 0, state))
        lines: pynini.Fst = self._fst + "\t" + anything
        lines.arcsort("ilabel")
        return lines

    def listed(self, word: str, /) -> str | None:
        return None

    def stem(self, word: str, typed: bool, /) -> str | None:
        return None

    def lemma(self, word: str, typed: bool, /) -> str | None:
        return None

    def forms(
        self, query: bytes, shown: str, bound: float, kept: float, reader: tuple[object, ...], /
    ) -> None:
        return None

    def readings(self, word: str, n: int, reading: type, /) -> None:
        return None

    def unusual(self, words: list[str] | str, minds_case: bool, /) -> None:
        return None

    def text(self, text: bytes, stems: bool, /) -> list[str] | None:
        return None

    def stems(self, words: Sequence[str], /) -> list[str | None]:
        return [None] * len(words)

    def analyses(
        self,
        words: Sequence[str],
        notation: tuple[object, ...],
        /,
    ) -> list[Analysis | None]:
        return [None] * len(words)


def _validate(stored: StoredFst) -> None:
    """OpenFst trusts what it reads, so make the kernel's checks before it sees anything."""
    if not -1 <= stored.start < stored.states:
        raise ValueError("its start is not a state")
    at = 0
    silent: dict[int, list[int]] = {}
    for state in range(stored.states):
        final, count = STATE.unpack_from(stored.body, at)
        first, at = at + STATE.size, at + STATE.size + count * ARC.size
        if not first <= at <= len(stored.body) or not final >= 0:
            raise ValueError("a state is damaged")
        for read, written, weight, to in ARC.iter_unpack(stored.body[first:at]):
            if not (0 <= read | written < 256 and weight >= 0 and 0 <= to < stored.states):
                raise ValueError("an arc is damaged")
            if not read:
                silent.setdefault(state, []).append(to)
    if at != len(stored.body):
        raise ValueError("its length does not match its header")
    _refuse_cycles(silent)


def _refuse_cycles(successors: dict[int, list[int]]) -> None:
    from graphlib import CycleError, TopologicalSorter

    try:
        TopologicalSorter(successors).prepare()
    except CycleError:
        raise ValueError("it has an epsilon cycle") from None
