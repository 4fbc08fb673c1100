"""From each word's probabilities to one lemma for each, with the families kept together.

Words that surely share a lemma may each be unsure of its spelling, and would drift apart if each
chose alone. So the list's links are corrected by how far two words' probabilities overlap,

    log odds(link) = the list's log odds + influence * weights · evidence

the families are clustered again, and each votes on a lemma. A word leaves its family only for a
lemma that it is sure of. The influence grows from 0 with the rows, so a few cannot undo the list.
"""

import numpy as np
from scipy.sparse import csr_array

from fstlearn.arrays import Floats, Ints, numbered
from fstlearn.fitting.loglinear import sigmoid
from fstlearn.fitting.weights import Weights, weigh
from fstlearn.lexemes.families import Links
from fstlearn.lexemes.families.clusters import cluster
from fstlearn.lexemes.words import Candidates, Measures, Words, entries, first_of_each

LOYALTY = 2.0
"""A word takes its family's lemma unless its own best leads by more than its doubt of that, times
this, over the influence."""
CAUTION = 0.9
"""At an influence of 1, this is taken off the log odds of every link. Families that are left apart
can still agree on a lemma."""
LEAST_PROBABILITY = 0.03
"""A word's other lemmas are considered only if they have this probability."""


def link_evidence(words: Words, links: Links, voting: Candidates, influence: float) -> Measures:
    """For each pair of words that the list compared."""
    votes = words.matrix(voting.where(voting.probability > LEAST_PROBABILITY))
    best, sure = _best(voting, words.size)
    one, two, roots = links.word[links.first], links.word[links.second], votes.sqrt()
    yield "bias", np.full(len(one), influence)
    yield "the list's log odds", influence * links.log_odds
    yield "overlap", influence * roots[one].multiply(roots[two]).sum(axis=1)
    yield "stem length", influence * np.log1p(words.texts.shared_starts(one, two))
    yield "both are common", influence * words.commonness[two]
    yield "sure to differ", influence * (best[one] != best[two]) * sure[one] * sure[two]


def regrouped(
    words: Words, links: Links, cited: Ints, voting: Candidates, influence: float, weights: Weights
) -> tuple[Ints, Floats]:
    """Each word's lemma, and its probability. `cited` has the list's own lemmas."""
    moved = weigh(link_evidence(words, links, voting, influence), weights, "link")
    group = cluster(
        len(links.word),
        links.first,
        links.second,
        sigmoid(links.log_odds + moved - influence * CAUTION),
    )
    # A word that was not compared goes with its lemma in the list.
    node = np.where(
        links.node >= 0, links.node, np.append(links.node, -1)[cited.clip(max=words.none)]
    )
    family = numbered(np.where(node >= 0, np.append(group, 0)[node], len(group) + cited))
    lemma, share = (x[family] for x in _family_lemmas(words, family, voting, influence))
    votes, (best, sure) = words.matrix(voting), _best(voting, words.size)
    own = entries(votes, np.arange(words.size), lemma)
    stays = influence * (sure - own) <= LOYALTY * (1 - sure)
    stays &= sure < 1
    return np.where(stays, lemma, best), np.where(stays, np.maximum(own, share * (1 - sure)), sure)


def _family_lemmas(
    words: Words, family: Ints, voting: Candidates, influence: float
) -> tuple[Ints, Floats]:
    """Each family's lemma, and its share of the votes. Two families that take one lemma become one.
    So a lemma belongs to the family that has it or wants it most, and any other needs a large
    share."""
    size = family.max() + 1
    totals = csr_array((voting.probability, (family[voting.word], voting.lemma))).tocoo()
    owner, claims = np.zeros(len(words.number), int), first_of_each(totals.col, totals.data)
    owner[totals.col[claims]] = totals.row[claims]
    owner[: words.size] = family
    share = totals.data / np.bincount(family)[totals.row]
    free = (owner[totals.col] == totals.row) | (share > 1 - LOYALTY * influence)
    lemma, best = _best(Candidates(totals.row[free], totals.col[free], share[free]), size)
    return np.where(best > 0, lemma, np.unique(family, return_index=True)[1]), best


def _best(found: Candidates, size: int) -> tuple[Ints, Floats]:
    """Each one's likeliest lemma and its probability; for one with no candidate, itself and 0."""
    lemma, probability = np.arange(size), np.zeros(size)
    first = first_of_each(found.word, found.probability)
    lemma[found.word[first]] = found.lemma[first]
    probability[found.word[first]] = found.probability[first]
    return lemma, probability
