"""Tables with a row for each lexeme and a column for each cell."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from fstlearn.corpus.layout import Columns
from fstlearn.corpus.notation import is_form
from fstlearn.corpus.tables.headers import names_a_cell, role
from fstlearn.corpus.tables.numbers import is_number
from fstlearn.corpus.tables.table import PREAMBLE, Table, are_alike, is_tag, most

_LEMMA_PLACES = 4
"""With no heading to say so, the lemma is in one of so many first columns."""
_CITED = re.compile(r"inf(init\w+)?|(nom(inativ\w*)?[\W_]*)?(sg|sing(ular)?)|verb|noun", re.I)
"""The headings of cells that lexemes are often cited by."""
_VALUES = 12
"""The most that a feature such as gender has."""


class Wide(NamedTuple):
    columns: Columns
    start: int
    is_sure: bool
    """Whether the first row is plainly a header."""


def find_wide(table: Table) -> Wide | None:
    """Forms are in the columns that look like the lemma's; features, in those of few values."""
    start, header = headings(table)
    body = [cells + [""] * len(header) for n, cells in table.numbered if n >= start]
    roles, values = list(map(role, header)), [[row[n] for row in body] for n in range(len(header))]
    if table.delimiter == " " or not body or {"lemma", "form"} <= set(roles):
        return None
    if any(
        heading in own or is_number(heading)
        for heading, own in zip(header, values, strict=True)
        if heading
    ):
        return None
    free = [
        n for n, own in enumerate(values) if header[n] and not roles[n] and not _is_feature(own)
    ]

    def forms_of(lemma: int) -> list[int]:
        return [n for n in free if n != lemma and _are_forms(values[lemma], values[n])]

    named = [roles.index(name) for name in ("lemma", "form") if name in roles]
    cited = [n for n in free if _CITED.fullmatch(header[n])]
    places = named[:1] or cited or [n for n in range(len(header))[:_LEMMA_PLACES] if not roles[n]]
    lemma = next((n for n in places if forms_of(n)), None)
    if lemma is None:
        return None
    forms = sorted({*forms_of(lemma), *(n for n in free if names_a_cell(header[n]))} - {lemma})
    is_cited = names_a_cell(header[lemma])
    # A dictionary has headwords, their parts of speech, and perhaps other spellings.
    is_dictionary = "tag" in roles and header[lemma].lower().startswith("headword")
    if is_dictionary and not any(names_a_cell(header[n]) for n in forms):
        return None
    is_sure = most((names_a_cell(header[n]) for n in forms), 0.5) or (
        len(forms) > 1 and (is_cited or bool(named))
    )
    lexemes = len(set(values[lemma]))
    tag = tuple(
        n
        for n, own in enumerate(values)
        if n not in (lemma, *forms)
        and any(own)
        and (roles[n] in ("tag", "feature") or (not roles[n] and _is_feature(own, lexemes)))
    )
    if not is_sure and (tag or len(forms) < 2):
        return None
    cells = tuple((n, header[n]) for n in sorted([*forms, *[lemma] * is_cited]))
    return Wide(Columns(lemma=lemma, tag=tag, cells=cells), start, is_sure)


def headings(table: Table) -> tuple[int, list[str]]:
    """The line after the header, and each column's heading. Of a header in two rows, as merged
    cells leave it, the upper headings reach over the empty places to their right."""
    rows = [(n, cells) for n, cells in table.numbered[:PREAMBLE] if sum(map(bool, cells)) > 1]
    if not rows:
        return 0, []
    (number, upper), (following, lower) = rows[0], rows[min(1, len(rows) - 1)]
    said = list(filter(None, lower))
    if (
        (all(upper) and len(upper) >= len(lower))
        or lower[0]
        or not most(map(names_a_cell, said), 0.7)
    ):
        return number + 1, upper
    joined, above = [], ""
    for own, below in zip(upper + [""] * len(lower), lower, strict=False):
        above = own or above
        joined.append(";".join(filter(None, (above if below else own, below))))
    return following + 1, joined


def _are_forms(lemmas: Sequence[str], cells: Sequence[str]) -> bool:
    pairs = [(a, b) for a, b in zip(lemmas, cells, strict=True) if a and is_form(b)]
    return most((are_alike(a, b) and not is_number(b) for a, b in pairs), 0.5)


def _is_feature(cells: Sequence[str], lexemes: int = 0) -> bool:
    """Tags; or a few values that several of so many lexemes share."""
    said = list(filter(None, cells))
    return most(map(is_tag, said), 0.9) or 1 < len(set(said)) <= min(lexemes / 2, _VALUES)
