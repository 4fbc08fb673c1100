"""Work in a forked process, which starts with all that this one knows."""

import os
import pickle
import signal
import threading
import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from functools import partial
from typing import NoReturn, TypeVar

T = TypeVar("T")
Task = TypeVar("Task")
CAN_FORK = hasattr(os, "fork")
WORTH_FORKING = range(5000, 1_000_000)
"""With fewer words more processes gain nothing, and with more they would cost too much memory."""
_MOST_CORES = 4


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


def cores() -> int:
    """That forks may use. Another thread could leave a child a held lock, so then there is one."""
    if not CAN_FORK or threading.active_count() > 1:
        return 1
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@contextmanager
def on_another_core(work: Callable[[], T], worthwhile: bool) -> Iterator[Callable[[], T]]:
    """Or else when the result is asked for."""
    if worthwhile and cores() > 1:
        with forked(work) as wait:
            yield wait
    else:
        yield work


def shared_out(
    work: Callable[[Sequence[Task]], T], tasks: Sequence[Task], worthwhile: bool
) -> list[T]:
    """The tasks are dealt out among the cores, and each gives one result for its share."""
    count = max(min(cores(), _MOST_CORES, len(tasks)), 1) if worthwhile else 1
    with ExitStack() as stack:
        others = [
            stack.enter_context(forked(partial(work, tasks[n::count]))) for n in range(1, count)
        ]
        return [work(tasks[::count]), *(wait() for wait in others)]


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
