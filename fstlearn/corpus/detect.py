"""Working out a file's layout from its first lines."""

import re
from collections import Counter
from collections.abc import Iterable
from itertools import pairwise

from fstlearn.corpus.layout import INTERLINEAR, TEXT_TIERS, Layout, is_comment, split_row
from fstlearn.corpus.numbers import is_number
from fstlearn.errors import FstlearnError

FORMATS = (
    "text, words, count-word, word-count, columns:WORD,COUNT, tagged, unimorph, conllu, "
    "interlinear or flextext"
)
_DELIMITERS = ("\t", ";", ",", "|", " ")
_SAMPLE = 2000
_PREAMBLE = 8
_WORD_HEADS = re.compile(r"(word.?(form)?s?|forms?|tokens?|types?|terms?|spelling)$", re.I)
_COUNT_HEADS = re.compile(r"count|freq|occurr|^n$|^tokens$|^total$", re.I)
_TAG_HEADS = re.compile(r"(tags?|u?pos|category|features|msd)$", re.I)
_NO_VALUE = re.compile(r"(nan|inf(inity)?|n/?a|null|#[a-z/0]+[!?]?)$", re.I)
_RANK_HEADS = re.compile(r"(rank|id|no\.?|nr\.?|index|row|#)$", re.I)


def detect_layout(head: str, name: str, stated: str | None) -> Layout:
    lines = head.split("\n")[:_SAMPLE]
    if len(lines) > 2 and len(head) > 1 << 17:
        lines.pop()  # It may have been cut short.
    numbered = [(n, line) for n, line in enumerate(lines) if line.strip() and not is_comment(line)]
    if stated in ("text", "conllu", *INTERLINEAR):
        return Layout(stated)
    if stated is None and (kind := _interlinear_kind(head, [line for _, line in numbered])):
        return Layout(kind)
    if (
        stated is None
        and numbered
        and all(re.match(r"[\d.-]+(\t.*){9}$", x) for _, x in numbered[:9])
    ):
        return Layout("conllu")
    if any(len(line) > 5000 for line in lines) and stated is None:
        return Layout("text")
    tables = [t for d in _DELIMITERS if (t := _Table(numbered, d)).is_regular()]
    if stated is not None:
        return _stated_layout(stated, tables, name)
    for table in tables:
        if layout := table.layout(name):
            return layout
    return Layout("text")


def _interlinear_kind(head: str, lines: list[str]) -> str | None:
    if head.lstrip().startswith("<") and "<interlinear-text" in head:
        return "flextext"
    markers = [line.split()[0][1:].lower() for line in lines if line[0] == "\\"]
    tiered = 3 * len(markers) > len(lines) and any(marker in TEXT_TIERS for marker in markers)
    return "interlinear" if tiered else None


def _stated_layout(stated: str, tables: list["_Table"], name: str) -> Layout:
    known = {
        "words": ("words", (0,)),
        "count-word": ("counts", (1, 0)),
        "word-count": ("counts", (0, 1)),
        "tagged": ("tagged", (0, 1)),
        "unimorph": ("unimorph", (0, 1, 2)),
    }
    if match := re.fullmatch(r"columns:([1-9]\d?)(?:,([1-9]\d?))?", stated):
        places = tuple(int(place) - 1 for place in match.groups() if place)
        known[stated] = ("counts" if match[2] else "words", places)
    if stated not in known:
        raise FstlearnError(f"{name}: --input-format is one of {FORMATS}, not {stated!r}")
    kind, columns = known[stated]
    for table in tables:
        if table.width > max(columns) and (
            kind != "words" or table.delimiter != " " or max(columns)
        ):
            return table.as_layout(kind, columns)
    return Layout(kind, " " if kind == "counts" else "\t", columns, max(columns) + 1)


class _Table:
    """The sample as it looks under one delimiter."""

    def __init__(self, lines: list[tuple[int, str]], delimiter: str) -> None:
        self.delimiter = delimiter
        rows = [(n, cells) for n, line in lines if (cells := split_row(line, delimiter))]
        widths = Counter(len(cells) for _, cells in rows[min(_PREAMBLE, len(rows) // 2) :])
        self.width = widths.most_common(1)[0][0] if widths else 0
        self.numbered = rows
        self.rows = [cells for _, cells in rows if len(cells) >= self.width]
        self.delimited = sum(delimiter in line for _, line in lines) * 2 > len(lines)
        body = self.rows[min(2, len(self.rows) // 3) :]
        self.columns = [[cells[i] for cells in body] for i in range(self.width)]
        self.numeric = [i for i, c in enumerate(self.columns) if _most(map(is_number, c), 0.6)]
        self.wordy = [
            i
            for i, column in enumerate(self.columns)
            if i not in self.numeric and _most((bool(c) and " " not in c for c in column), 0.7)
        ]

    def is_regular(self) -> bool:
        if not self.delimited and self.delimiter != " ":
            return False
        if self.delimiter == " " and self.width > 5:
            return False
        body = self.numbered[min(_PREAMBLE, len(self.numbered) // 2) :]
        # Extra cells are notes or digit groups in a table, but more words in a sentence.
        loose = self.delimiter == "\t" or bool(self.numeric)
        fits = (len(c) >= self.width if loose else len(c) == self.width for _, c in body)
        return self.width > 0 and _most(fits, 0.7)

    def layout(self, name: str) -> Layout | None:
        if self.numeric and self.wordy:
            return self._counted(name)
        if self.width == 1:
            return self.as_layout("words", (0,)) if self.wordy or self.numeric else None
        if self.delimiter == "\t" and self.width > 2 and self._has_forms():
            return self.as_layout("unimorph", (0, 1, 2))
        if self.delimiter == " " or not self.wordy:
            return None
        if len(self.wordy) == 1 and not any(self.columns[self.wordy[0] - 1]) and self.width == 2:
            return self.as_layout("words", (self.wordy[0],))
        if self.width > 2 and self._has_forms():
            return self.as_layout("unimorph", (0, 1, 2))
        if self._has_tags(1):
            return self.as_layout("tagged", (0, 1))
        if self.delimiter != "\t" and (len(self.wordy) < self.width or len(self.rows) < 3):
            return None
        raise self._ambiguous(
            name, "its columns hold neither counts nor tags", "columns:1 or tagged"
        )

    def as_layout(self, kind: str, columns: tuple[int, ...]) -> Layout:
        """Rows before the first that fits the columns are a title or a header."""

        def fits(cells: list[str]) -> bool:
            if len(cells) <= max(columns):
                return False
            if kind == "counts":
                # A missing count marks a bad row, which must not pass for a header.
                counted = is_number(cells[columns[1]]) or bool(_NO_VALUE.match(cells[columns[1]]))
                return counted and (self.delimiter != " " or self._tidy(cells))
            if kind == "words":
                return (
                    not self._heads(cells)
                    if self.width > 1
                    else len(cells[0].split()) * len(cells) < 3
                )
            return not _TAG_HEADS.match(cells[columns[-1]])

        first = next((n for n, cells in self.numbered[:_PREAMBLE] if fits(cells)), 0)
        delimiter = "\t" if self.width == 1 and self.delimiter == " " else self.delimiter
        return Layout(kind, delimiter, columns, self.width, first)

    def _tidy(self, cells: list[str]) -> bool:
        return sum(not is_number(cell) for cell in cells) <= self.width - len(self.numeric)

    def _heads(self, cells: list[str]) -> bool:
        return self.width > 1 and any(map(_WORD_HEADS.match, cells))

    def _has_forms(self) -> bool:
        """Lemmas, then forms that look like them, then tags."""
        alike = (len(set(a) & set(b)) * 2 > len(set(a)) for a, b, *_ in self.rows)
        return self._has_tags(2) and _most(alike, 0.5)

    def _has_tags(self, column: int) -> bool:
        cells = self.columns[column]
        if any(_TAG_HEADS.match(row[column]) for row in self.rows[:1]):
            return True
        capitals = _most((cell != cell.lower() and " " not in cell for cell in cells), 0.8)
        return capitals or len(set(cells)) * 5 < len(cells)

    def _counted(self, name: str) -> Layout | None:
        headers = [
            c for c in self.rows[:_PREAMBLE] if not any(is_number(c[i]) for i in self.numeric)
        ]
        header = headers[-1] if headers else [""] * self.width
        if self.delimiter == " " and len(self.wordy) > 1 and len(self.rows) < 5:
            return None  # A few short sentences, each with a number in it.
        varied = max(len(set(self.columns[i])) for i in self.wordy)
        words = [i for i in self.wordy if _WORD_HEADS.match(header[i])]
        word = (words or [i for i in self.wordy if 2 * len(set(self.columns[i])) > varied])[0]
        counts = [i for i in self.numeric if _COUNT_HEADS.search(header[i])]
        counts = counts or [i for i in self.numeric if not _is_rank(self.columns[i], header[i])]
        if not counts and not _RANK_HEADS.match(header[self.numeric[0]]):
            cause = f"column {self.numeric[0] + 1} could be ranks or counts"
            raise self._ambiguous(
                name, cause, f"columns:{word + 1} or columns:{word + 1},{self.numeric[0] + 1}"
            )
        if not counts:
            return self.as_layout("counts", (word, self.numeric[0]))._replace(
                kind="words", columns=(word,)
            )
        whole = [i for i in counts if all(cell.isdecimal() for cell in self.columns[i])]
        counts = whole or counts
        if len(counts) > 1 and not _COUNT_HEADS.search(header[counts[0]]):
            cause = f"columns {counts[0] + 1} and {counts[1] + 1} could both be counts"
            raise self._ambiguous(name, cause, f"columns:{word + 1},{counts[0] + 1}")
        return self.as_layout("counts", (word, counts[0]))

    def _ambiguous(self, name: str, cause: str, example: str) -> FstlearnError:
        line = self.numbered[0][0] + 1
        return FstlearnError(
            f"{name}:{line}: {cause}; choose with --input-format, such as {example}"
        )


def _is_rank(column: list[str], head: str) -> bool:
    if _RANK_HEADS.match(head):
        return True
    numbers = [int(cell) for cell in column if cell.isdecimal() and len(cell) < 9]
    return len(numbers) > 7 and all(b == a + 1 for a, b in pairwise(numbers))


def _most(tests: Iterable[bool], share: float) -> bool:
    results = list(tests)
    return sum(results) >= share * len(results) > 0
