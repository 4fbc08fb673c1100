"""An fstlearn archive: its keys, its metadata, and the checks that it is whole."""

import json
import math
import os
import zlib
from collections.abc import Callable, Iterator
from typing import Any, NoReturn, TypeVar, cast

from fstlearn.compression import SUFFIX, decompressing
from fstlearn.errors import HOW_TO_TAG, FstlearnError
from fstlearn.files import StrPath
from fstlearn.model.normalization import LONGEST_WORD
from fstlearn.runtime.costs import GRAMMAR, LISTED
from fstlearn.runtime.engine import Machine, encoded, load_machine
from fstlearn.runtime.openfst import FAR_START, StoredFst, unpack_far

T = TypeVar("T")
FORMAT = 4
KEYS = ("analyze", "segment", "lemma", "lemmatize", "spell", "generate", "missing", "annotate")
"""Besides `meta`."""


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
                data = (decompressing(file) or file).read()
        except OSError as error:
            raise FstlearnError(f"{path}: {error.strerror or error}") from None
        except MemoryError:
            raise
        except Exception as error:  # Each decompressor has error classes of its own.
            raise FstlearnError(f"{path}: it is damaged or cut short: {error}") from None
        return cls(data, os.fspath(path))

    def has(self, key: str) -> bool:
        return key in self.meta["checksums"]

    @property
    def has_tags(self) -> bool:
        """Whether the model had any, even if `lemmatize` was left out."""
        return self.has("lemmatize") or "lemmatize" in self.meta.get("left_out", ())

    def sizes(self) -> dict[str, int]:
        """Of each key, in bytes."""
        return {key: len(entry) for key, entry in self._entries.items()}

    def absent(self, key: str) -> Machine:
        """Stands for a machine that the archive lacks, and raises its error on any use."""
        return cast(Machine, _Absent(lambda: self._lacking(key)))

    def _lacking(self, key: str) -> FstlearnError:
        if key in self.meta.get("left_out", ()):
            cause = f"it has no {key} key: add {key} to --only when you export its model"
        elif key == "lemmatize" and self.meta["format"] > 1:
            cause = f"the archive has no tags: {HOW_TO_TAG}"
        else:
            cause = (
                f"an archive of format {self.meta['format']} has no {key} key; "
                "export its model again with `fstlearn export`"
            )
        return FstlearnError(f"{self.name}: {cause}")

    def machine(self, key: str) -> Machine:
        if key not in self._machines:
            if not self.has(key):
                raise self._lacking(key)
            try:
                self._machines[key] = load_machine(self._stored(key))
            except ValueError as error:
                raise self._error(f"{key} is corrupt: {error}") from None
        return self._machines[key]

    def parsed(self, key: str, read: Callable[[StoredFst], T]) -> T:
        """A key that is not to be searched."""
        try:
            return read(self._stored(key))
        except ValueError as error:
            raise self._error(f"{key} is corrupt: {error}") from None

    def paths(
        self, key: str, text: str, n: int, bound: float = math.inf
    ) -> list[tuple[str, float]]:
        """Up to `n` outputs that cost less than `bound`, with their costs, cheapest first."""
        machine = self.machine(key)
        if len(text.partition("\t")[0]) > LONGEST_WORD:
            return []
        found = machine.nbest(encoded(text), n, bound)
        return [(output.decode("utf-8", "surrogateescape"), cost) for output, cost in found]

    def lists(self, word: str, surely: bool = True) -> bool:
        """Whether a normalized word was in the lexicon. If not `surely`, no `analyze` means no."""
        if not (surely or self.has("analyze")):
            return False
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
        if meta["format"] > 2:  # Each class has its tags by their places, to save room.
            try:
                tags, classes = meta["tags"], meta["classes"].items()
                meta["classes"] = {tags[n]: name for name, numbers in classes for n in numbers}
            except (LookupError, TypeError, AttributeError):
                raise ValueError("meta's classes are damaged; export its model again") from None
        return meta


class _Absent:
    def __init__(self, error: Callable[[], FstlearnError]) -> None:
        self._error = error

    def __getattr__(self, name: str) -> NoReturn:
        raise self._error()


def is_archive(path: StrPath) -> bool:
    if not os.path.isfile(path) or not os.access(path, os.R_OK):
        return False
    with open(path, "rb") as file:
        return file.read(4) == FAR_START[:4] or SUFFIX.sub("", os.fspath(path)).endswith(".far")


def is_intact_archive(path: StrPath) -> bool:
    """Whether fstlearn wrote the file, and no other tool has changed a key or added one."""
    try:
        archive = Archive.open(path)
    except FstlearnError:
        return False
    return archive.sizes().keys() == {"meta", *archive.meta["checksums"]}


def meta_checksum(meta: dict[str, Any]) -> int:
    rest = {key: value for key, value in meta.items() if key != "checksum"}
    return zlib.crc32(json.dumps(rest, sort_keys=True).encode())
