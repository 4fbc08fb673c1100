"""The commands that say why an answer was given, and what has changed."""

import os
from contextlib import suppress
from itertools import groupby, islice
from typing import Annotated

from typer import Argument, Option

import fstlearn
from fstlearn.cli.lookup import Archive
from fstlearn.cli.terminal import as_typed, print_lines
from fstlearn.errors import FstlearnError, notice
from fstlearn.report.changes import summary


def explain(archive: Archive, words: Annotated[list[str], Argument(help="Listed or not.")]) -> None:
    """Say where a word's answer came from, what its rivals were, and how to change it.

    It says more if X.model is beside the archive.

    Example: fstlearn explain eng.far cities
    """
    analyzer, beside = fstlearn.Analyzer(archive), archive.rpartition(".far")[0] + ".model"
    model = fstlearn.Model.load(beside) if os.path.isfile(beside) else None
    for word in filter(str.strip, map(as_typed, words)):
        print_lines("\t".join((word, *line)) for line in analyzer.explain(word, model))


def diff(
    old: Annotated[str, Argument(metavar="A.model", help="The earlier model.")],
    new: Annotated[str, Argument(metavar="B.model", help="The later one.")],
    top: Annotated[int | None, Option(min=1, help="Words of each kind of change.")] = None,
) -> None:
    """Print what changed: the kind of change, the word, its count, and its old and new answers.

    Example: fstlearn diff before.model after.model --top 10
    """
    found = fstlearn.Model.load(old).diff(fstlearn.Model.load(new))
    notice(summary(found))
    for _, group in groupby(found, lambda change: change.kind):
        print_lines("\t".join(map(str, change)) for change in islice(group, top))


def changes_from(path: str, model: fstlearn.Model) -> str:
    """A line on how the model differs from the one that it will replace, if there is one."""
    with suppress(FstlearnError):
        if os.path.isfile(path):
            return f"against the earlier {path}: {summary(fstlearn.Model.load(path).diff(model))}"
    return ""
