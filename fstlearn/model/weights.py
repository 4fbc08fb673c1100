"""Fitted weights that ship with the package, and their use in a logistic model."""

from collections.abc import Iterable, Mapping
from importlib import resources

import numpy as np

from fstlearn.errors import FstlearnError
from fstlearn.model.arrays import Floats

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


def weigh(evidence: Mapping[str, Floats], weights: Weights, model: str) -> Floats:
    """Log odds: the weighted sum of the measures that this model has weights for."""
    scores = np.zeros(len(evidence["bias"]))
    for name, values in evidence.items():
        if weight := weights.get(f"{model}: {name}"):
            scores += weight * values
    return scores
