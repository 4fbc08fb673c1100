"""Each base's forms among the listed words, with their confidences.

A long list has misprints, such as *readed*, and words that only look derived, such as *only*:

    confidence = P(it is a real word) * max(P(it comes from the base), LEAST_LINK)

That last probability is 0 for a compound, and for a word whose analysis does not have the base.
"""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby, islice
from operator import itemgetter

import numpy as np

from fstlearn.arrays import Floats, Ints, first_seen, numbered
from fstlearn.fitting.loglinear import log_odds
from fstlearn.fitting.smoothing import group_means
from fstlearn.fitting.weights import Evidence
from fstlearn.model.analysis import Kind
from fstlearn.model.lexicon import Lexicon, Row
from fstlearn.model.model import ModelData
from fstlearn.model.strategy import BASE, Form
from fstlearn.model.tags import NO_TAG
from fstlearn.wholeword.links import USUAL_LOG_RATIO, link_probabilities
from fstlearn.wholeword.missing.realness import DOUBT, real_probabilities
from fstlearn.wholeword.settings import strategy_settings
from fstlearn.wholeword.tables import Table, bound_stems

LEAST_LINK = 0.49
"""A real word that fits a cell is worth showing, if only as more doubtful than not."""
CONFIDENCE_STEP = 0.2
"""A listed form's confidence is rounded to steps of this size, so that forms share states."""
MOST_CONFIDENCE = 0.99
"""No form that was not given has more confidence than this."""
LOSS_FOR_A_PLACE = 0.0005
"""A form loses this much for each commoner form of its base, so that those come first."""
RANKED_PLACES = 6
"""It loses that for at most so many of them."""
SURE_WORDS = 1000
"""So many of the commonest words are about equally sure to be real."""
COMPOUND = "compound"
"""The tag of a word that is its base with another root after it."""
COMPOUNDS_OF_A_BASE = 4
"""So many of a base's commonest compounds are listed."""
MISPRINT_RATIO = 10
"""A spelling that is so many times rarer than another of its cell is left out."""


def affixed_forms(model: ModelData, table: Table, lookalikes: Sequence[Form]) -> Iterator[Form]:
    """A base that is a word is its own form with the tag BASE. An annotated form is sure, and
    comes first."""
    counts = model.lexicon.parts
    links = [
        (base, form, tag)
        for base, cells in table.items()
        for tag, forms in cells.items()
        for form in forms
        if MISPRINT_RATIO * counts.get(form, 1) >= counts.get(forms[0], 1)
    ]
    tied = len(links)
    links += _compounds(model, table)
    links += [form[:3] for form in lookalikes]
    if not links:
        return
    bound = bound_stems(table, counts)
    heads = {base: bound.get(base) or counts[base] for base in table}
    linked = link_probabilities(links, counts, heads if model.lexicon.has_counts else {}, tied)
    is_real = real_probabilities(_evidence(links, linked, counts, heads), "listed")
    linked[tied:] = 0
    steps = np.round(is_real * linked.clip(LEAST_LINK) / CONFIDENCE_STEP)
    steps[[form in model.annotated for _, form, _ in links]] = np.inf
    rounded = (steps * CONFIDENCE_STEP).clip(CONFIDENCE_STEP / 4, MOST_CONFIDENCE).tolist()
    rated = sorted((*link, sure) for link, sure in zip(links, rounded, strict=True))
    for base, own in groupby(rated, itemgetter(0)):
        by_count = sorted(own, key=lambda x: (x[1] not in model.annotated, -counts.get(x[1], 1)))
        for place, (_, form, tag, sure) in enumerate(by_count):
            yield Form(
                base, form, tag, round(sure - LOSS_FOR_A_PLACE * min(place, RANKED_PLACES), 4), True
            )
        if base not in bound:
            yield Form(base, base, BASE, MOST_CONFIDENCE, True)


def _evidence(
    links: Sequence[Row],
    linked: Floats,
    counts: Mapping[str, int],
    heads: Mapping[str, int],
) -> Evidence:
    """That each listed form is a real word, and no misprint."""
    bases, forms, tags = zip(*links, strict=True)
    affix, ending = first_seen(tags), first_seen(base[-2:] for base in bases)
    own, every = np.array([counts.get(form, 1) for form in forms]), np.array([*counts.values()])
    ratio = np.log(own / np.array([heads[base] for base in bases]))

    def size(group: Ints) -> Ints:
        return np.bincount(group)[group]

    expected = size(affix) * size(ending) / len(links) + 1
    return {
        "bias": np.ones(len(links)),
        "link": log_odds(linked, DOUBT),
        "usual link": log_odds(group_means(affix, linked, 0.5, 2), DOUBT),
        "rank": np.log(np.searchsorted(-every, -own) + SURE_WORDS),
        "ratio": ratio,
        "usual ratio": group_means(affix, ratio, USUAL_LOG_RATIO, 2),
        "base length": np.log(list(map(len, bases))),
        "cells": np.log(size(first_seen(bases))),
        "usual cell": np.log(size(affix) / len(links)),
        "such bases take it": np.log(size(numbered(affix * len(links) + ending)) / expected),
    }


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
