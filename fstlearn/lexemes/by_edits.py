"""The lemmas that the edits of some pairs give each listed word."""

import math

import numpy as np
from scipy.sparse import csr_array

from fstlearn.lexemes.words import Candidates, Pairs, Words, entries
from fstlearn.wholeword.guesser import Guesser, first_kept
from fstlearn.wholeword.index import Index

UNLIKELY = 0.003
"""A lemma with a lower probability than this is no candidate."""


def guess_lemmas(words: Words, pairs: Pairs, least: float) -> Candidates:
    """By the edits whose pairs weigh at `least` so much. A word's own pairs are left out."""
    guesser = Guesser({(*pair, ""): weight for pair, weight in pairs.items()}, {"": ""}, least)
    edits = [edit for edit, _ in guesser.outcomes]
    fitting = list(map(Index(edits).numbers, words.listed))
    word = np.repeat(np.arange(words.size), list(map(len, fitting)))
    edit = np.array([number for own in fitting for number in own], int)
    forms = words.numbered([form for _, form, _ in guesser.rows])
    own = csr_array((guesser.weight, (forms, guesser.outcome)), (len(words.number), len(edits)))
    odds = guesser.endings.odds(words.texts, word, edit, entries(own, word, edit))
    heads = [guesser.heads[found] for found in edits]
    at = np.flatnonzero(np.array(list(map(bool, heads)), bool)[edit])
    odds[at] *= [
        math.exp(guesser.gain(heads[n], first_kept(edits[n], words.listed[w])))
        for w, n in zip(word[at].tolist(), edit[at].tolist(), strict=True)
    ]
    probability = odds / (np.bincount(word, odds)[word] + 1)
    kept = probability > UNLIKELY
    made = zip(word[kept].tolist(), edit[kept].tolist(), strict=True)
    lemmas = [edits[n].apply(words.listed[w]) or "" for w, n in made]
    return Candidates(word[kept], words.numbered(lemmas), probability[kept])
