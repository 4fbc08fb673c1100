"""Work that might run away, done in a process of its own with limits on time and memory.

Pynini cannot be interrupted, and aborts when memory runs out. The waiting process stays
responsive, so Ctrl-C works. Time is the processor's, so a busy machine refuses no more than an
idle one. A forked child limits itself. Where a fork is unsafe or absent, a new Python does the
work, and this process watches it.
"""

import faulthandler
import mmap
import os
import pickle
import signal
import subprocess
import sys
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TypeVar

from fstlearn.bindings import pynini
from fstlearn.errors import FstlearnError, require
from fstlearn.processes import ChildDied, forked, may_fork

T = TypeVar("T")
Blame = Callable[[int], None]
"""Tells the guard which rule the work has come to."""

STARTING_SECONDS = 1.0
"""A new Python may take so long to start, besides its limit."""
PAUSE_SECONDS = 0.02
"""Its time and memory are checked this often."""
CLOCK_LIMIT_RATIO = 20
"""After so many times its limit by the clock it ends itself, in case nobody is watching."""
_SERVE = "from fstlearn.rules.guard import serve; serve()"
_HAS_PROC = os.path.exists("/proc/self/stat")


def guarded(
    work: Callable[[Blame], T],
    refusal: Callable[[int | None, str], FstlearnError],
    seconds: float | None,
    megabytes: int = 1500,
) -> T:
    """`work` must pickle. `refusal` gets any rule blamed, and the cause: a limit, or the work's own
    ValueError."""
    blamed: list[int] = []
    try:
        if not seconds:
            return work(blamed.append)
        pynini.Fst  # noqa: B018  If it is missing, that is no fault of a rule.
        with TemporaryDirectory() as name:
            folder = Path(name)
            try:
                return (_in_fork if may_fork() else _in_new_python)(
                    work, folder, seconds, megabytes
                )
            except ChildDied as death:
                raise _explained(death, folder) from None
            finally:
                with suppress(OSError, ValueError):
                    blamed.append(int((folder / "rule").read_bytes()))
    except ValueError as error:
        cause = str(error)
    except TimeoutError:
        cause = f"it needs more than {seconds:g} seconds"
    except MemoryError:
        cause = f"it needs more than {megabytes:,} MB"
    raise refusal(blamed[-1] if blamed else None, cause)


def _blame(folder: Path, number: int) -> None:
    (folder / "rule").write_text(str(number))


def _explained(death: ChildDied, folder: Path) -> Exception:
    words = (
        (folder / "stderr").read_text("utf-8", "replace") if (folder / "stderr").exists() else ""
    )
    if -death.status == getattr(signal, "SIGPROF", None):
        return TimeoutError()
    if "alloc" in words or "MemoryError" in words:
        return MemoryError()
    return FstlearnError(": ".join([str(death), *words.strip().splitlines()[-1:]]))


def _in_fork(work: Callable[[Blame], T], folder: Path, seconds: float, megabytes: int) -> T:
    def limited() -> T:
        import resource

        os.dup2(os.open(folder / "stderr", os.O_WRONLY | os.O_CREAT), 2)
        faulthandler.disable()
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        with suppress(OSError, ValueError), open("/proc/self/statm") as sizes:
            most = int(sizes.read().split()[0]) * mmap.PAGESIZE + (megabytes << 20)
            resource.setrlimit(resource.RLIMIT_AS, (most, most))
        signal.signal(signal.SIGPROF, signal.SIG_DFL)
        signal.setitimer(signal.ITIMER_PROF, seconds)
        return work(partial(_blame, folder))

    with forked(limited) as wait:
        return wait()


def _in_new_python(work: Callable[[Blame], T], folder: Path, seconds: float, megabytes: int) -> T:
    (folder / "work").write_bytes(
        pickle.dumps((work, CLOCK_LIMIT_RATIO * (seconds + STARTING_SECONDS)))
    )
    command = [sys.executable, "-P", "-c", _SERVE, str(folder)]
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(map(os.path.abspath, sys.path))}
    with (
        open(folder / "stderr", "wb") as errors,
        subprocess.Popen(
            command, stdin=subprocess.DEVNULL, stderr=errors, env=environment
        ) as child,
    ):
        try:
            while child.poll() is None:
                used, resident = _usage(child.pid)
                if used > seconds + STARTING_SECONDS or resident > megabytes << 20:
                    raise TimeoutError if used > seconds + STARTING_SECONDS else MemoryError
                with suppress(subprocess.TimeoutExpired):
                    child.wait(PAUSE_SECONDS)
        finally:
            child.kill()
    if child.returncode:
        raise ChildDied(child.returncode)
    result: T | Exception = pickle.loads((folder / "result").read_bytes())
    if isinstance(result, Exception):
        raise result
    return result


def _usage(process: int) -> tuple[float, int]:
    """Seconds of the processor, and bytes in memory; none, if it has just ended."""
    if _HAS_PROC:
        with suppress(OSError), open(f"/proc/{process}/stat") as file:
            fields = file.read().rpartition(")")[2].split()
            ticks, pages = int(fields[11]) + int(fields[12]), int(fields[21])
            return ticks / os.sysconf("SC_CLK_TCK"), pages * mmap.PAGESIZE
        return 0, 0
    psutil = require("psutil", "compiling rules")
    with suppress(psutil.Error):
        # On Windows, a virtual environment's Python only launches the real one.
        family = [own := psutil.Process(process), *own.children()]
        return sum(sum(x.cpu_times()[:2]) for x in family), sum(x.memory_info().rss for x in family)
    return 0, 0


def serve() -> None:
    """What the new Python runs."""
    folder = Path(sys.argv[1])
    work, longest = pickle.loads((folder / "work").read_bytes())
    faulthandler.dump_traceback_later(longest, exit=True)
    try:
        result = work(partial(_blame, folder))
    except Exception as error:
        result = error
    (folder / "result").write_bytes(pickle.dumps(result))
