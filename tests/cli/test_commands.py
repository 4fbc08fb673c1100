import json
import os
import pty
import re
import subprocess
import sys

import pytest

from tests.support import error, output, run

COMMAND = [sys.executable, "-m", "fstlearn"]
C_LOCALE = {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}


@pytest.fixture
def words(toy_counts, write):
    return write("".join(f"{count} {word}\n" for word, count in toy_counts.items()), "words.txt")


@pytest.mark.parametrize(
    ("name", "answer"),
    [("analysis", "city +s"), ("segments", "citi es"), ("stem", "city"), ("morsel", "CITY +(s)")],
)
def test_each_format_repeats_the_word_as_typed(english_far, name, answer):
    assert output("analyze", english_far, "Cities", "--format", name) == f"Cities\t{answer}\n"


def test_jsonl_gives_kinds_and_spans(english_far):
    record = json.loads(output("analyze", english_far, "cities", "--format", "jsonl"))
    assert record["morphemes"][1] == {
        "form": "s",
        "kind": "suffix",
        "surface": "es",
        "start": 4,
        "end": 6,
    }


def test_nbest_joins_alternatives_on_one_line(english_far):
    (line,) = output("analyze", english_far, "unfriending", "--nbest", 3).splitlines()
    assert line.startswith("unfriending\tun+ friend +ing, ")
    assert line.count(", ") == 2


def test_words_may_come_from_a_pipe_or_a_file_of_any_format(english_far, write):
    long = "Walk" * 60 + "s"
    expected = f"cats\tcat +s\n{long}\t{long}\ndogs\tdog +s\n"
    assert output("analyze", english_far, stdin=f"cats\r\n\r\n{long}\n dogs") == expected
    for text in (f"cats\n{long}\ndogs\n", f"word,count\ncats,9\n{long},2\ndogs,1\n"):
        assert output("analyze", english_far, "--input", write(text.encode("utf-16"))) == expected


def test_text_keeps_its_lines_and_punctuation(english_far):
    found = output(
        "analyze", english_far, "--text", "--format", "stem", stdin='"Cats," he\n\n  shouted!'
    )
    assert found == '"cat," he\n\n  shout!'


def test_generate_reads_bases_and_tags_from_standard_input(english_far):
    rows = [
        line.split("\t")
        for line in output(
            "generate", english_far, "--top", 1, stdin="Stop\t+ed\nzorb\n"
        ).splitlines()
    ]
    assert [row[:3] + row[4:] for row in rows] == [
        ["Stop", "stopped", "+ed", "seen"],
        ["zorb", "zorbs", "+s", "new"],
    ]
    assert "standard input:1:" in error("generate", english_far, stdin="stop\t+qq\n")


def test_nothing_depends_on_the_locale(english_far, write, tmp_path):
    assert output("analyze", english_far, "Zörbs", env=C_LOCALE) == "Zörbs\tzörb +s\n"
    assert output("rules", "apply", "turkish", "göz+Im", env=C_LOCALE) == "göz+Im\tgözüm\n"
    output(
        "learn",
        write("ışık\nIŞIKLAR\n", "ğ.txt"),
        "--locale",
        "tr",
        "-o",
        tmp_path / "t.far",
        env=C_LOCALE,
    )
    found = output(
        "analyze", tmp_path / "t.far", "--format", "segments", stdin="IŞIK\n", env=C_LOCALE
    )
    assert found == "IŞIK\tışık\n"


@pytest.mark.parametrize(
    "flags", [[], ["--method", "greedy", "--rules", "english"], ["--method", "paradigms"]]
)
def test_the_same_input_gives_the_same_bytes(english_counts, write, tmp_path, flags):
    words = write(
        "".join(f"{count} {word}\n" for word, count in list(english_counts.items())[:3000])
    )
    for seed in "12":
        output("learn", words, "-o", tmp_path / f"{seed}.far", *flags, env={"PYTHONHASHSEED": seed})
    for kind in ("far", "model"):
        assert (tmp_path / f"1.{kind}").read_bytes() == (tmp_path / f"2.{kind}").read_bytes()


def test_a_model_alone_can_be_inspected_and_exported(words, toy_counts, tmp_path):
    output("learn", "-", "-o", tmp_path / "x.model", stdin=words.read_text())
    assert not (tmp_path / "x.far").exists()
    assert "+($,ing)\t" in output("inspect", tmp_path / "x.model")
    output("export", tmp_path / "x.model", "--format", "stems", "-o", tmp_path / "stems.tsv")
    rows = dict(line.split("\t") for line in (tmp_path / "stems.tsv").read_text().splitlines())
    assert rows.keys() == toy_counts.keys()
    assert len(set(rows.values())) == 150


def test_progress_shows_only_on_a_terminal(words, tmp_path):
    assert "\r" not in run("learn", words, "-o", tmp_path / "x.model").stderr
    reader, terminal = pty.openpty()
    subprocess.run(
        [*COMMAND, "learn", words, "-o", tmp_path / "x.model"], stderr=terminal, check=True
    )
    assert b"weighing transforms [####--------------------] 1 of 6" in os.read(reader, 4000)
    os.close(reader), os.close(terminal)


def test_analyze_answers_line_by_line_and_ends_quietly_on_a_closed_pipe(english_far):
    pipes = dict.fromkeys(["stdin", "stdout", "stderr"], subprocess.PIPE)
    with subprocess.Popen(
        [*COMMAND, "analyze", english_far], text=True, bufsize=1, **pipes
    ) as process:
        for word in ("cat", "dog"):
            process.stdin.write(f"{word}s\n")
            assert process.stdout.readline() == f"{word}s\t{word} +s\n"
        process.stdout.close()
        process.stdin.write("more\n")
        assert (process.stderr.read(), process.wait()) == ("", 0)


def test_faults_get_one_clear_line(words, toy_far, tmp_path):
    assert "absent.txt: No such file" in error(
        "learn", tmp_path / "absent.txt", "-o", tmp_path / "x.far"
    )
    assert "x.far: cannot write" in error(
        "learn", tmp_path / "absent.txt", "-o", tmp_path / "no" / "x.far"
    )
    assert "nearest: english" in error(
        "learn", words, "--rules", "englsh", "-o", tmp_path / "x.far"
    )
    assert "it is a model" in error("analyze", toy_far.with_suffix(".model"), "cat")
    assert "--format" in error("analyze", toy_far, "--format", "xml")


@pytest.mark.parametrize(
    "prelude",
    [
        # A shell starts a background job with SIGINT ignored.
        "import os, signal; signal.signal(2, signal.default_int_handler); "
        "os.fsync = lambda _: os.kill(os.getpid(), 2) or __import__('time').sleep(9)",
        "import resource as r; r.setrlimit(r.RLIMIT_FSIZE, (9000, 9000))",
    ],
    ids=["interrupt", "full disk"],
)
def test_a_failed_write_leaves_earlier_output_untouched(words, write, tmp_path, prelude):
    if "resource" in prelude:
        pytest.importorskip("resource", exc_type=ImportError)
    earlier = [write("earlier", name) for name in ("x.far", "x.model")]
    done = run("learn", words, "-o", earlier[0], prelude=prelude)
    assert done.returncode != 0
    assert "Traceback" not in done.stderr
    assert [path.read_text() for path in earlier] == ["earlier"] * 2
    assert set(tmp_path.iterdir()) == {words, *earlier}


def test_rules_commands_trace_go_up_and_fail_on_a_failing_test(write):
    assert (
        output("rules", "apply", "english", "hope+ed", "--trace")
        == "hope+ed\thoped\n\te-deletion\thop+ed\n"
    )
    assert "city+s" in output("rules", "apply", "english", "--up", stdin="citi es\n")
    done = run("rules", "check", write("a -> b\ntest a => a\n"))
    assert (done.returncode, done.stdout.splitlines()[-1]) == (1, "0 passed, 1 failed")


@pytest.mark.parametrize(
    "command",
    [
        "",
        "learn",
        "export",
        "analyze",
        "generate",
        "evaluate",
        "suggest",
        "inspect",
        "report",
        "rules apply",
        "rules check",
    ],
)
def test_help_gives_an_example(command):
    assert f"Example: fstlearn {command}" in output(*command.split(), "--help")


def test_the_flags_of_learn_are_in_groups():
    parts = re.split(r"\n(\S.*):\n", output("learn", "--help"))
    flags = [re.findall(r"(?m)^  (?:-o, )?(--[\w-]+)", text) for text in parts[2::2]]
    groups = dict(zip(parts[1::2], flags, strict=True))
    assert groups["Options"] == ["--output", "--help"]
    assert groups["What you already know"] == [
        "--grammar",
        "--lexicon",
        "--rules",
        "--table",
        "--segments",
        "--annotations",
        "--exceptions",
    ]


def test_output_is_appended_through_a_descriptor_and_permissions_are_kept(toy_far, write):
    log, private = write("earlier\n", "log"), write("", "private.tsv")
    export = ["export", toy_far.with_suffix(".model"), "--format", "stems", "-o"]
    with open(log, "a") as file:
        subprocess.run([*COMMAND, *export, "/dev/stdout"], stdout=file, check=True)
    private.chmod(0o600)
    output(*export, private)
    assert log.read_text() == "earlier\n" + private.read_text() != "earlier\n"
    assert private.stat().st_mode & 0o777 == 0o600


@pytest.mark.parametrize("flags", [["--format", "stem"], ["--format", "lemma"], ["--text"], []])
def test_jobs_keep_the_order_of_lines(toy_far, toy_counts, flags):
    words = "".join(f"{start}{word}\n" for start in ("", "z") for word in toy_counts)
    alone = output("analyze", toy_far, *flags, stdin=words)
    assert output("analyze", toy_far, *flags, "--jobs", 3, stdin=words) == alone
