"""The chance that a form which no list has is a real word.

A logistic model weighs measures that mean the same in any language. benchmarks/fit_realness.py
fits it to dictionaries, with one set of weights for lexicons with tags and one for those without.
"""

from typing import NamedTuple

import numpy as np

from fstlearn.model.arrays import Floats, Ints, sigmoid
from fstlearn.model.strategy import Form
from fstlearn.model.weights import Evidence, load_weights, weigh

_COMMON, _FEW = 0.1, 3
"""The share of paradigms that are taken to be whole, and imagined ones for each cell."""
_SUREST = 0.98
"""No unseen form is as sure as a listed one."""


class Proposals(NamedTuple):
    forms: list[Form]
    evidence: Evidence

    def judged(self, model: str) -> list[Form]:
        """Rounded, since forms whose confidences are equal share states in the archive."""
        chances = sigmoid(weigh(self.evidence, load_weights(__package__), model))
        rounded = chances.round(2).clip(0.01, _SUREST).tolist()
        return [Form(*f[:3], c, f.seen) for f, c in zip(self.forms, rounded, strict=True)]


def log_odds(chances: Floats) -> Floats:
    odds: Floats = np.log((chances + 0.003) / (1.02 - chances))
    return odds


def paradigm_evidence(seen: Floats, weight: Floats, row: Ints, column: Ints) -> Evidence:
    """What a paradigm's filled cells say of an empty one, at each `row` and `column`.

    `seen` has shape (paradigms, cells). The heaviest have had the chance to show all their forms.
    """
    several = np.flatnonzero(seen.sum(axis=1) > 1)
    common = several[np.argsort(-weight[several], kind="stable")[: int(_COMMON * len(several)) + 1]]
    surely, usually = (x.T @ x / (x.sum(axis=0)[:, None] + _FEW) for x in (seen[common], seen))
    np.fill_diagonal(surely, 0)
    witnesses = seen[row]
    implied, cells = witnesses * surely[:, column].T, np.maximum(witnesses.sum(axis=1), 1)
    return {
        "implied on average": implied.sum(axis=1) / cells,
        "usually implied": np.sqrt((witnesses * usually[:, column].T).max(axis=1)),
        "cells": np.log(cells),
        "usual cell": np.log(seen.mean(axis=0)[column] + 1e-4),
        "regular cell": surely.max(axis=0)[column],
    }
