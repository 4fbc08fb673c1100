"""The part of a lexicon, or of a model, that a grammar leaves to the learner."""

from collections.abc import Callable, Container
from dataclasses import replace
from itertools import islice

from fstlearn.model.lexemes import untagged
from fstlearn.model.lexicon import Lexicon
from fstlearn.model.model import ModelData, copy_as
from fstlearn.model.stems import Fitted

BASES_FOR_A_WORD = 2
"""The learner also sees so many of the commonest lemmas for each word, as bases to cut it by."""
FEWEST_BASES = 1500
"""It sees at least so many."""


def has_examples(lexicon: Lexicon) -> bool:
    return bool(lexicon.inflections or lexicon.tagged or lexicon.phrases)


def unfitted(lexicon: Lexicon, fitted: Container[str], lemma: Callable[[str], str]) -> Lexicon:
    """The words that are not `fitted`, with some lemmas. What the user's examples teach takes the
    whole list to learn, so beside those it is all."""
    if has_examples(lexicon):
        return lexicon
    counts = lexicon.counts
    words = {word for word in counts if word not in fitted or "-" in word}
    lemmas = (x for x in lexicon.parts if x in counts and x in fitted and lemma(x) == x)
    words.update(islice(lemmas, max(BASES_FOR_A_WORD * len(words), FEWEST_BASES)))
    return _only(lexicon, words)


def _only(lexicon: Lexicon, words: Container[str]) -> Lexicon:
    """A lexicon is never empty."""
    counts = {word: count for word, count in lexicon.counts.items() if word in words}
    commonest = dict(islice((lexicon.parts or lexicon.counts).items(), 1))
    return replace(lexicon, counts=counts or commonest)


def learner_model(model: ModelData, is_needed: bool) -> ModelData:
    """What is generalized to unseen words that the grammar does not fit, if that `is_needed`."""
    grammar, is_needed = model.grammar, is_needed or has_examples(model.lexicon)
    lexicon = (
        unfitted(model.lexicon, grammar.words - model.annotated, model.lemma)
        if is_needed
        else _only(model.lexicon, ())
    )
    kept = {*lexicon.parts, *lexicon.counts}
    lexemes = {
        word: grammar.set_aside.get(word, untagged(own[0].lemma)) if word in grammar.words else own
        for word, own in model.lexemes.items()
        if word in kept or (word not in grammar.words and lexicon is model.lexicon)
    }
    return copy_as(
        ModelData,
        model,
        lexicon=lexicon,
        analyses={word: own for word, own in model.analyses.items() if word in kept},
        annotated=model.annotated & kept,
        lexemes={word: own for word, own in lexemes.items() if own != untagged(word)},
        strategies=model.strategies if is_needed else (),
        grammar=Fitted(grammar.text),
    )
