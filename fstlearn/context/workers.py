"""Work in several processes, none of which outlives the one that started it."""

import os
import signal
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import BrokenExecutor, Future, ProcessPoolExecutor
from multiprocessing import get_context, parent_process
from typing import Any, TypeVar

from fstlearn.errors import FstlearnError

Batch = TypeVar("Batch")
_work: list[Callable[[Any], str]] = []
"""In a worker, what it does with each batch."""


def in_processes(
    work: Callable[[Batch], str], batches: Iterable[Batch], jobs: int
) -> Iterator[str]:
    """In order, and with only a few batches in hand. `work` is sent to each worker once. Spawning
    is safe beside any threads."""
    waiting: deque[Future[str]] = deque()
    pool = ProcessPoolExecutor(jobs, get_context("spawn"), _start, (work,))
    try:
        for batch in batches:
            waiting.append(pool.submit(_do, batch))
            while waiting and (len(waiting) > 2 * jobs or waiting[0].done()):
                yield waiting.popleft().result()
        yield from (future.result() for future in waiting)
    except BrokenExecutor:
        raise FstlearnError("a worker process died; try again with one job") from None
    finally:
        pool.shutdown(cancel_futures=True)


def _start(work: Callable[[Any], str]) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_end_with_parent, daemon=True).start()
    _work.append(work)


def _end_with_parent() -> None:
    if parent := parent_process():
        parent.join()
        os._exit(1)


def _do(batch: object) -> str:
    return _work[0](batch)
