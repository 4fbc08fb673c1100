"""What other programs, Pythons, compilers and systems need."""

import os
import re
import subprocess
import sys
import sysconfig
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import pytest

import fstlearn
from fstlearn.files import write_files
from fstlearn.rules import guard, ruleset
from fstlearn.rules.ruleset import RuleSet
from tests.support import ROOT, error, need_tools, output, run, run_code, without

EXPLODES = "C = b c d f g h j k l m n p q r s t v w x z\nr: α[+C] -> 0 / _ [+ANY]* α\n"
NO_FORK = {"PYTHONPATH": str(ROOT / "tests" / "no_fork")}


def refusal(_, cause):
    return fstlearn.FstlearnError(cause)


def test_beside_a_thread_rules_are_guarded_without_a_fork(monkeypatch):
    monkeypatch.setattr(os, "fork", lambda: pytest.fail("it forked"), raising=False)
    with ThreadPoolExecutor(1) as pool:
        assert pool.submit(lambda: RuleSet("a (->) b").apply("a")).result() == ["a", "b"]
        monkeypatch.setattr(ruleset, "_COMPILING", 0.3)
        with pytest.raises(fstlearn.FstlearnError, match=r"rule r would .* 0.3 seconds"):
            pool.submit(RuleSet, EXPLODES).result()


@pytest.mark.parametrize("forks", [guard.may_fork(), False])
def test_the_guard_tells_a_lack_of_memory_from_an_abort(monkeypatch, forks):
    monkeypatch.setattr(guard, "may_fork", lambda: forks)
    hungry = "import time; x = b'x' * 400_000_000; time.sleep(5)"
    for code, cause in ((hungry, "more than 200 MB"), ("import os; os.abort()", "Aborted")):
        with pytest.raises(fstlearn.FstlearnError, match=cause):
            guard.guarded(partial(run_code, code), refusal, 5, 200)


def test_with_no_proc_the_guard_keeps_its_limits_by_psutil(monkeypatch):
    pytest.importorskip("resource", reason="psutil needs it on Linux", exc_type=ImportError)
    monkeypatch.setattr(guard, "may_fork", lambda: False)
    monkeypatch.setattr(guard, "_HAS_PROC", False)
    hungry = "import time; x = b'x' * 400_000_000; time.sleep(5)"
    for code, seconds, cause in ((hungry, 5, "200 MB"), ("while True: pass", 0.2, "0.2 seconds")):
        with pytest.raises(fstlearn.FstlearnError, match=cause):
            guard.guarded(partial(run_code, code), refusal, seconds, 200)


def test_with_no_fork_no_resource_and_no_sigpipe_the_archive_is_the_same(
    toy_counts, write, tmp_path
):
    words = write("\n".join(toy_counts))
    for name, env in (("a.far", {}), ("b.far", NO_FORK)):
        output(
            "learn",
            words,
            "--rules",
            write("y -> i / _ +", "x.rules"),
            "-o",
            tmp_path / name,
            env=env,
        )
    assert (tmp_path / "a.far").read_bytes() == (tmp_path / "b.far").read_bytes()


def test_a_model_and_its_tables_need_no_pynini(write, tmp_path):
    bare, model = {"prelude": without("pynini", "pywrapfst")}, tmp_path / "x.model"
    inputs = [ROOT / "docs" / name for name in ("german.tsv", "english.conllu", "swahili.txt")]
    output("learn", *inputs, "--segments", write("kinder\tkind er\n"), "-o", model, **bare)
    for name in ("stems", "lemmas", "hunspell", "lexc"):
        output("export", model, "--format", name, "-o", tmp_path / "x.dic", **bare)
        assert "farmer" in (tmp_path / "x.dic").read_text("utf-8")
    for command in ("inspect", "suggest"):
        assert output(command, model, **bare) == output(command, model) != ""
    for more in (["-o", tmp_path / "x.far"], ["--rules", "english", "-o", model]):
        assert "needs the pynini package" in error("learn", *inputs, *more, **bare)


def test_the_kernels_tuples_hash_as_their_equals_do(toy_far):
    analyzer = fstlearn.Analyzer(toy_far)
    analysis, form = analyzer.analyze("zorbaking"), analyzer.generate("zorbak")[0]
    for made in (analysis, analysis[1], form):
        assert hash(made) == hash(tuple(list(made))) and made in {tuple(list(made))}  # noqa: C414


def test_lines_end_alike_and_a_closed_pipe_is_quiet_as_windows_has_them(toy_far):
    crlf = "import sys; sys.stdout.reconfigure(newline='\\r\\n')"
    code = f"{crlf}\nfrom fstlearn.cli import main; main()"
    done = subprocess.run(
        [sys.executable, "-c", code, "generate", toy_far, "zorbak"], capture_output=True
    )
    assert b"\n" in done.stdout and b"\r" not in done.stdout
    closed = (
        "import errno, fstlearn.cli.answers as a\n"
        "def fail(_): raise OSError(errno.EINVAL, 'Invalid argument')\na.print_bytes = fail"
    )
    done = run("analyze", toy_far, "x", prelude=closed)
    assert (done.returncode, done.stderr) == (0, "")


def test_a_second_compiler_finds_no_fault_in_the_c():
    """No variable-length arrays and no bare `restrict`, which MSVC refuses."""
    need_tools("clang")
    flags = "-std=c11 -pedantic -Wall -Wextra -Wvla -Werror -Wno-unused-parameter"
    flags += " -Wno-missing-field-initializers"
    headers = ["-isystem", sysconfig.get_path("include")]
    sources = sorted((ROOT / "fstlearn").rglob("*.c"))
    command = ["clang", "-fsyntax-only", *flags.split(), *headers, *sources]
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    assert not [path for path in sources if re.search(r"\brestrict\b", path.read_text("utf-8"))]


def test_writing_through_a_link_replaces_the_file_and_keeps_the_link(write, tmp_path):
    target, link = write("old"), tmp_path / "link"
    link.symlink_to(target)
    write_files({link: [b"new"]})
    assert link.is_symlink() and target.read_text() == "new"
