"""Work that might run away, done in a process of its own with limits on time and memory.

Pynini cannot be interrupted, and aborts when memory runs out. The waiting process stays
responsive, so Ctrl-C works. Time is the processor's, so a busy machine refuses no more than an
idle one. Where there is no fork, the work is just done.
"""

import mmap
import os
import pickle
import signal
import warnings
from collections.abc import Callable
from contextlib import suppress
from typing import NoReturn, TypeVar

from fstlearn.errors import FstlearnError

T = TypeVar("T")
Blame = Callable[[int], None]
"""Tells the guard which rule the work has come to."""


def guarded(
    work: Callable[[Blame], T],
    refusal: Callable[[int | None, str], FstlearnError],
    seconds: float | None,
    megabytes: int = 1500,
) -> T:
    """`refusal` gets any rule blamed, and the cause: a limit, or the work's own ValueError."""
    with mmap.mmap(-1, 4) as rule:

        def blame(number: int) -> None:
            rule[:] = (number + 1).to_bytes(4)

        try:
            if seconds and hasattr(os, "fork"):
                return _forked(lambda: work(blame), seconds, megabytes)
            return work(blame)
        except ValueError as error:
            blamed = int.from_bytes(rule)
            raise refusal(blamed - 1 if blamed else None, str(error)) from None


def _forked(work: Callable[[], T], seconds: float, megabytes: int) -> T:
    reading, writing = os.pipe()
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", DeprecationWarning)  # The child uses no other thread.
        child = os.fork()
    if not child:
        _serve(work, writing, seconds, megabytes)
    os.close(writing)
    try:
        with open(reading, "rb") as pipe:
            answer = pipe.read()
    finally:
        with suppress(ProcessLookupError, ChildProcessError):
            os.kill(child, signal.SIGKILL)
            os.waitpid(child, 0)
    try:
        result: T | Exception = pickle.loads(answer)
    except (EOFError, pickle.UnpicklingError):
        result = MemoryError()
    if isinstance(result, MemoryError):
        raise ValueError(f"it needs more than {seconds:g} seconds or {megabytes:,} MB")
    if isinstance(result, Exception):
        raise result
    return result


def _serve(work: Callable[[], object], pipe: int, seconds: float, megabytes: int) -> NoReturn:
    try:
        import resource

        os.dup2(os.open(os.devnull, os.O_WRONLY), 2)
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        with suppress(OSError, ValueError), open("/proc/self/statm") as sizes:
            most = int(sizes.read().split()[0]) * mmap.PAGESIZE + (megabytes << 20)
            resource.setrlimit(resource.RLIMIT_AS, (most, most))
        signal.signal(signal.SIGPROF, signal.SIG_DFL)
        signal.setitimer(signal.ITIMER_PROF, seconds)
        try:
            result = work()
        except Exception as error:
            result = error
        with open(pipe, "wb") as file:
            pickle.dump(result, file)
    finally:
        os._exit(0)
