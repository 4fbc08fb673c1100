"""Helpers, and a small made-up lexicon whose right analyses are known."""

import os
import random
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import fstlearn
from tests import preloaded

ROOT = Path(__file__).parent.parent
SHARED = ROOT.parent / "shared"
needs_shared = pytest.mark.skipif(
    not SHARED.is_dir(), reason="the reference data is not beside the checkout"
)

ODD_WORDS = [
    "a[b]",
    "back\\slash",
    "c++",
    "+",
    "1984",
    "привет",
    "x-",
    "-x",
    "a--b",
    "[",
    "नमस्ते",
    "😀",
]


def need(present, what):
    """Skip where something is absent, except in CI, which must have everything."""
    if not present:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{what} is not installed")


def need_tools(*names):
    need(all(map(shutil.which, names)), " or ".join(names))


def run(*arguments, stdin="", env=None, cwd=None, prelude=""):
    """The command, in a process of its own. `prelude` is Python to run before it."""
    arguments = list(map(str, arguments))
    if not env and not prelude and preloaded.can_run(stdin):
        return preloaded.run(arguments, stdin, cwd)
    code = f"{prelude}\nfrom fstlearn.cli import main; main()"
    return subprocess.run(
        [sys.executable, "-c", code, *arguments],
        input=stdin,
        capture_output=True,
        encoding="utf-8",
        errors="surrogateescape",
        env=os.environ | (env or {}),
        cwd=cwd,
        timeout=200,
    )


def output(*arguments, **options):
    done = run(*arguments, **options)
    assert done.returncode == 0, done.stderr
    return done.stdout


def error(*arguments, **options):
    """The one line that a failing command ends with."""
    done = run(*arguments, **options)
    assert done.returncode != 0
    assert "Traceback" not in done.stderr
    (line,) = (line for line in done.stderr.splitlines() if line.startswith("fstlearn:"))
    return line


def without(*modules):
    """A prelude under which these modules cannot be imported."""
    return f"import sys; sys.modules.update(dict.fromkeys({modules!r}))"


def stems(count, seed=0, vowels="aeiou"):
    chance, found = random.Random(seed), {}
    while len(found) < count:
        syllables = (
            chance.choice("bdfgklmnprtv") + chance.choice(vowels)
            for _ in range(chance.choice([2, 3]))
        )
        found["".join(syllables) + chance.choice("kmnpt")] = None
    return list(found)


def paradigm_counts(bases, suffixes, seed=0, share=0.8):
    """Zipfian counts. Each base has most of the suffixes, in forms rarer than itself."""
    chance, counts = random.Random(seed), {}
    for rank, base in enumerate(bases, 1):
        counts[base] = 20 + 20_000 // rank
        for suffix in suffixes:
            if chance.random() < share:
                counts[base + suffix] = 2 + int(counts[base] * chance.uniform(0.05, 0.5))
    return counts


def exported(model, folder, only=None):
    model.export(folder / "test.far", only=only)
    return fstlearn.Analyzer(folder / "test.far")


def run_code(code, _):
    """As work for the rules' guard. Another process can import it from here."""
    exec(code, {})
