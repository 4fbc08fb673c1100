"""What each release printed for its own archives. The files of answers are never regenerated."""

import re
import shlex

import pytest

from tests.support import ROOT, output

FIXTURES = ROOT / "tests" / "fixtures"
ANSWERS = [
    answer
    for path in sorted(FIXTURES.glob("*.answers"))
    for answer in re.findall(r"^\$ fstlearn (.*)\n((?:[^$].*\n)*)", path.read_text("utf-8"), re.M)
]


@pytest.mark.parametrize(("command", "printed"), ANSWERS, ids=[c[:44] for c, _ in ANSWERS])
def test_a_released_archive_answers_as_it_did(command, printed):
    assert output(*shlex.split(command), cwd=FIXTURES) == printed != ""
