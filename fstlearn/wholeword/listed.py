"""Each base's forms among the listed words, ranked by the evidence."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby, islice
from operator import itemgetter

import numpy as np

from fstlearn.model.analysis import Kind
from fstlearn.model.lexicon import Lexicon
from fstlearn.model.model import ModelData
from fstlearn.model.strategy import BASE, Form
from fstlearn.model.tags import NO_TAG
from fstlearn.wholeword.links import link_probabilities
from fstlearn.wholeword.paradigms import Table, bound_stems

_STEP, _SUREST, _PLACE, _PLACES = 0.2, 0.99, 0.0005, 6
"""A listed form's confidence is rounded, then loses a little for each commoner form of its base."""
_UNTIED = 0.7
"""What a listed word keeps of it, if only its spelling ties it to the base."""
COMPOUND, _COMPOUNDS, _COMMON = "compound", 2, 30_000
"""The tag of a base with a root after it; how many are listed, from so many of the commonest."""
_MISPRINT = 10
"""A spelling this many times rarer than another of its cell is left out."""


def affixed_forms(
    model: ModelData, table: Table, commonest: Mapping[str, int], lookalikes: Sequence[Form]
) -> Iterator[Form]:
    """A base that is a word is its own form with the tag BASE."""
    counts = model.lexicon.parts
    links = [
        (base, form, tag)
        for base, cells in table.items()
        for tag, forms in cells.items()
        for form in forms
        if _MISPRINT * counts.get(form, 1) >= counts.get(forms[0], 1)
    ]
    links += _compounds(model, table)
    trust = [1.0] * len(links) + [_UNTIED] * len(lookalikes)
    links += [form[:3] for form in lookalikes]
    if not links:
        return
    bound = bound_stems(commonest, counts)
    heads = {base: commonest[base] if base in bound else counts[base] for base in table}
    tied = len(links) - len(lookalikes)
    linked = link_probabilities(links, counts, heads if model.lexicon.has_counts else {}, tied)
    rounded = (np.round(linked * trust / _STEP) * _STEP).clip(_STEP / 4, _SUREST).tolist()
    rated = sorted((*link, sure) for link, sure in zip(links, rounded, strict=True))
    for base, own in groupby(rated, itemgetter(0)):
        by_count = sorted(own, key=lambda link: -counts.get(link[1], 1))
        for place, (_, form, tag, sure) in enumerate(by_count):
            yield Form(base, form, tag, round(sure - _PLACE * min(place, _PLACES), 4), True)
        if base not in bound:
            yield Form(base, base, BASE, _SUREST, True)


def given_forms(lexicon: Lexicon) -> list[Form]:
    """The commonest form of a given cell is certain, and its rivals are so in proportion."""
    uses = {row: lexicon.uses.get(row, 1) for row in lexicon.inflections}
    top: Counter[tuple[str, str]] = Counter()
    for (lemma, _, tag), count in uses.items():
        top[lemma, tag] = max(top[lemma, tag], count)
    return [
        Form(lemma, form, tag, 1.0 if tag == NO_TAG else count / top[lemma, tag], True)
        for (lemma, form, tag), count in uses.items()
    ]


def _compounds(model: ModelData, table: Table) -> Iterator[tuple[str, str, str]]:
    """The commonest few that begin with each base."""
    listed: Counter[str] = Counter()
    for word, analysis in islice(model.analyses.items(), _COMMON):
        if [piece.kind for piece in analysis] == [Kind.ROOT] * 2:
            listed[base := analysis[0].form] += 1
            if base in table and listed[base] <= _COMPOUNDS:
                yield base, word, COMPOUND
