"""Word-formation strategies, after Neuvel and Fulop (2002), from whatever evidence there is."""

from fstlearn.model.model import ModelData
from fstlearn.model.strategy import Cells, Strategy
from fstlearn.wholeword.blocking import fill_tagged
from fstlearn.wholeword.derived import fill_derived, learn_derived
from fstlearn.wholeword.inflected import fill_table, learn_table
from fstlearn.wholeword.paired import tabulate
from fstlearn.wholeword.ruled import RuledAffixes
from fstlearn.wholeword.settings import StrategySettings, strategy_settings
from fstlearn.wholeword.tagged import learn_tagged

__all__ = [
    "RuledAffixes",
    "StrategySettings",
    "fill_cells",
    "learn_strategies",
    "strategy_settings",
]


def learn_strategies(
    model: ModelData, vowels: frozenset[str], settings: StrategySettings
) -> list[Strategy]:
    """Given pairs are the best evidence, then tags, then the learner's own analyses."""
    lexicon = model.lexicon
    if lexicon.inflections:
        return learn_table(tabulate(lexicon.inflections), vowels)
    if lexicon.tagged:
        return learn_tagged(lexicon.tagged, vowels, settings)
    return learn_derived(model, vowels, settings)


def fill_cells(model: ModelData, ruled: RuledAffixes) -> Cells:
    """What `generate` says of the bases that the lexicon knows."""
    settings = strategy_settings(model)
    if model.lexicon.inflections:
        return fill_table(model, settings)
    if model.lexicon.tagged:
        return fill_tagged(model.lexicon.tagged, model.strategies, model.vowels, settings)
    return fill_derived(model, settings, ruled)
