"""An edit to a model's `[stems]` reaches the listed words too.

A word is read again if its stem's row is gone, or if it is now read by a stem that the user gave.
What the user has said of single words stands.
"""

from dataclasses import replace

from fstlearn.grammar.fitting import model_relation, read_off, words_to_fit
from fstlearn.grammar.irregular import Irregular
from fstlearn.model.analysis import Analysis
from fstlearn.model.cells import main_class
from fstlearn.model.lexemes import Reading
from fstlearn.model.model import ModelData, copy_as


def after_edits(model: ModelData) -> ModelData:
    relation, grammar, lexicon = model_relation(model), model.grammar, model.lexicon
    irregular = Irregular(relation, lexicon.normalization)
    told = {row[-2] for row in (*lexicon.inflections, *lexicon.tagged)}
    told |= model.annotated | model.exceptions | irregular.words
    rows = {(stem.morphemes, main_class(stem.word_class)) for stem in grammar.stems}
    given = {(x.morphemes, main_class(x.word_class)) for x in grammar.stems if x.confidence == 1}

    def stems(analysis: Analysis, readings: tuple[Reading, ...]) -> set[tuple[str, str]]:
        cells, labels = relation.cells.with_tag(readings[0].tag, 0), str(analysis).split(" ")
        found = ((cell.stem_of(labels), main_class(cell.word_class)) for cell in cells)
        return {(" ".join(stem), name) for stem, name in found if stem}

    words = [word for word in words_to_fit(relation, lexicon) if word not in told]
    new, fitted = read_off(relation, grammar, words), set(grammar.words)
    analyses, lexemes = dict(model.analyses), dict(model.lexemes)
    for word in words:
        old = stems(model.analysis(word), lexemes[word]) if word in fitted else set()
        is_orphan = bool(old) and rows.isdisjoint(old)
        readings = irregular.allowed(new.lexemes.get(word, ()))
        own = stems(new.analyses[word], readings) if readings else set()
        if own and own != old and (is_orphan or not given.isdisjoint(own)):
            analyses[word], lexemes[word] = new.analyses[word], readings
            fitted.add(word)
        elif is_orphan and not own:
            analyses[word] = Analysis.whole(word)
            del lexemes[word]
            fitted.remove(word)
    grammar = replace(grammar, words=frozenset(fitted))
    return copy_as(ModelData, model, analyses=analyses, lexemes=lexemes, grammar=grammar)
