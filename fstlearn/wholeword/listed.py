"""Each base's forms among the listed words, with the probability that they come from it."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import groupby, islice
from operator import itemgetter

import numpy as np

from fstlearn.model.analysis import Kind
from fstlearn.model.lexicon import Lexicon
from fstlearn.model.model import ModelData
from fstlearn.model.strategy import BASE, Form
from fstlearn.model.tags import NO_TAG
from fstlearn.wholeword.links import link_probabilities
from fstlearn.wholeword.settings import strategy_settings
from fstlearn.wholeword.tables import Table, bound_stems

CONFIDENCE_STEP = 0.2
"""A listed form's confidence is rounded to steps of this size, so that forms share states."""
MOST_CONFIDENCE = 0.99
"""No form that was not given has more confidence than this."""
LOSS_FOR_A_PLACE = 0.0005
"""A form loses this much for each commoner form of its base, so that those come first."""
RANKED_PLACES = 6
"""It loses that for at most so many of them."""
LOOKALIKE_SHARE = 0.7
"""A word keeps this share of its confidence if only its spelling ties it to the base."""
COMPOUND = "compound"
"""The tag of a word that is its base with another root after it."""
COMPOUNDS_OF_A_BASE = 2
"""So many of a base's commonest compounds are listed."""
MISPRINT_RATIO = 10
"""A spelling that is so many times rarer than another of its cell is left out."""


def affixed_forms(model: ModelData, table: Table, lookalikes: Sequence[Form]) -> Iterator[Form]:
    """A base that is a word is its own form with the tag BASE."""
    counts = model.lexicon.parts
    links = [
        (base, form, tag)
        for base, cells in table.items()
        for tag, forms in cells.items()
        for form in forms
        if MISPRINT_RATIO * counts.get(form, 1) >= counts.get(forms[0], 1)
    ]
    links += _compounds(model, table)
    trust = [1.0] * len(links) + [LOOKALIKE_SHARE] * len(lookalikes)
    links += [form[:3] for form in lookalikes]
    if not links:
        return
    bound = bound_stems(table, counts)
    heads = {base: bound.get(base) or counts[base] for base in table}
    tied = len(links) - len(lookalikes)
    linked = link_probabilities(links, counts, heads if model.lexicon.has_counts else {}, tied)
    rounded = (
        (np.round(linked * trust / CONFIDENCE_STEP) * CONFIDENCE_STEP)
        .clip(CONFIDENCE_STEP / 4, MOST_CONFIDENCE)
        .tolist()
    )
    rated = sorted((*link, sure) for link, sure in zip(links, rounded, strict=True))
    for base, own in groupby(rated, itemgetter(0)):
        by_count = sorted(own, key=lambda link: -counts.get(link[1], 1))
        for place, (_, form, tag, sure) in enumerate(by_count):
            yield Form(
                base, form, tag, round(sure - LOSS_FOR_A_PLACE * min(place, RANKED_PLACES), 4), True
            )
        if base not in bound:
            yield Form(base, base, BASE, MOST_CONFIDENCE, True)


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
    for word, analysis in islice(model.analyses.items(), strategy_settings(model).listed_bases):
        if [piece.kind for piece in analysis] == [Kind.ROOT] * 2:
            listed[base := analysis[0].form] += 1
            if base in table and listed[base] <= COMPOUNDS_OF_A_BASE:
                yield base, word, COMPOUND
