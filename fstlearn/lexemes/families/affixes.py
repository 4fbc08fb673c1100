"""How much each affix behaves like an inflection. An affix is its label: `un+` or `+s`."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from itertools import islice

import numpy as np
from scipy.sparse import csr_matrix

from fstlearn.arrays import first_seen
from fstlearn.model.analysis import Kind
from fstlearn.wholeword.inflections import KEPT_RATIO

COMMON_SHARE = 0.15
"""This share of the stems, the commonest, is taken to have shown its whole paradigms."""
IMAGINED_SHARE = 0.03
"""This share of them is added to every class of stems, so that a small class proves little."""
PREFIXING_SHARE = 0.35
"""With this share of prefixes among the affixes in use, a language inflects by prefixes."""
_SUFFIXING_LEAST = {Kind.PREFIX: 0.5}
"""In any other language, a prefix needs this regularity, and no suffix is taken outright."""
_PREFIXING_LEAST = {Kind.PREFIX: 0.1, Kind.SUFFIX: 0.3}
"""With this regularity, an affix of such a language is taken for an inflection outright."""


def regularities(analyses: Sequence[str], counts: Sequence[int]) -> dict[str, float]:
    """An inflection is taken by every stem of its class, and a derivation only by some:

    regularity(x) = the most, over other affixes y, of P(a common stem takes x | it takes y)

    The analyses are as they are printed. A stem that is a word takes the empty affix.
    """
    stems, affixes = [], []
    tokens: list[float] = []
    for analysis, count in zip(analyses, counts, strict=True):
        stems.append(unsuffixed := (unprefixed := analysis))
        affixes.append("")
        while (at := unsuffixed.rfind(" ")) > 0 and unsuffixed[at + 1] == "+":
            affixes.append(unsuffixed[at + 1 :])
            stems.append(unsuffixed := unsuffixed[:at])
        while (at := unprefixed.find(" ")) > 0 and unprefixed[at - 1] == "+":
            affixes.append(unprefixed[:at])
            stems.append(unprefixed := unprefixed[at + 1 :])
        tokens += [float(count)] * (len(stems) - len(tokens))
    stem = first_seen(stems)
    takes = csr_matrix((np.ones(len(stem)), (stem, first_seen(affixes)))).sign()
    order = np.argsort(-np.bincount(stem, tokens), kind="stable")
    order = order[takes.getnnz(axis=1)[order] > 1]
    takes = takes[order[: int(len(order) * COMMON_SHARE) + 1]]
    both = (takes.T @ takes).tocoo()
    classes = takes.getnnz(axis=0) + IMAGINED_SHARE * takes.shape[0]
    found = np.zeros(takes.shape[1])
    np.maximum.at(found, both.row, (both.row != both.col) * both.data / classes[both.col])
    return dict(zip(dict.fromkeys(affixes), found.tolist(), strict=True))


def outright_inflections(analyses: Sequence[str], regularity: Mapping[str, float]) -> set[str]:
    """Pairs of words tell of suffixes only, and little where a language inflects by prefixes."""
    text = " ".join(["", *analyses, ""])
    prefixes, suffixes = text.count("+ "), text.count(" +")
    least = (
        _PREFIXING_LEAST if prefixes > PREFIXING_SHARE * (prefixes + suffixes) else _SUFFIXING_LEAST
    )
    return {
        affix
        for affix, share in regularity.items()
        if affix and share > least.get(Kind.SUFFIX if affix[0] == "+" else Kind.PREFIX, 1)
    }


def inflecting_suffixes(analyses: Sequence[str], families: Sequence[int]) -> set[str]:
    """Those that mostly keep a word in the family of its stem's commonest other form."""
    branches: dict[str, dict[str, int]] = defaultdict(dict)
    for stem, family in zip(analyses, families, strict=True):
        label = ""
        while stem:
            branches[stem].setdefault(label, family)
            stem, _, label = stem.rpartition(" ")
    balance: Counter[str] = Counter()
    for found in (found for found in branches.values() if len(found) > 1):
        first, second = islice(found.values(), 2)
        for place, (label, family) in enumerate(found.items()):
            balance[label] += 1 if family == (first if place else second) else -KEPT_RATIO
    return {label for label, margin in balance.items() if margin > 1 and label[:1] == "+"}
