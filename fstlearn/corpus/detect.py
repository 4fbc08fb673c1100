"""Working out a file's layout from its first lines."""

import re

from fstlearn.corpus.dictionaries import analyzers
from fstlearn.corpus.dictionaries.hunspell import is_hunspell
from fstlearn.corpus.dictionaries.records import is_pronouncing, json_layout
from fstlearn.corpus.layout import READERS, Columns, Layout
from fstlearn.corpus.sniff import extension, structured_format
from fstlearn.corpus.tables import cldf
from fstlearn.corpus.tables.headers import role
from fstlearn.corpus.tables.roles import inflection_columns, input_layout, table_layout
from fstlearn.corpus.tables.stated import stated_layout
from fstlearn.corpus.tables.table import Table, most, sample, sample_tables
from fstlearn.corpus.texts.markup import OTHER_MARKUP
from fstlearn.errors import FstlearnError

_COLUMNS = {
    "words": ("words", Columns(0)),
    "count-word": ("counts", Columns(1, count=0)),
    "word-count": ("counts", Columns(0, count=1)),
    "tagged": ("corpus", Columns(0, tag=(1,))),
    "unimorph": ("table", Columns(1, 0, (2,))),
}
FORMATS = ", ".join(["text", *_COLUMNS, "columns:WORD,COUNT", "jsonl:FIELD", *READERS])
_GLANCE = 4000
"""Characters that markup is judged by."""
_LONGEST_ROW = 5000
"""In characters. A longer line is running text."""
_COUNTED = re.compile(r"\S+[ ,]\d+|\s*\d+[ ,]\S+")


def detect_layout(head: str, name: str, stated: str | None, columns: str | None = None) -> Layout:
    """`stated` and `columns` are as --input-format and --columns take them."""
    if columns is not None:
        return stated_layout(sample_tables(head, {}), columns, name)
    known, lines = stated or known_format(head, name), [line for _, line in sample(head)]
    if known in READERS:
        return Layout.of(known)
    if (stated or "jsonl").partition(":")[0] == "jsonl":
        field = None if stated is None else stated.partition(":")[2]
        if layout := json_layout(lines, name, field):
            return layout
    # A tagger's output has a token a line, and tags of XML on lines of their own.
    is_vertical = most(("\t" in x and "</" not in x for x in lines), 0.6)
    # A word in a list may look like markup, as <unk> does.
    is_tabular = is_vertical or most((bool(_COUNTED.fullmatch(x)) for x in lines), 0.9)
    is_named = extension(name) in (".csv", ".tsv") and not re.match(r'\s*(<[?!]|\{\s*")', head)
    if not (stated or is_tabular or is_named) and (layout := _marked_up(head[:_GLANCE])):
        return layout
    is_prose = not (is_tabular or is_named) and any(len(line) > _LONGEST_ROW for line in lines)
    if known == "text" or (stated is None and is_prose):
        return Layout("text")
    head = re.sub(r"(?m)^</?[a-z][^\t\n]*>$", "", head) if is_vertical else head
    tables = list(filter(Table.is_regular, sample_tables(head, cldf.usual_headings(name))))
    if stated is not None:
        return _named_layout(stated, tables, name)
    return next(filter(None, (input_layout(table, name) for table in tables)), Layout("text"))


def detect_table(head: str, name: str, columns: str | None = None) -> Layout:
    """For a file that the user has called a table: its rows have a lemma, a tag or both."""
    if columns is not None:
        layout = stated_layout(sample_tables(head, {}), columns, name)
        if layout.kind not in ("table", "corpus"):
            raise FstlearnError(f"--columns {columns}: a table needs a lemma, a tag or both")
        return layout._replace(kind="table")
    if READERS.get(known := known_format(head, name), [""])[0] in ("table", "corpus"):
        return Layout.of(known)
    if known == "hunspell":
        return Layout.of("hunspell:forms")
    if re.match(r'\s*\{\s*"', head):
        return Layout.of("lemma-map")
    tables = [t for t in sample_tables(head, {}) if t.delimited and t.numbered]
    # Tags have semicolons and words do not, so the delimiter is the first to occur in a row.
    for table in sorted(
        tables, key=lambda t: (t.delimiter == " ", t.delimiter != "\t", len(t.numbered[-1][1][0]))
    ):
        if len(table.numbered) == 1 and {"lemma", "form"} <= set(map(role, table.numbered[0][1])):
            raise FstlearnError(f"{name}: there are no rows in it")
        if found := table_layout(table, name):
            return found
    line = next(n for n, text in enumerate(head.split("\n"), 1) if text.strip())
    raise FstlearnError(f"{name}:{line}: expected a form with its lemma, its tag or both")


def known_format(head: str, name: str) -> str:
    """One that has signs of its own; or nothing."""
    if structured := structured_format(head, name):
        return structured
    lines = [line for _, line in sample(head)]
    is_xml, has_markers = head.lstrip().startswith("<"), any(line[0] == "\\" for line in lines)
    signs = {
        "apertium": analyzers.is_apertium(lines),
        "lookup": analyzers.is_lookup(head),
        "wiktionary": analyzers.is_wiktionary(lines),
        "lemma-map": analyzers.is_lemma_map(head),
        "hunspell": not is_xml and is_hunspell(name, lines),
        "pronouncing": not has_markers and is_pronouncing(lines),
    }
    return next((kind for kind, shown in signs.items() if shown), "")


def _marked_up(start: str) -> Layout | None:
    if re.match(r'\s*(?:\{\s*"[^"]*"\s*:|\[\s*(?:"[^"]*"\s*[,\]]|\[\s*"|\{\s*"))', start):
        counted = re.match(r'\s*\{(?:\s*"[^"]*"\s*:\s*[\d.e-]+\s*[,}]){2}', start)
        return Layout("counts" if counted else "text", reader="json")
    names = (name for name, (sign, _) in OTHER_MARKUP.items() if re.search(sign, start))
    return next((Layout("text", reader="markup", option=name) for name in names), None)


def _named_layout(stated: str, tables: list[Table], name: str) -> Layout:
    if match := re.fullmatch(r"columns:([1-9]\d?)(?:,([1-9]\d?))?", stated):
        kind = "counts" if match[2] else "words"
        columns = Columns(int(match[1]) - 1, count=int(match[2] or 0) - 1)
    elif stated in _COLUMNS:
        kind, columns = _COLUMNS[stated]
    else:
        raise FstlearnError(f"{name}: --input-format is one of {FORMATS}; not {stated!r}")
    last = max(map(max, columns.places().values()))
    for table in tables:
        if table.width > last and (kind != "words" or table.delimiter != " " or last):
            if kind == "table" and (found := inflection_columns(table)):
                # The contents may move the tags, but the user has said that lemmas come first.
                columns = Columns(
                    max(found.form, found.lemma), min(found.form, found.lemma), found.tag
                )
            return table.layout(kind, columns)
    return Layout(kind, " " if kind == "counts" else "\t", columns, last + 1)
