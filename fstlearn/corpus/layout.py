"""What a file holds and in which columns, and how its lines are cut into cells."""

import csv
import re
from collections import deque
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import islice
from typing import NamedTuple

ABSENT = -1
"""This stands for the column of a role that the file lacks."""
READERS = {
    "conllu": ("corpus", "CoNLL-U"),
    "interlinear": ("interlinear", "interlinear text"),
    "flextext": ("interlinear", "interlinear text from FLEx"),
    "elan": ("interlinear", "interlinear text from ELAN"),
    "hunspell": ("words", "a Hunspell dictionary"),
    "hunspell:forms": ("table", "a Hunspell dictionary, with its flags expanded"),
    "pronouncing": ("words", "a pronouncing dictionary"),
    "apertium": ("table", "Apertium's analyses"),
    "lookup": ("table", "the output of hfst-lookup or flookup"),
    "wiktionary": ("table", "an extract of Wiktionary"),
    "lemma-map": ("table", "a JSON map of forms and lemmas"),
    "lift": ("text", "a LIFT lexicon"),
    "toolbox": ("text", "a Toolbox lexicon"),
    "usfm": ("text", "USFM"),
    "srt": ("text", "subtitles"),
}
"""The formats that have readers of their own: the kind of thing that each gives, and its name."""
_OTHERS = {"jsonl": "JSON Lines, the field {!r}", "json": "JSON", "markup": "running text in {}"}
LONGEST_CELL = 50
"""In lines."""
_BLANKS = re.compile("[\0- \x85\u2028\u2029]+")
"""Not the spaces that do not break, which some scripts have inside words."""
_PLURALS = {"segments": "segments", "gloss": "glosses"}


class Entry(NamedTuple):
    """What one row says of one word. What it leaves unsaid is empty."""

    form: str
    lemma: str = ""
    tag: str = ""
    count: str = ""  # type: ignore[assignment]
    segments: str = ""
    gloss: str = ""
    translation: str = ""

    def __str__(self) -> str:
        return ", ".join(f"{role} {text[:60]!r}" for role, text in self._asdict().items() if text)


Row = tuple[int, Entry]
"""With its line number."""


class Columns(NamedTuple):
    """Where each part of an Entry is, counting from 0."""

    form: int = ABSENT
    lemma: int = ABSENT
    tag: tuple[int, ...] = ()
    count: int = ABSENT  # type: ignore[assignment]
    segments: int = ABSENT
    gloss: int = ABSENT
    cells: tuple[tuple[int, str], ...] = ()
    """In place of `form`, in a wide table: the columns of forms, each with its heading."""
    translation: int = ABSENT

    def places(self) -> dict[str, tuple[int, ...]]:
        """By role, of those that it has."""
        found: dict[str, tuple[int, ...]]
        found = {role: (n,) for role, n in self._asdict().items() if isinstance(n, int) and n >= 0}
        found |= {"form": tuple(n for n, _ in self.cells)} if self.cells else {}
        found |= {"tag": self.tag}
        return {role: found[role] for role in ("lemma", *Entry._fields) if found.get(role)}

    def __str__(self) -> str:
        """As --columns takes them."""
        places = self.places().items()
        return ",".join(f"{role}={'+'.join(str(n + 1) for n in own)}" for role, own in places)


class Layout(NamedTuple):
    kind: str
    """text, words, counts, interlinear; table, or corpus if its rows are tokens or have counts; or
    answers, for words with their segments."""
    delimiter: str = "\t"
    columns: Columns = Columns(0)
    width: int = 1
    preamble: int = 0
    """Lines of title and header."""
    unused: tuple[str, ...] = ()
    """The other columns, by number and heading."""
    reader: str = ""
    """The name of a format that has a reader of its own."""
    option: str = ""
    """What that reader must be told: a key of JSON, the name of some other markup, or what
    should follow each word."""

    @classmethod
    def of(cls, reader: str) -> "Layout":
        return cls(READERS[reader][0], reader=reader)

    def __str__(self) -> str:
        if self.reader:
            return _OTHERS.get(self.reader, "").format(self.option) or READERS[self.reader][1]
        if self.width == 1 and self.kind in ("text", "words"):
            return "running text" if self.kind == "text" else "one word a line"
        is_table = self.kind == "table" or self.columns.lemma != ABSENT
        forms = "forms" if is_table else "text" if self.kind in ("text", "interlinear") else "words"
        *parts, last = (
            f"{(_PLURALS | {'form': forms}).get(role, role + 's')} in column{'s' * bool(own[1:])} "
            + "+".join(str(n + 1) for n in own)
            for role, own in self.columns.places().items()
        )
        return "a table of " * is_table + f"{', '.join(parts)} and " * bool(parts) + last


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
    cells = list(map(single_spaced, cells))
    while cells and not cells[-1]:
        cells.pop()
    return cells


def single_spaced(cell: str) -> str:
    """Trimmed, and with one space for each run of spaces, tabs and line breaks."""
    return (cell if cell.isalpha() else _BLANKS.sub(" ", cell)).strip()


def whole_rows(lines: Iterable[tuple[int, str]], delimiter: str) -> Iterator[tuple[int, str]]:
    """The numbered lines, with those that a quoted cell runs over joined into one."""
    numbered, ahead, before = iter(lines), deque[tuple[int, str]](), ""
    while row := ahead.popleft() if ahead else next(numbered, None):
        number, line = row
        if '"' in line and delimiter != " " and not is_comment(line):
            ahead.extend(islice(numbered, LONGEST_CELL - len(ahead)))
            for _ in range(_further_lines(before, line, ahead, delimiter)):
                line += " " + ahead.popleft()[1]
        before = line or before
        yield number, line


def _further_lines(before: str, line: str, ahead: Iterable[tuple[int, str]], delimiter: str) -> int:
    """How many more lines a row takes. A word list has quotation marks too, which pair up by
    chance; it is known by each of its lines being a full row as it stands."""
    lines = [line, *(text for _, text in ahead)]
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=True)
    try:
        width = len(next(reader))
    except csv.Error:
        return 0
    widths = {text.count(delimiter) + 1 for text in lines[: reader.line_num] if text.strip()}
    are_rows = widths in ({width}, {before.count(delimiter) + 1})
    return 0 if are_rows else reader.line_num - 1


def is_comment(line: str) -> bool:
    """`#` opens a comment, except in a lone word such as #tag. Markdown fences count as one."""
    if line.startswith("```"):
        return True
    return line[:1] == "#" and (" " in line or "\t" in line or not line.strip("#")[:1].isalnum())
