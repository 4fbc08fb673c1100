"""Fitting a logistic model to examples from several languages, and writing its weights."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from fstlearn.model.arrays import Bools, sigmoid
from fstlearn.model.weights import Evidence, Weights

RIDGE = 20.0
"""For each measure, in units of its variance."""


class Examples(NamedTuple):
    evidence: Evidence
    truth: Bools
    worth: float
    """What each of them counts."""


def regress(model: str, names: Sequence[str], examples: Sequence[Examples]) -> Weights:
    """Ridge logistic regression, by Newton's method."""
    x = np.vstack([np.column_stack([e.evidence[n] for n in names]) for e in examples]).astype(float)
    y = np.concatenate([e.truth for e in examples])
    worth = np.concatenate([np.full(len(e.truth), e.worth) for e in examples])
    ridge, weights = RIDGE * x.var(axis=0) + 1e-6, np.zeros(len(names))
    for _ in range(10):
        p = sigmoid(x @ weights)
        curvature = (x.T * (worth * p * (1 - p))) @ x + np.diag(ridge)
        weights -= np.linalg.solve(curvature, x.T @ (worth * (p - y)) + ridge * weights)
    return {f"{model}: {n}": round(w, 3) for n, w in zip(names, weights.tolist(), strict=True)}


def write_weights(package: str, weights: Weights) -> None:
    path = Path(__file__).parents[1].joinpath(*package.split("."), "weights.tsv")
    path.write_text("".join(f"{name}\t{weight}\n" for name, weight in weights.items()), "utf-8")
