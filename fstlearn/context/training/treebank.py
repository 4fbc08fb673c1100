"""The four choosers that a treebank trains: of gaps, multiword tokens, tags and lemmas."""

from functools import partial
from itertools import chain

from fstlearn.context.chooser import Example
from fstlearn.context.gaps import OUTCOMES, GapSlots
from fstlearn.context.multiword import SplitSlots
from fstlearn.context.store import Choosers
from fstlearn.context.training.tagger import ReaderWithout, TaggerTraining
from fstlearn.context.training.tokens import (
    gap_examples,
    split_examples,
    split_rows,
    written_tokens,
)
from fstlearn.context.training.weights import NO_LABELS, trained
from fstlearn.model.model import ModelData

MOST_TOKENS = 300_000
"""The weights are trained on an even sample of about so many tokens. All give their words."""


def treebank_choosers(model: ModelData, reader_without: ReaderWithout) -> Choosers:
    lexicon, letters = model.lexicon, model.lexicon.normalization.letters
    stride = sum(map(len, lexicon.sentences)) // MOST_TOKENS + 1
    plain = GapSlots(letters, lambda _: False)
    sentences = [written_tokens(sentence, plain) for sentence in lexicon.sentences]
    tagger = TaggerTraining(model, sentences[::stride])
    tags, lemmas = tagger.train(tagger.held_out(reader_without))
    for_gaps: list[list[Example]] = []
    for_splits: list[list[Example]] = []
    for block, others in tagger.blocks:
        for_gaps += gap_examples(block, GapSlots(letters, partial(others.is_common, tagger.key)))
        rows = split_rows(chain(*(other for other, _ in tagger.blocks if other is not block)))
        parts = partial(others.parts, tagger.key, tagger.tags)
        for_splits += split_examples(block, SplitSlots(rows, parts)) if rows else ()
    tables = {
        "tags": tagger.tags,
        "words": list(zip(*sorted(tagger.vocabulary()), strict=True)),  # Columns compress best.
        "splits": split_rows(sentences),
    }
    gaps, splits = trained(OUTCOMES, for_gaps), trained(NO_LABELS, for_splits)
    return Choosers(tables, {"tags": tags, "lemmas": lemmas, "gaps": gaps, "splits": splits})
