"""What the backward strategies of some pairs make of each listed word."""

import math

import numpy as np
from scipy.sparse import csr_array

from fstlearn.lexemes.words import Candidates, Pairs, Words, entries
from fstlearn.wholeword.backwards import Index
from fstlearn.wholeword.guesser import Guesser

UNLIKELY = 0.003
"""A lemma with a lower probability is no candidate."""


def guess_lemmas(words: Words, pairs: Pairs, least: float) -> Candidates:
    """By the strategies whose pairs count at `least` so much. A word's own pairs are left out."""
    guesser = Guesser({(*pair, ""): worth for pair, worth in pairs.items()}, {"": ""}, least)
    strategies = [strategy for strategy, _ in guesser.outcomes]
    index = Index(strategies)
    made = [(n, s, lemma) for n, word in enumerate(words.listed) for s, lemma in index(word)]
    word, strategy = (np.array([row[n] for row in made], int) for n in (0, 1))
    taught = words.numbered([form for _, form, _ in guesser.rows]), guesser.outcome
    own = csr_array((guesser.worth, taught), (len(words.number), len(strategies)))
    odds = guesser.endings.odds(words.texts, word, strategy, entries(own, word, strategy))
    for n in np.flatnonzero(np.array([bool(s.head) for s in strategies], bool)[strategy]).tolist():
        found, form = strategies[made[n][1]], words.listed[made[n][0]]
        odds[n] *= math.exp(guesser.beginnings.gain(found.head, found.first_kept(form)))
    probability = odds / (np.bincount(word, odds)[word] + 1)
    kept = np.flatnonzero(probability > UNLIKELY)
    lemma = words.numbered([made[n][2] for n in kept.tolist()])
    return Candidates(word[kept], lemma, probability[kept])
