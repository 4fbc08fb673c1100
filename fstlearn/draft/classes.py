"""Stems that take the same affixes are a class: a mixture of multinomials, fitted by EM.

P(class | stem) ∝ P(class) * product over the stem's affixes of P(affix | class)
"""

from collections.abc import Sequence
from itertools import islice

import numpy as np
from scipy import sparse, special

from fstlearn.arrays import Ints, first_seen
from fstlearn.draft.examples import Example, grouped

MOST_CLASSES = 4
"""So many are sought, where no tags name any."""
MOST_TAGGED_CLASSES = 6
"""Of those that tags name, so many inflect."""
LEAST_CLASS_SHARE = 0.04
"""A class has this share of the stems that take affixes."""
LEAST_CLASS_STEMS = 4
"""It also has so many."""
TRIES = 6
"""EM starts so many times, each from its own seed, and the likeliest result stands."""
ROUNDS = 30
"""Each try has so many rounds."""
IMAGINED_USES = 0.1
"""Each affix is smoothed with so many in each class."""


def by_class(examples: Sequence[Example]) -> dict[str, list[Example]]:
    """The largest class first. A stem that never has an affix, nor a tag, is in none."""
    pairs = [(x.stem, affix) for x in examples for affix in x.inflections]
    pairs = list(dict.fromkeys(pairs))
    if 2 * sum(bool(example.word_class) for example in examples) > len(examples):
        tagged = grouped(examples, lambda x: [x.word_class] * bool(x.word_class))
        return dict(islice(tagged.items(), MOST_TAGGED_CLASSES))
    if not pairs:
        return {}
    stems, affixes = (first_seen(column) for column in zip(*pairs, strict=True))
    classes = _mixture(sparse.csr_array((np.ones(len(pairs)), (stems, affixes))))[stems]
    of_stem = dict(zip((stem for stem, _ in pairs), classes.tolist(), strict=True))
    found = grouped((x for x in examples if x.stem in of_stem), lambda x: [of_stem[x.stem]])
    return {f"Class{number}": own for number, own in enumerate(found.values(), 1)}


def _mixture(takes: sparse.csr_array) -> Ints:
    """`takes` has the shape (stems, affixes). Returns each stem's class."""
    size, tries = takes.shape[0], []
    least = min(max(LEAST_CLASS_SHARE * size, LEAST_CLASS_STEMS), size)
    for seed in range(TRIES):
        belief = np.random.RandomState(seed).dirichlet(np.ones(MOST_CLASSES), size)
        for _ in range(ROUNDS):
            sizes = belief.sum(axis=0)
            if sizes.min() < least and len(sizes) > 1:
                belief = np.delete(belief, sizes.argmin(), axis=1)
            uses = takes.T @ belief + IMAGINED_USES
            scores = takes @ np.log(uses / uses.sum(axis=0)) + np.log(belief.mean(axis=0))
            belief = special.softmax(scores, axis=1)
        tries.append((special.logsumexp(scores, axis=1).sum(), belief.argmax(axis=1)))
    best: Ints = max(tries, key=lambda found: found[0])[1]
    return best
