"""The lemmas that the edits of some pairs give each listed word."""

import math
from collections.abc import Sequence
from itertools import chain

import numpy as np
from scipy.sparse import csr_array

from fstlearn.arrays import Floats, Ints
from fstlearn.lexemes.words import Candidates, Pairs, Words, entries
from fstlearn.processes import WORTH_FORKING, shared_out
from fstlearn.wholeword.guesser import Guesser, first_kept
from fstlearn.wholeword.index import Index

UNLIKELY = 0.003
"""A lemma with a lower probability than this is no candidate."""
BATCH_WORDS = 4000
"""A core is given so many words at a time."""


def guess_lemmas(words: Words, pairs: Pairs, least: float) -> Candidates:
    """By the edits whose pairs weigh at `least` so much. A word's own pairs are left out."""
    guesser = Guesser({(*pair, ""): weight for pair, weight in pairs.items()}, {"": ""}, least)
    edits = [edit for edit, _ in guesser.outcomes]
    index, heads = Index(edits), [guesser.heads[found] for found in edits]
    forms = words.numbered([form for _, form, _ in guesser.rows])
    own = csr_array((guesser.weight, (forms, guesser.outcome)), (len(words.number), len(edits)))

    def guess(asked: Sequence[int]) -> tuple[Ints, Floats, list[str]]:
        fitting = [index.numbers(words.listed[n]) for n in asked]
        word = np.repeat(np.array(asked, int), list(map(len, fitting)))
        edit = np.fromiter(chain.from_iterable(fitting), int)
        odds = guesser.endings.odds(words.texts, word, edit, entries(own, word, edit))
        at = np.flatnonzero(np.array(list(map(bool, heads)), bool)[edit])
        odds[at] *= [
            math.exp(guesser.gain(heads[n], first_kept(edits[n], words.listed[w])))
            for w, n in zip(word[at].tolist(), edit[at].tolist(), strict=True)
        ]
        probability = odds / (np.bincount(word, odds)[word] + 1)
        kept = probability > UNLIKELY
        made = zip(word[kept].tolist(), edit[kept].tolist(), strict=True)
        return (
            word[kept],
            probability[kept],
            [edits[n].apply(words.listed[w]) or "" for w, n in made],
        )

    every = range(words.size)
    batches = [every[start : start + BATCH_WORDS] for start in every[::BATCH_WORDS]]
    word, probability, lemmas = zip(
        *shared_out(guess, batches, words.size in WORTH_FORKING), strict=True
    )
    lemma = words.numbered(list(chain(*lemmas)))
    return Candidates(np.concatenate(word), lemma, np.concatenate(probability))
