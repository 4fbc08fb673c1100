"""Working out a file's layout from its first lines."""

import re

from fstlearn.corpus.layout import INTERLINEAR, TEXT_TIERS, Layout, is_comment
from fstlearn.corpus.markup import OTHER_MARKUP, TIMES
from fstlearn.corpus.records import is_hunspell, is_pronouncing, json_layout
from fstlearn.corpus.table import Table
from fstlearn.errors import FstlearnError

FORMATS = (
    "text, words, count-word, word-count, columns:WORD,COUNT, tagged, unimorph, conllu, "
    "interlinear, flextext, hunspell, pronouncing, jsonl:FIELD, lift, toolbox, usfm or srt"
)
_READERS = dict.fromkeys(("lift", "toolbox", "usfm", "srt"), "text")
_READERS |= dict.fromkeys(("hunspell", "pronouncing"), "words")
"""The formats that have readers of their own, and what those give."""
_DELIMITERS = ("\t", ";", ",", "|", " ")
_SAMPLE, _GLANCE = 2000, 4000
"""Lines that columns are judged by, and characters that markup is."""


def detect_layout(head: str, name: str, stated: str | None) -> Layout:
    sample = [line for _, line in _sample(head)]
    if (stated or "jsonl").partition(":")[0] == "jsonl":
        field = None if stated is None else stated.partition(":")[2]
        if layout := json_layout(sample, name, field):
            return layout
    known = stated or known_format(head, name)
    if known in ("text", "conllu", *INTERLINEAR):
        return Layout(known)
    if known in _READERS:
        return Layout(_READERS[known], reader=known)
    if stated is None and (layout := _marked_up(head[:_GLANCE])):
        return layout
    if any(len(line) > 5000 for line in sample) and stated is None:
        return Layout("text")
    tables = list(filter(Table.is_regular, sample_tables(head)))
    if stated is not None:
        return _stated_layout(stated, tables, name)
    return next(filter(None, (table.layout(name) for table in tables)), Layout("text"))


def _sample(head: str) -> list[tuple[int, str]]:
    """The first lines that hold anything, numbered from 0."""
    lines = head.split("\n")[:_SAMPLE]
    if len(lines) > 2 and len(head) > 1 << 17:
        lines.pop()  # It may have been cut short.
    return [(n, line) for n, line in enumerate(lines) if line.strip() and not is_comment(line)]


def sample_tables(head: str) -> list[Table]:
    """Those lines under each delimiter."""
    lines = _sample(head)
    return [Table(lines, delimiter) for delimiter in _DELIMITERS]


def known_format(head: str, name: str) -> str:
    """One that has signs of its own; or nothing."""
    lines = [line for _, line in _sample(head)]
    markers = [line.split()[0][1:].lower() for line in lines if line[0] == "\\"]
    tiered, is_xml = 3 * len(markers) > len(lines), head.lstrip().startswith("<")
    signs = {
        "flextext": is_xml and "<interlinear-text" in head,
        "lift": is_xml and "<lift" in head,
        "toolbox": "lx" in markers,
        "interlinear": tiered and any(marker in TEXT_TIERS for marker in markers),
        "usfm": "v" in markers or (markers[:1] == ["id"] and "\\v " in head),
        "srt": any(re.match(TIMES, line) for line in lines[:30]),
        "conllu": bool(lines) and all(re.match(r"[\d.-]+(\t.*){9}$", x) for x in lines[:9]),
        "hunspell": not is_xml and is_hunspell(name, lines),
        "pronouncing": not markers and is_pronouncing(lines),
    }
    return next((kind for kind, shown in signs.items() if shown), "")


def _marked_up(start: str) -> Layout | None:
    if re.match(r'\s*(?:\{\s*"[^"]*"\s*:|\[\s*(?:"[^"]*"\s*[,\]]|\[\s*"|\{\s*"))', start):
        counted = re.match(r'\s*\{(?:\s*"[^"]*"\s*:\s*[\d.e-]+\s*[,}]){2}', start)
        return Layout("counts" if counted else "text", reader="json")
    names = (name for name, (sign, _) in OTHER_MARKUP.items() if re.search(sign, start))
    return next((Layout("text", reader="markup", option=name) for name in names), None)


def _stated_layout(stated: str, tables: list[Table], name: str) -> Layout:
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
            found = table.inflection_columns() if kind == "unimorph" else None
            # The contents may move the tags, but the user has said that lemmas come first.
            return table.as_layout(kind, (*sorted(found[:2]), found[2]) if found else columns)
    return Layout(kind, " " if kind == "counts" else "\t", columns, max(columns) + 1)
