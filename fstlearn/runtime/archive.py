"""An fstlearn archive: its keys, its metadata, and the checks that it is whole."""

import json
import math
import os
import zlib
from collections.abc import Iterator
from typing import Any

from fstlearn.errors import HOW_TO_TAG, FstlearnError
from fstlearn.files import StrPath
from fstlearn.model.normalization import LONGEST_WORD
from fstlearn.runtime.costs import GRAMMAR, LISTED
from fstlearn.runtime.engine import Machine, encoded, load_machine
from fstlearn.runtime.openfst import StoredFst, unpack_far

FORMAT = 3


class Archive:
    """Transducers are loaded when first used. Two threads may both load one, harmlessly."""

    def __init__(self, data: bytes, name: str) -> None:
        self.data, self.name = data, name
        self._machines: dict[str, Machine] = {}
        try:
            self._entries = unpack_far(memoryview(data))
            self.meta = self._read_meta()
            for key, checksum in self.meta["checksums"].items():
                if zlib.crc32(self._stored(key).body) != checksum:
                    self.machine(key)  # It may be able to name the fault.
                    raise ValueError(f"{key} is corrupt: its checksum does not match")
        except ValueError as error:
            raise self._error(error) from None

    @classmethod
    def open(cls, path: StrPath) -> "Archive":
        try:
            with open(path, "rb") as file:
                return cls(file.read(), os.fspath(path))
        except OSError as error:
            raise FstlearnError(f"{path}: {error.strerror}") from None

    def has(self, key: str) -> bool:
        return key in self.meta["checksums"]

    def machine(self, key: str) -> Machine:
        if key not in self._machines:
            if key == "lemmatize" and not self.has(key) and self.meta["format"] == 2:
                raise FstlearnError(f"{self.name}: the archive has no tags: {HOW_TO_TAG}")
            if not self.has(key):
                raise FstlearnError(
                    f"{self.name}: an archive of format {self.meta['format']} has no {key} key; "
                    "export its model again with `fstlearn export`"
                )
            try:
                self._machines[key] = load_machine(self._stored(key))
            except ValueError as error:
                raise self._error(f"{key} is corrupt: {error}") from None
        return self._machines[key]

    def paths(
        self, key: str, text: str, n: int, bound: float = math.inf
    ) -> list[tuple[str, float]]:
        """Up to `n` outputs that cost less than `bound`, with their costs, cheapest first."""
        machine = self.machine(key)
        if len(text.partition("\t")[0]) > LONGEST_WORD:
            return []
        found = machine.nbest(encoded(text), n, bound)
        return [(output.decode("utf-8", "surrogateescape"), cost) for output, cost in found]

    def lists(self, word: str) -> bool:
        """Whether a normalized word was in the lexicon."""
        if (found := self.machine("analyze").listed(word)) is not None:
            return bool(found)
        return any(cost == LISTED for _, cost in self.paths("analyze", word, 1, GRAMMAR))

    def inputs(self, key: str, bound: float) -> Iterator[str]:
        """The words that a transducer lists at no more than this cost, each once."""
        self.machine(key)
        return (text.decode() for text in dict.fromkeys(self._stored(key).inputs(bound)) if text)

    def _error(self, cause: object) -> FstlearnError:
        if self.data.startswith(b"fstlearn model"):
            cause = "it is a model; compile it with `fstlearn export`"
        return FstlearnError(f"{self.name}: not a usable fstlearn archive: {cause}")

    def _stored(self, key: str) -> StoredFst:
        if key not in self._entries:
            raise ValueError(f"it has no {key} key")
        return StoredFst.parse(self._entries[key])

    def _read_meta(self) -> dict[str, Any]:
        text = self._stored("meta").outputs()
        try:
            meta = json.loads(text)
        except (ValueError, RecursionError):
            raise ValueError("meta is not JSON") from None
        if not isinstance(meta, dict) or not isinstance(meta.get("format"), int):
            raise ValueError("meta has no format version")
        if meta["format"] > FORMAT:
            raise ValueError(f"format {meta['format']} needs a newer fstlearn")
        if meta.get("checksum") != meta_checksum(meta):
            raise ValueError("meta is corrupt: its checksum does not match")
        return meta


def meta_checksum(meta: dict[str, Any]) -> int:
    rest = {key: value for key, value in meta.items() if key != "checksum"}
    return zlib.crc32(json.dumps(rest, sort_keys=True).encode())
