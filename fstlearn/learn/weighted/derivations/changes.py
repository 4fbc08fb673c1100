"""A suffix transform as a spelling change and a suffix: (y,ies) is y → i, then -es."""

from collections import Counter
from typing import NamedTuple

import numpy as np

from fstlearn.arrays import Floats, Ints, numbered
from fstlearn.learn.weighted.derivations.candidates import DOUBLED
from fstlearn.model.analysis import Kind
from fstlearn.model.transform import Transform

_KNOWN = 0.15
"""A suffix is known if it is used alone this often, beside the transform that ends in it."""
_RIVAL = 0.1
"""And this often beside any shorter ending of it."""


class Factors(NamedTuple):
    """Parallel to the transforms."""

    size: Ints
    """Of the affix proper."""
    alone: Floats
    """The uses of that suffix with no change; 0 if the transform is not made of the two."""
    change: Ints
    """Equal for the same change; 0 for a transform that is not made of the two."""
    conditioned: Ints
    """Equal for the same change before the same letter."""


def plain_uses(transforms: list[Transform], uses: Floats) -> Counter[str]:
    pairs = zip(transforms, uses.tolist(), strict=True)
    return Counter({t.add: n for t, n in pairs if t.kind is Kind.SUFFIX and not t.strip})


def factor(transforms: list[Transform], uses: Floats) -> Factors:
    """The suffix is the longest ending that other bases take unchanged."""
    plain = plain_uses(transforms, uses)
    rows = []
    for (_, strip, add), count in zip(transforms, uses.tolist(), strict=True):
        if (k := _changed_letters(strip, add, count, plain)) is None:
            rows.append((len(add), 0.0, "", ""))
        else:
            rows.append(
                (len(add) - k, plain[add[k:]], f"{strip} {add[:k]}", f"{strip} {add[: k + 1]}")
            )
    size, alone, change, conditioned = map(np.array, zip(*rows, strict=True))
    return Factors(size, alone, numbered(change), numbered(conditioned))


def _changed_letters(strip: str, add: str, count: float, plain: Counter[str]) -> int | None:
    if not strip:
        return None
    known = [plain[add[k:]] for k in range(1 if strip == DOUBLED else len(strip) + 1)]
    least = max(_KNOWN * count, _RIVAL * max(known))
    return next((k for k, uses in enumerate(known) if uses > least), None)


def expected_uses(factors: Factors, uses: Floats) -> Floats:
    """A suffix's plain uses, times the rate of this change with other suffixes that begin alike."""
    _, alone, _, change = factors
    others, their_plain = (np.bincount(change, x)[change] - x for x in (uses, alone))
    expected: Floats = alone * others / (their_plain + alone + 1)
    return expected


def generality(factors: Factors, uses: Floats) -> Floats:
    """The share of each transform's change that other transforms show."""
    total = np.bincount(factors.change, uses)[factors.change]
    share: Floats = (factors.change > 0) * (total - uses) / (total + 1)
    return share
