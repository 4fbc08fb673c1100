"""From a model's analyses and lexemes to its strategies."""

from collections.abc import Sequence

from fstlearn.model.lexicon import Row
from fstlearn.model.model import ModelData, copy_as
from fstlearn.model.strategy import Form, Strategy
from fstlearn.model.symbols import RUN
from fstlearn.wholeword.comparisons import tagged_pairs, with_productivity
from fstlearn.wholeword.generator import Generator
from fstlearn.wholeword.harmony import find_harmony
from fstlearn.wholeword.induce import induce
from fstlearn.wholeword.pairs import affix_pairs, guessed_rows, stem_pairs
from fstlearn.wholeword.settings import strategy_settings
from fstlearn.wholeword.stems import find_stems
from fstlearn.wholeword.tables import by_cell, given_rows, tabulate

LEAST_CONFIDENCE = 0.1
"""A strategy keeps an environment in which it has this confidence; in others it seldom wins."""
LEAST_CONFIDENCE_AT_START = 0.25
"""An environment that names a word's first letters takes more arcs, so it needs this much."""


def affix_strategies(model: ModelData) -> tuple[Strategy, ...]:
    """Those that add an affix of the analyses. Their pairs are noisy, so they are rated apart."""
    return tuple(induce(affix_pairs(model, strategy_settings(model)), model.vowels))


def draft_generator(model: ModelData) -> Generator:
    """From the given rows alone. Its forms help to find the lexemes and the final strategies."""
    rows = given_rows(model.lexicon)
    model = _with_cells(model, rows)
    return Generator(copy_as(ModelData, model, strategies=_stem_strategies(model, rows, [])))


def with_tag_strategies(model: ModelData, draft: Generator, voted: Sequence[Form]) -> ModelData:
    """The model with the strategies that make tagged forms, and their cells and harmony.

    A transducer cannot hold a vote among a lemma's forms. So the strategies also learn from the
    `voted` forms, of some paradigms that the `draft` has filled with the help of votes.
    """
    lexicon, vowels, given = model.lexicon, model.vowels, given_rows(model.lexicon)
    between_tags = tagged_pairs(lexicon.tagged, vowels, strategy_settings(model))
    # Where no row has a lemma, tagged words lead to one another, as they do in the paper.
    guessed = guessed_rows(model, {b for _, b in between_tags} - {tag for *_, tag in given})
    if guessed:
        model = _with_cells(model, given + guessed)
    else:
        model = copy_as(ModelData, model, cells=draft.model.cells, harmony=draft.model.harmony)
    to_stems = _stem_strategies(model, given + guessed, voted)
    between = with_productivity(induce(between_tags, vowels), lexicon.tagged)
    return copy_as(ModelData, model, strategies=(*to_stems, *between))


def _with_cells(model: ModelData, rows: Sequence[Row]) -> ModelData:
    harmony = find_harmony(rows, model.vowels)
    cells = tuple(find_stems(by_cell(tabulate(rows)), harmony))
    return copy_as(ModelData, model, cells=cells, harmony=harmony)


def _stem_strategies(
    model: ModelData, rows: Sequence[Row], voted: Sequence[Form]
) -> tuple[Strategy, ...]:
    return tuple(map(_pruned, induce(stem_pairs(model, rows, voted), model.vowels)))


def _pruned(strategy: Strategy) -> Strategy:
    """The widest environment, which comes first, always stays."""
    widest, *others = strategy.environments.items()
    kept = [
        (environment, confidence)
        for environment, confidence in others
        if confidence >= (LEAST_CONFIDENCE if environment[0] == RUN else LEAST_CONFIDENCE_AT_START)
    ]
    return strategy._replace(environments=dict([widest, *kept]))
