"""The public names of each release with their arguments, and its commands' flags and choices."""

import dataclasses
import inspect
import re

import pytest
import typer
from typer.testing import CliRunner

import fstlearn
from fstlearn import cluster
from fstlearn.cli.app import app
from tests.support import ROOT


def arguments(value):
    is_ours = getattr(value, "__module__", "").startswith("fstlearn") and callable(value)
    if not is_ours or (inspect.isclass(value) and issubclass(value, str | Exception)):
        return []
    found = inspect.signature(value).parameters.values()
    return ["*" * (p.kind is p.KEYWORD_ONLY) + p.name for p in found]


def commands(name, command):
    """The choices are read from the help, since Typer keeps them in no fixed place."""
    shown = "".join(CliRunner().invoke(app, [*name.split()[1:], "--help"]).output.split())
    flags = [flag for p in command.params for flag in (*p.opts, *p.secondary_opts)]
    choices = "|".join(re.findall(r"[\[<](\w+(?:\|\w+)+)", shown)).split("|")
    yield name, [f"*{word}" for word in (*(f for f in flags if f[0] == "-"), *choices) if word]
    for word, inner in getattr(command, "commands", {}).items():
        yield from commands(f"{name} {word}", inner)


def public_names():
    """Each with its arguments. One that is starred has no fixed place."""
    found = dict(commands("fstlearn", typer.main.get_command(app)))
    for function in (cluster.count_files, cluster.rewrite_files):
        found[f"cluster.{function.__name__}"] = arguments(function)
    for name in fstlearn.__all__:
        value = getattr(fstlearn, name)
        found[name] = [] if value is fstlearn.Analysis else arguments(value)
        for owner in value.__mro__ if inspect.isclass(value) else ():
            is_settings = dataclasses.is_dataclass(owner) and name.endswith("Settings")
            if owner.__module__.startswith("fstlearn") and not is_settings:
                for member in (m for m in vars(owner) if m[0] != "_"):
                    found[f"{name}.{member}"] = arguments(getattr(value, member))
    return found


@pytest.mark.parametrize("release", ["v2", "v3"])
def test_every_name_keeps_its_arguments_and_every_command_its_flags(release):
    today = public_names()
    for line in (ROOT / "tests" / "fixtures" / f"{release}.names").read_text("utf-8").splitlines():
        name, _, text = line.partition("\t")
        placed = [argument for argument in text.split() if argument[0] != "*"]
        assert today[name][: len(placed)] == placed, name
        assert set(text.split()) <= set(today[name]), name
