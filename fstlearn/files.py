"""Writing output without losing anything.

A file is written in full beside its target and then renamed, so a failure harms nothing. What it
replaces is first copied to `NAME.1.bak`, unless we can tell that fstlearn wrote it, as the same
kind of output, that nobody has changed it since, and that it is not an input.

To tell, each file gets its kind and a hash of its bytes as an extended attribute. Those are lost
in copying and absent on some systems, so models and archives also hold checksums of their own.
"""

import os
import re
import stat
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from contextlib import suppress
from itertools import count
from typing import BinaryIO

from fstlearn.compression import compressing
from fstlearn.errors import FstlearnError, notice

StrPath = str | os.PathLike[str]
BACKUP = re.compile(r"\.\d+\.bak$")
"""How the name of a kept copy ends."""
_ATTRIBUTE = "user.fstlearn"
_MOST_LINKS = 40
"""So many symbolic links are followed, as in Linux."""


class Output:
    """The chunks of a file, with what decides whether an earlier file may simply be replaced."""

    def __init__(
        self,
        chunks: Iterable[bytes],
        kind: str = "",
        inputs: Collection[StrPath] = (),
        is_intact: Callable[[StrPath], bool] = lambda _: False,
    ) -> None:
        """`is_intact` says whether a file of this kind still matches the checksum in it."""
        self.chunks, self.kind, self.inputs, self.is_intact = chunks, kind, inputs, is_intact

    def __iter__(self) -> Iterator[bytes]:
        return iter(self.chunks)


def each_path(paths: StrPath | Iterable[StrPath] | None) -> list[StrPath]:
    """For an argument that may name no file, one, or several."""
    if isinstance(paths, str | os.PathLike):
        return [paths] if paths else []
    return list(paths or ())


def check_writable(path: StrPath, **sources: StrPath) -> None:
    """Fail now, rather than after the work, if `path` cannot be written, or is one of the
    `sources` that the output is made from, such as `model=`."""
    for kind, source in sources.items():
        if is_same_file(source, path):
            raise FstlearnError(f"{path}: writing there would destroy the {kind}")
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
    """Write every file in full and keep any copies, and only then rename them into place."""
    from fstlearn.processes import unwinding_on_signals

    with unwinding_on_signals():
        _write({path: x if isinstance(x, Output) else Output(x) for path, x in contents.items()})


def _write(outputs: Mapping[StrPath, Output]) -> None:
    pending = [path for path in outputs if not _is_stream(path)]
    path: StrPath = ""
    try:
        for path, output in outputs.items():
            with _open_beside(path, path) if path in pending else _open_through(path) as file:
                if compressor := compressing(file, os.fspath(path)):
                    with compressor:
                        compressor.writelines(output)
                else:
                    file.writelines(output)
                file.flush()
                if path in pending:
                    os.fsync(file.fileno())
        for path in pending:
            if reason := _reason_to_keep(path, outputs[path]):
                notice(f"{path} {reason}, so it is kept as {_kept_copy(path)}", warning=True)
            with suppress(OSError, AttributeError):
                os.setxattr(
                    _temporary(path), _ATTRIBUTE, _stamp(_temporary(path), outputs[path].kind)
                )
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


def is_unchanged_output(path: StrPath, kind: str) -> bool:
    """Whether the file's attribute says that fstlearn wrote just these bytes, as this kind."""
    try:
        return os.getxattr(path, _ATTRIBUTE) == _stamp(path, kind)
    except (OSError, AttributeError):
        return False


def is_same_file(one: StrPath, other: StrPath) -> bool:
    """`-` stands for whatever standard input is reading."""
    try:
        return os.path.samestat(*(os.stat(0 if x == "-" else x) for x in (one, other)))
    except OSError:
        return False


def _reason_to_keep(path: StrPath, output: Output) -> str:
    """Why the file that is there now must be copied; or nothing, if replacing it loses nothing."""
    if not os.path.exists(path) or not os.path.getsize(path):
        return ""
    if _hash(path) == _hash(_temporary(path)):
        return ""
    if any(is_same_file(source, path) for source in output.inputs):
        return "is an input"
    if is_unchanged_output(path, output.kind) or output.is_intact(path):
        return ""
    return "may hold someone's work, or another kind of output"


def _kept_copy(path: StrPath) -> str:
    """The name of a copy of the file. An earlier copy serves if it is the same, and else stays."""
    import shutil

    names = (f"{path}.{number}.bak" for number in count(1))
    name = next(
        x
        for x in names
        if not os.path.lexists(x) or (os.path.isfile(x) and _hash(x) == _hash(path))
    )
    if not os.path.lexists(name):
        try:
            _open_beside(name, like=path).close()
            shutil.copy2(path, _temporary(name))
            os.replace(_temporary(name), name)
        finally:
            with suppress(OSError):
                os.unlink(_temporary(name))
    return name


def _stamp(path: StrPath, kind: str) -> bytes:
    return f"{kind} {_hash(path)}".encode()


def _hash(path: StrPath) -> str:
    import hashlib  # Lookup writes nothing, so it does not pay for this at start-up.

    with open(path, "rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def _open_beside(path: StrPath, like: StrPath) -> BinaryIO:
    """A temporary file that has the owner and the permissions of `like` from the start."""
    file = open(_temporary(path), "wb")  # noqa: SIM115
    if os.path.exists(like):
        before = os.stat(like)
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
