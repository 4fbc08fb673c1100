"""The chooser's weights as they are stored, and the engine that runs them."""

import struct
import sys
from array import array
from bisect import bisect
from collections.abc import Callable
from functools import partial
from itertools import accumulate
from typing import NamedTuple

from fstlearn.context.plain_crf import Example, Slot

try:
    from fstlearn.context import _crf as kernel
    from fstlearn.context._crf import Field
except ImportError:
    from fstlearn.context.plain_crf import Field  # type: ignore[assignment]

    kernel = None  # type: ignore[assignment]

__all__ = ["STEP", "Example", "Field", "Slot", "Weights", "bucket", "kernel"]

STEP = 1 / 16
"""Weights are whole numbers of this."""
_BOUNDS = (0.01, 0.03, 0.08, 0.2, 0.4, 0.6, 0.8, 0.92, 0.98)
_KINDS = "HHIHHb"
_SIZES = struct.Struct(f"<{len(_KINDS)}I")
_VALUES = [struct.pack("=f", STEP * (n - 256 * (n > 127))) for n in range(256)]


class Weights(NamedTuple):
    """Two tables whose rows differ in length. Labels count from 1, since 0 is OWN."""

    outcome_sizes: "array[int]"
    outcome_labels: "array[int]"
    keys: "array[int]"
    """Of the features, whose rows follow one for each label."""
    row_sizes: "array[int]"
    labels: "array[int]"
    steps: "array[int]"

    @classmethod
    def of(cls, *columns: list[int]) -> "Weights":
        return cls(*map(array, _KINDS, columns))

    @classmethod
    def unpack(cls, data: bytes) -> "Weights":
        columns, at = [array(kind) for kind in _KINDS], _SIZES.size
        for column, size in zip(columns, _SIZES.unpack_from(data), strict=True):
            column.frombytes(data[at : (at := at + size * column.itemsize)])
        return cls(*map(_little_endian, columns))

    def pack(self) -> bytes:
        return b"".join([_SIZES.pack(*map(len, self)), *map(bytes, map(_little_endian, self))])

    def field(self, kind: type[Field] = Field) -> Field:
        """Raises ValueError if the tables do not fit together."""
        columns = (
            array("i", accumulate(self.outcome_sizes, initial=0)),
            array("i", self.outcome_labels),
            self.keys,
            array("i", accumulate(self.row_sizes, initial=0)),
            array("i", self.labels),
        )
        return kind(*map(bytes, columns), b"".join(map(_VALUES.__getitem__, bytes(self.steps))))


def _little_endian(column: "array[int]") -> "array[int]":
    if sys.byteorder == "big":
        (column := column[:]).byteswap()
    return column


bucket: Callable[[float], int] = partial(bisect, _BOUNDS)
"""A probability as a whole number from 0 to 9, finest near 0 and 1."""
