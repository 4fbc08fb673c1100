"""A file's first lines as a table: its header, and what its columns look like."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from itertools import pairwise

from fstlearn.corpus.layout import ABSENT, Columns, Layout, is_comment, split_row, whole_rows
from fstlearn.corpus.sniff import SAMPLE_LINES
from fstlearn.corpus.tables.headers import role
from fstlearn.corpus.tables.numbers import is_number

PREAMBLE = 8
"""The most lines of title and header."""
FEATURES = re.compile(r"\w[;|=]\w")
_DELIMITERS = ("\t", ";", ",", "|", " ")
_NO_VALUE = re.compile(r"(nan|inf(inity)?|n/?a|null|#[a-z/0]+[!?]?)$", re.I)
_FEWER = 0.95
"""A column with fewer than this share of another's distinct words holds that one's lemmas."""


def sample(head: str, delimiter: str = " ") -> list[tuple[int, str]]:
    """The first rows that hold anything, with the numbers of their lines, from 0."""
    lines = head.split("\n")[:SAMPLE_LINES]
    if len(lines) > 2 and len(head) > 1 << 17:
        lines.pop()  # It may have been cut short.
    rows = whole_rows(enumerate(lines), delimiter)
    return [(n, line) for n, line in rows if line.strip() and not is_comment(line)]


def sample_tables(head: str, renamed: Mapping[str, str]) -> list["Table"]:
    """Those lines under each delimiter, first those under which they have a header."""
    tables = [Table(sample(head, delimiter), delimiter, renamed) for delimiter in _DELIMITERS]
    return sorted(tables, key=lambda table: not table.start or table.delimiter == " ")


class Table:
    def __init__(
        self, lines: list[tuple[int, str]], delimiter: str, renamed: Mapping[str, str]
    ) -> None:
        """`renamed` has the usual headings for any that a dataset's metadata explains."""
        self.delimiter, self._renamed = delimiter, renamed
        rows = [(n, cells) for n, line in lines if (cells := split_row(line, delimiter))]
        later = rows[min(PREAMBLE, len(rows) // 2) :]
        widths = Counter(len(cells) for _, cells in later)
        self.width = widths.most_common(1)[0][0] if widths else 0
        widest = max(widths, default=0)
        if delimiter != " " and most((x.count(delimiter) + 1 >= widest for _, x in lines), 0.9):
            self.width = widest  # Rows may leave their last cells empty.
            rows = [
                (n, cells + [""] * (widest - len(cells)) * bool(cells[1:])) for n, cells in rows
            ]
        self.numbered = rows
        self.delimited = sum(delimiter in line for _, line in lines) * 2 > len(lines)
        headers = [(n, cells) for n, cells in rows[:PREAMBLE] if self._is_header(cells)]
        has_header = headers and (len(rows) > 1 or self.width > 2)
        self.start, self.header = (headers[0][0] + 1, headers[0][1]) if has_header else (0, [])
        self.headings = [renamed.get(cell, cell).lower() for cell in self.header]
        self.roles = [*map(role, self.headings), *[""] * (self.width - len(self.header))]
        self.rows = [cells for n, cells in rows if len(cells) >= self.width and n >= self.start]
        body = self.rows[0 if self.header else min(2, len(self.rows) // 3) :]
        self.columns = [[cells[i] for cells in body] for i in range(self.width)]
        self.numeric = [i for i, c in enumerate(self.columns) if most(map(is_number, c), 0.6)]
        self.texts = [i for i in range(self.width) if i not in self.numeric and any(self.filled(i))]
        self.wordy = [
            i for i in self.texts if most((bool(c) and " " not in c for c in self.columns[i]), 0.7)
        ]

    def filled(self, column: int) -> list[str]:
        return [row[column] for row in self.rows if row[column]]

    def _is_header(self, cells: list[str]) -> bool:
        """One known heading is not enough: `word`, `form` and `type` are words too."""
        if not 1 < self.width <= len(cells) or any(map(is_number, cells)):
            return False
        known = [found for cell in cells if (found := role(self._renamed.get(cell, cell)))]
        # A row of a table may be `base form N`, whose tag is in capitals when its words are not.
        tagged = len(cells) == 3 and cells[-1].isupper() and cells[0].islower()
        return (
            len(set(known)) > 1
            and not tagged
            and (self.delimiter != " " or len(known) == len(cells))
        )

    def is_regular(self) -> bool:
        if not self.delimited and self.delimiter != " ":
            return False
        if self.delimiter == " " and self.width > 5:
            return False
        if self.start and self.rows:
            return True  # Under a header, rows may leave their last cells empty.
        body = self.numbered[min(PREAMBLE, len(self.numbered) // 2) :]
        # Extra cells are notes or digit groups in a table, but more words in a sentence.
        loose = self.delimiter == "\t" or bool(self.numeric)
        fits = (len(c) >= self.width if loose else len(c) == self.width for _, c in body)
        return self.width > 0 and most(fits, 0.7)

    def is_taglike(self, column: int) -> bool:
        return most(map(is_tag, filter(None, self.columns[column])), 0.7)

    def has_tags(self, column: int) -> bool:
        cells = list(filter(None, self.columns[column]))
        if any(role(row[column]) == "tag" for row in self.rows[:1]) or self.is_taglike(column):
            return True
        capitals = most((cell != cell.lower() and " " not in cell for cell in cells), 0.8)
        return (capitals and column > 0) or len(set(cells)) * 5 < len(cells)

    def could_count(self, column: int) -> bool:
        """Codes are padded with zeros, often 0, or rows of bits; ids rise from row to row."""
        cells = [row[column] for row in self.rows]
        if self.roles[column] in ("count", "feature", "gloss", "other"):
            return self.roles[column] == "count" or self.headings[column] == "number"
        if most((cell[:1] == "0" and cell.isdecimal() for cell in cells), 0.2):
            return False
        if len({*map(len, cells)}) == 1 and all(re.fullmatch("[01]{3,}", cell) for cell in cells):
            return False
        numbers = [int(cell) for cell in cells if cell.isdecimal() and len(cell) < 12]
        enough = len(numbers) > (7 if len(self.numeric) == 1 and self.wordy else 2)
        return not (enough and all(a < b for a, b in pairwise(numbers)))

    def layout(self, kind: str, columns: Columns, start: int = 0) -> Layout:
        """Unless `start` says, rows before the first that fits are a title or a header."""
        rows = ((n, cells) for n, cells in self.numbered[:PREAMBLE])
        start = start or self.start or next((n for n, x in rows if self._fits(x, kind, columns)), 0)
        header = next((cells for n, cells in self.numbered if n == start - 1), [])
        used = {n for own in columns.places().values() for n in own}
        width = max(self.width, max(used) + 1)
        unused = tuple(
            f"column {n + 1}" + (f" ({header[n]})" if any(header[n : n + 1]) else "")
            for n in range(max(width, len(header) * (self.delimiter != " ")))
            if n not in used and any(any(x[n : n + 1]) for at, x in self.numbered if at >= start)
        )
        delimiter = "\t" if width == 1 and self.delimiter == " " else self.delimiter
        return Layout(kind, delimiter, columns, width, start, unused)

    def _fits(self, cells: list[str], kind: str, columns: Columns) -> bool:
        needed = max(columns.form, columns.count, columns.segments, kind == "table")
        if len(cells) <= needed:
            return False
        if columns.count != ABSENT:
            # A missing count marks a bad row, which must not pass for a header.
            counted = is_number(cells[columns.count]) or bool(_NO_VALUE.match(cells[columns.count]))
            words = sum(not is_number(cell) for cell in cells)
            return counted and (self.delimiter != " " or words <= self.width - len(self.numeric))
        if kind == "words" and self.width == 1:
            return len(cells[0].split()) * len(cells) < 3
        if any(not is_number(cells[i]) for i in self.numeric if i < len(cells)):
            return False
        is_heading = role(word := cells[columns.form]) == "form"
        if kind == "answers":
            return not is_heading or word[:4].lower() in cells[columns.segments].lower()
        if kind == "words":
            return not is_heading
        return not any(self._heads_tags(cells[n], n) for n in columns.tag if n < len(cells))

    def _heads_tags(self, cell: str, column: int) -> bool:
        """A heading in any language: the one plain word in a column of tags."""
        if role(cell) == "tag" or column >= self.width:
            return role(cell) == "tag"
        plain = [x for x in (cell, *self.filled(column)[1:]) if x.isalpha() and not is_tag(x)]
        return plain == [cell] and len(self.rows) > 2 and self.is_taglike(column)


def holds_lemmas(column: Sequence[str], other: Sequence[str]) -> bool:
    return len(set(column)) < _FEWER * len(set(other))


def are_alike(a: str, b: str) -> bool:
    """As a lemma and its form mostly are: half of the first's letters are in both, in order."""
    rest, shared = b.lower(), 0
    for letter in a.lower():
        if 0 <= (at := rest.find(letter)) < (4 if shared else len(rest)):
            rest, shared = rest[at + 1 :], shared + 1
    return 2 * shared >= len(a) > 0


def is_tag(cell: str) -> bool:
    return cell.isupper() or bool(FEATURES.search(cell))


def most(tests: Iterable[bool], share: float) -> bool:
    results = list(tests)
    return sum(results) >= share * len(results) > 0
