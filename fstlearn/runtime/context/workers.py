"""Annotating in several processes, none of which outlives the one that started it."""

import os
import signal
import threading
from collections import deque
from collections.abc import Iterable, Iterator
from concurrent.futures import BrokenExecutor, Future, ProcessPoolExecutor
from multiprocessing import get_context, parent_process
from typing import TYPE_CHECKING

from fstlearn.errors import FstlearnError

if TYPE_CHECKING:
    from fstlearn.runtime.analyzer import Analyzer
    from fstlearn.runtime.context.annotator import Annotator, Batch, Request

_annotator: list["Annotator"] = []
"""In a worker, its own."""


def in_processes(
    analyzer: "Analyzer", batches: Iterable["Batch"], request: "Request", jobs: int
) -> Iterator[str]:
    """In order, and with only a few batches in hand. Spawning is safe beside any threads."""
    waiting: deque[Future[str]] = deque()
    pool = ProcessPoolExecutor(jobs, get_context("spawn"), _start, (analyzer,))
    try:
        for batch in batches:
            waiting.append(pool.submit(_work, batch, request))
            while waiting and (len(waiting) > 2 * jobs or waiting[0].done()):
                yield waiting.popleft().result()
        yield from (future.result() for future in waiting)
    except BrokenExecutor:
        raise FstlearnError("a worker process died; try again with one job") from None
    finally:
        pool.shutdown(cancel_futures=True)


def _start(analyzer: "Analyzer") -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_end_with_parent, daemon=True).start()
    _annotator.append(analyzer.annotator)


def _end_with_parent() -> None:
    if parent := parent_process():
        parent.join()
        os._exit(1)


def _work(units: "Batch", request: "Request") -> str:
    return _annotator[0].written(units, request)
