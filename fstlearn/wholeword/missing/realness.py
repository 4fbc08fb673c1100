"""The probability that a form which no list has is a real word.

A logistic model weighs measures that mean the same in any language. benchmarks/fit_realness.py
fits it to dictionaries, with one set of weights for the cells of affixes and one for those of tags.
"""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from fstlearn.arrays import Floats, Ints
from fstlearn.fitting.loglinear import sigmoid
from fstlearn.fitting.smoothing import smoothed
from fstlearn.fitting.weights import Evidence, load_weights, weigh
from fstlearn.model.strategy import Form
from fstlearn.wholeword.missing.spellings import spelling_evidence

Paradigm = Mapping[str, Sequence[str]]
"""The forms in each cell, commonest first."""

_COMMON, _FEW = 0.1, 3
"""The share of paradigms that are taken to be whole, and imagined ones for each cell."""
_DOUBT = 0.01
"""No unseen form is as sure as a listed one, nor impossible."""


class Proposals(NamedTuple):
    forms: list[Form]
    evidence: Evidence

    def judged(self, model: str) -> list[Form]:
        real = sigmoid(weigh(self.evidence.items(), load_weights(__package__), model))
        return [
            Form(base, form, tag, rounded(p), seen)
            for (base, form, tag, _, seen), p in zip(self.forms, real.tolist(), strict=True)
        ]


def rounded(confidence: float) -> float:
    """Of an unseen form. Forms whose confidences are equal share states in the archive."""
    return min(max(round(confidence, 2), _DOUBT), 1 - 2 * _DOUBT)


def gather_evidence(
    forms: Sequence[Form], paradigms: Sequence[Paradigm], row: Ints, counts: Mapping[str, int]
) -> Evidence:
    """For forms that would fill cells of the paradigms at each `row`."""
    place = {tag: n for n, tag in enumerate(dict.fromkeys(form.tag for form in forms))}
    column = np.array([place[form.tag] for form in forms], int)
    sizes = np.zeros((len(paradigms), len(place)), np.float32)
    for number, cells in enumerate(paradigms):
        for tag in cells.keys() & place:
            sizes[number, place[tag]] = counts.get(cells[tag][0], 1)
    seen, top = np.sign(sizes), sizes.max(axis=1, initial=1)
    shares = np.log(np.maximum(sizes, 1) / top[:, None])
    ratio = smoothed((shares * seen).sum(axis=0), seen.sum(axis=0), 0, 1)
    members = {
        n: sorted(
            dict.fromkeys(f[0] for f in paradigms[n].values()), key=lambda w: -counts.get(w, 0)
        )
        for n in set(row.tolist())
    }
    witnesses = [members[n] for n in row.tolist()]
    return {
        **spelling_evidence([form.form for form in forms], witnesses, counts),
        **_from_paradigms(seen, top + seen.sum(axis=1), row, column),
        # A form that should be common but is absent is blocked by an irregular one.
        "expected count": np.log(top[row] / min(counts.values(), default=1)) + ratio[column],
    }


def _from_paradigms(seen: Floats, weight: Floats, row: Ints, column: Ints) -> Evidence:
    """What a paradigm's filled cells say of an empty one, at each `row` and `column`.

    `seen` has shape (paradigms, cells). The heaviest have been able to show all their forms.
    """
    several = np.flatnonzero(seen.sum(axis=1) > 1)
    common = several[np.argsort(-weight[several], kind="stable")[: int(_COMMON * len(several)) + 1]]
    surely, usually = (
        smoothed(x.T @ x, x.sum(axis=0)[:, None], 0, _FEW) for x in (seen[common], seen)
    )
    np.fill_diagonal(surely, 0)
    witnesses = seen[row]
    implied, cells = witnesses * surely[:, column].T, np.maximum(witnesses.sum(axis=1), 1)
    return {
        "implied on average": implied.sum(axis=1) / cells,
        "usually implied": np.sqrt((witnesses * usually[:, column].T).max(axis=1, initial=0)),
        "cells": np.log(cells),
        "usual cell": np.log(smoothed(seen.sum(axis=0)[column], len(seen), 1, 1)),
        "regular cell": surely.max(axis=0, initial=0)[column],
    }
