"""With this folder on PYTHONPATH, Python lacks what it lacks on Windows. See `make no-fork`."""

import os
import random  # noqa: F401  These register handlers for a fork as they are imported.
import signal
import sys
import threading  # noqa: F401

for name in ("fork", "forkpty", "sched_getaffinity"):
    delattr(os, name)
for name in ("SIGPIPE", "SIGPROF"):
    delattr(signal, name)
sys.modules["resource"] = None
