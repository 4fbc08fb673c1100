"""Every pair of related words that the lexicon has, sorted by the cells that it leads between.

    the lexemes' rows, given or guessed   from the lemma to a tag's stem   sing, sang
    the analyses                          from the base to an affix        city, cities
    tagged words that look alike          from a tag to another            receive, reception

comparisons.py finds the last kind.
"""

from collections import Counter
from collections.abc import Container, Iterator, Mapping, Sequence
from itertools import islice

from fstlearn.alignment import edges
from fstlearn.fitting.smoothing import smoothed
from fstlearn.model.lexicon import Row
from fstlearn.model.model import ModelData
from fstlearn.model.strategy import BASE, ENDED
from fstlearn.model.tags import NO_TAG
from fstlearn.wholeword.beginnings import apart, compare_beginnings
from fstlearn.wholeword.generator import Choice
from fstlearn.wholeword.induce import Comparisons, Pair, compare_pairs
from fstlearn.wholeword.paradigms import (
    Table,
    affix_table,
    bound_stems,
    by_cell,
    given_rows,
    head_counts,
)
from fstlearn.wholeword.particles import Particles
from fstlearn.wholeword.settings import StrategySettings

Compared = dict[Pair, Comparisons]

_ENOUGH_ROWS, _ENOUGH_IN_A_CELL = 2000, 200
"""Guessed rows make up the given ones to so many, in all and for each tag."""
_LIKELY, _GUESSED_WORTH = 0.2, 0.3
"""The least confidence of a guessed row that teaches; and what it counts, beside a given one."""
_WORDS_FOR_A_PAIR = 2000
"""A cell is half trusted if one listed word in so many is formed as its own are."""
_REVERSED, _MOSTLY_FREE = 0.03, 0.7
"""A suffix is run backwards too if this share of bases have it, and this share of them are free."""
_SELDOM_DERIVED = 0.25
"""What is given as a base is so much less often a derived word."""
_RARE_CHANGE = 0.02
"""In a small cell, a difference needs just this share of the pairs."""
_LEAST_PRIOR = 0.001


def guessed_rows(model: ModelData, left_out: Container[str]) -> list[Row]:
    """The first readings of the commonest words that no row gave in full."""
    given = given_rows(model.lexicon)
    filled, sizes = {(a, tag) for a, _, tag in given}, Counter(tag for _, _, tag in given)
    forms, tagged = {form for _, form, _ in given}, set(model.lexicon.tagged)

    def rows() -> Iterator[Row]:
        for word in filter(model.lexemes.__contains__, model.lexicon.parts):
            lemma, tag, confidence = model.lexemes[word][0]
            if tag == NO_TAG or tag in left_out or word in forms or (lemma, tag) in filled:
                continue
            is_likely = confidence >= _LIKELY and word not in model.lexicon.only_given
            if (is_likely or (word, tag) in tagged) and sizes[tag] < _ENOUGH_IN_A_CELL:
                sizes[tag] += 1
                yield lemma, word, tag

    return list(islice(rows(), max(_ENOUGH_ROWS - len(given), 0)))


def stem_pairs(
    model: ModelData,
    stems: Table,
    given: Table,
    particles: Particles,
    chosen: Mapping[str, Mapping[str, Choice]],
) -> Compared:
    """`stems` are by name, and `given` has those that the given rows show, by lemma. `chosen` has
    more by name: the generator's own.

    A row such as child, children makes a cell. It is likely of other words only so far as the list
    has others that differ from their lemmas in some way that the cell's forms do.
    """
    lexicon, compared = model.lexicon, {}
    listed = [word for word in lexicon.parts if word not in lexicon.only_given] if stems else []
    usual = Counter(edges(model.lemma(word), word) for word in listed)
    for name, column in stems.items():
        alike = max(usual[edges(lemma, forms[0])] for lemma, forms in column.items()) + len(column)
        prior = smoothed(alike, alike, 0, len(listed) / _WORDS_FOR_A_PAIR)
        worth = {lemma: _GUESSED_WORTH for lemma in column if name not in given.get(lemma, ())}
        more = {lemma: x for lemma, x in chosen.get(name, {}).items() if lemma not in column}
        sure = {lemma: x.confidence for lemma, x in more.items()}
        answers: Mapping[str, Sequence[str]]
        answers = particles.without(name, column | {lemma: [x.text] for lemma, x in more.items()})
        if name not in particles.tags and (stages := apart(answers)):
            answers, begun = stages
            counted = {answers[lemma][0]: x for lemma, x in worth.items()}
            compared[ENDED, name] = compare_beginnings(begun)._replace(worth=counted)
        found = compare_pairs(answers, prior=max(round(prior, 2), _LEAST_PRIOR))
        compared["", name] = found._replace(worth=worth, sure=sure)
    return compared


def affix_pairs(model: ModelData, settings: StrategySettings) -> Compared:
    """An affix is as likely as the share of bases that have it."""
    table, compared = affix_table(model), {}
    bound = bound_stems(head_counts(table, model.lexicon.parts), model.lexicon.parts)
    for tag, column in islice(by_cell(table).items(), settings.affixes):
        share = len(column) / (len(table) + 1)
        # A bare stem's end is only where the learner cut, so words are the better teachers.
        words = {base: forms[:1] for base, forms in column.items() if base not in bound}
        teachers = words if 2 * len(words) > len(column) else column
        answers = dict(islice(teachers.items(), settings.cases))
        least = min(settings.least_pairs, _RARE_CHANGE * len(answers))
        compared["", tag] = compare_pairs(answers, least, max(round(share, 3), _LEAST_PRIOR))
        if len(words) > _MOSTLY_FREE * len(column) and tag[0] == "+" and share > _REVERSED:
            bases = {forms[0]: [base] for base, forms in answers.items()}
            compared[tag, BASE] = compare_pairs(bases, least, round(_SELDOM_DERIVED * share, 3))
    return compared
