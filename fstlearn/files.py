"""Writing output so that a failure never harms what was there before."""

import os
import re
import stat
from collections.abc import Iterable, Mapping
from contextlib import suppress
from typing import BinaryIO

from fstlearn.errors import FstlearnError

StrPath = str | os.PathLike[str]
_MOST_LINKS = 40


def check_writable(path: StrPath) -> None:
    """Fail now, rather than after the work, if `path` cannot be written."""
    if os.path.isdir(path):
        raise FstlearnError(f"{path}: cannot write: it is a folder")
    if _is_stream(path):
        return
    try:
        open(_temporary(path), "wb").close()
        os.unlink(_temporary(path))
    except OSError as error:
        raise FstlearnError(f"{path}: cannot write: {error.strerror}") from None


def write_files(contents: Mapping[StrPath, Iterable[bytes]]) -> None:
    """Write every file in full beside its target, and only then rename them into place."""
    pending = [path for path in contents if not _is_stream(path)]
    path: StrPath = ""
    try:
        for path, chunks in contents.items():
            with _open_beside(path) if path in pending else _open_through(path) as file:
                file.writelines(chunks)
                file.flush()
                if path in pending:
                    os.fsync(file.fileno())
        for path in pending:
            os.replace(_temporary(path), os.path.realpath(path))
    except BrokenPipeError:
        raise
    except OSError as error:
        raise FstlearnError(f"{path}: cannot write: {error.strerror}") from None
    finally:
        for leftover in pending:
            with suppress(OSError):
                os.unlink(_temporary(leftover))


def _open_beside(path: StrPath) -> BinaryIO:
    """With the owner and the permissions of the file that it will replace, from the start."""
    file = open(_temporary(path), "wb")  # noqa: SIM115
    if os.path.exists(path):
        before = os.stat(path)
        with suppress(OSError, AttributeError):
            os.chown(file.name, before.st_uid, before.st_gid)
        with suppress(OSError):
            os.chmod(file.name, stat.S_IMODE(before.st_mode))
    return file


def _open_through(path: StrPath) -> BinaryIO:
    """Opening /dev/stdout again would empty a file that the shell is appending to."""
    number = _descriptor(path)
    return open(path if number is None else os.dup(number), "wb")


def _is_stream(path: StrPath) -> bool:
    """Devices, pipes and open descriptors are written in place: a rename would replace them."""
    return _descriptor(path) is not None or (os.path.exists(path) and not os.path.isfile(path))


def _descriptor(path: StrPath) -> int | None:
    """The one that a path such as /dev/stdout stands for."""
    name = os.path.abspath(path)
    for _ in range(_MOST_LINKS):
        if match := re.fullmatch(rf"/(?:dev|proc/self|proc/{os.getpid()})/fd/(\d{{1,6}})", name):
            return int(match[1])
        if os.path.islink(name):
            name = os.path.normpath(os.path.join(os.path.dirname(name), os.readlink(name)))
    return None


def _temporary(path: StrPath) -> str:
    folder, name = os.path.split(os.path.realpath(path))
    return os.path.join(folder, f".{name}.{os.getpid()}.tmp")
