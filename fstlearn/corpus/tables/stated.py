"""The roles that the user gives to columns, with --columns."""

from collections.abc import Sequence

from fstlearn.corpus.layout import ABSENT, Columns, Entry, Layout
from fstlearn.corpus.tables.headers import names_a_cell
from fstlearn.corpus.tables.roles import kind_of
from fstlearn.corpus.tables.table import PREAMBLE, Table, are_alike, most
from fstlearn.corpus.tables.wide import headings
from fstlearn.errors import FstlearnError


def stated_layout(tables: Sequence[Table], stated: str, name: str) -> Layout:
    """Under the first delimiter that has them all."""
    said = [part.partition("=") for part in stated.split(",")]
    wanted = {kind.strip(): [x.strip() for x in places.split("+")] for kind, _, places in said}
    many = {kind for kind, places in wanted.items() if places[1:]} - {"form", "tag"}
    if (
        many
        or len(wanted) < len(said)
        or not all(map(all, wanted.values()))
        or wanted.keys() - set(Entry._fields)
    ):
        raise FstlearnError(
            f"--columns {stated}: expected ROLE=COLUMN for some of {', '.join(Entry._fields)}, "
            "such as lemma=1,form=Form,tag=3+4"
        )
    if "form" not in wanted or (wanted["form"][1:] and "lemma" not in wanted):
        raise FstlearnError(f"--columns {stated}: it needs a form, or several forms and a lemma")
    asked = {x for places in wanted.values() for x in places}
    for table in sorted(tables, key=lambda t: not t.is_regular()):
        numbers = {str(n + 1): n for n in range(max(table.width, len(table.header)))}
        for start, header in [(-1, []), *table.numbered[:PREAMBLE]]:
            known = {cell.lower(): n for n, cell in reversed(list(enumerate(header)))} | numbers
            if all(x.lower() in known for x in asked):
                places = {kind: [known[x.lower()] for x in own] for kind, own in wanted.items()}
                return _as_stated(table, places, start + 1)
    there = {x.lower() for t in tables for _, cells in t.numbered[:PREAMBLE] for x in cells}
    lacking = [x for x in sorted(asked) if not x.isdecimal() and x.lower() not in there]
    cause = f"no heading is {lacking[0]!r}" if lacking else "it has no such columns"
    raise FstlearnError(f"{name}:1: --columns {stated}: {cause}")


def _as_stated(table: Table, places: dict[str, list[int]], start: int) -> Layout:
    form, lemma, _, count, segments, gloss, translation = (
        places.get(x, [ABSENT])[0] for x in Entry._fields
    )
    columns = Columns(
        form, lemma, tuple(places.get("tag", ())), count, segments, gloss, (), translation
    )
    if places["form"][1:]:
        start, header = headings(table)
        header = header + [""] * (max(lemma, *places["form"]) + 1)
        first = [header[n] for n in places["form"] if n != lemma]
        if not any(map(names_a_cell, first)) and most(
            (are_alike(header[lemma], x) for x in first), 0.5
        ):
            start, header = 0, [""] * len(header)  # The first row is a lexeme's.
        cells = tuple((n, header[n] or str(n + 1)) for n in places["form"])
        columns = columns._replace(form=ABSENT, cells=cells)
    return table.layout(kind_of(table, columns), columns, start)
