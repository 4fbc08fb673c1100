"""What 0.1.0 printed for its own archive. The file of answers is never regenerated."""

import re
import shlex

import pytest

from tests.support import ROOT, output

FIXTURES = ROOT / "tests" / "fixtures"
ANSWERS = re.findall(
    r"^\$ fstlearn (.*)\n((?:[^$].*\n)*)", (FIXTURES / "v1.answers").read_text("utf-8"), re.M
)


@pytest.mark.parametrize(("command", "printed"), ANSWERS, ids=[c[:44] for c, _ in ANSWERS])
def test_an_archive_of_format_1_answers_as_it_did(command, printed):
    assert output(*shlex.split(command), cwd=FIXTURES) == printed != ""
