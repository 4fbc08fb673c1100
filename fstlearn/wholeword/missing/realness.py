"""The probability that a form which no list has is a real word.

A logistic model weighs measures that mean the same in any language. benchmarks/fit_realness.py
fits it to dictionaries, with one set of weights for the cells of affixes and one for those of tags.
"""

from collections.abc import Mapping, Sequence

import numpy as np

from fstlearn.arrays import Floats, Ints
from fstlearn.fitting.letters import LetterModel, runs
from fstlearn.fitting.loglinear import sigmoid
from fstlearn.fitting.smoothing import smoothed
from fstlearn.fitting.weights import Evidence, load_weights, weigh
from fstlearn.model.strategy import Form
from fstlearn.wholeword.missing.spellings import spelling_evidence

COMMON_SHARE = 0.1
"""This share of the paradigms, the commonest, is taken to have shown all its forms."""
IMAGINED_PARADIGMS = 3
"""So many are taken to have one cell without another, so that a rare cell implies little."""
DOUBT = 0.01
"""An unseen form's confidence is at least this far from 0, and twice as far from 1."""

Paradigm = Mapping[str, Sequence[str]]


def judged(forms: Sequence[Form], evidence: Evidence, kind: str) -> list[Form]:
    """With their probabilities of being real. The `kind` is affixed or tagged."""
    real = real_probabilities(evidence, kind).tolist()
    return [Form(*form[:3], rounded(p), False) for form, p in zip(forms, real, strict=True)]


def real_probabilities(evidence: Evidence, kind: str) -> Floats:
    return sigmoid(weigh(evidence.items(), load_weights(__package__), kind))


def rounded(confidence: float) -> float:
    """Forms whose confidences are equal share states in the archive."""
    return min(max(round(confidence, 2), DOUBT), 1 - 2 * DOUBT)


def gather_evidence(
    forms: Sequence[Form],
    paradigms: Sequence[Paradigm],
    row: Ints,
    counts: Mapping[str, int],
    letters: LetterModel,
) -> Evidence:
    """For forms that would fill cells of the paradigms at each `row`."""
    place = {tag: n for n, tag in enumerate(dict.fromkeys(form.tag for form in forms))}
    column = np.array([place[form.tag] for form in forms], int)
    sizes = np.zeros((len(paradigms), len(place)), np.float32)
    for number, cells in enumerate(paradigms):
        for tag in cells.keys() & place:
            sizes[number, place[tag]] = counts.get(cells[tag][0], 1)
    seen = np.sign(sizes)
    several = np.flatnonzero(seen.sum(axis=1) > 1)
    weight = (sizes.max(axis=1, initial=1) + seen.sum(axis=1))[several]
    common = several[np.argsort(-weight, kind="stable")[: int(COMMON_SHARE * len(several)) + 1]]
    # Shape (cells, cells): the probability of the second cell, in a paradigm that has the first.
    surely, usually = (
        smoothed(x.T @ x, x.sum(axis=0)[:, None], 0, IMAGINED_PARADIGMS)
        for x in (seen[common], seen)
    )
    np.fill_diagonal(surely, 0)
    own, cells = seen[row], np.maximum(seen.sum(axis=1)[row], 1)
    # Only the letters that the base does not already show can speak against a form.
    new = (
        [letters.cost(x) for x in runs(f.form) if x not in f"\n\n\n{f.base}"] or [0] for f in forms
    )
    worst, mean = (
        np.array([(max(costs), sum(costs) / len(costs)) for costs in new]).reshape(-1, 2).T
    )
    members = {
        n: sorted(
            dict.fromkeys(x[0] for x in paradigms[n].values()), key=lambda x: -counts.get(x, 0)
        )
        for n in set(row.tolist())
    }
    return spelling_evidence(
        [x.form for x in forms], [members[n] for n in row.tolist()], counts
    ) | {
        "bias": np.ones(len(forms)),
        "least likely letter": worst,
        "new letters": mean,
        "implied on average": (own * surely[:, column].T).sum(axis=1) / cells,
        "usually implied": np.sqrt((own * usually[:, column].T).max(axis=1, initial=0)),
        "cells": np.log(cells),
        "usual cell": np.log(smoothed(seen.sum(axis=0)[column], len(seen), 1, 1)),
        "regular cell": surely.max(axis=0, initial=0)[column],
    }
