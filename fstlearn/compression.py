"""gzip, bzip2 and xz: told by a file's first bytes in reading, and by its name in writing."""

import importlib
import io
import re
from typing import Any, BinaryIO

SUFFIX = re.compile(r"\.(gz|bz2|xz)$", re.I)
_MODULES = {"gz": "gzip", "bz2": "bz2", "xz": "lzma"}
_SIGNATURES = {b"\x1f\x8b": "gzip", b"BZh[1-9](1AY|\x17rE)": "bz2", b"\xfd7zXZ": "lzma"}


def decompressing(stream: "io.BufferedReader[Any]") -> io.BufferedIOBase | None:
    """A reader of the stream's decompressed bytes, or None if it is not compressed."""
    start = stream.peek(16)
    for signature, module in _SIGNATURES.items():
        if re.match(signature, start):
            reader: io.BufferedIOBase = importlib.import_module(module).open(stream)
            return reader
    return None


def compressing(file: BinaryIO, name: str) -> BinaryIO | None:
    """A writer that compresses into the file as the name asks, or None if it asks for nothing."""
    if not (suffix := SUFFIX.search(name)):
        return None
    module = importlib.import_module(_MODULES[suffix[1].lower()])
    # gzip would record the time and the temporary name, and so give other bytes each time.
    is_gzip = module.__name__ == "gzip"
    writer: BinaryIO = module.GzipFile("", "wb", 6, file, 0) if is_gzip else module.open(file, "wb")
    return writer
