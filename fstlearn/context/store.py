"""The archive's `annotate` key: tables and weights, which are no transducer, carried in one.

Its one state has loops only. Each holds nine bytes, three in each label and three in the weight.
"""

import json
import lzma
import struct
from typing import Any, NamedTuple

from fstlearn.context.chooser import Weights
from fstlearn.runtime.openfst import ARC, STATE, StoredFst

_PLACES = (0, 1, 2, 4, 5, 6, 8, 9, 10)
_BLANK = ARC.pack(1 << 24, 1 << 24, 0.5, 0)


class Choosers(NamedTuple):
    """What annotated sentences have shown, and the weights that were fitted to them, by name."""

    tables: dict[str, Any]
    weights: dict[str, Weights]

    def stored(self) -> StoredFst:
        packed = {name: weights.pack() for name, weights in self.weights.items()}
        index = self.tables, [(name, len(data)) for name, data in packed.items()]
        text = json.dumps(index, ensure_ascii=False, separators=(",", ":"))
        data = lzma.compress(b"".join([text.encode(), b"\n", *packed.values()]))
        count = -(-len(data) // len(_PLACES))
        arcs, data = bytearray(_BLANK * count), data.ljust(count * len(_PLACES), b"\0")
        for n, place in enumerate(_PLACES):
            arcs[place :: ARC.size] = data[n :: len(_PLACES)]
        return StoredFst(STATE.pack(0, count) + arcs, 1, 0)

    @classmethod
    def read(cls, fst: StoredFst) -> "Choosers":
        """Raises ValueError if it is damaged."""
        arcs = bytes(fst.body[STATE.size :])
        data = bytearray(len(arcs) // ARC.size * len(_PLACES))
        try:
            for n, place in enumerate(_PLACES):
                data[n :: len(_PLACES)] = arcs[place :: ARC.size]
            text, _, rest = lzma.LZMADecompressor().decompress(data).partition(b"\n")
            (tables, sizes), choosers, at = json.loads(text), {}, 0
            for name, size in sizes:
                choosers[name] = Weights.unpack(rest[at : (at := at + size)])
        except (lzma.LZMAError, struct.error, TypeError) as error:
            raise ValueError(error) from None
        return cls(tables, choosers)
