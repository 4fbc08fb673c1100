"""A file that the user has called a table: its rows have a form, and a lemma, a tag or both."""

from fstlearn.corpus.detect import known_format, sample_tables
from fstlearn.corpus.headers import role
from fstlearn.corpus.layout import Layout
from fstlearn.corpus.table import Table, holds_lemmas, is_tag
from fstlearn.errors import FstlearnError
from fstlearn.model.tags import NO_TAG


def table_layout(head: str, name: str) -> Layout:
    """Headings decide, and then contents. Where neither does, three columns are in UniMorph's
    order of lemma, form and tag, and two are the form and its lemma."""
    if known_format(head, name) == "conllu":
        return Layout("conllu")
    tables = [table for table in sample_tables(head) if table.delimited and table.numbered]
    # Tags have semicolons and words do not, so the delimiter is the first to occur in a row.
    for table in sorted(
        tables, key=lambda t: (t.delimiter == " ", t.delimiter != "\t", len(t.numbered[-1][1][0]))
    ):
        if len(table.numbered) == 1 and {"lemma", "word"} <= set(map(role, table.numbered[0][1])):
            raise FstlearnError(f"{name}: there are no rows in it")
        if columns := _headed(table) or _by_contents(table):
            start = table.start or next((n for n, row in table.numbered if len(row) > 1), 0)
            return Layout("table", table.delimiter, columns, max(columns) + 1, start)
    line = next(n for n, text in enumerate(head.split("\n"), 1) if text.strip())
    raise FstlearnError(f"{name}:{line}: expected a form with its lemma, its tag or both")


def _headed(table: Table) -> tuple[int, ...] | None:
    places = [table.roles.index(x) if x in table.roles else -1 for x in ("lemma", "word", "tag")]
    return tuple(places) if places[1] >= 0 and places.count(-1) < 2 else None


def _by_contents(table: Table) -> tuple[int, ...] | None:
    """The places of lemma, form and tag; -1 for one that is absent."""
    rows = [cells for n, cells in table.numbered if n >= table.start and len(cells) > 1]
    width = max(map(len, rows), default=0)
    columns = [[row[n] for row in rows if len(row) > n and row[n]] for n in range(width)]
    texts = [n for n, cells in enumerate(columns) if cells and n not in table.numeric][:3]
    if len(texts) < 2:
        return None

    def tag_share(n: int) -> float:
        return sum(cell == NO_TAG or is_tag(cell) for cell in columns[n]) / len(columns[n])

    tag = max(reversed(texts), key=tag_share)
    if tag_share(tag) <= 0.5:
        tag = texts[2] if len(texts) == 3 else -1
    first, *others = (n for n in texts if n != tag)
    if not others:
        return -1, first, tag
    lemma, form = (first, others[0]) if tag >= 0 else (others[0], first)
    both = [row for row in rows if len(row) > others[0] and row[lemma] and row[form]]
    forms, lemmas = ([row[n] for row in both] for n in (form, lemma))
    # A form recurs too, if it has several tags, but never with several of its own lemma's forms.
    swapped = holds_lemmas(forms, lemmas) and len(set(forms)) < len(set(lemmas)) - 1
    return (form, lemma, tag) if swapped else (lemma, form, tag)
