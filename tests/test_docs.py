"""The manual's examples, run in order in one folder, as a new user would run them."""

import doctest
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

from tests.support import ROOT, need_tools

README = ROOT / "README.md"
PAGES = [
    README,
    *(ROOT / link for link in re.findall(r"\((docs/\w+\.md)\)", README.read_text("utf-8"))),
]
PAGES = list(dict.fromkeys(PAGES))
TOOLS = {"archive.md": ["farextract", "hfst-txt2fst", "foma"], "spelling.md": ["hunspell", "foma"]}


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text("utf-8"), re.M | re.S)


def run_examples(page, folder):
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    for block in blocks(page, "console"):
        for command, more, shown in re.findall(
            r"^\$ (.*\n)((?:> .*\n)*)((?:[^$].*\n)*)", block, re.M
        ):
            script = command + re.sub("(?m)^> ", "", more)
            done = subprocess.run(
                ["bash", "-c", script],
                cwd=folder,
                env=os.environ | {"PATH": path},
                capture_output=True,
                encoding="utf-8",
            )
            assert (done.returncode, done.stdout) == (0, shown), script + done.stderr


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """As the README's and the commands page's examples leave it; the other pages build on that."""
    folder = tmp_path_factory.mktemp("manual")
    (folder / "build").mkdir()
    (folder / "docs").symlink_to(ROOT / "docs")
    for page in (README, ROOT / "docs" / "commands.md"):
        run_examples(page, folder)
    return folder


@pytest.mark.parametrize(
    "name",
    [
        "fieldwork.md",
        "generation.md",
        "lemmas.md",
        "rules.md",
        "library.md",
        "archive.md",
        "annotate.md",
        "spelling.md",
    ],
)
def test_examples_print_what_they_show(name, folder, monkeypatch):
    need_tools(*TOOLS.get(name, []))
    page = ROOT / "docs" / name
    run_examples(page, folder)
    monkeypatch.chdir(folder)
    session = doctest.DocTestParser().get_doctest("".join(blocks(page, "pycon")), {}, name, None, 0)
    assert doctest.DocTestRunner().run(session).failed == 0


def test_every_page_is_listed_and_every_link_leads_somewhere():
    assert set(PAGES) == {README, *(ROOT / "docs").glob("*.md")}
    for page in PAGES:
        for link in re.findall(r"\]\(([\w/.]+)", page.read_text("utf-8")):
            assert (page.parent / link).exists(), f"{page.name}: {link}"
