"""Work in a forked process, which starts with all that this one knows."""

import os
import pickle
import signal
import threading
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import NoReturn, TypeVar

T = TypeVar("T")
CAN_FORK = hasattr(os, "fork")
WORTH_FORKING = range(5000, 1_000_000)
"""With fewer words more processes gain nothing, and with more they would cost too much memory."""


@contextmanager
def forked(work: Callable[[], T]) -> Iterator[Callable[[], T]]:
    """Gives a function that waits for the result. A process that dies raises MemoryError."""
    reading, writing = os.pipe()
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", DeprecationWarning)  # The child uses no other thread.
        child = os.fork()
    if not child:
        os.close(reading)
        _serve(work, writing)
    os.close(writing)

    def wait() -> T:
        try:
            result: T | Exception = pickle.load(pipe)
        except (EOFError, pickle.UnpicklingError):
            result = MemoryError()
        if isinstance(result, Exception):
            raise result
        return result

    try:
        with open(reading, "rb") as pipe:
            yield wait
    finally:
        with suppress(ProcessLookupError, ChildProcessError):
            os.kill(child, signal.SIGKILL)
            os.waitpid(child, 0)


@contextmanager
def on_another_core(work: Callable[[], T], worthwhile: bool) -> Iterator[Callable[[], T]]:
    """Or else when the result is asked for. Another thread could leave the child a held lock."""
    if worthwhile and CAN_FORK and threading.active_count() == 1 and (os.cpu_count() or 1) > 1:
        with forked(work) as wait:
            yield wait
    else:
        yield work


def _serve(work: Callable[[], object], pipe: int) -> NoReturn:
    try:
        try:
            result = work()
        except Exception as error:
            result = error
        with open(pipe, "wb") as file:
            pickle.dump(result, file)
    finally:
        os._exit(0)
