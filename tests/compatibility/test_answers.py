"""What each release printed for its own archives. The files of answers are never regenerated."""

import re
import shlex
from xml.etree import ElementTree

import pytest

import fstlearn
from tests.support import ROOT, output

FIXTURES = ROOT / "tests" / "fixtures"
ANSWER = re.compile(r"^\$ fstlearn (.*)\n((?:(?!\$ ).*\n)*)", re.M)
ANSWERS = [
    answer
    for path in sorted(FIXTURES.glob("*.answers"))
    for answer in ANSWER.findall(path.read_text("utf-8"))
]


@pytest.mark.parametrize(("command", "printed"), ANSWERS, ids=[c[:44] for c, _ in ANSWERS])
def test_a_released_archive_answers_as_it_did(command, printed):
    assert output(*shlex.split(command), cwd=FIXTURES) == printed != ""


def test_a_released_archive_gives_flex_the_same_morphemes_and_statuses():
    text = (FIXTURES / "v3-swahili.txt").read_text("utf-8")
    xml = fstlearn.Analyzer(FIXTURES / "v3-texts.far").annotate(text, "flextext")
    found = [
        (x.get("analysisStatus"), [item.text for item in x.findall("morph/item[@type='gls']")])
        for x in ElementTree.fromstring(xml).iter("morphemes")
    ]
    assert found[-3:] == [
        ("guess", ["1SG", "FUT", "read", "FV"]),
        ("guess", ["7", "chair"]),
        ("humanApproved", ["7", "seat"]),
    ]


@pytest.mark.parametrize("name", ["v3-list", "v3-table", "v3-texts"])
def test_a_released_model_opens_whole(name, tmp_path):
    fstlearn.Model.load(FIXTURES / f"{name}.model").save(tmp_path / "x.model")
    before, after = (
        path.read_text("utf-8").splitlines()
        for path in (FIXTURES / f"{name}.model", tmp_path / "x.model")
    )
    assert set(before[1:]) <= set(after)
