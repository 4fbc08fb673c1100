"""The rows of a file whose layout is known."""

from collections import Counter
from collections.abc import Iterator, Sequence
from operator import itemgetter

from fstlearn.corpus.layout import Layout, is_comment, split_row
from fstlearn.corpus.numbers import is_number
from fstlearn.corpus.source import Source
from fstlearn.errors import FstlearnError

Row = tuple[int, Sequence[str]]
"""A line number, and the cells that the layout picks out."""


def read_rows(source: Source, layout: Layout, skipped: Counter[str]) -> Iterator[Row]:
    """What is passed over is counted in `skipped`, by reason."""
    if layout.kind == "conllu":
        yield from _conllu_rows(source)
        return
    kind, delimiter, columns, width, preamble = layout
    needed, headers = max(columns), set()
    pick = itemgetter(*columns, 0)
    for number, line in enumerate(source.lines(), 1):
        cells = line.split(delimiter)
        # Most lines are just so many plain cells, and need none of the care below.
        plain = len(cells) == width and cells == line.split() and '"' not in line
        if plain and number > preamble and line[0] not in "#`" and line not in headers:
            yield number, pick(cells)[:-1]
            continue
        cells = split_row(line, delimiter)
        if not cells:
            skipped["blank"] += 1
        elif is_comment(line):
            skipped["comment"] += 1
        elif number <= preamble or line in headers:
            headers.add(line)
            skipped["title or header"] += 1
        elif kind == "counts" and len(cells) != width:
            if mended := _mend_counts(cells, layout):
                yield number, mended
            elif is_number(cells[0]) and len(cells) == 1:
                skipped["without a word"] += 1
            else:
                raise FstlearnError(f"{source.name}:{number}: expected {layout}")
        elif len(cells) <= needed:
            raise FstlearnError(
                f"{source.name}:{number}: expected {needed + 1} columns of {layout}"
            )
        elif all(picked := [cells[column] for column in columns]):
            yield number, picked
        elif picked[0]:
            raise FstlearnError(f"{source.name}:{number}: {picked[0]!r} has an empty column")
        else:
            skipped["without a word"] += 1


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


def _conllu_rows(source: Source) -> Iterator[Row]:
    """Lemma, form, and a tag of the part of speech with the features."""
    for number, line in enumerate(source.lines(), 1):
        if not line.strip() or line[0] == "#":
            continue
        cells = line.split("\t")
        if len(cells) < 10:
            raise FstlearnError(f"{source.name}:{number}: a CoNLL-U line has 10 columns")
        if cells[0].isdecimal() and cells[3] not in ("PUNCT", "SYM"):
            part = cells[4] if cells[3] == "_" else cells[3]
            yield number, [cells[2], cells[1], part if cells[5] == "_" else f"{part}|{cells[5]}"]


def read_pairs(source: Source, what: str) -> Iterator[Row]:
    """The rows of a file of words, each with at least one more column: `what`."""
    lines = [line for line in source.head().split("\n")[:200] if line.strip()]
    delimiter = next((d for d in "\t;," if 2 * sum(d in line for line in lines) > len(lines)), "\t")
    first = True
    for number, line in enumerate(source.lines(), 1):
        cells = split_row(line, delimiter)
        if not cells or is_comment(line):
            continue
        if len(cells) < 2 or not cells[0]:
            raise FstlearnError(f"{source.name}:{number}: expected a word, a tab and {what}")
        if not (first and cells[0].lower() == "word" and "word" not in cells[1].lower()):
            yield number, cells
        first = False
