"""The command, forked from a process that has imported the libraries and done nothing else.

A fresh Python spends most of a short command on its imports. The manual's examples, and any test
that sets the environment or a prelude, still start a fresh one.
"""

import multiprocessing
import os
import subprocess
import sys
import tempfile
from pathlib import Path

from fstlearn.cli import main
from fstlearn.processes import CAN_FORK

MODULES = [
    "fstlearn.cli.app",
    "fstlearn.export.archive",
    "fstlearn.learn.pipeline",
    "scipy.optimize",
    "tests.preloaded",
]
PIPE_CHARACTERS = 4096
"""So much input fits in a pipe that nothing is reading yet."""


def can_run(stdin):
    return CAN_FORK and len(stdin) < PIPE_CHARACTERS


def run(arguments, stdin, cwd):
    context = multiprocessing.get_context("forkserver")
    context.set_forkserver_preload(MODULES)
    with tempfile.TemporaryDirectory() as folder:
        outputs = Path(folder, "out"), Path(folder, "err")
        job = arguments, stdin, cwd or os.getcwd(), outputs
        process = context.Process(target=_command, args=job)
        process.start()
        process.join()
        texts = (path.read_text("utf-8", "surrogateescape") for path in outputs)
        return subprocess.CompletedProcess(arguments, process.exitcode, *texts)


def _command(arguments, stdin, cwd, outputs):
    reading, writing = os.pipe()
    os.write(writing, stdin.encode("utf-8", "surrogateescape"))
    os.close(writing)
    files = [os.open(path, os.O_WRONLY | os.O_CREAT) for path in outputs]
    for number, descriptor in enumerate([reading, *files]):
        os.dup2(descriptor, number)
    sys.stdin, sys.argv = open(0, encoding="utf-8"), ["fstlearn", *arguments]  # noqa: SIM115
    os.chdir(cwd)
    main()
