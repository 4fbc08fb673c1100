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
    generator, ruled = Generator(model), RuledAffixes(model, model_cascade(model))
    stems = generator.given_paradigms()
    return Generalization(model, generator, stems, ruled, inflecting_affixes(model))
