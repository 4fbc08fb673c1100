"""A grammar as lexc and as a Hunspell dictionary, each put to the real programs."""

import re
import subprocess

import pytest

import fstlearn
from tests.compile.test_portable import hunspell, tool
from tests.grammar.conftest import NOUNS, ROWS, UNLISTED, VOICING, counts, folder, harmonized
from tests.support import need_tools, stems

__all__ = ["counts", "folder"]
LOOKUPS = {"hfst": ["hfst-optimized-lookup", "-q", "x.hfstol"], "foma": ["flookup", "x.foma"]}


def readings(model, work, toolkit, words):
    """By the recipe at the head of the source."""
    need_tools("hfst-lexc", "foma")
    model.export(work / "x.lexc", "lexc")
    recipe = re.findall(r"^!  (.*)", (work / "x.lexc").read_text(), re.MULTILINE)
    lines = recipe[:2] if toolkit == "hfst" else recipe[2:]
    done = subprocess.run(["bash", "-ec", "\n".join(lines)], cwd=work, capture_output=True)
    assert done.returncode == 0 and b"arning" not in done.stderr, done.stderr
    *command, name = LOOKUPS[toolkit]
    found = tool(*command, work / name, words=words).stdout.splitlines()
    return {tuple(line.split("\t")[:2]) for line in found if line and "+?" not in line}


@pytest.fixture(scope="module")
def model(folder):
    return fstlearn.Model.load(folder / "toy.model")


@pytest.mark.parametrize("toolkit", LOOKUPS)
def test_lexc_and_its_rules_give_our_readings(model, toy_readings, tmp_path, toolkit):
    unvoiced = [harmonized(stem, "I") for stem in sorted(VOICING)]
    words = [row[0] for row in ROWS] + ["niyok", "nigeldi", "nigelse", "velar", "1999", *unvoiced]
    found = readings(model, tmp_path, toolkit, words)
    assert toy_readings <= found
    assert {("niyok", "gelmek+V+1+PST"), ("velar", "velar+CONJ"), ("1999", "1999")} <= found
    assert {word for word, _ in found}.isdisjoint(["nigeldi", *unvoiced])


@pytest.fixture(scope="module")
def toy_readings(folder):
    analyzer = fstlearn.Analyzer(folder / "toy.far")
    first = {row[0]: analyzer.readings(row[0])[0] for row in ROWS}
    assert {row[0] for row in UNLISTED} <= first.keys()
    return {(word, f"{x.lemma}+{x.tag.replace(';', '+')}") for word, x in first.items()}


def test_lexc_has_a_lexicon_for_each_slot_and_a_line_for_each_stem(model, tmp_path):
    model.export(tmp_path / "x.lexc", "lexc")
    text = (tmp_path / "x.lexc").read_text()
    names = set(re.findall(r"^LEXICON (\S+)", text, re.MULTILINE))
    assert {"Number", "Case", "Subject", "Tense", "N_stems", "V_stems", "CONJ_stems"} <= names
    assert text.count("\n") < len(model.words) / 3
    assert len(re.findall(rf"^{NOUNS[1]}\+N:", text, re.MULTILINE)) == 1


def test_features_keep_the_order_of_their_own_pattern(write, tmp_path):
    grammar = write(
        "slot A = a+ X\nslot B = be+ Y\nword V = A B STEM | B A STEM\nstem V = lom\n", "x.grammar"
    )
    model = fstlearn.learn({"abelom": 3, "bealom": 2}, grammar=grammar)
    found = readings(model, tmp_path, "foma", ["abelom", "bealom"])
    assert found == {("abelom", "lom+V+X+Y"), ("bealom", "lom+V+Y+X")}


def test_hunspell_takes_a_sure_stems_forms_and_not_those_that_are_shut_out(model, tmp_path):
    model.export(tmp_path / "x.dic", "hunspell")
    unvoiced = [harmonized(stem, "I") for stem in sorted(VOICING)]
    wrong = ["nigeldi", "gellar", "nigelsa", "nigel", *unvoiced]
    right = [row[0] for row in ROWS] + ["niyok", "sugeldi", "nigelmis"]
    assert hunspell(tmp_path / "x.dic", "-l", right + wrong) == wrong


def test_hunspell_crosses_the_runs_of_prefixes_once_the_user_has_shown_some(write, tmp_path):
    runs = [f"{x}+ {y}+" for x in ("ni", "tu", "wa") for y in ("li", "ta", "me")]
    cuts = [f"{run} {root}" for root in stems(40) for run in runs]
    words = {re.sub(r"\+ ", "", cut): cut for cut in cuts}
    listed, unlisted = list(words)[::4], list(words)[1::4]
    given = write("".join(f"{word}\t{words[word]}\n" for word in listed[:30]))
    model = fstlearn.learn(dict.fromkeys(listed, 5), annotations=given)
    model.export(tmp_path / "x.dic", "hunspell")
    wrong = [stems(1)[0][1:], "lini" + stems(1)[0]]
    assert len(hunspell(tmp_path / "x.dic", "-l", unlisted)) < len(unlisted) / 4
    assert hunspell(tmp_path / "x.dic", "-l", wrong) == wrong
    model.export(tmp_path / "x.dic", "hunspell", min_confidence=1)
    assert hunspell(tmp_path / "x.dic", "-l", unlisted) == unlisted
