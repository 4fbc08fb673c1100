"""Nothing that a person made is lost, and a second run leaves no litter."""

import bz2
import gzip
import lzma
import os
import signal
import subprocess
import sys
import time

import pytest

import fstlearn
from fstlearn.files import Output, write_files
from tests.support import error, output, paradigm_counts, run, stems

WORDS = "".join(f"{n} {word}\n" for word, n in paradigm_counts(stems(30), ["s", "ing"]).items())


def names(folder):
    return sorted(path.name for path in folder.iterdir())


def has_attributes(path):
    return hasattr(os, "listxattr") and bool(os.listxattr(path))


def test_each_version_of_a_persons_file_is_kept_once(tmp_path, caplog):
    path = tmp_path / "x"
    for text in ("first", "second", "first"):
        path.write_text(text)
        write_files({path: Output([b"ours"], "kind")})
    assert [x.read_text() for x in sorted(tmp_path.iterdir())] == ["ours", "first", "second"]
    assert f"kept as {path}.2.bak" in caplog.text


def test_our_own_output_is_replaced_only_by_its_own_kind(tmp_path):
    write_files({tmp_path / "x": Output([b"one"], "kind")})
    if not has_attributes(tmp_path / "x"):
        pytest.skip("the file system has no extended attributes")
    write_files({tmp_path / "x": Output([b"two"], "kind")})
    assert names(tmp_path) == ["x"]
    write_files({tmp_path / "x": Output([b"three"], "other")})
    assert (tmp_path / "x.1.bak").read_text() == "two"


def test_a_model_is_kept_only_if_it_was_edited(write, tmp_path):
    words, far, model = write(WORDS), tmp_path / "e.far", tmp_path / "e.model"
    fstlearn.learn(words).export(far, model_path=model)
    for path in (far, model):  # A copy has no attributes.
        data = path.read_bytes()
        path.unlink()
        path.write_bytes(data)
    output("learn", write(WORDS + "5 other\n"), "-o", far)
    assert names(tmp_path) == ["e.far", "e.model", "input.txt"]
    edited = model.read_text("utf-8").replace("\nother\t", "\nothers\t")
    model.write_text(edited, "utf-8")
    assert "e.model.1.bak" in run("learn", words, "-o", far).stderr
    assert (tmp_path / "e.model.1.bak").read_text("utf-8") == edited


def test_an_affix_file_that_no_one_named_is_kept(write, tmp_path):
    write("SET UTF-8\n", "my.aff")
    model = fstlearn.learn(write(WORDS))
    for _ in range(2):
        model.export(tmp_path / "my.dic", "hunspell")
    assert names(tmp_path) == ["input.txt", "my.aff", "my.aff.1.bak", "my.dic"]


def test_annotate_keeps_its_input_and_a_model(toy_far, write, tmp_path):
    text, model = write("\\t zorbs\n\\g mine\n"), write("fstlearn model 1\n", "a.model")
    assert "is an input" in run("annotate", toy_far, text, "-o", text).stderr
    output("annotate", toy_far, "-o", model, stdin="zorbs")
    assert (tmp_path / "input.txt.1.bak").read_text() == "\\t zorbs\n\\g mine\n"
    assert (tmp_path / "a.model.1.bak").read_text() == "fstlearn model 1\n"
    assert "would destroy the archive" in error("annotate", toy_far, "-o", toy_far)


def test_output_in_the_folder_of_inputs_is_not_read_by_a_second_run(toy_far, write, tmp_path):
    write("zorbs\n")
    for _ in range(2):
        output("annotate", toy_far, tmp_path, "-o", tmp_path / "out.conllu")
    assert names(tmp_path) == ["input.txt", "out.conllu"]


@pytest.mark.parametrize(("ending", "module"), [("gz", gzip), ("bz2", bz2), ("xz", lzma)])
def test_a_name_asks_for_compression(tmp_path, ending, module):
    for name in "ab":
        write_files({tmp_path / f"{name}.{ending}": [b"some ", b"text"]})
    first, second = (path.read_bytes() for path in tmp_path.iterdir())
    assert module.decompress(first) == b"some text" and first == second


def test_a_compressed_model_and_archive_open(write, tmp_path):
    fstlearn.learn(write(WORDS)).save(tmp_path / "x.model.gz")
    fstlearn.Model.load(tmp_path / "x.model.gz").export(tmp_path / "x.far.gz")
    assert fstlearn.Analyzer(tmp_path / "x.far.gz").stem_many(stems(1)[0] + "s") == stems(1)


def test_every_flag_that_names_an_input_may_recur(write, tmp_path):
    flags = [
        *("--annotations", write("cats\tcat +PL\nmice\tmice\n", "a")),
        *("--annotations", write("mice\tmouse +PL\n", "b")),
        *("--segments", write("dog-s\n", "c"), "--segments", write("pig-s\n", "d")),
        *(
            "--rules",
            write("V = a\nq -> k / _ [+V]", "e"),
            "--rules",
            write("V = e\nx -> y / _ [+V]", "f"),
        ),
    ]
    output("learn", write(WORDS), *flags, "-o", tmp_path / "x.far")
    inputs = "--input", write("cats\nmice\n", "g"), "--input", write("dogs\npigs\n", "h")
    found = output("analyze", tmp_path / "x.far", *inputs)
    assert found == "cats\tcat +PL\nmice\tmouse +PL\ndogs\tdog +s\npigs\tpig +s\n"
    assert fstlearn.Analyzer(tmp_path / "x.far").spell("qaqexaxe") == "kaqexaye"


def test_an_unknown_tag_spoils_only_its_own_line(toy_far):
    base = stems(1)[0]
    done = run("generate", toy_far, stdin=f"{base}\t+nothing\n{base}\t+s\n")
    assert done.returncode == 1 and "standard input:1:" in done.stderr
    assert done.stdout.startswith(f"{base}\t{base}s\t")


@pytest.mark.skipif(not hasattr(os, "fork"), reason="it needs POSIX signals")
@pytest.mark.parametrize("number", ["SIGTERM", "SIGKILL"])
def test_workers_end_with_the_command(toy_far, tmp_path, number):
    import psutil

    command = [sys.executable, "-m", "fstlearn", "annotate", toy_far, "--jobs", "2", "-o", "out"]
    with subprocess.Popen(
        command, stdin=subprocess.PIPE, stderr=subprocess.DEVNULL, cwd=tmp_path
    ) as child:
        while len(workers := psutil.Process(child.pid).children()) < 3:
            child.stdin.write(b"Zorbs zorb.\n" * 500)
            child.stdin.flush()
        child.send_signal(getattr(signal, number))
        assert child.wait(60) != 0

    def is_alive(worker):
        try:
            return worker.status() != psutil.STATUS_ZOMBIE
        except psutil.NoSuchProcess:
            return False

    deadline = time.monotonic() + 60
    while any(map(is_alive, workers)) and time.monotonic() < deadline:
        time.sleep(0.05)
    assert not any(map(is_alive, workers))
    assert number == "SIGKILL" or not names(tmp_path)
