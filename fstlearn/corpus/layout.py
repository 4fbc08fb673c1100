"""What a file holds and in which columns, and how its lines are cut into cells."""

import csv
from collections.abc import Sequence
from contextlib import suppress
from typing import NamedTuple

INTERLINEAR = ("interlinear", "flextext")
TEXT_TIERS = ("t", "tx", "txt", "text")
_NAMES = {
    "text": "running text",
    "words": "one word a line",
    "counts": "words in column {} and counts in column {}",
    "tagged": "words in column {} and tags in column {}",
    "unimorph": "a table of lemmas, forms and tags in columns {}, {} and {}",
    "conllu": "CoNLL-U",
    "interlinear": "interlinear text",
    "flextext": "interlinear text from FLEx",
    "hunspell": "a Hunspell dictionary",
    "pronouncing": "a pronouncing dictionary",
    "lift": "a LIFT lexicon",
    "toolbox": "a Toolbox lexicon",
    "usfm": "USFM",
    "srt": "subtitles",
    "jsonl": "JSON Lines, the field {!r}",
    "json": "JSON",
    "markup": "running text in {}",
}

Row = tuple[int, Sequence[str]]
"""A line number, and the cells that the layout picks out."""


class Layout(NamedTuple):
    kind: str
    """text, words, counts, tagged, unimorph, table, conllu, interlinear or flextext."""
    delimiter: str = "\t"
    columns: tuple[int, ...] = (0,)
    """Where the word is, then its count or tag; or the lemma, the form and the tag. A `table` may
    lack the first or the last of those: in every row, if its place is -1, or in some."""
    width: int = 1
    preamble: int = 0
    """Lines of title and header."""
    reader: str = ""
    """The name of a format that has a reader of its own, which gives text or rows of that kind."""
    option: str = ""
    """What that reader must be told: a key of JSON, or the name of some other markup."""

    def __str__(self) -> str:
        if self.reader:
            return _NAMES[self.reader].format(self.option)
        columns = [column + 1 for column in self.columns]
        if self.kind == "table":
            named = zip(("lemmas", "forms", "tags"), columns, strict=True)
            return "a table of " + ", ".join(f"{what} in column {n}" for what, n in named if n)
        if self.kind in ("words", "text") and self.width > 1:
            return f"{self.kind} in column {columns[0]}"
        return _NAMES[self.kind].format(*columns)


def split_row(line: str, delimiter: str) -> list[str]:
    """Trimmed cells, without the empty ones at the end."""
    if delimiter == " ":
        cells = list(filter(None, line.replace("\t", " ").split(" ")))
    else:
        cells = line.split(delimiter)
    if '"' in line:
        # An unpaired quotation mark is part of a word.
        with suppress(csv.Error):
            cells = next(
                csv.reader([line], delimiter=delimiter, skipinitialspace=True, strict=True)
            )
    cells = [cell.strip() for cell in cells]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def is_comment(line: str) -> bool:
    """`#` opens a comment, except in a lone word such as #tag. Markdown fences count as one."""
    if line.startswith("```"):
        return True
    return line[:1] == "#" and (" " in line or "\t" in line or not line.strip("#")[:1].isalnum())
