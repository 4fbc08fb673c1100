"""The project as a user gets it: built from a clean copy, and run outside the checkout."""

import os
import shutil
import subprocess
import sys
import zipfile

import pytest

from tests.support import ROOT, output


@pytest.mark.parametrize("compiler", ["gcc", "false"], ids=["with a compiler", "without"])
def test_a_wheel_does_the_job_outside_the_checkout(tmp_path, toy_counts, write, compiler):
    ignored = shutil.ignore_patterns(".*", "build", "*.so", "*.egg-info", "__pycache__")
    source = shutil.copytree(ROOT, tmp_path / "source", ignore=ignored)
    build = [
        sys.executable,
        "-m",
        "pip",
        "wheel",
        "-q",
        "--no-deps",
        "--no-build-isolation",
        "--no-index",
        source,
        "-w",
        tmp_path,
    ]
    quickly = os.environ | {"CC": compiler, "CFLAGS": "-O0"}
    subprocess.run(build, check=True, capture_output=True, env=quickly)
    assert not (source / "build").exists()
    zipfile.ZipFile(next(tmp_path.glob("*.whl"))).extractall(tmp_path / "site")
    assert (tmp_path / "site" / "fstlearn" / "py.typed").exists()
    # An editable install would lend its own kernel and grammars.
    alone = "import sys; sys.meta_path[:] = [f for f in sys.meta_path if 'editable' not in repr(f)]"
    there = {"cwd": tmp_path / "site", "prelude": alone}
    assert ("C kernel" in output("--version", **there)) == (compiler == "gcc")
    output("learn", write("\n".join(toy_counts)), "--rules", "english", "-o", "x.far", **there)
    output("report", "x.model", "-o", "x.html", **there)
    assert output("analyze", "x.far", "zorbaking", **there) == "zorbaking\tzorbak +ing\n"
