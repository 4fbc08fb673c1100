"""How sure the learner is that a listed word comes from its base, and is no look-alike.

A derived word's count keeps near some share of its base's; a look-alike's count is any word's.

    odds = prior(affix, length of base) * P(log ratio | affix) / P(log count)

The priors and each affix's usual ratio are fitted by EM.
"""

from collections.abc import Mapping, Sequence

import numpy as np

from fstlearn.arrays import Floats, numbered
from fstlearn.fitting.loglinear import sigmoid
from fstlearn.fitting.smoothing import group_means, smoothed

_ROUNDS = 8
_SHORT, _LONG = 3, 7
_PRIOR, _BY_LETTER, _STRENGTH = 0.5, 0.7, 10.0
"""The log odds for a short base, what each further letter adds, and that guess's imagined links."""
_SPREAD = 1.6
"""Of the log ratio, which follows Student's distribution with four degrees of freedom."""
_LOGISTIC, _DOUBT = 1.5, 0.02
"""That distribution's mass above the list's floor is close to a sigmoid; and the least of it."""
_USUAL_RATIO, _BIN = -1.0, 0.5
"""In e-folds of a count: that ratio before any links, and the step of the list's histogram."""


def link_probabilities(
    links: Sequence[tuple[str, str, str]],
    counts: Mapping[str, int],
    heads: Mapping[str, int],
    tied: int,
) -> Floats:
    """For each base, word and affix. `heads` has the counts that stand for the bases'. The first
    `tied` links are those that the analyses show; the rest have priors of their own."""
    affix = numbered(np.array([tag for _, _, tag in links]))
    length = np.clip([len(base) for base, _, _ in links], _SHORT - 1, _LONG) - _SHORT
    guess = sigmoid(_PRIOR + _BY_LETTER * length)
    if not heads:
        return guess
    height = np.log([counts.get(word, 1) for _, word, _ in links])
    base = np.log([heads[base] for base, _, _ in links])
    sizes = np.bincount((np.log(list(counts.values())) / _BIN).astype(int))
    anyhow = (sizes[(height / _BIN).astype(int)] + 1) / len(counts) / _BIN
    floor = np.log(min(counts.values())) - _BIN / 2
    group, linked = numbered(2 * (affix * _LONG + length) + (np.arange(len(links)) < tied)), guess
    for _ in range(_ROUNDS):
        # Only a common base leaves room for its forms to be as rare as they like.
        usual = group_means(affix, height - base, _USUAL_RATIO, 1, linked * (base - floor) ** 3)
        off, room = (height - base - usual) / _SPREAD, (base + usual - floor) / _SPREAD
        derived = (
            3
            / 8
            * (1 + off**2 / 4) ** -2.5
            / _SPREAD
            / smoothed(sigmoid(_LOGISTIC * room), 1, 1, _DOUBT)
        )
        prior = group_means(group, linked, guess, _STRENGTH)
        linked = prior * derived / (prior * derived + (1 - prior) * anyhow)
    return linked
