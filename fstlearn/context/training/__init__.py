"""Training the choosers that `annotate` uses, from the sentences that a model keeps.

Each tenth of the sentences is described by what the other nine show, so that its words look as
they will in new text. tagger.py and tokens.py make the examples from a treebank, glosser.py those
from glossed text, and weights.py fits a chooser to them.
"""

from fstlearn.context.store import Choosers
from fstlearn.context.training.glosser import gloss_choosers
from fstlearn.context.training.tagger import ReaderWithout
from fstlearn.context.training.treebank import treebank_choosers
from fstlearn.model.model import ModelData


def train_choosers(model: ModelData, reader_without: ReaderWithout) -> Choosers:
    none = Choosers({}, {})
    tags = treebank_choosers(model, reader_without) if model.lexicon.sentences else none
    glosses = gloss_choosers(model) if model.morphemes else none
    return Choosers(tags.tables | glosses.tables, tags.weights | glosses.weights)
