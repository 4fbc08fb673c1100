"""What a model implies for words that it does not list. Exporting works this out once."""

from typing import NamedTuple

from fstlearn.model.model import ModelData
from fstlearn.morphotactics.cascade import model_cascade
from fstlearn.wholeword.cells import Stem
from fstlearn.wholeword.generator import Generator
from fstlearn.wholeword.inflections import inflecting_affixes
from fstlearn.wholeword.ruled import RuledAffixes


class Generalization(NamedTuple):
    model: ModelData
    generator: Generator
    stems: list[Stem]
    """Every stem of the given lemmas."""
    ruled: RuledAffixes
    inflections: frozenset[str]
    """The affixes that inflect, as an analysis prints them."""


def generalize(model: ModelData) -> Generalization:
    return with_stems(without_stems(model))


def without_stems(model: ModelData) -> Generalization:
    """All but the slow part, for work that can do without it and start sooner."""
    ruled = RuledAffixes(model, model_cascade(model))
    return Generalization(model, Generator(model), [], ruled, inflecting_affixes(model))


def with_stems(known: Generalization, may_fork: bool = True) -> Generalization:
    return known._replace(stems=known.generator.given_paradigms(may_fork))
