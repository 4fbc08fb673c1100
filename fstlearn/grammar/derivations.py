"""Derived stems, such as *happy +ness*, which compete with stems that are only letters.

A derived stem is a pattern, such as `ADJ +ness` for nouns, filled with roots that are known:

    expected(stem) = other stems with its pattern * product over its roots of share * rarity
    share(root)    = its confidence * its count ** COUNT_POWER, over the sum of those in its class
    rarity(root)   = min(1, its count / the stem's count) ** RARITY_POWER

A stem's count is that of its commonest form. Once *national* is itself derived it is no longer sure
as a root, and so *national +ize* gives way to *nation +al +ize*.
"""

import re
from collections.abc import Sequence

import numpy as np

from fstlearn.arrays import Bools, Floats, Ints, first_seen
from fstlearn.grammar.symbols import ROOT, SYMBOLS_OF_A_SORT, Sort, is_letter

IMAGINED_STEMS = 0.5
"""Each pattern is smoothed with so many."""
FIRST_STEMS = 30.0
"""Before any is counted, each pattern is taken to have so many."""
COUNT_POWER = 0.3
"""A common root has more derivatives, but not in proportion."""
RARITY_POWER = 1.5
"""A root is seldom much rarer than its derivative: *happy* is not *hap +y*."""
LEAST_CONFIDENCE = 0.01
"""A root keeps this much, in case its own derivation cannot stand inside another."""

_BASE = re.compile(f"[{Sort.BASE(0)}-{Sort.BASE(SYMBOLS_OF_A_SORT - 1)}]")
_ROOT = re.compile(f"[^ {ROOT}-\U0010ffff]+{_BASE.pattern}")
"""A root, with the symbol of its class."""


class Derivations:
    def __init__(self, stems: Sequence[str], word_class: Ints, counts: Floats) -> None:
        """Each has an item for each entry."""
        self.is_derived: Bools = np.array(list(map(is_derived, stems)), bool)
        derived, classes = np.flatnonzero(self.is_derived).tolist(), word_class.tolist()
        patterns = ((_ROOT.sub(lambda root: root[0][-1], stems[n]), classes[n]) for n in derived)
        self._pattern = first_seen(patterns)
        uses = [(n, x) for n, entry in enumerate(derived) for x in _ROOT.findall(stems[entry])]
        numbers = {root: n for n, root in enumerate(dict.fromkeys(root for _, root in uses))}
        self._user, self._root = np.array([(n, numbers[x]) for n, x in uses], int).reshape(-1, 2).T
        """For each use of a root: the derived entry, and the root."""
        own = (stem + Sort.BASE(number) for stem, number in zip(stems, classes, strict=True))
        self._root_of = np.array([numbers.get(root, len(numbers)) for root in own], int)
        """For each entry: the root that it is, or else a number beyond them."""
        self._class = first_seen(root[-1] for root in numbers)
        self._count = np.full(len(numbers) + 1, counts.min())
        np.maximum.at(self._count, self._root_of, counts)
        self._rarity = (self._count[self._root] / counts[derived][self._user]).clip(max=1)

    def expected(self, confidence: Floats | None) -> Floats:
        """For each derived entry, given how sure all the entries are."""
        weight, stems = self._count[:-1] ** COUNT_POWER, np.full(len(self._pattern), FIRST_STEMS)
        if confidence is not None:
            sure = np.bincount(self._root_of, confidence, len(self._count))[:-1]
            weight, own = weight * sure.clip(LEAST_CONFIDENCE, 1), confidence[self.is_derived]
            stems = np.bincount(self._pattern, own)[self._pattern] - own + IMAGINED_STEMS
        share = weight / np.bincount(self._class, weight)[self._class]
        factors = np.log(share[self._root] * self._rarity**RARITY_POWER)
        found: Floats = stems * np.exp(np.bincount(self._user, factors, len(stems)))
        return found


def is_derived(stem: str) -> bool:
    return not stem.isalpha() and not all(map(is_letter, stem))


def without_bases(stem: str) -> str:
    return stem if stem.isalpha() else _BASE.sub("", stem)
