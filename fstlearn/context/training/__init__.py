"""Training the choosers that `annotate` uses, from the sentences that a model keeps."""

from fstlearn.context.store import Lessons
from fstlearn.context.training.glosser import gloss_lessons
from fstlearn.context.training.treebank import treebank_lessons
from fstlearn.model.model import ModelData


def has_lessons(model: ModelData) -> bool:
    return bool(model.lexicon.sentences or model.morphemes)


def lessons(model: ModelData) -> Lessons:
    found = Lessons({}, {})
    sources = (treebank_lessons, model.lexicon.sentences), (gloss_lessons, model.morphemes)
    for tables, choosers in (teach(model) for teach, source in sources if source):
        found = Lessons(found.tables | tables, found.choosers | choosers)
    return found
