"""One model from a grammar's answers and the learner's. What the user said outranks both."""

from dataclasses import replace

from fstlearn.grammar.answers import Answers
from fstlearn.model.lexemes import Lexemes
from fstlearn.model.lexicon import Lexicon
from fstlearn.model.model import ModelData, copy_as
from fstlearn.model.stems import Fitted
from fstlearn.model.tags import NO_TAG


def with_grammar(
    learned: ModelData, lexicon: Lexicon, fitted: Fitted, answers: Answers
) -> ModelData:
    """The `learned` model has at least those words of the `lexicon` that the grammar leaves."""
    given = {word: learned.analyses[word] for word in sorted(learned.annotated)}
    analyses = learned.analyses | answers.analyses | given
    told = {row[-2] for row in (*lexicon.inflections, *lexicon.tagged, *lexicon.typos)}
    read = {word: own for word, own in answers.lexemes.items() if word not in told}
    set_aside = {word: own for word in read if (own := learned.readings(word))[0].tag != NO_TAG}
    return copy_as(
        ModelData,
        learned,
        lexicon=lexicon,
        analyses={word: analyses[word] for word in lexicon.parts} | analyses,
        lexemes=learned.lexemes | _completed(lexicon, learned, answers.lexemes) | read,
        grammar=replace(fitted, words=frozenset(read), set_aside=set_aside),
    )


def _completed(lexicon: Lexicon, learned: ModelData, read: Lexemes) -> Lexemes:
    """A word whose rows give only a lemma has the grammar's tags, and one whose rows give only tags
    has the grammar's lemma."""
    found: Lexemes = {}
    for form, _ in lexicon.tagged:
        if form in read:
            own = {
                x.tag: x._replace(lemma=read[form][0].lemma) for x in learned.readings(form)[::-1]
            }
            found[form] = tuple(sorted(own.values(), key=lambda reading: -reading.confidence))
    for lemma, form, tag in sorted(lexicon.inflections, key=lambda row: row[2] != NO_TAG):
        agreeing = tuple([x for x in read.get(form, ()) if x.lemma == lemma and tag == NO_TAG])
        found[form] = agreeing if agreeing and form not in found else learned.readings(form)
    return {form: own for form, own in found.items() if own != learned.readings(form)}
