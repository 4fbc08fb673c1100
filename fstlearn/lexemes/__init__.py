"""One lexicon of lexemes: every listed word's lemma and tag, from all that is known.

Take *tried*, in a list, with the one row *walk, walked, V;PST*. families/ links it to *try* and
*tries*. reader.py finds that the list's pairs agree with the row, so it gives *tried* the lemma
*try*, and then the tag V;PST. For each word, the first of these that applies decides:

1. what the user said of it, in a row or an annotation (annotations.py);
2. what follows from the given rows, weighed against the list (reader.py);
3. what the list shows (families/);
4. nothing: it is its own lemma, with NO_TAG.

Last, agreement.py decides the cuts and the lexemes together, so that *tried* is *try +ed*.
"""

from functools import cache

from fstlearn.fitting.weights import load_weights
from fstlearn.lexemes.agreement import Agreement, Fixed
from fstlearn.lexemes.annotations import annotated_lemmas
from fstlearn.lexemes.families import Families
from fstlearn.lexemes.irregular import irregular_lemmas
from fstlearn.lexemes.reader import Reader
from fstlearn.model.lexemes import Reading, untagged
from fstlearn.model.model import ModelData, copy_as
from fstlearn.model.tags import NO_TAG
from fstlearn.wholeword.generator import Generator

SURE_LEMMA = 0.5
"""A tagged word keeps a lemma that has this probability, and its cuts give way to that."""


def with_lexemes(model: ModelData, draft: Generator, keeps_cuts: bool = False) -> ModelData:
    """The `draft` generator makes forms of the given lemmas, which may be among the listed words.
    Unless it `keeps_cuts`, the lexemes correct the analyses.

    >>> import fstlearn
    >>> fstlearn.learn("wordfreq:en:3000").lexemes["cities"]
    (Reading(lemma='city', tag='_', confidence=0.6),)
    """
    families, lexicon = Families(model), model.lexicon
    settled = irregular_lemmas(model, families) | annotated_lemmas(model, families)
    if settled:
        families.correct(settled)
    shared = cache(untagged)
    read = {word: shared(lemma) for word in model.words if (lemma := families.lemma(word)) != word}
    if lexicon.inflections or lexicon.tagged:
        read |= Reader(model, families, settled, draft).read(load_weights(__name__))
    model = copy_as(ModelData, model, lexemes=read)
    if not keeps_cuts:
        model = _agreed(model, families, {*settled, *(row[1] for row in lexicon.inflections)})
    lexemes = {word: own for word, own in model.lexemes.items() if own != untagged(word)}
    return copy_as(ModelData, model, lexemes=lexemes)


def _agreed(model: ModelData, families: Families, given: set[str]) -> ModelData:
    """A hyphenated word follows its last part."""
    sure = {
        word
        for word, own in model.lexemes.items()
        if own[0].tag != NO_TAG and sum([p for x, _, p in own if x == own[0].lemma]) >= SURE_LEMMA
    }
    lemmas = {word: model.lemma(word) for word in model.lexicon.parts if word in model.analyses}
    agreed = Agreement(model.analyses, lemmas, families, Fixed(model.annotated, given | sure))
    moved = {word: lemma for word, lemma in agreed.lemmas.items() if lemma != lemmas[word]}
    for word in (x for x in model.lexicon.counts if "-" in x and x not in given and x not in sure):
        start, _, last = word.rpartition("-")
        if last in moved and model.lemma(word) == f"{start}-{lemmas[last]}":
            moved[word] = f"{start}-{moved[last]}"
    changed = {word: _with_lemma(model.readings(word), lemma) for word, lemma in moved.items()}
    return copy_as(ModelData, model, analyses=agreed.analyses, lexemes=model.lexemes | changed)


def _with_lemma(readings: tuple[Reading, ...], lemma: str) -> tuple[Reading, ...]:
    """Those that have it; or else the first lemma's, with this one in its place."""
    kept = lemma if any(x.lemma == lemma for x in readings) else readings[0].lemma
    return tuple([x._replace(lemma=lemma) for x in readings if x.lemma == kept])
