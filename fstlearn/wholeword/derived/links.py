"""How sure the learner is that a listed word comes from its base, and is no look-alike.

A derived word's count keeps near some share of its base's; a look-alike's count is any word's.

    odds = prior(affix, length of base) * P(log ratio | affix) / P(log count)

The priors and each affix's usual ratio are fitted by EM.
"""

from collections.abc import Mapping, Sequence

import numpy as np

from fstlearn.model.arrays import Floats, Ints, numbered, sigmoid

_ROUNDS = 8
_SHORT, _LONG = 3, 7
_PRIOR, _BY_LETTER, _STRENGTH = 0.5, 0.7, 10.0
"""The log odds for a short base, what each further letter adds, and that guess's imagined links."""
_SPREAD = 1.6
"""Of the log ratio, which follows Student's distribution with four degrees of freedom."""
_BIN = 0.5


def link_chances(
    links: Sequence[tuple[str, str, str]], counts: Mapping[str, int], heads: Mapping[str, int]
) -> Floats:
    """For each base, word and affix. `heads` has the counts that stand for the bases'."""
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
    group, chance = numbered(affix * _LONG + length), guess
    for _ in range(_ROUNDS):
        # Only a common base leaves room for its forms to be as rare as they like.
        usual = _mean(affix, height - base, chance * (base - floor) ** 3, -1.0, 1.0)
        off, room = (height - base - usual) / _SPREAD, (base + usual - floor) / _SPREAD
        derived = 3 / 8 * (1 + off**2 / 4) ** -2.5 / _SPREAD / (0.02 + 0.98 * sigmoid(1.5 * room))
        prior = _mean(group, chance, np.ones(len(links)), guess, _STRENGTH)
        chance = prior * derived / (prior * derived + (1 - prior) * anyhow)
    return chance


def _mean(group: Ints, values: Floats, worth: Floats, prior: Floats | float, n: float) -> Floats:
    """Of each item's group, with `n` imagined items at the `prior`."""
    total, size = np.bincount(group, worth * values)[group], np.bincount(group, worth)[group]
    found: Floats = (total + n * prior) / (size + n)
    return found
