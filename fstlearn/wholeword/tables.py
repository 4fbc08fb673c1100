"""The known forms, as tables. A cell is a given tag, an affix, or a stem that tags share."""

from collections import defaultdict
from collections.abc import Iterable, Mapping

from fstlearn.alignment import kept_end
from fstlearn.model.harmony import Harmony
from fstlearn.model.lexicon import Lexicon, Row
from fstlearn.model.model import ModelData
from fstlearn.model.strategy import Affixation
from fstlearn.model.tags import NO_TAG

Table = dict[str, dict[str, list[str]]]
"""Base, then cell, then the forms seen, commonest first."""

LEAST_FREE_RATIO = 0.02
"""A stem is bound if it stands alone less often than this, relative to its commonest form."""


def tabulate(rows: Iterable[Row]) -> Table:
    """
    >>> table = tabulate([("go", "went", "V;PST"), ("go", "going", "+ing")])
    >>> table["go"]["+ing"], by_cell(table)["V;PST"]
    (['going'], {'go': ['went']})
    """
    table: Table = defaultdict(dict)
    for base, form, cell in rows:
        table[base].setdefault(cell, []).append(form)
    return dict(table)


def by_cell(table: Table) -> Table:
    """The same forms by cell and then base, the commonest cell first."""
    columns: Table = defaultdict(dict)
    for base, cells in table.items():
        for cell, forms in cells.items():
            columns[cell][base] = forms
    return dict(sorted(columns.items(), key=lambda item: -len(item[1])))


def given_rows(lexicon: Lexicon) -> list[Row]:
    """The rows with both a lemma and a tag, among those that patterns are learned from."""
    return [row for row in lexicon.teaching if row[2] != NO_TAG]


def affix_table(model: ModelData) -> Table:
    """What the analyses show. A word that came only in a row is in the cell that the row names."""
    rows = (*model.lexicon.inflections, *model.lexicon.tagged)
    tagged = {row[-2] for row in rows if row[-1] != NO_TAG}
    named = tagged and tagged & model.lexicon.only_given
    return tabulate(
        (a, word, str(affix)) for a, word, affix in model.derivations if word not in named
    )


def stem_of(lemma: str, form: str, cell: Affixation, harmony: Harmony) -> str | None:
    """The form without the cell's affixes, and with archiphonemes in what it adds to the lemma."""
    rest = form.removeprefix(cell.prefix)
    size = len(rest) - len(cell.suffix)
    if size < 1 or cell.prefix + harmony.spell(rest[:size] + cell.suffix) != form:
        return None
    return (
        harmony.abstract(rest[:size], kept_end(lemma, rest[:size])[1]) if harmony else rest[:size]
    )


def stem_table(rows: Iterable[Row], model: ModelData) -> Table:
    """Each lemma's stems by their names, the one that most cells show first."""
    shared = {cell.tag: cell for cell in model.cells}
    table = tabulate(
        (lemma, stem, cell.stem)
        for lemma, form, tag in rows
        for cell in [shared.get(tag) or Affixation(tag, tag)]
        if (stem := stem_of(lemma, form, cell, model.harmony))
    )
    for stems in table.values():
        for name, seen in stems.items():
            stems[name] = sorted(dict.fromkeys(seen), key=seen.count, reverse=True)
    return table


def bound_stems(table: Table, counts: Mapping[str, int]) -> dict[str, int]:
    """The bases that are no words, each with the count of its commonest form."""
    tops = (
        (base, max([counts.get(x[0], 1) for x in cells.values()])) for base, cells in table.items()
    )
    return {base: top for base, top in tops if counts.get(base, 0) < LEAST_FREE_RATIO * top}
