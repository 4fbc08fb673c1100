"""Many strings as arrays, in which any substring has a fingerprint at once.

    fingerprint(s) = sum of s[i] * BASE^i, modulo 2^64

so that fingerprint(a + b) = fingerprint(a) + BASE^len(a) * fingerprint(b).
"""

from collections.abc import Sequence

import numpy as np

from fstlearn.arrays import Ints

BASE = 0x9E3779B97F4A7C15
"""Any large odd number will do, since an odd one has an inverse modulo 2^64."""
MIXER = 0xBF58476D1CE4E5B9
"""This odd multiplier spreads a small number over all 64 bits."""


class Texts:
    """A position is a letter of the joined strings, or the 0 that ends each."""

    def __init__(self, strings: Sequence[str]) -> None:
        joined = "\0".join([*strings, ""]).encode("utf-32-le", "surrogatepass")
        self.letters = np.frombuffer(joined, "<u4")
        self.lengths = np.fromiter(map(len, strings), int, len(strings))
        self.ends = np.cumsum(self.lengths + 1) - 1
        self.starts = self.ends - self.lengths
        self.owner = np.repeat(np.arange(len(strings)), self.lengths + 1)
        self.place = np.arange(len(self.owner)) - self.starts[self.owner]
        """For each position: its string, and the letters before it there."""
        terms = self.letters * _powers(BASE, len(self.letters))
        self._sums = np.cumsum(terms) - terms
        self._inverses = _powers(pow(BASE, -1, 1 << 64), len(self.letters))

    def between(self, start: Ints, end: Ints) -> Ints:
        """The fingerprints of the letters between these positions."""
        found: Ints = (self._sums[end] - self._sums[start]) * self._inverses[start]
        return found

    def before(self, at: Ints) -> Ints:
        return self.between(self.starts[self.owner[at]], at)

    def after(self, at: Ints) -> Ints:
        return self.between(at, self.ends[self.owner[at]])

    def ending(self, string: Ints, size: int) -> Ints:
        """Of so many last letters of some strings, by number; or of all that one has."""
        end = self.ends[string]
        return self.between(end - np.minimum(self.lengths[string], size), end)

    def shared_starts(self, first: Ints, second: Ints) -> Ints:
        """For pairs of strings, by number: how many letters they begin with in common."""
        size, going = np.zeros(len(first), int), np.arange(len(first))
        while len(going):
            a, b = (self.letters[self.starts[x[going]] + size[going]] for x in (first, second))
            going = going[(a == b) & (a > 0)]
            size[going] += 1
        return size


def concatenated(first: Ints, length: Ints, second: Ints) -> Ints:
    """From two strings' fingerprints and the first one's length."""
    found: Ints = first + _powers(BASE, length.max(initial=0) + 1)[length] * second
    return found


def with_number(fingerprints: Ints, numbers: Ints) -> Ints:
    """One fingerprint for a string together with a number."""
    found: Ints = _scattered(fingerprints) + numbers.astype(np.uint64) * np.uint64(MIXER)
    return found


class Tally:
    """How often each fingerprint occurs among some.

    They are sorted, and the first bits of one say where to start looking for it.
    """

    def __init__(self, fingerprints: Ints) -> None:
        keys, counts = np.unique(_scattered(fingerprints), return_counts=True)
        self._keys, self._counts = np.append(keys, ~np.uint64(0)), np.append(counts, 0)
        bits = len(keys).bit_length() + 1
        self._shift = np.uint64(64 - bits)
        sizes = np.bincount((keys >> self._shift).astype(int), minlength=1 << bits)
        self._starts = np.cumsum(sizes) - sizes

    def __call__(self, fingerprints: Ints) -> Ints:
        keys = _scattered(fingerprints)
        at = self._starts[(keys >> self._shift).astype(int)]
        going = np.flatnonzero(self._keys[at] < keys)
        while len(going):
            at[going] += 1
            going = going[self._keys[at[going]] < keys[going]]
        found: Ints = self._counts[at] * (self._keys[at] == keys)
        return found


def _scattered(fingerprints: Ints) -> Ints:
    """One to one, with first bits that vary even among single letters."""
    found: Ints = fingerprints * np.uint64(BASE)
    return found


def _powers(base: int, count: int) -> Ints:
    factors = np.full(count, base, np.uint64)
    factors[:1] = 1
    return np.cumprod(factors)
