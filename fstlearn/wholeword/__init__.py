"""Word-formation strategies, after Neuvel and Fulop (2002).

Start at `tag_strategies`: pairs.py gathers the pairs of related words, and induce.py makes
strategies of them. generator.py runs those forwards, and forms.py has all that it finds for the
known words. backwards.py and guesser.py run strategies from a form to its lemma.
"""

from collections.abc import Mapping

from fstlearn.model.model import ModelData, copy_as
from fstlearn.model.strategy import Strategy
from fstlearn.model.symbols import RUN
from fstlearn.wholeword.comparisons import tagged_pairs, with_productivity
from fstlearn.wholeword.generator import Choice, Generator
from fstlearn.wholeword.harmony import find_harmony
from fstlearn.wholeword.induce import induce
from fstlearn.wholeword.pairs import affix_pairs, guessed_rows, stem_pairs
from fstlearn.wholeword.paradigms import by_cell, given_rows, stem_table, tabulate
from fstlearn.wholeword.particles import Particles
from fstlearn.wholeword.settings import StrategySettings, strategy_settings
from fstlearn.wholeword.stems import find_stems

__all__ = ["StrategySettings", "affix_strategies", "strategy_settings", "tag_strategies"]

_LEAST, _LEAST_WHOLE = 0.1, 0.25
"""The confidence that an environment needs; more if it says how a word begins, which costs arcs."""


def affix_strategies(model: ModelData) -> tuple[Strategy, ...]:
    """Each kind of pair is noisy in its own way, so each is rated apart."""
    return tuple(induce(affix_pairs(model, strategy_settings(model)), model.vowels))


def tag_strategies(model: ModelData, again: bool = False) -> ModelData:
    """The model with the strategies that make tagged forms. `again` says that it has them already,
    from before there were any lexemes; those stand unless the lexemes have more to teach."""
    lexicon, vowels, settings = model.lexicon, model.vowels, strategy_settings(model)
    between_tags = tagged_pairs(lexicon.tagged, vowels, settings)
    given = given_rows(lexicon)
    # Where no row has a lemma, tagged words lead to one another, as they do in the paper.
    guessed = guessed_rows(model, {b for _, b in between_tags} - {tag for _, _, tag in given})
    if again and not guessed:
        return model
    rows = given + guessed
    harmony, columns = find_harmony(rows, vowels), by_cell(tabulate(rows))
    cells = tuple(find_stems(columns, Particles(columns).tags, harmony, vowels))
    stems = by_cell(stem_table(rows, cells, harmony))
    model = copy_as(ModelData, model, cells=cells, harmony=harmony)
    shown, particles = stem_table(given, cells, harmony), Particles(stems)

    def to_stems(chosen: Mapping[str, Mapping[str, Choice]]) -> tuple[Strategy, ...]:
        pairs = stem_pairs(model, stems, shown, particles, chosen)
        return tuple(particles.repeat(map(_pruned, induce(pairs, vowels))))

    # An archive cannot vote, so the strategies learn again, from what the generator chooses.
    chosen = Generator(copy_as(ModelData, model, strategies=to_stems({}))).completed()
    between = with_productivity(induce(between_tags, vowels), lexicon.tagged)
    return copy_as(ModelData, model, strategies=(*to_stems(chosen), *between))


def _pruned(strategy: Strategy) -> Strategy:
    """Without the environments that would seldom win, but for the widest, which comes first."""
    widest, *others = strategy.environments.items()
    kept = [(e, c) for e, c in others if c >= (_LEAST if e[0] == RUN else _LEAST_WHOLE)]
    return strategy._replace(environments=dict([widest, *kept]))
