"""Work in a forked process, which starts with all that this one knows."""

import os
import pickle
import signal
import sys
import threading
import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from functools import partial
from typing import NoReturn, TypeVar

from fstlearn.errors import FstlearnError

T = TypeVar("T")
Task = TypeVar("Task")
CAN_FORK = hasattr(os, "fork") and sys.platform == "linux"
"""On macOS the system's libraries, LAPACK among them, are unsafe after a fork."""
WORTH_FORKING = range(5000, 1_000_000)
"""With fewer words more processes gain nothing, and with more they would cost too much memory."""
_MOST_CORES = 4
"""Work is shared among at most so many processes."""
NICENESS = 5
"""Work that can wait has its priority lowered by this, to about a third of the usual share."""
SIGKILL = 9
"""Python's signal module lacks this name on Windows."""
PR_SET_PDEATHSIG = 1
"""This request of Linux's prctl has a child sent a signal when its parent dies."""


class ChildDied(FstlearnError):
    def __init__(self, status: int) -> None:
        """Its exit code, or minus the signal that ended it."""
        self.status, cause = status, f"it exited with status {status}"
        if status < 0:
            cause = signal.strsignal(-status) or f"signal {-status}"
            cause += ", as when memory runs out" * (-status == SIGKILL)
        super().__init__(f"a child process died: {cause}")

    def __reduce__(self) -> tuple[type["ChildDied"], tuple[int]]:
        return ChildDied, (self.status,)


@contextmanager
def forked(work: Callable[[], T]) -> Iterator[Callable[[], T]]:
    """Gives a function that waits for the result. The child never outlives this process."""
    import ctypes

    (reading, writing), parent, prctl = os.pipe(), os.getpid(), ctypes.CDLL(None).prctl
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", DeprecationWarning)  # The child uses no other thread.
        child = os.fork()
    if not child:
        os.close(reading)
        prctl(PR_SET_PDEATHSIG, ctypes.c_ulong(SIGKILL))
        if os.getppid() != parent:
            os._exit(1)
        _serve(work, writing)
    os.close(writing)

    is_reaped = False

    def wait() -> T:
        nonlocal is_reaped
        try:
            result: T | Exception = pickle.load(pipe)
        except (EOFError, pickle.UnpicklingError):
            is_reaped, result = True, FstlearnError("a child process died")
            with suppress(ChildProcessError):  # The program may ignore SIGCHLD.
                result = ChildDied(os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]))
        if isinstance(result, Exception):
            raise result
        return result

    try:
        with open(reading, "rb") as pipe:
            yield wait
    finally:
        with suppress(ProcessLookupError, ChildProcessError):
            if not is_reaped:
                os.kill(child, SIGKILL)
                os.waitpid(child, 0)


@contextmanager
def unwinding_on_signals() -> Iterator[None]:
    """SIGTERM and SIGHUP raise SystemExit, so that workers and temporary files are cleaned up."""

    def leave(number: int, _: object) -> None:
        raise SystemExit(128 + number)  # The status that a shell reports for a signal.

    is_main = threading.current_thread() is threading.main_thread()
    numbers = [getattr(signal, name) for name in ("SIGTERM", "SIGHUP") if hasattr(signal, name)]
    # A signal that the program handles or ignores, as under nohup, stays as it is.
    taken = [n for n in numbers if is_main and signal.getsignal(n) == signal.SIG_DFL]
    for number in taken:
        signal.signal(number, leave)
    try:
        yield
    finally:
        for number in taken:
            signal.signal(number, signal.SIG_DFL)


def may_fork() -> bool:
    """Not beside another thread, which could leave the child a lock that is held for ever."""
    return CAN_FORK and threading.active_count() == 1


def cores() -> int:
    """That forks may use."""
    return len(os.sched_getaffinity(0)) if may_fork() else 1


@contextmanager
def on_another_core(
    work: Callable[[], T], worthwhile: bool, can_wait: bool = False
) -> Iterator[Callable[[], T]]:
    """Gives a function that returns the work's result. With no spare core, that function does the
    work. Work that `can_wait` gives way to any other, and so fills a core's idle time."""

    def politely() -> T:
        os.nice(NICENESS * can_wait)
        return work()

    if worthwhile and cores() > 1:
        with forked(politely) as wait:
            yield wait
    else:
        yield work


def shared_out(work: Callable[[Task], T], tasks: Sequence[Task], worthwhile: bool) -> list[T]:
    """Each task's result, in the tasks' order. They are dealt out among the cores."""
    count = max(min(cores(), _MOST_CORES, len(tasks)), 1) if worthwhile else 1

    def share(first: int) -> list[T]:
        return list(map(work, tasks[first::count]))

    with ExitStack() as stack:
        others = [stack.enter_context(forked(partial(share, n))) for n in range(1, count)]
        shares = [share(0), *(wait() for wait in others)]
    return [shares[n % count][n // count] for n in range(len(tasks))]


def _serve(work: Callable[[], object], pipe: int) -> NoReturn:
    try:
        try:
            result = work()
        except Exception as error:
            result = error
        with open(pipe, "wb") as file:
            pickle.dump(result, file)
    finally:
        os._exit(1)
