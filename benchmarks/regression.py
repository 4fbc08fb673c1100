"""Fitting a log-linear model to examples from several languages, and writing its weights."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from fstlearn.arrays import Bools, Floats, Ints
from fstlearn.fitting.loglinear import choice_loss, fit, logistic_loss
from fstlearn.fitting.weights import Evidence, Weights

RIDGE = 20.0
"""For each measure, in units of its variance."""
STEPS = 300


class Examples(NamedTuple):
    evidence: Evidence
    truth: Bools
    weight: float
    """What each of them counts."""
    group: Ints | None = None
    """For a choice: the word that each is a candidate for."""
    offset: Floats | float = 0.0
    """Added to each one's score."""


def regress(
    model: str, names: Sequence[str], examples: Sequence[Examples], ridge: float = RIDGE
) -> Weights:
    """Ridge regression: a choice within each group, if there are groups; or else logistic."""
    x = np.vstack([np.column_stack([e.evidence[n] for n in names]) for e in examples]).astype(
        np.float32
    )
    truth = np.concatenate([e.truth for e in examples])
    weight = np.concatenate([np.full(len(e.truth), e.weight) for e in examples])
    offset = np.concatenate([np.broadcast_to(e.offset, len(e.truth)) for e in examples])
    opens = [np.diff(e.group, prepend=-1) != 0 for e in examples if e.group is not None]
    if opens:
        loss = choice_loss(np.cumsum(np.concatenate(opens)), truth, weight)
    else:
        loss = logistic_loss(truth, weight)
    weights = fit(
        x,
        lambda scores: loss(scores + offset),
        np.zeros(len(names)),
        ridge * x.var(axis=0) + 1e-6,
        STEPS,
    )
    return {f"{model}: {n}": round(w, 3) for n, w in zip(names, weights.tolist(), strict=True)}


def write_weights(package: str, weights: Weights) -> None:
    path = Path(__file__).parents[1].joinpath(*package.split("."), "weights.tsv")
    path.write_text("".join(f"{name}\t{weight}\n" for name, weight in weights.items()), "utf-8")
