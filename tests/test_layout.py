"""Imports point one way, and shared work is done once."""

import ast

import pytest

import fstlearn
from fstlearn.lexemes.families import Families
from fstlearn.model import model
from fstlearn.rules import ruleset
from fstlearn.rules.ruleset import RuleSet
from fstlearn.wholeword.generator import Generator
from fstlearn.wholeword.guesser import Guesser
from tests.support import ROOT

ANYWHERE = {"errors", "files", "processes", "progress", "version", "model"} | {
    "alignment",
    "arrays",
    "bindings",
    "compression",
    "fingerprints",
}
MAY_IMPORT = {
    "model": set(),
    "corpus": set(),
    "rules": set(),
    "runtime": {"corpus"},
    "context": {"corpus", "runtime"},
    "automata": {"runtime"},
    "fitting": set(),
    "morphotactics": {"automata", "fitting", "rules", "runtime"},
    "grammar": {"automata", "rules", "runtime"},
    "wholeword": {"fitting", "morphotactics"},
    "lexemes": {"fitting", "wholeword"},
    "learn": {"automata", "fitting", "grammar", "lexemes", "morphotactics", "rules", "wholeword"},
    "draft": {"grammar", "wholeword"},
    "export": {
        "automata",
        "compile",
        "context",
        "grammar",
        "morphotactics",
        "runtime",
        "wholeword",
    },
    "compile": {"automata", "grammar", "morphotactics", "rules", "runtime", "wholeword"},
    "evaluate": {"analyzer", "context", "corpus", "runtime"},
    "report": {
        "automata",
        "draft",
        "grammar",
        "lexemes",
        "morphotactics",
        "rules",
        "runtime",
        "wholeword",
    },
    "cli": {"analyzer", "corpus", "export", "report", "runtime"},
}


def imported(path):
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.ImportFrom):
            assert node.level == 0, f"{path} has a relative import"
            yield from (f"{node.module}.{alias.name}" for alias in node.names)
        elif isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)


def test_every_package_has_its_place():
    assert {p.parent.name for p in ROOT.glob("fstlearn/*/__init__.py")} == MAY_IMPORT.keys()


@pytest.mark.parametrize("package", MAY_IMPORT)
def test_imports_point_towards_the_model(package):
    for path in (ROOT / "fstlearn" / package).rglob("*.py"):
        used = {name.split(".")[1] for name in imported(path) if name.startswith("fstlearn.")}
        assert used <= MAY_IMPORT[package] | ANYWHERE | {package}, path


def test_derivations_and_rules_are_worked_out_once(toy_counts, write, tmp_path, monkeypatch):
    calls = []
    monkeypatch.setattr(ruleset, "_COMPILING", None)  # In this process, where calls are counted.
    for owner, name in ((model, "derivations"), (RuleSet, "cascade"), (ruleset, "compile_rule")):

        def counted(*arguments, name=name, real=getattr(owner, name)):  # noqa: B008
            calls.append(name)
            return real(*arguments)

        monkeypatch.setattr(owner, name, counted)
    fstlearn.learn(toy_counts, rules=write("only-here: q -> k")).export(tmp_path / "x.far")
    assert sorted(calls) == ["cascade", "compile_rule", "derivations"]


def test_each_stage_runs_once(toy_counts, write, tmp_path, monkeypatch):
    """Learning has a generator for its draft of the strategies, and a guesser for each pass."""
    calls = []
    for owner in (Families, Generator, Guesser):

        def counted(self, *arguments, real=owner.__init__):
            calls.append(type(self).__name__)
            real(self, *arguments)

        monkeypatch.setattr(owner, "__init__", counted)
    learned = fstlearn.learn(toy_counts, table=write("walk\twalked\tV;PST\n"))
    learned.export(tmp_path / "x.far")
    assert calls == ["Generator", "Families", "Guesser", "Guesser", "Generator", "Guesser"]
