"""Work that is shared among cores."""

import faulthandler
import os
import subprocess
import sys
import threading

import pytest

from fstlearn import processes
from fstlearn.errors import FstlearnError
from fstlearn.processes import forked, shared_out

needs_fork = pytest.mark.skipif(not processes.CAN_FORK, reason="there is no fork here")


@needs_fork
def test_every_task_is_done_in_order_and_some_in_other_processes(monkeypatch):
    monkeypatch.setattr(processes, "cores", lambda: 3)
    found = shared_out(lambda task: (os.getpid(), task), range(7), worthwhile=True)
    assert [task for _, task in found] == list(range(7))
    assert len({pid for pid, _ in found}) == 3


def test_small_work_stays_in_this_process():
    assert shared_out(lambda task: os.getpid(), [1, 2], False) == [os.getpid()] * 2


@needs_fork
def test_a_child_that_dies_is_reported_with_its_own_cause():
    def abort():
        faulthandler.disable()
        os.abort()

    with forked(abort) as wait, pytest.raises(FstlearnError, match=r"died: Aborted$"):
        wait()


@needs_fork
def test_a_child_does_not_outlive_its_parent():
    code = (
        "import os, time; from fstlearn.processes import forked\n"
        "with forked(lambda: (print(flush=True), time.sleep(60))) as wait: wait()"
    )
    with subprocess.Popen([sys.executable, "-c", code], stdout=subprocess.PIPE) as parent:
        parent.stdout.readline()
        parent.terminate()
        assert parent.communicate(timeout=20)[0] == b""  # The pipe ends with its last writer.


@needs_fork
def test_there_is_no_fork_on_one_core_or_beside_a_thread(monkeypatch):
    monkeypatch.setattr(threading, "active_count", lambda: 1)
    for allowed in ({3}, {0, 1}):
        monkeypatch.setattr(os, "sched_getaffinity", lambda _, own=allowed: own)
        assert processes.cores() == len(allowed)
    monkeypatch.setattr(threading, "active_count", lambda: 2)
    assert processes.cores() == 1
