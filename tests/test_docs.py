"""The manual's examples, run in order in one folder, as a new user would run them."""

import doctest
import os
import re
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path

import pytest

import fstlearn
from tests.support import ROOT, SHARED, need, need_tools, needs_shared

README = ROOT / "README.md"
PAGES = [
    README,
    *(ROOT / link for link in re.findall(r"\((docs/\w+\.md)\)", README.read_text("utf-8"))),
]
PAGES = list(dict.fromkeys(PAGES))
TOOLS = {
    "archive.md": ["farextract", "hfst-txt2fst", "foma"],
    "spelling.md": ["hunspell", "foma", "hfst-lexc"],
}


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
        "glossing.md",
        "generation.md",
        "grammars.md",
        "lemmas.md",
        "rules.md",
        "library.md",
        "archive.md",
        "annotate.md",
        "spelling.md",
        "search.md",
    ],
)
def test_examples_print_what_they_show(name, folder, monkeypatch):
    need_tools(*TOOLS.get(name, []))
    need(name != "search.md" or find_spec("spacy"), "spaCy")
    page = ROOT / "docs" / name
    run_examples(page, folder)
    monkeypatch.chdir(folder)
    session = doctest.DocTestParser().get_doctest("".join(blocks(page, "pycon")), {}, name, None, 0)
    assert doctest.DocTestRunner().run(session).failed == 0


def test_the_full_english_list_is_answered_as_it_was_learned(folder):
    path = folder / "build" / "eng.far"
    analyzer, model = fstlearn.Analyzer(path), fstlearn.Model.load(path.with_suffix(".model"))
    words = list(model.lexicon.counts)
    assert len(words) > 300_000 and path.stat().st_size < 30e6
    assert analyzer.analyze_many(words) == list(map(model.analysis, words))
    expected = {
        "unfriending": "un+ friend +ing",
        "blogged": "blog +ed",
        "zorbs": "zorb +s",
        "glurpingly": "glurp +ing +ly",
        "teachers": "teach +er +s",
        "thing": "thing",
        "mother": "mother",
    }
    assert {word: str(analyzer.analyze(word)) for word in expected} == expected
    assert analyzer.spell("un+happy+ness") == "unhappiness"


@needs_shared
def test_the_full_english_list_keeps_its_score(folder):
    """The gold words are of another list, on which benchmarks.accuracy scores ten points more."""
    gold = SHARED / "data" / "gold" / "eng.labels.tsv"
    analyzer = fstlearn.Analyzer(folder / "build" / "eng.far")
    assert fstlearn.evaluate(analyzer, gold).scores["comma"].f >= 68


def test_every_page_is_listed_and_every_link_leads_somewhere():
    assert set(PAGES) == {README, *(ROOT / "docs").glob("*.md")}
    for page in PAGES:
        for link in re.findall(r"\]\(([\w/.]+)", page.read_text("utf-8")):
            assert (page.parent / link).exists(), f"{page.name}: {link}"
