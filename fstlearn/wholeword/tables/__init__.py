"""With a table or a treebank, the pairs and the tags are both given.

A form is a stem between two affixes. Cells that share a stem pool their pairs, strategies make the
stems from the lemma, and harmony is spelled last.
"""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from fstlearn.model.harmony import Harmony
from fstlearn.model.strategy import Affixation, Strategy
from fstlearn.model.symbols import RUN
from fstlearn.wholeword.induce import induce
from fstlearn.wholeword.paired import Table, by_tag, compare_pairs, tabulate
from fstlearn.wholeword.tables.harmony import find_harmony
from fstlearn.wholeword.tables.particles import Particles
from fstlearn.wholeword.tables.stems import find_stems, stem_of

_LEAST, _LEAST_WHOLE = 0.1, 0.25
"""The confidence that an environment needs; more if it says how a word begins, which costs arcs."""

Row = tuple[str, str, str]
"""Lemma, form and tag."""


class Inflection(NamedTuple):
    strategies: list[Strategy]
    cells: tuple[Affixation, ...]
    harmony: Harmony


def learn_table(rows: Sequence[Row], vowels: frozenset[str]) -> Inflection:
    harmony, columns = find_harmony(rows, vowels), by_tag(tabulate(rows))
    cells = find_stems(columns, Particles(columns).tags, harmony, vowels)
    stems = by_tag(stem_table(rows, cells, harmony))
    particles = Particles(stems)
    compared = {("", name): compare_pairs(particles.without(name, c)) for name, c in stems.items()}
    strategies = map(_pruned, induce(compared, vowels))
    return Inflection(list(particles.repeat(strategies)), tuple(cells), harmony)


def _pruned(strategy: Strategy) -> Strategy:
    """Without the environments that would seldom win, but for the widest, which comes first."""
    widest, *others = strategy.environments.items()
    kept = [(e, c) for e, c in others if c >= (_LEAST if e[0] == RUN else _LEAST_WHOLE)]
    return strategy._replace(environments=dict([widest, *kept]))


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
