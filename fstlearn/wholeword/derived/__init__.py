"""Without tags: each affix serves as one, and the learner's analyses supply the pairs."""

from itertools import islice

from fstlearn.model.model import ModelData
from fstlearn.model.strategy import BASE, Strategy
from fstlearn.wholeword.derived.bases import bound_stems, head_counts
from fstlearn.wholeword.induce import induce
from fstlearn.wholeword.paired import Table, by_tag, compare_pairs, tabulate
from fstlearn.wholeword.settings import StrategySettings

_REVERSED, _MOSTLY_FREE = 0.03, 0.7
"""A suffix is run backwards too if this share of bases have it, and this share of them are free."""


def affix_table(model: ModelData) -> Table:
    return tabulate((base, word, str(affix)) for base, word, affix in model.derivations)


def learn_derived(
    model: ModelData, vowels: frozenset[str], settings: StrategySettings
) -> list[Strategy]:
    """An affix is as likely as the share of bases that have it."""
    table = affix_table(model)
    bound = bound_stems(head_counts(table, model.lexicon.parts), model.lexicon.parts)
    columns, compared, priors = by_tag(table), {}, {}
    for tag, column in islice(columns.items(), settings.affixes):
        share = len(column) / (len(table) + 1)
        priors["", tag] = max(round(share, 3), 0.001)
        priors[tag, BASE] = round(share / 4, 3)  # What is given as a base is seldom derived.
        # A bare stem's end is only where the learner cut, so words are the better teachers.
        words = {base: forms[:1] for base, forms in column.items() if base not in bound}
        teachers = words if 2 * len(words) > len(column) else column
        answers = dict(islice(teachers.items(), settings.cases))
        least = min(settings.least_pairs, len(answers) / 50)
        compared["", tag] = compare_pairs(answers, least)
        if len(words) > _MOSTLY_FREE * len(column) and tag[0] == "+" and share > _REVERSED:
            compared[tag, BASE] = compare_pairs(
                {forms[0]: [base] for base, forms in answers.items()}, least
            )
    return [s._replace(prior=priors[s.source_tag, s.target_tag]) for s in induce(compared, vowels)]
