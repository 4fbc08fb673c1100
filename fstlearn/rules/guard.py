"""Work that might run away, done in a process of its own with limits on time and memory.

Pynini cannot be interrupted, and aborts when memory runs out. The waiting process stays
responsive, so Ctrl-C works. Time is the processor's, so a busy machine refuses no more than an
idle one. Where there is no fork, the work is just done.
"""

import mmap
import os
import signal
from collections.abc import Callable
from contextlib import suppress
from typing import TypeVar

from fstlearn.errors import FstlearnError
from fstlearn.processes import CAN_FORK, forked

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

        def limited() -> T:
            _limit(seconds or 0, megabytes)
            return work(blame)

        try:
            if not seconds or not CAN_FORK:
                return work(blame)
            with forked(limited) as wait:
                return wait()
        except ValueError as error:
            cause = str(error)
        except MemoryError:
            cause = f"it needs more than {seconds or 0:g} seconds or {megabytes:,} MB"
        blamed = int.from_bytes(rule)
    raise refusal(blamed - 1 if blamed else None, cause)


def _limit(seconds: float, megabytes: int) -> None:
    """This process then ends, and in silence, if it takes so much more."""
    import resource

    os.dup2(os.open(os.devnull, os.O_WRONLY), 2)
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    with suppress(OSError, ValueError), open("/proc/self/statm") as sizes:
        most = int(sizes.read().split()[0]) * mmap.PAGESIZE + (megabytes << 20)
        resource.setrlimit(resource.RLIMIT_AS, (most, most))
    signal.signal(signal.SIGPROF, signal.SIG_DFL)
    signal.setitimer(signal.ITIMER_PROF, seconds)
