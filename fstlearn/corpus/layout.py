"""What a file holds and in which columns, and how its lines are cut into cells."""

import csv
from contextlib import suppress
from typing import NamedTuple

INTERLINEAR = ("interlinear", "flextext")
TEXT_TIERS = ("t", "tx", "txt", "text")


class Layout(NamedTuple):
    kind: str
    """text, words, counts, tagged, unimorph, conllu, interlinear or flextext."""
    delimiter: str = "\t"
    columns: tuple[int, ...] = (0,)
    """Where the word is, then its count or tag; or the lemma, the form and the tag."""
    width: int = 1
    preamble: int = 0
    """Lines of title and header."""

    def __str__(self) -> str:
        if self.kind == "counts":
            return "words in column {} and counts in column {}".format(
                *(c + 1 for c in self.columns)
            )
        return {
            "text": "running text",
            "words": "one word a line",
            "tagged": "words with tags",
            "unimorph": "a UniMorph table",
            "conllu": "CoNLL-U",
            "interlinear": "interlinear text",
            "flextext": "interlinear text from FLEx",
        }[self.kind]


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
