"""Fitted weights that ship with the package, and their use in a logistic model."""

from collections.abc import Iterable
from importlib import resources

import numpy as np

from fstlearn.arrays import Floats
from fstlearn.errors import FstlearnError

Evidence = dict[str, Floats]
"""Each measure's value for every case. The measure `bias` is 1 throughout."""
Weights = dict[str, float]
"""By the model's name, then a colon, a space and the measure's name."""


def load_weights(package: str, overrides: Iterable[tuple[str, float]] = ()) -> Weights:
    """From the package's weights.tsv, which the scripts in benchmarks/ write."""
    text = resources.files(package).joinpath("weights.tsv").read_text("utf-8")
    rows = (line.split("\t") for line in text.splitlines())
    shipped, given = {name: float(weight) for name, weight in rows}, dict(overrides)
    if unknown := given.keys() - shipped.keys():
        raise FstlearnError(f"the scorer has no weight named {min(unknown)!r}")
    return shipped | given


def weigh(measures: Iterable[tuple[str, Floats]], weights: Weights, model: str) -> Floats:
    """The weighted sum of the measures that this model has weights for. There must be some."""
    scores: Floats | None = None
    for name, values in measures:
        scores = np.zeros(len(values)) if scores is None else scores
        if weight := weights.get(f"{model}: {name}"):
            scores += weight * values
    return np.asarray(scores)
