"""Which entries the lexicon has, and which of them each listed word is a form of.

An entry that exists has a rate, and puts each of its forms in the list at about that rate times the
form's share p = P(shape | class). A word that is listed with a high count could hide a weaker form,
which a word that is missing could not. So the part of a paradigm that counts against an entry is

    exposure = 1 - sum over its listed forms of p * (1 - (count / usual least count) ** -POWER)

It is small if the likely forms are listed and common, and it sets the entry's claim to a word:

    claim = p / exposure

The rest is belief propagation. Each word tells each of its entries how badly it needs it, and each
entry tells the word how likely it is from the other words alone:

    need   = claim / (the weights of the word's other links * SLACK)
    odds   = prior * sqrt(exposure) * exp(-size) * product over the other words of (1 + size * need)
    weight = claim / (1 / odds + 1 / (size without this word))

`size` is the number of words that the entry would explain. A long stem such as *gruplar* gets no
odds, since *grup* leaves its words in no need; that is where free EM would go astray.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from fstlearn.arrays import Floats, Ints
from fstlearn.grammar.entries import Entries
from fstlearn.grammar.shapes import Shapes

ROUNDS = 12
"""More rounds change few answers."""
ROUNDS_FOR_A_PRIOR = 2
"""The prior takes the most time, so it is worked out once in so many rounds."""
STEP = 0.5
"""Each round moves the log of a weight so far towards its new value; a whole step would swing."""
POWER = 0.85
"""A count says less than its face value, since lexemes differ in how they use their forms."""
LEAST_COUNT_SHARE = 0.2
"""The usual least count is the one that this share of the words fall below."""
LEAST_EXPOSURE = 0.005
"""This is added to every exposure."""
SLACK = 5.0
"""An entry must explain a word this much better than its rivals do, to gain from it."""
NEW_ENTRY_FACTOR = 0.05
"""The expected number of entries like one, times this, is its prior."""
CITED_FACTOR = 12.0
"""The prior is multiplied by this if the entry's lemma is listed."""
LEAST_SIZE = 0.5
"""An entry that no other word has counts as so many words."""
FIRST_UNFITTED = 1e-3
"""In the first round, a word's own entry has this share of its usual weight."""
MOST_VOTES = 4
"""A word votes for its shape once for each other word of its entry, up to so many. If lone words
voted, some class would learn to be only a bare stem, and would take every name."""
TINY = 1e-200
"""This stands in for a probability of 0."""
NEARLY_CERTAIN = 1 - 1e-9
"""This stands in for a probability of 1."""

Prior = Callable[[Floats | None], Floats]
"""From each entry's confidence, if there is any yet, to the number of entries like it."""


class Beliefs(NamedTuple):
    link: Floats
    """The probability that the word is a form of this entry."""
    candidate: Floats
    """The same, for each shape in which it could be."""
    entry: Floats
    """The probability that some word is."""


def infer(entries: Entries, shapes: Shapes, counts: Floats, prior: Prior, trust: Floats) -> Beliefs:
    """`trust` multiplies each link's claim. It is 1 unless the user has said something of it.

    `size`, `exposure`, `expected` and `confidence` have an item for each entry, `likely` one for
    each candidate, and `uses` one for each shape. The other arrays have one for each link.
    """
    word, entry, shape = entries.word, entries.entry, entries.candidates.shape
    hidden = 1 - (counts / np.quantile(counts, LEAST_COUNT_SHARE)).clip(1)[word] ** -POWER
    factor = NEW_ENTRY_FACTOR * np.where(entries.cited < 0, 1, CITED_FACTOR)

    def by_entry(values: Floats) -> Floats:
        return np.bincount(entry, values, entries.size)

    size, weight = by_entry(np.ones(len(word))).clip(1), None
    uses: Floats = np.zeros(len(shapes.is_word))
    confidence: Floats | None = None
    for number in range(ROUNDS):
        likely = shapes.within_class(uses)[shape]
        share = np.bincount(entries.link, likely, len(word)) + entries.is_unfitted + TINY
        exposure = (1 - by_entry(share * hidden)).clip(0) + LEAST_EXPOSURE
        claim = trust * share / exposure[entry]
        if weight is None:  # At first every entry is taken to exist.
            weight = claim * np.where(entries.is_unfitted, FIRST_UNFITTED, 1)
        if number % ROUNDS_FOR_A_PRIOR == 0:
            expected = factor * prior(confidence) + TINY

        need = claim / (SLACK * _of_other_links(weight, word))
        size = by_entry(_saturated(size[entry] * need)).clip(1)
        gain, taken = np.log1p(size[entry] * need), _saturated(size[entry] * need)
        # An entry can always fall back on explaining this word alone, with a size of 1.
        evidence = ((by_entry(gain) - size)[entry] - gain).clip(-1)
        log_odds = np.log(expected * np.sqrt(exposure))[entry] + evidence
        others = (by_entry(taken)[entry] - taken - LEAST_SIZE).clip(LEAST_SIZE)
        new = claim / (np.exp(-log_odds) + 1 / others)
        weight = weight * (new / weight) ** STEP + TINY

        belief = weight / np.bincount(word, weight)[word]
        of_candidate = (belief / share)[entries.link] * likely
        votes = (by_entry(belief)[entry] - belief).clip(0, MOST_VOTES)
        # A common form is listed only once, but stands for all the times that it could have been.
        votes *= 1 + size[entry] * share / exposure[entry] * hidden
        uses = np.bincount(shape, of_candidate * votes[entries.link], len(uses))
        confidence = -np.expm1(by_entry(np.log1p(-belief.clip(max=NEARLY_CERTAIN))))
    return Beliefs(belief, of_candidate, np.asarray(confidence))


def _saturated(odds: Floats) -> Floats:
    probability: Floats = odds / (1 + odds)
    return probability


def _of_other_links(weight: Floats, word: Ints) -> Floats:
    """The sum over each word's other links. Beside a heavy one, subtracting would lose them."""
    total = np.bincount(word, weight)[word]
    is_heavy = weight > total / 2
    return np.where(is_heavy, np.bincount(word, weight * ~is_heavy)[word], total - weight) + TINY
