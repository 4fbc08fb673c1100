"""Rules that would run away, and what the shipped ones make of other toolkits."""

import os
import signal
import subprocess
import sys

import pytest

import fstlearn
from fstlearn.rules import ruleset
from fstlearn.rules.ruleset import RuleSet
from tests.support import exported, need_tools

EXPLODES = "C = b c d f g h j k l m n p q r s t v w x z\nr: α[+C] -> 0 / _ [+ANY]* α\n"


def test_a_rule_that_takes_too_long_is_refused_by_name(monkeypatch):
    monkeypatch.setattr(ruleset, "_COMPILING", 0.5)
    with pytest.raises(fstlearn.FstlearnError, match=r"rules:2:1: rule r would blow up: it needs"):
        RuleSet(EXPLODES)


def test_a_form_that_grows_without_end_is_refused():
    with pytest.raises(fstlearn.FstlearnError, match=r"rules:11:1: .* more than 2,000 letters"):
        RuleSet("a -> aa\n" * 30).apply("a")


def test_many_optional_rules_get_an_answer():
    rules = RuleSet("".join(f"0 (->) {a}\n" for a in "abcdefghijkl") + "test abc => abc\n")
    (failure,) = rules.check().failures
    assert failure.endswith("and more, not abc")


@pytest.mark.skipif(not hasattr(os, "fork"), reason="there is no fork here")
def test_an_interrupt_ends_the_work_and_leaves_no_process(write):
    code = (
        "import os, signal; signal.signal(2, signal.default_int_handler); fork = os.fork\n"
        "def told():\n    child = fork()\n"
        "    child and print(child, flush=True)\n    return child\n"
        "os.fork = told\nfrom fstlearn.cli import main; main()"
    )
    command = [sys.executable, "-c", code, "rules", "check", write(EXPLODES)]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        child = int(process.stdout.readline())
        with pytest.raises(subprocess.TimeoutExpired):
            process.wait(0.3)
        process.send_signal(signal.SIGINT)
        assert (process.wait(), b"Traceback" in process.stderr.read()) == (130, False)
    with pytest.raises(ProcessLookupError):
        os.kill(child, 0)


def test_an_optional_rule_takes_the_longest_match():
    assert RuleSet("{a,ab} (->) {x,y}").apply("ab") == ["ab", "y"]


def test_a_rule_on_a_tone_mark_sees_it_inside_a_composed_letter():
    rules = RuleSet("V = a e á\nlow: \\\u0301 -> \\\u0300 / [+V] _ + n\nu -> ú / _ #")
    assert [rules.apply(form) for form in ("bá+n", "bá+m", "bu", "bé+n")] == [
        ["bàn"],
        ["bám"],
        ["bú"],
        ["bèn"],
    ]


@pytest.mark.parametrize(
    ("grammar", "language", "words"),
    [
        ("english", "en", ["cities", "zorbing"]),
        ("finnish", "fi", ["talossa", "zorbeissa"]),
        ("german", "de", ["kindern", "zorbten"]),
        ("turkish", "tr", ["evler", "zorbaların", "pc"]),
    ],
)
def test_each_grammar_works_in_hfst_and_foma_with_no_phantom_letters(
    tmp_path, grammar, language, words
):
    need_tools("hfst-txt2fst", "foma")
    model = fstlearn.learn(f"wordfreq:{language}:1200", rules=grammar)
    analyzer = exported(model, tmp_path)
    learned = {piece.form for analysis in model.analyses.values() for piece in analysis}
    for analysis in (found for word in [*words, "ev"] for found in analyzer.nbest(word, 20)):
        assert all(piece.form == piece.form.lower() or piece.form in learned for piece in analysis)
    model.export(tmp_path / "a.att", "att")
    for script in (
        "hfst-txt2fst -e @0@ a.att | hfst-fst2fst -w -o a.ol && hfst-lookup -q a.ol",
        "sed -i 's/@_SPACE_@/ /g' a.att; foma -e 'read att a.att' "
        "-e 'save stack a' -s >&2 </dev/null; flookup -i a",
    ):
        done = subprocess.run(
            script,
            shell=True,
            cwd=tmp_path,
            input="\n".join([*words, ""]),
            capture_output=True,
            text=True,
            timeout=60,
        )
        found = {tuple(line.split("\t")[:2]) for line in done.stdout.splitlines()}
        assert {(word, str(analyzer.analyze(word))) for word in words} <= found
