"""The probability that a listed word comes from its base, and does not only look as if it did.

A derived word's count keeps near some share of its base's; a look-alike's count is any word's.

    odds = prior(affix, length of base) * P(log ratio | affix) / P(log count)

The priors and each affix's usual ratio are fitted by EM.
"""

from collections.abc import Mapping, Sequence

import numpy as np

from fstlearn.arrays import Floats, numbered
from fstlearn.fitting.loglinear import sigmoid
from fstlearn.fitting.smoothing import group_means, smoothed

ROUNDS = 8
"""EM takes so many rounds."""
SHORT_BASE = 3
"""A base of so many letters is short."""
LONG_BASE = 7
"""Bases of so many letters or more are not told apart."""
SHORT_BASE_LOG_ODDS = 0.5
"""Before any counts, a word comes from a short base with these log odds."""
LOG_ODDS_OF_A_LETTER = 0.7
"""Each further letter of the base adds this much."""
IMAGINED_LINKS = 10.0
"""That first guess counts as so many links."""
RATIO_SPREAD = 1.6
"""This is the scale of the logarithm of a word's count over its base's."""
LEAST_SEEN_SHARE = 0.02
"""However rare a base is, about this share of its forms is taken to reach the list."""
USUAL_LOG_RATIO = -1.0
"""Before any links, that logarithm is taken to be this."""
HISTOGRAM_STEP = 0.5
"""The list's log counts are tallied in steps of this size."""


def link_probabilities(
    links: Sequence[tuple[str, str, str]],
    counts: Mapping[str, int],
    heads: Mapping[str, int],
    tied: int,
) -> Floats:
    """For each base, word and affix. `heads` has the counts that stand for the bases'. The first
    `tied` links are those that the analyses show; the rest have priors of their own."""
    affix = numbered(np.array([tag for _, _, tag in links]))
    length = np.clip([len(base) for base, _, _ in links], SHORT_BASE - 1, LONG_BASE) - SHORT_BASE
    guess = sigmoid(SHORT_BASE_LOG_ODDS + LOG_ODDS_OF_A_LETTER * length)
    if not heads:
        return guess
    log_count = np.log([counts.get(word, 1) for _, word, _ in links])
    base = np.log([heads[base] for base, _, _ in links])
    sizes = np.bincount((np.log(list(counts.values())) / HISTOGRAM_STEP).astype(int))
    by_chance = (sizes[(log_count / HISTOGRAM_STEP).astype(int)] + 1) / len(counts) / HISTOGRAM_STEP
    floor = np.log(min(counts.values())) - HISTOGRAM_STEP / 2
    group = numbered(2 * (affix * LONG_BASE + length) + (np.arange(len(links)) < tied))
    linked = guess
    for _ in range(ROUNDS):
        # Only a common base leaves room for its forms to be as rare as they like.
        usual = group_means(
            affix, log_count - base, USUAL_LOG_RATIO, 1, linked * (base - floor) ** 3
        )
        off, room = (log_count - base - usual) / RATIO_SPREAD, (base + usual - floor) / RATIO_SPREAD
        # The ratio follows Student's distribution with four degrees of freedom. Only its part
        # above the list's least count can be seen, and the mass of that is close to a sigmoid.
        density = 3 / 8 * (1 + off**2 / 4) ** -2.5 / RATIO_SPREAD
        derived = density / smoothed(sigmoid(1.5 * room), 1, 1, LEAST_SEEN_SHARE)
        prior = group_means(group, linked, guess, IMAGINED_LINKS)
        linked = prior * derived / (prior * derived + (1 - prior) * by_chance)
    return linked
