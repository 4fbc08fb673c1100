"""Work that is shared among cores."""

import os

import pytest

from fstlearn import processes
from fstlearn.processes import shared_out


@pytest.mark.skipif(not processes.CAN_FORK, reason="there is no fork here")
def test_every_task_is_done_once_and_some_in_other_processes(monkeypatch):
    monkeypatch.setattr(processes, "cores", lambda: 3)
    found = shared_out(lambda tasks: (os.getpid(), list(tasks)), range(7), worthwhile=True)
    assert sorted(task for _, own in found for task in own) == list(range(7))
    assert len({pid for pid, _ in found}) == 3


def test_small_work_stays_in_this_process():
    assert shared_out(lambda tasks: (os.getpid(), sum(tasks)), [1, 2], False) == [(os.getpid(), 3)]
