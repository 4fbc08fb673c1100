"""One lexicon of lexemes: every listed word's lemma and tag, from all that is known.

Take *tried*, in a list, with the one row *walk, walked, V;PST*. families/ links it to *try* and
*tries*. reader.py finds that the list's pairs agree with the row, so it gives *tried* the lemma
*try*, and then the tag V;PST. For each word, the first of these that applies decides:

1. what the user said of it, in a row or an annotation (annotations.py);
2. what follows from the given rows, weighed against the list (reader.py);
3. what the list shows (families/);
4. nothing: it is its own lemma, with NO_TAG.
"""

from functools import cache

from fstlearn.fitting.weights import load_weights
from fstlearn.lexemes.annotations import annotated_lemmas
from fstlearn.lexemes.families import Families
from fstlearn.lexemes.irregular import irregular_lemmas
from fstlearn.lexemes.reader import Reader
from fstlearn.model.lexemes import untagged
from fstlearn.model.model import ModelData, copy_as
from fstlearn.wholeword.generator import Generator


def with_lexemes(model: ModelData, draft: Generator) -> ModelData:
    """The `draft` generator makes forms of the given lemmas, which may be among the listed words.

    >>> import fstlearn
    >>> fstlearn.learn("wordfreq:en:3000").lexemes["cities"]
    (Reading(lemma='city', tag='_', confidence=0.6),)
    """
    families = Families(model)
    settled = irregular_lemmas(model, families) | annotated_lemmas(model, families)
    if settled:
        families.correct(settled)
    shared = cache(untagged)
    lexemes = {
        word: shared(lemma) for word in model.words if (lemma := families.lemma(word)) != word
    }
    if model.lexicon.inflections or model.lexicon.tagged:
        read = lexemes | Reader(model, families, settled, draft).read(load_weights(__name__))
        lexemes = {word: own for word, own in read.items() if own != untagged(word)}
    return copy_as(ModelData, model, lexemes=lexemes)
