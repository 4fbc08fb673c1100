"""Which column of a table holds what, by the headings and by the contents."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import pairwise

from fstlearn.corpus.headers import role
from fstlearn.corpus.layout import Layout, split_row
from fstlearn.corpus.numbers import is_number
from fstlearn.errors import FstlearnError, notice

_PREAMBLE = 8
_NO_VALUE = re.compile(r"(nan|inf(inity)?|n/?a|null|#[a-z/0]+[!?]?)$", re.I)
_FEATURES, _FEW_ROWS = re.compile(r"\w[;|=]\w"), 50
_FEWER = 0.95
"""A column with fewer than this share of another's distinct words holds that one's lemmas."""


class Table:
    """A file's first lines, as they look under one delimiter."""

    def __init__(self, lines: list[tuple[int, str]], delimiter: str) -> None:
        self.delimiter = delimiter
        rows = [(n, cells) for n, line in lines if (cells := split_row(line, delimiter))]
        widths = Counter(len(cells) for _, cells in rows[min(_PREAMBLE, len(rows) // 2) :])
        self.width = widths.most_common(1)[0][0] if widths else 0
        self.numbered = rows
        self.delimited = sum(delimiter in line for _, line in lines) * 2 > len(lines)
        headers = [(n, cells) for n, cells in rows[:_PREAMBLE] if self._is_header(cells)]
        self.start, header = (
            (headers[0][0] + 1, headers[0][1])
            if headers and (len(rows) > 1 or self.width > 2)
            else (0, [])
        )
        self.roles = [*map(role, header), *[""] * self.width][: max(self.width, len(header))]
        self._header = [cell.lower() for cell in header]
        self.rows = [cells for n, cells in rows if len(cells) >= self.width and n >= self.start]
        body = self.rows[0 if header else min(2, len(self.rows) // 3) :]
        self.columns = [[cells[i] for cells in body] for i in range(self.width)]
        self.numeric = [i for i, c in enumerate(self.columns) if _most(map(is_number, c), 0.6)]
        self.wordy = [
            i
            for i, column in enumerate(self.columns)
            if i not in self.numeric and _most((bool(c) and " " not in c for c in column), 0.7)
        ]

    def _is_header(self, cells: list[str]) -> bool:
        """One known heading is not enough: `word`, `form` and `type` are words too."""
        if not 1 < self.width <= len(cells) or any(map(is_number, cells)):
            return False
        known = [role(cell) for cell in cells if role(cell)]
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
        body = self.numbered[min(_PREAMBLE, len(self.numbered) // 2) :]
        # Extra cells are notes or digit groups in a table, but more words in a sentence.
        loose = self.delimiter == "\t" or bool(self.numeric)
        fits = (len(c) >= self.width if loose else len(c) == self.width for _, c in body)
        return self.width > 0 and _most(fits, 0.7)

    def layout(self, name: str) -> Layout | None:
        if self.width == 1:
            return self.as_layout("words", (0,)) if self.wordy or self.numeric else None
        if found := self._headed(name) or self._inflected():
            return found
        if self.numeric and self.wordy:
            return self._counted(name)
        if (
            self.delimiter == "\t"
            and self.numeric == [0]
            and self.width == 2
            and not self._could_count(0)
        ):
            return self.as_layout("counts", (1, 0))._replace(kind="text", columns=(1,))
        if self.delimiter == " " and self._is_taglike(1) and not self._is_taglike(0):
            return self.as_layout("tagged", (0, 1)) if len(self.rows) > 2 else None
        if self.delimiter == " " or not self.wordy:
            return None
        if len(self.wordy) == 1 and not any(self.columns[self.wordy[0] - 1]) and self.width == 2:
            return self.as_layout("words", (self.wordy[0],))
        for word, tag in ((0, 1), (1, 0)):
            if self._has_tags(tag) and not (self._is_taglike(word) and not self._is_taglike(tag)):
                return self.as_layout("tagged", (word, tag))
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
            if kind == "words" and self.width == 1:
                return len(cells[0].split()) * len(cells) < 3
            if any(not is_number(cells[i]) for i in self.numeric if i < len(cells)):
                return False
            if kind == "words":
                return role(cells[columns[0]]) != "word"
            return role(cells[columns[-1]]) != "tag" and not self._heads_tags(cells, columns[-1])

        rows = [(n, cells) for n, cells in self.numbered[:_PREAMBLE] if n >= self.start]
        first = self.start or next((n for n, cells in rows if fits(cells)), 0)
        delimiter = "\t" if self.width == 1 and self.delimiter == " " else self.delimiter
        return Layout(kind, delimiter, columns, self.width, first)

    def inflection_columns(self) -> tuple[int, ...] | None:
        """Lemma, form and tag: two columns that look alike, and one of tags."""
        texts = [i for i in range(self.width) if i not in self.numeric][:3]
        for tag in sorted(
            reversed(texts) if len(texts) == 3 else (), key=self._is_taglike, reverse=True
        ):
            a, b = (i for i in texts if i != tag)
            alike = (len(set(row[a]) & set(row[b])) * 2 > len(set(row[a])) for row in self.rows)
            # A few rows may all be irregular, and then tags of several features are the sign.
            few = len(self.rows) < _FEW_ROWS and all(
                _FEATURES.search(row[tag]) for row in self.rows
            )
            if (
                self._has_tags(tag)
                and (few or _most(alike, 0.5))
                and not _most(("@@" in x for x in self.columns[b]), 0.1)
            ):
                return (
                    (b, a, tag) if holds_lemmas(self.columns[b], self.columns[a]) else (a, b, tag)
                )
        return None

    def _inflected(self) -> Layout | None:
        spaced = self.delimiter == " " and not (
            self.width == 3 and any(map(self._is_taglike, (1, 2)))
        )
        columns = None if spaced else self.inflection_columns()
        return self.as_layout("unimorph", columns) if columns else None

    def _headed(self, name: str) -> Layout | None:
        """A column headed Form outranks any other of words, as in CLDF."""
        places = {kind: n for n, kind in reversed(list(enumerate(self.roles))) if n < self.width}
        if "form" in self._header[: self.width]:
            places["word"] = self._header.index("form")
        if {"lemma", "word", "tag"} <= places.keys():
            return self.as_layout("unimorph", (places["lemma"], places["word"], places["tag"]))
        if "language_id" in self._header and (at := self._header.index("language_id")) < self.width:
            languages = sorted(set(self.columns[at]))
            if len(languages) > 1:
                notice(
                    f"{name}: it mixes languages, such as {languages[0]} and {languages[1]}",
                    warning=True,
                )
        word = places.get("word", places.get("lemma"))
        if word is None:
            return self.as_layout("text", (places["text"],)) if "text" in places else None
        if any(self.roles[i] != "other" and self._could_count(i) for i in self.numeric):
            return None
        if {"lemma", "word"} <= places.keys():
            columns = places["lemma"], places["word"], -1
            return Layout("table", self.delimiter, columns, self.width, self.start)
        if "tag" in places:
            return self.as_layout("tagged", (word, places["tag"]))
        return self.as_layout("words", (word,))

    def _tidy(self, cells: list[str]) -> bool:
        return sum(not is_number(cell) for cell in cells) <= self.width - len(self.numeric)

    def _is_taglike(self, column: int) -> bool:
        return _most(map(is_tag, self.columns[column]), 0.7)

    def _heads_tags(self, cells: list[str], column: int) -> bool:
        """A heading in any language: the one plain word in a column of tags."""
        plain = [row for row in self.rows[1:] if row[column].isalpha() and not is_tag(row[column])]
        heading = cells[column].isalpha() and not is_tag(cells[column])
        return heading and not plain and len(self.rows) > 2 and self._is_taglike(column)

    def _has_tags(self, column: int) -> bool:
        cells = self.columns[column]
        if any(role(row[column]) == "tag" for row in self.rows[:1]) or self._is_taglike(column):
            return True
        capitals = _most((cell != cell.lower() and " " not in cell for cell in cells), 0.8)
        return (capitals and column > 0) or len(set(cells)) * 5 < len(cells)

    def _could_count(self, column: int) -> bool:
        """Codes are padded with zeros, often 0, or rows of bits; ids rise from row to row."""
        cells = [row[column] for row in self.rows]
        if self.roles[column] in ("count", "other"):
            return self.roles[column] == "count"
        if _most((cell[:1] == "0" and cell.isdecimal() for cell in cells), 0.2):
            return False
        if len({*map(len, cells)}) == 1 and all(re.fullmatch("[01]{3,}", cell) for cell in cells):
            return False
        numbers = [int(cell) for cell in cells if cell.isdecimal() and len(cell) < 12]
        enough = len(numbers) > (7 if len(self.numeric) == 1 and self.wordy else 2)
        return not (enough and all(a < b for a, b in pairwise(numbers)))

    def _counted(self, name: str) -> Layout | None:
        if self.delimiter == " " and len(self.wordy) > 1 and len(self.rows) < 5:
            return None  # A few short sentences, each with a number in it.
        varied = max(len(set(self.columns[i])) for i in self.wordy)
        words = [i for i in self.wordy if self.roles[i] == "word"]
        word = (words or [i for i in self.wordy if 2 * len(set(self.columns[i])) > varied])[0]
        named = [i for i in self.numeric if self.roles[i] == "count"]
        counts = named or [i for i in self.numeric if self._could_count(i)]
        if not counts:
            return self.as_layout("counts", (word, self.numeric[0]))._replace(
                kind="words", columns=(word,)
            )
        whole = [i for i in counts if all(cell.isdecimal() for cell in self.columns[i])]
        counts = whole or counts
        if len(counts) > 1 and not named:
            cause = f"columns {counts[0] + 1} and {counts[1] + 1} could both be counts"
            raise self._ambiguous(name, cause, f"columns:{word + 1},{counts[-1] + 1}")
        return self.as_layout("counts", (word, counts[0]))

    def _ambiguous(self, name: str, cause: str, example: str) -> FstlearnError:
        line = self.numbered[0][0] + 1
        return FstlearnError(
            f"{name}:{line}: {cause}; choose with --input-format, such as {example}"
        )


def holds_lemmas(column: Sequence[str], other: Sequence[str]) -> bool:
    return len(set(column)) < _FEWER * len(set(other))


def is_tag(cell: str) -> bool:
    return cell.isupper() or bool(_FEATURES.search(cell))


def _most(tests: Iterable[bool], share: float) -> bool:
    results = list(tests)
    return sum(results) >= share * len(results) > 0
