"""All that a treebank's sentences teach."""

from functools import partial
from itertools import chain

from fstlearn.context.chooser import Lesson
from fstlearn.context.gaps import OUTCOMES, GapSlots
from fstlearn.context.multiword import SplitSlots
from fstlearn.context.store import Lessons
from fstlearn.context.training.tagger import TaggerLessons
from fstlearn.context.training.tokens import gap_lessons, split_lessons, split_rows, written_tokens
from fstlearn.context.training.weights import NO_LABELS, trained
from fstlearn.model.model import ModelData

_MOST_TOKENS = 300_000
"""Of more, an even sample of the sentences trains the weights. All give their words."""


def treebank_lessons(model: ModelData) -> Lessons:
    lexicon, letters = model.lexicon, model.lexicon.normalization.letters
    stride = sum(map(len, lexicon.sentences)) // _MOST_TOKENS + 1
    plain = GapSlots(letters, lambda _: False)
    sentences = [written_tokens(sentence, plain) for sentence in lexicon.sentences]
    tagger = TaggerLessons(model, sentences[::stride])
    tags, lemmas = tagger.train(tagger.held_out())
    for_gaps: list[list[Lesson]] = []
    for_splits: list[list[Lesson]] = []
    for block, others in tagger.blocks:
        for_gaps += gap_lessons(block, GapSlots(letters, partial(others.is_common, tagger.key)))
        rows = split_rows(chain(*(other for other, _ in tagger.blocks if other is not block)))
        parts = partial(others.parts, tagger.key, tagger.tags)
        for_splits += split_lessons(block, SplitSlots(rows, parts)) if rows else ()
    tables = {
        "tags": tagger.tags,
        "words": list(zip(*sorted(tagger.vocabulary()), strict=True)),  # Columns compress best.
        "splits": split_rows(sentences),
    }
    gaps, splits = trained(OUTCOMES, for_gaps), trained(NO_LABELS, for_splits)
    return Lessons(tables, {"tags": tags, "lemmas": lemmas, "gaps": gaps, "splits": splits})
