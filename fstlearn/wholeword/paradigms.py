"""The known forms, as tables. A cell is a given tag, an affix, or a stem that tags share."""

from collections import defaultdict
from collections.abc import Iterable, Mapping

from fstlearn.model.harmony import Harmony
from fstlearn.model.lexicon import Lexicon, Row
from fstlearn.model.model import ModelData
from fstlearn.model.strategy import Affixation
from fstlearn.model.tags import NO_TAG
from fstlearn.wholeword.stems import stem_of

Table = dict[str, dict[str, list[str]]]
"""Base, then cell, then the forms seen, commonest first."""

_FREE = 0.02
"""A stem that stands alone less often than this, beside its commonest form, does so by accident."""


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
    """Of those that teach, the ones with both a lemma and a tag."""
    return [row for row in lexicon.teaching if row[2] != NO_TAG]


def affix_table(model: ModelData) -> Table:
    """What the analyses show. A word that came only in a row is in the cell that the row names."""
    rows = (*model.lexicon.inflections, *model.lexicon.tagged)
    tagged = {row[-2] for row in rows if row[-1] != NO_TAG}
    named = tagged and tagged & model.lexicon.only_given
    return tabulate(
        (a, word, str(affix)) for a, word, affix in model.derivations if word not in named
    )


def stem_table(rows: Iterable[Row], cells: Iterable[Affixation], harmony: Harmony) -> Table:
    """Each lemma's stems by their names, the one that most cells show first."""
    shared = {cell.tag: cell for cell in cells}
    table = tabulate(
        (lemma, stem, cell.stem)
        for lemma, form, tag in rows
        for cell in [shared.get(tag) or Affixation(tag, tag)]
        if (stem := stem_of(lemma, form, cell, harmony))
    )
    for stems in table.values():
        for name, seen in stems.items():
            stems[name] = sorted(dict.fromkeys(seen), key=seen.count, reverse=True)
    return table


def head_counts(table: Table, counts: Mapping[str, int]) -> dict[str, int]:
    """For each base, the count of its commonest form."""
    return {
        base: max([counts.get(forms[0], 1) for forms in cells.values()])
        for base, cells in table.items()
    }


def bound_stems(heads: Mapping[str, int], counts: Mapping[str, int]) -> set[str]:
    """The bases that are no words. `heads` are the `head_counts`."""
    return {base for base, n in heads.items() if counts.get(base, 0) < _FREE * n}
