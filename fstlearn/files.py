"""Writing output so that a failure never harms what was there before."""

import os
from collections.abc import Iterable, Mapping
from contextlib import suppress

from fstlearn.errors import FstlearnError

StrPath = str | os.PathLike[str]


def check_writable(path: StrPath) -> None:
    """Fail now, rather than after the work, if `path` cannot be written."""
    if os.path.isdir(path):
        raise FstlearnError(f"{path}: cannot write: it is a folder")
    if _is_device(path):
        return
    try:
        open(_temporary(path), "wb").close()
        os.unlink(_temporary(path))
    except OSError as error:
        raise FstlearnError(f"{path}: cannot write: {error.strerror}") from None


def write_files(contents: Mapping[StrPath, Iterable[bytes]]) -> None:
    """Write every file in full beside its target, and only then rename them into place."""
    pending = [path for path in contents if not _is_device(path)]
    path: StrPath = ""
    try:
        for path, chunks in contents.items():
            with open(_temporary(path) if path in pending else path, "wb") as file:
                file.writelines(chunks)
                file.flush()
                if path in pending:
                    os.fsync(file.fileno())
        for path in pending:
            os.replace(_temporary(path), os.path.realpath(path))
    except OSError as error:
        raise FstlearnError(f"{path}: cannot write: {error.strerror}") from None
    finally:
        for leftover in pending:
            with suppress(OSError):
                os.unlink(_temporary(leftover))


def _is_device(path: StrPath) -> bool:
    """Devices and pipes are written in place: a rename would replace them with a file."""
    return os.path.exists(path) and not os.path.isfile(path)


def _temporary(path: StrPath) -> str:
    folder, name = os.path.split(os.path.realpath(path))
    return os.path.join(folder, f".{name}.{os.getpid()}.tmp")
