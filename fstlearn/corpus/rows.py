"""The rows, or the running text, of a file whose layout is known."""

from collections.abc import Iterator
from itertools import islice
from operator import itemgetter

from fstlearn.corpus import markup, records
from fstlearn.corpus.conllu import conllu_rows
from fstlearn.corpus.layout import Layout, Row, is_comment, split_row
from fstlearn.corpus.ledger import Ledger
from fstlearn.corpus.numbers import is_number
from fstlearn.corpus.source import Source
from fstlearn.model.tags import NO_TAG

_LONGEST_CELL = 50
"""In lines."""
_ROWS = {
    "conllu": conllu_rows,
    "hunspell": records.hunspell_rows,
    "pronouncing": records.pronouncing_rows,
    "jsonl": records.jsonl_rows,
    "json": records.json_rows,
}
_TEXTS = {
    "lift": markup.lift_text,
    "toolbox": markup.toolbox_text,
    "usfm": markup.usfm_text,
    "srt": markup.subtitle_text,
    "markup": markup.other_text,
}


def read_text(source: Source, layout: Layout, ledger: Ledger) -> Iterator[str]:
    if layout.reader in _TEXTS:
        return _TEXTS[layout.reader](source, layout, ledger)
    if layout.reader or layout.width > 1:
        return (cells[0] + "\n" for _, cells in read_rows(source, layout, ledger))
    return source.chunks()


def read_rows(source: Source, layout: Layout, ledger: Ledger) -> Iterator[Row]:
    return _ROWS.get(layout.reader or layout.kind, _table_rows)(source, layout, ledger)


def _table_rows(source: Source, layout: Layout, ledger: Ledger) -> Iterator[Row]:
    kind, delimiter, columns, width, preamble, *_ = layout
    needed, headers, skipped = max(columns), set(), ledger.lines
    pick = itemgetter(*columns, 0)
    lines = enumerate(source.lines(), 1)
    for number, line in lines:
        cells = line.split(delimiter)
        # Most lines are just so many plain cells, and need none of the care below.
        plain = len(cells) == width and cells == line.split() and '"' not in line
        if (
            plain
            and kind != "table"
            and number > preamble
            and line[0] not in "#`"
            and line not in headers
        ):
            yield number, pick(cells)[:-1]
            continue
        if delimiter in ",;" and width > 2 and _is_open(line, delimiter):
            for _, rest in islice(lines, _LONGEST_CELL):
                if (line := f"{line} {rest}").count('"') % 2 == 0:
                    break
        cells = split_row(line, delimiter)
        if not cells:
            skipped["blank"] += 1
        elif is_comment(line):
            skipped["comment"] += 1
        elif number <= preamble or line in headers:
            headers.add(line)
            skipped["title or header"] += 1
        elif kind == "table":
            lemma, form, tag = (cells[n] if 0 <= n < len(cells) else "" for n in columns)
            if form and (lemma or tag):
                yield number, [lemma or NO_TAG, form, tag or NO_TAG]
            else:
                ledger.fault(number, "expected a form with its lemma, its tag or both")
        elif kind == "counts" and len(cells) != width:
            if mended := _mend_counts(cells, layout):
                yield number, mended
            elif is_number(cells[0]) and len(cells) == 1:
                skipped["without a word"] += 1
            else:
                ledger.fault(number, f"expected {layout}")
        elif len(cells) <= needed and kind in ("words", "text"):
            skipped["without a word"] += 1
        elif len(cells) <= needed:
            ledger.fault(number, f"expected {needed + 1} columns, of {layout}")
        elif all(picked := [cells[column] for column in columns]):
            yield number, picked
        elif picked[0]:
            ledger.fault(number, f"{picked[0]!r} has an empty column")
        else:
            skipped["without a word"] += 1


def _is_open(line: str, delimiter: str) -> bool:
    """Whether it ends inside a quoted cell, which goes on in the next line."""
    _, quote, rest = line.rpartition(f'{delimiter}"')
    return bool(quote) and line.count('"') % 2 == 1 and rest[:1] not in ("", delimiter)


def _mend_counts(cells: list[str], layout: Layout) -> list[str] | None:
    """Word and count from a row that the delimiter has cut inside a number or a phrase."""
    word, count = layout.columns
    if len(cells) <= max(word, count):
        return None
    extra = len(cells) - layout.width
    groups = cells[count + 1 : count + 1 + extra]
    if groups and layout.delimiter in ", " and all(len(g) == 3 and g.isdecimal() for g in groups):
        return [cells[word + extra * (word > count)], "".join([cells[count], *groups])]
    if layout.delimiter == " " and layout.width == 2:
        return [" ".join(cells[1:]), cells[0]] if word else [" ".join(cells[:-1]), cells[-1]]
    return [cells[word], cells[count]]
