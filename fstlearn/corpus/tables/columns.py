"""The one reader of columns: from lines to entries, by the roles that a layout gives."""

import re
from collections.abc import Iterator
from operator import itemgetter

from fstlearn.corpus.layout import ABSENT, Entry, Layout, Row, is_comment, split_row, whole_rows
from fstlearn.corpus.ledger import Ledger
from fstlearn.corpus.notation import is_form, joined_tag
from fstlearn.corpus.source import Source
from fstlearn.corpus.tables.numbers import is_number
from fstlearn.corpus.tables.table import FEATURES

_RIVALS = re.compile(r"\s*[/,;|]\s*|\s+(?:~|or)\s+")
"""What parts the forms in one cell of a wide table."""

_NO_READING = "expected a form with its lemma, its tag or both"

Cells = Iterator[tuple[int, list[str]]]


def column_rows(source: Source, layout: Layout, ledger: Ledger) -> Iterator[Row]:
    lines = _cells(source, layout, ledger)
    return (_wide_rows if layout.columns.cells else _long_rows)(lines, layout, ledger)


def _cells(source: Source, layout: Layout, ledger: Ledger) -> Cells:
    """Of each line that is a row."""
    delimiter, width, preamble, headers = layout.delimiter, layout.width, layout.preamble, set()
    for number, line in whole_rows(enumerate(source.lines(), 1), delimiter if width > 1 else " "):
        cells = line.split(delimiter)
        # Most lines are just so many plain cells, and need none of the care below.
        plain = len(cells) == width and cells == line.split() and '"' not in line
        if plain and number > preamble and line[0] not in "#`" and line not in headers:
            yield number, cells
            continue
        if not (cells := split_row(line, delimiter)):
            ledger.lines["blank"] += 1
        elif is_comment(line) or (width > 1 and re.fullmatch(r"</?[a-z][^\t]*>", line)):
            ledger.lines["comment"] += 1
        elif number <= preamble or line in headers:
            headers.add(line)
            ledger.lines["title or header"] += 1
        elif layout.kind == "answers" and delimiter == " ":
            yield number, line.strip().split(" ", 1)
        else:
            yield number, cells


def _long_rows(lines: Cells, layout: Layout, ledger: Ledger) -> Iterator[Row]:
    kind = layout.kind
    width = layout.width
    (form, lemma, tags, count, segments, gloss, _, translation) = layout.columns
    pick, make = itemgetter(form, lemma, ABSENT, count, segments, gloss, translation), Entry._make
    has_readings = kind in ("table", "corpus")
    for number, cells in lines:
        size = len(cells)
        if size != width and count != ABSENT and not (cells := _mended(cells, layout)):
            ledger.lines["without a word"] += 1
            continue
        # The last cell, which ABSENT picks, is empty.
        cells += [""] * (max(width - len(cells), 0) + 1)
        entry = make(pick(cells))
        if tags:
            entry = entry._replace(tag=joined_tag([cells[n] for n in tags]))
        if count != ABSENT and not entry.count and not has_readings:
            ledger.fault(number, f"expected {layout}")
        elif kind == "answers" and not (entry.segments and (entry.form or form == ABSENT)):
            ledger.fault(number, f"expected a word, {layout.option or 'and then its segments'}")
        elif has_readings and (size == 1 or (size < width and FEATURES.search(entry.form))):
            cause = f"expected {width} columns, of {layout}" if size > 1 else _NO_READING
            ledger.fault(number, cause)
        elif entry.form or kind == "answers":
            yield number, entry
        else:
            ledger.lines["without a word"] += 1


def _wide_rows(lines: Cells, layout: Layout, ledger: Ledger) -> Iterator[Row]:
    """A row with no lemma goes on with that of the row before."""
    columns, lemma = layout.columns, ""
    cited: dict[str, tuple[int, str, list[str]]] = {}
    for number, cells in lines:
        cells += [""] * (layout.width - len(cells))
        lemma, features = cells[columns.lemma] or lemma, [cells[n] for n in columns.tag]
        for place, heading in columns.cells:
            if place == columns.lemma:
                # The citation form has only the features that all its lexeme's rows have.
                _, _, shared = cited.setdefault(lemma, (number, heading, features.copy()))
                shared[:] = [x for x in shared if x in features]
                continue
            forms = list(filter(is_form, _RIVALS.split(cells[place])))
            ledger.words["empty cells"] += not forms or cells[place] == "N/A"
            for form in forms if cells[place] != "N/A" else ():
                yield number, Entry(form, lemma, joined_tag([*features, heading]))
    for lemma, (number, heading, shared) in cited.items():
        yield number, Entry(lemma, lemma, joined_tag([*shared, heading]))


def _mended(cells: list[str], layout: Layout) -> list[str]:
    """A row that the delimiter has cut in a number or a phrase. Nothing, for a lone count."""
    count, extra = layout.columns.count, len(cells) - layout.width
    if extra < 0:
        return [] if len(cells) == 1 and is_number(cells[0]) else cells
    groups = cells[count + 1 : count + 1 + extra]
    if groups and layout.delimiter in ", " and all(len(g) == 3 and g.isdecimal() for g in groups):
        return [*cells[:count], "".join([cells[count], *groups]), *cells[count + 1 + extra :]]
    if layout.delimiter == " " and layout.width == 2:
        return [" ".join(cells[:-1]), cells[-1]] if count else [cells[0], " ".join(cells[1:])]
    return cells
