"""The archive's `annotate` key: tables and weights, which are no transducer, carried in one."""

import json
import struct
from typing import Any, NamedTuple

from fstlearn.context.chooser import Weights
from fstlearn.runtime.openfst import StoredFst, carried, carrying


class Choosers(NamedTuple):
    """What annotated sentences have shown, and the weights that were fitted to them, by name."""

    tables: dict[str, Any]
    weights: dict[str, Weights]

    def stored(self) -> StoredFst:
        packed = {name: weights.pack() for name, weights in self.weights.items()}
        index = self.tables, [(name, len(data)) for name, data in packed.items()]
        text = json.dumps(index, ensure_ascii=False, separators=(",", ":"))
        return carrying(b"".join([text.encode(), b"\n", *packed.values()]))

    @classmethod
    def read(cls, fst: StoredFst) -> "Choosers":
        """Raises ValueError if it is damaged."""
        try:
            text, _, rest = carried(fst).partition(b"\n")
            (tables, sizes), choosers, at = json.loads(text), {}, 0
            for name, size in sizes:
                choosers[name] = Weights.unpack(rest[at : (at := at + size)])
        except (struct.error, TypeError) as error:
            raise ValueError(error) from None
        return cls(tables, choosers)
