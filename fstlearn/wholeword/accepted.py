"""The words that a spell checker or lexc accepts: the listed ones, and the likely forms."""

from itertools import chain
from typing import NamedTuple

from fstlearn.model.model import ModelData
from fstlearn.model.strategy import BASE
from fstlearn.model.tags import NO_TAG, TYPO
from fstlearn.wholeword.forms import empty_cells
from fstlearn.wholeword.generalization import Generalization
from fstlearn.wholeword.missing.affixed import AffixedForms
from fstlearn.wholeword.missing.tagged import TaggedForms

BREADTH = 4
"""An affix class costs little, so this many times as many cells are tried as for an archive."""
FURTHER_TAG_CONFIDENCE = 0.3
"""A listed word's further tags need this confidence, unless they were given."""


class Accepted(NamedTuple):
    lemma: str
    word: str
    tag: str
    base: str = ""
    """If it is generated with an affix: the word that takes it, and the affix."""
    affix: str = ""


def listed_words(model: ModelData, least_count: int) -> list[Accepted]:
    """A word that a table gave is kept whatever its count."""
    lexicon = model.lexicon
    given = {row for row in lexicon.inflections if row not in lexicon.uses}
    tabled = {word for row in given for word in row[:2]}
    tabled |= {row[0] for row in lexicon.tagged if row not in lexicon.uses}
    kept = {w: n for w, n in lexicon.counts.items() if n >= least_count or w in tabled}
    found, rows = [], set(lexicon.inflections)
    for word in kept:
        first, *others = model.readings(word)
        found.append(Accepted(first.lemma, word, first.tag))
        found += [
            Accepted(lemma, word, tag)
            for lemma, tag, sure in others
            if lemma == first.lemma and TYPO not in tag and tag != NO_TAG
            if sure >= FURTHER_TAG_CONFIDENCE or (lemma, word, tag) in rows
        ]
    return found


def accepted(
    known: Generalization, least_confidence: float, least_count: int, derives: bool = True
) -> list[Accepted]:
    """A word that is left out has no forms. Unless it `derives`, only the affixes that inflect make
    new words."""
    model, lexicon = known.model, known.model.lexicon
    found = listed_words(model, least_count)
    kept = {x.word for x in found}
    if least_confidence >= 1:
        return found
    lemmas, made = {x.lemma for x in found}, set(lexicon.counts)
    tagged = TaggedForms(model, known.generator)
    free = (form for form in tagged.missing if not tagged.is_blocked(form))
    for base, word, tag, confidence, _ in chain(free, empty_cells(known)):
        lemma = base if base in lemmas else model.lemma(base)
        if confidence >= least_confidence and word not in lexicon.counts and lemma in lemmas:
            found.append(Accepted(lemma, word, tag))
            made.add(word)
    if lexicon.inflections and not lexicon.has_word_list:
        return found
    affixed = AffixedForms(known, BREADTH)
    for base, word, affix, confidence, _ in sorted(affixed.missing, key=lambda x: -x.confidence):
        if confidence >= least_confidence and (derives or affix in {*known.inflections, BASE}):
            # A base that is no word stands or falls with a word that shows it.
            forms = chain(*affixed.table.get(base, {}).values(), affixed.sources.get(base, ())[:1])
            source = next(
                filter(kept.__contains__, [base] if base in lexicon.counts else forms), ""
            )
            if source and word not in made:
                found.append(
                    Accepted(model.lemma(str(source)), word, NO_TAG, base, affix * (affix != BASE))
                )
                made.add(word)
    return found
