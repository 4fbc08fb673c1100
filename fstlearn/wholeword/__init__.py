"""Word-formation strategies, after Neuvel and Fulop (2002), from whatever evidence there is."""

from functools import cached_property

from fstlearn.model.harmony import Harmony
from fstlearn.model.model import ModelData
from fstlearn.model.strategy import Cells
from fstlearn.morphotactics.cascade import model_cascade
from fstlearn.wholeword.derived import learn_derived
from fstlearn.wholeword.derived.cells import affix_cells
from fstlearn.wholeword.families import Lemmas, find_lemmas
from fstlearn.wholeword.readings import Readings, find_readings
from fstlearn.wholeword.ruled import RuledAffixes
from fstlearn.wholeword.settings import StrategySettings, strategy_settings
from fstlearn.wholeword.tables import Inflection, learn_table
from fstlearn.wholeword.tables.cells import table_cells
from fstlearn.wholeword.tables.known import Tables
from fstlearn.wholeword.tagged import learn_tagged
from fstlearn.wholeword.tagged.cells import TaggedCells

__all__ = ["Relations", "StrategySettings", "Tables", "learn_strategies", "strategy_settings"]


def learn_strategies(
    model: ModelData, vowels: frozenset[str], settings: StrategySettings
) -> Inflection:
    """From given pairs and from tags; without either, from the learner's own analyses."""
    lexicon = model.lexicon
    if not lexicon.has_tags:
        return Inflection(learn_derived(model, vowels, settings), (), Harmony())
    strategies, cells, harmony = learn_table(lexicon.inflections, vowels)
    return Inflection(strategies + learn_tagged(lexicon.tagged, vowels, settings), cells, harmony)


class Relations:
    """What a model implies about whole words, each worked out when it is first asked for."""

    def __init__(self, model: ModelData) -> None:
        self.model = model

    @cached_property
    def ruled(self) -> RuledAffixes:
        return RuledAffixes(self.model, model_cascade(self.model))

    @cached_property
    def tables(self) -> Tables:
        return Tables(self.model)

    @cached_property
    def cells(self) -> Cells:
        """What `generate` says of the bases that the lexicon knows."""
        lexicon, settings = self.model.lexicon, strategy_settings(self.model)
        if not lexicon.has_tags:
            return affix_cells(self.model, settings, self.ruled)
        given = table_cells(lexicon, self.tables, settings.listed_missing)
        if not lexicon.tagged:
            return given
        listed, missing, blocked, _ = TaggedCells(self.model, settings).cells()
        missing = sorted(given.missing + missing, key=lambda form: -form.confidence)
        return Cells(given.listed + listed, missing, blocked)

    @property
    def tags(self) -> set[str]:
        """All that `generate` can be asked for."""
        made = {
            strategy.target_tag for strategy in self.model.strategies
        } - self.tables.cells.keys()
        return made | self.tables.uses.keys() | {form.tag for form in self.cells.listed}

    @cached_property
    def readings(self) -> Readings:
        """Only for a lexicon with tags."""
        return find_readings(self.model, self.tables)

    @cached_property
    def lemmas(self) -> Lemmas:
        if not self.model.lexicon.has_tags:
            return find_lemmas(self.model)
        best = {word: found[0].lemma for word, found in self.readings.listed.items()}
        return Lemmas(best, frozenset())
