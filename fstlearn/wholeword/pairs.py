"""Every pair of related words that the lexicon has, sorted by the cells that it leads between.

    the lexemes' rows, given or guessed   from the lemma to a tag's stem   sing, sang
    the analyses                          from the base to an affix        city, cities
    tagged words that look alike          from a tag to another            receive, reception

comparisons.py finds the last kind.
"""

from collections import Counter, defaultdict
from collections.abc import Container, Iterator, Sequence
from itertools import islice

from fstlearn.alignment import edges
from fstlearn.fitting.smoothing import smoothed
from fstlearn.model.lexicon import Row
from fstlearn.model.model import ModelData
from fstlearn.model.strategy import BASE, ENDED, Affixation, Form
from fstlearn.model.tags import NO_TAG
from fstlearn.wholeword.beginnings import apart
from fstlearn.wholeword.induce import Comparisons, Pair, compare_pairs
from fstlearn.wholeword.settings import StrategySettings
from fstlearn.wholeword.tables import (
    affix_table,
    bound_stems,
    by_cell,
    given_rows,
    stem_of,
    stem_table,
)

ENOUGH_ROWS = 2000
"""Guessed rows are added to the given ones until there are so many in all."""
ENOUGH_ROWS_OF_A_TAG = 200
"""None is added to a tag that has so many."""
LEAST_CONFIDENCE = 0.2
"""A listed word's reading becomes a guessed row if it has this confidence."""
GUESSED_WEIGHT = 0.3
"""A guessed row counts this much, where a given one counts 1."""
WORDS_FOR_A_PAIR = 2000
"""A cell is half trusted if one listed word in so many is formed as its own forms are."""
COMMON_WORDS = 30_000
"""So many of the commonest words show which affixes to generate."""
RARE_AFFIXES = 140
"""So many further affixes get strategies, so that they can be asked for by name."""
PAIRS_OF_A_RARE_AFFIX = 12
"""Each of those is learned from so many pairs."""
LEAST_REVERSED_SHARE = 0.03
"""A suffix is run backwards too, from a word to its base, if this share of the bases take it."""
LEAST_FREE_SHARE = 0.7
"""This share of those bases must be words, and not bound stems."""
DERIVED_BASE_RATIO = 0.25
"""A word that is given as a base has the suffix this much less often than a base takes it."""
RARE_EDIT_SHARE = 0.02
"""Where an affix has few pairs, an edit needs only this share of them."""
LEAST_PRIOR = 0.001
"""No strategy is less likely to apply than this, the least that a model's three decimals hold."""


def guessed_rows(model: ModelData, left_out: Container[str]) -> list[Row]:
    """The first readings of the commonest words that no row gave in full."""
    given = given_rows(model.lexicon)
    filled, sizes = {(a, tag) for a, _, tag in given}, Counter(tag for _, _, tag in given)
    forms, tagged = {form for _, form, _ in given}, set(model.lexicon.tagged)
    listed = model.lexicon.attested.keys() - model.lexicon.only_given

    def rows() -> Iterator[Row]:
        for word in filter(model.lexemes.__contains__, model.lexicon.parts):
            lemma, tag, confidence = model.lexemes[word][0]
            if tag == NO_TAG or tag in left_out or word in forms or (lemma, tag) in filled:
                continue
            is_likely = confidence >= LEAST_CONFIDENCE and word in listed
            if (is_likely or (word, tag) in tagged) and sizes[tag] < ENOUGH_ROWS_OF_A_TAG:
                sizes[tag] += 1
                yield lemma, word, tag

    return list(islice(rows(), max(ENOUGH_ROWS - len(given), 0)))


def stem_pairs(
    model: ModelData, rows: Sequence[Row], voted: Sequence[Form]
) -> dict[Pair, Comparisons]:
    """From the `rows`, given or guessed, and from the `voted` forms for the stems that they lack.

    A row such as *child, children* makes a cell. It is likely of other words only so far as the
    list has others that differ from their lemmas in some way that the cell's forms do.
    """
    lexicon, compared, stems = model.lexicon, {}, by_cell(stem_table(rows, model))
    given, voted_stems = stem_table(given_rows(lexicon), model), _stems_of(voted, model)
    listed = [word for word in lexicon.parts if word not in lexicon.only_given] if stems else []
    usual = Counter(edges(model.lemma(word), word) for word in listed)
    for name, column in stems.items():
        alike = max(usual[edges(lemma, forms[0])] for lemma, forms in column.items()) + len(column)
        prior = max(
            round(smoothed(alike, alike, 0, len(listed) / WORDS_FOR_A_PAIR), 2), LEAST_PRIOR
        )
        weights = {lemma: GUESSED_WEIGHT for lemma in column if name not in given.get(lemma, ())}
        more = {lemma: found for lemma, found in voted_stems[name].items() if lemma not in column}
        answers = column | {lemma: [text] for lemma, (text, _) in more.items()}
        if stages := apart(answers):
            answers, begun = stages
            compared[ENDED, name] = begun._replace(
                weights={answers[a][0]: x for a, x in weights.items()}
            )
        compared["", name] = compare_pairs(answers, prior=prior)._replace(
            weights=weights, confidences={lemma: p for lemma, (_, p) in more.items()}
        )
    return compared


def _stems_of(forms: Sequence[Form], model: ModelData) -> dict[str, dict[str, tuple[str, float]]]:
    """By name and lemma, the stem that the first form shows, with that form's confidence."""
    shared = {cell.tag: cell for cell in model.cells}
    found: dict[str, dict[str, tuple[str, float]]] = defaultdict(dict)
    for lemma, form, tag, confidence, _ in forms:
        cell = shared.get(tag) or Affixation(tag, tag)
        if lemma not in found[cell.stem] and (text := stem_of(lemma, form, cell, model.harmony)):
            found[cell.stem][lemma] = text, confidence
    return found


def affix_pairs(model: ModelData, settings: StrategySettings) -> dict[Pair, Comparisons]:
    """An affix is as likely as the share of bases that have it. Those come first that make the most
    common words from commoner bases, which the pieces of names, such as *mc+*, seldom do."""
    table, compared = affix_table(model), {}
    bound = bound_stems(table, model.lexicon.parts)
    counts, common = model.lexicon.parts, set(islice(model.analyses, COMMON_WORDS))

    def uses(column: dict[str, list[str]]) -> int:
        return sum(
            word in common and (base in bound or counts[base] >= counts.get(word, 1))
            for base, (word, *_) in column.items()
        )

    ranked = sorted(by_cell(table).items(), key=lambda item: -uses(item[1]))
    for place, (affix, column) in enumerate(ranked[: settings.affixes + RARE_AFFIXES]):
        cases = settings.cases if place < settings.affixes else PAIRS_OF_A_RARE_AFFIX
        share = len(column) / (len(table) + 1)
        # A bound stem ends only where the learner cut it, so words are the better evidence.
        words = {base: forms[:1] for base, forms in column.items() if base not in bound}
        answers = dict(islice((words if 2 * len(words) > len(column) else column).items(), cases))
        least = min(settings.least_pairs, RARE_EDIT_SHARE * len(answers))
        compared["", affix] = compare_pairs(answers, least, max(round(share, 3), LEAST_PRIOR))
        is_free = len(words) > LEAST_FREE_SHARE * len(column)
        if is_free and affix[0] == "+" and share > LEAST_REVERSED_SHARE:
            bases = {forms[0]: [base] for base, forms in answers.items()}
            compared[affix, BASE] = compare_pairs(
                bases, least, round(DERIVED_BASE_RATIO * share, 3)
            )
    return compared
