"""The byte layout of OpenFst's vector FSTs and of its STTable archives."""

import struct
from collections.abc import Iterator, Mapping
from typing import NamedTuple

FAR_START = struct.pack("<ii", 2125656924, 1)
_LIST_START = struct.pack("<i", 5656924)
STATE = struct.Struct("<fq")
"""Final weight and number of arcs."""
ARC = struct.Struct("<iifi")
"""Input, output, weight and target."""

# Magic number, FST type, arc type, version, and flags that say there is no symbol table.
_FST_START = struct.pack("<ii6si8sii", 2125659606, 6, b"vector", 8, b"standard", 2, 0)
_SIZES = struct.Struct("<Qqqq")
_EXPANDED_AND_MUTABLE = 3
"""These are the property bits of any vector FST."""
_TAB = ord("\t")
_CARRYING = (0, 1, 2, 4, 5, 6, 8, 9, 10)
"""The places in an arc that may carry any bytes."""
_BLANK = ARC.pack(1 << 24, 1 << 24, 0.5, 0)


class StoredFst(NamedTuple):
    """An FST's state records, each followed by its arcs, and what its header says of them."""

    body: bytes | memoryview
    states: int
    start: int

    @classmethod
    def parse(cls, data: bytes | memoryview) -> "StoredFst":
        size = len(_FST_START) + _SIZES.size
        if data[: len(_FST_START)] != _FST_START or len(data) < size:
            raise ValueError("it is not a vector FST with standard arcs and no symbol tables")
        _, start, states, _ = _SIZES.unpack_from(data, len(_FST_START))
        return cls(memoryview(data)[size:], states, start)

    def header(self) -> bytes:
        return _FST_START + _SIZES.pack(_EXPANDED_AND_MUTABLE, self.start, self.states, 0)

    def serialize(self) -> bytes:
        return b"".join((self.header(), self.body))

    def outputs(self) -> bytes:
        """The output labels in stored order: the text of an FST that is one string."""
        size = STATE.size + ARC.size
        if len(self.body) != self.states * size - ARC.size:
            raise ValueError("meta is not a string")
        return bytes(self.body[STATE.size + 4 :: size])

    def inputs(self, bound: float) -> Iterator[bytes]:
        """What the paths that cost at most `bound` and have no tab read, perhaps more than once.

        The FST must have been validated, and none of its cycles may be within the bound.
        """
        places = [0]
        for _ in range(self.states):
            places.append(
                places[-1] + STATE.size + STATE.unpack_from(self.body, places[-1])[1] * ARC.size
            )
        stack = [(self.start, b"", 0.0)] if self.start >= 0 else []
        while stack:
            state, text, cost = stack.pop()
            if cost + STATE.unpack_from(self.body, places[state])[0] <= bound:
                yield text
            arcs = ARC.iter_unpack(self.body[places[state] + STATE.size : places[state + 1]])
            stack += [
                (target, text + bytes([read]) if read else text, cost + weight)
                for read, _, weight, target in reversed(list(arcs))
                if read != _TAB and cost + weight <= bound
            ]


def unpack_far(data: memoryview) -> dict[str, memoryview]:
    """Each key's FST, still as bytes."""
    if data[:4] == _LIST_START:
        raise ValueError(
            "it is an OpenFst archive of type STList; fstlearn writes and reads STTable"
        )
    if data[: len(FAR_START)] != FAR_START:
        raise ValueError("it does not begin as an OpenFst archive does")
    count = int.from_bytes(data[-8:], "little")
    index = len(data) - 8 * (count + 2)
    if index < len(FAR_START) or data[index : index + 8] != data[-8:]:
        raise ValueError("it is truncated, or its index is damaged")
    starts = struct.unpack_from(f"<{count}q", data, index + 8)
    entries = {}
    for start, end in zip(starts, (*starts[1:], index), strict=False):
        body = start + 4 + int.from_bytes(data[start : start + 4], "little")
        if not len(FAR_START) <= start < body <= end <= index:
            raise ValueError("its index is damaged")
        entries[str(data[start + 4 : body], "utf-8", "replace")] = data[body:end]
    return entries


def pack_far(fsts: Mapping[str, StoredFst]) -> Iterator[bytes]:
    """An archive as chunks. OpenFst's own writer cannot report a full disk to its caller."""
    yield FAR_START
    starts = [len(FAR_START)]
    for key in sorted(fsts):
        name = struct.pack("<i", len(key)) + key.encode("ascii")
        chunks = name, fsts[key].header(), bytes(fsts[key].body)
        yield from chunks
        starts.append(starts[-1] + sum(map(len, chunks)))
    yield struct.pack(f"<{len(fsts) + 2}q", len(fsts), *starts[:-1], len(fsts))


def carrying(data: bytes) -> StoredFst:
    """Compressed bytes, which are no transducer, carried in one.

    Its one state has loops only. Each holds three bytes in each label, and three in its weight.
    """
    import lzma  # Most archives carry nothing, and lookup starts faster without it.

    data = lzma.compress(data)
    count = -(-len(data) // len(_CARRYING))
    arcs, data = bytearray(_BLANK * count), data.ljust(count * len(_CARRYING), b"\0")
    for n, place in enumerate(_CARRYING):
        arcs[place :: ARC.size] = data[n :: len(_CARRYING)]
    return StoredFst(STATE.pack(0, count) + arcs, 1, 0)


def carried(fst: StoredFst) -> bytes:
    """Raises ValueError if they are damaged."""
    import lzma

    arcs = bytes(fst.body[STATE.size :])
    data = bytearray(len(arcs) // ARC.size * len(_CARRYING))
    for n, place in enumerate(_CARRYING):
        data[n :: len(_CARRYING)] = arcs[place :: ARC.size]
    try:
        return lzma.LZMADecompressor().decompress(data)
    except lzma.LZMAError as error:
        raise ValueError(error) from None
