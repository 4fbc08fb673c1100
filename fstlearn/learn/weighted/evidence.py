"""The evidence for a cut at each gap, in measures that mean the same in any language."""

from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple

import numpy as np

from fstlearn.arrays import Floats
from fstlearn.fitting.loglinear import log_odds
from fstlearn.fitting.weights import Evidence
from fstlearn.learn.weighted.derivations import Derived
from fstlearn.learn.weighted.lattice import Lattice
from fstlearn.learn.weighted.sides import Side, in_others
from fstlearn.morphotactics.vowels import find_vowels

_DOUBT = 0.02
"""Added to both sides of any odds, since no model deserves to be sure."""
PARADIGM_POWER = 4
"""The evidence of a paradigm is raised to this power, so that only clear cases count."""
TRUST_POWER = 6
"""The share of clear cuts that derivations also find is raised to this power, to give their
trust."""
_COMMONEST = 1000
"""Above this rank, ever more words are short function words."""
USUAL_ENTROPY = 3.0
"""A letter of an alphabet carries about so many nats."""
_CONTEXTS = ((3, 0), (2, 0), (0, 3), (1, 2), (2, 1), (3, 3))


class Opinions(NamedTuple):
    """The probabilities of a cut at each gap, from the two morph models and the derivations."""

    slotted: Floats
    plain: Floats
    derived: Derived


def gather(lattice: Lattice, counts: Floats, opinions: Opinions) -> Evidence:
    """`counts` are those of the lattice's words."""
    left, right = (Side(lattice, counts, left) for left in (True, False))
    # NumPy releases the GIL for most of this work.
    with ThreadPoolExecutor(1) as pool:
        others = pool.submit(list, _from_other_words(left, right, opinions))
        position = pool.submit(list, _from_position(lattice))
        sides = pool.submit(list, _from_sides(left, right))
        models = list(_from_models(lattice, opinions, np.maximum(left.paradigm, right.paradigm)))
    measures = (*models, *others.result(), *sides.result(), *position.result())
    return {name: np.asarray(values, np.float32) for name, values in measures}


def standardized(lattice: Lattice, values: Floats) -> Floats:
    """In standard deviations over this list, for a measure whose scale differs by language."""
    usual = values[lattice.open]
    scaled: Floats = (values - usual.mean()) / (usual.std() + 1e-3)
    return scaled


def hedged(probabilities: Floats) -> Floats:
    """A model's probabilities as log odds."""
    return log_odds(probabilities, _DOUBT)


def _from_models(
    lattice: Lattice, opinions: Opinions, paradigm: Floats
) -> Iterator[tuple[str, Floats]]:
    """Where bases are words, the derivations miss little and their silence counts against a cut.

    Trust in them is the share of the clearest paradigms' cuts that they account for, to a power.
    """
    cuts, elisions, _ = opinions.derived
    clear = paradigm**PARADIGM_POWER * opinions.slotted
    trust = _mean(np.maximum(cuts, elisions), clear) ** TRUST_POWER
    near = np.max([cuts, elisions, lattice.beside(cuts, 1), lattice.beside(cuts, -1)], axis=0)
    yield "bias", np.ones(len(cuts))
    yield "plain model", hedged(opinions.plain)
    yield "trust", np.full(len(cuts), trust)
    yield "trusted derivations", trust * hedged(cuts)
    yield "derivation nearby", near
    yield "trusted paradigm", trust * paradigm
    yield "trusted elision", trust * elisions


def _from_other_words(left: Side, right: Side, opinions: Opinions) -> Iterator[tuple[str, Floats]]:
    """How often the models, taken together, cut between the same letters elsewhere."""
    lattice, (slotted, plain, (cuts, elisions, _)) = left.lattice, opinions
    agreement = _mean(cuts, slotted)
    pooled = ((slotted + plain) / 2 + agreement * cuts) / (1 + agreement)
    usual = pooled[lattice.open].mean()
    for before, after in _CONTEXTS:
        odds = hedged(in_others(lattice.context(before, after), pooled, usual))
        yield f"cut in context {before},{after}", standardized(lattice, odds) if before else odds
    yield (
        "cut at this beginning",
        standardized(lattice, hedged(in_others(left.stem, pooled, usual))),
    )
    yield "derived at this beginning", in_others(left.stem, cuts, cuts.mean())
    yield "ending is elided", in_others(right.stem, elisions, elisions.mean())


def _from_sides(left: Side, right: Side) -> Iterator[tuple[str, Floats]]:
    """A measure that is `usual` is its mean in other words with the same other side."""
    lattice = left.lattice
    for name, side in (("left", left), ("right", right)):
        usual = side.with_this_ending
        yield f"{name} entropy rises", side.rise
        yield f"{name} entropy usually rises", standardized(lattice, usual(side.rise))
        yield f"{name} usual excess entropy", usual(side.excess)
        yield f"{name} is usually commoner", usual(side.is_commoner)
    yield "left local entropy", left.local_entropy(3) - left.local_entropy(2)
    yield "right usual entropy", standardized(lattice, right.with_this_ending(right.entropy))
    yield "right is a word", right.is_word * np.minimum(right.size - 1, 4) / 4
    yield "right is usually a word", right.with_this_ending(right.is_word)
    yield "left paradigm", left.paradigm
    yield "left paradigm is unusual", left.paradigm - left.with_this_ending(left.paradigm)
    yield "first letter in a paradigm", (lattice.place == 1) * right.paradigm


def _from_position(lattice: Lattice) -> Iterator[tuple[str, Floats]]:
    vowels = find_vowels(lattice.words[:: lattice.size // 20_000 + 1])
    is_vowel = np.array([chr(code) in vowels for code in lattice.alphabet])
    rank = lattice.rank[lattice.word] + 10
    yield "vowel before a consonant", is_vowel[lattice.before] & ~is_vowel[lattice.after]
    # The more that one letter says, the fewer letters a morph needs.
    shares = np.unique(lattice.before, return_counts=True)[1] / len(rank)
    yield "entropy of a letter", np.full(len(rank), -shares @ np.log(shares) - USUAL_ENTROPY)
    both, one, other = (
        np.log(np.bincount(keys)[keys])
        for keys in (lattice.context(1, 1), lattice.before, lattice.after)
    )
    yield "the letters go together", standardized(lattice, both - one - other)
    yield "letters before", standardized(lattice, np.log(lattice.place))
    yield "commonness", np.maximum(np.log(min(_COMMONEST, lattice.size / 5) / rank), 0)
    yield "rank", standardized(lattice, np.log(rank))


def _mean(values: Floats, weights: Floats) -> float:
    return float((values * weights).sum() / (weights.sum() + 1e-9))
