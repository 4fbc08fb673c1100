"""The listed words and their possible lemmas, by number, so that arrays can hold pairs of them."""

import math
from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from itertools import count
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array

from fstlearn.arrays import Bools, Floats, Ints
from fstlearn.fingerprints import Tally, Texts
from fstlearn.model.analysis import Analysis

Pairs = Mapping[tuple[str, str], float]
"""Lemma and form, with the weight of the pair."""
Measures = Iterator[tuple[str, Floats]]

MANY_ROWS = 1000
"""So many rows are an amount of 1."""


class Candidates(NamedTuple):
    """Parallel arrays."""

    word: Ints
    lemma: Ints
    probability: Floats

    def where(self, kept: Bools) -> "Candidates":
        return Candidates(*(column[kept] for column in self))

    def joined(*parts: "Candidates") -> "Candidates":
        return Candidates(*map(np.concatenate, zip(*parts, strict=True)))


class Words:
    """The words come first, commonest first. Then comes `none`, which stands for a lemma that
    nothing has thought of, and then the lemmas that are no words, as they turn up."""

    def __init__(self, counts: Mapping[str, int], analyses: Sequence[Analysis]) -> None:
        self.listed, self.analyses = list(counts), analyses
        self.size = self.none = len(counts)
        self.number: dict[str, int] = defaultdict(count().__next__)
        self.numbered([*counts, ""])
        self.texts = Texts(self.listed)
        self.counts = np.array([*counts.values(), 0], float)
        commoner = np.searchsorted(-self.counts, -self.counts, "right")
        self.commonness = np.log((self.size + 1) / commoner) / math.log(self.size + 2)
        """It is nearly 1 for the commonest word, and nearly 0 for the rarest or with no counts."""

    def numbered(self, names: Sequence[str]) -> Ints:
        return np.fromiter(map(self.number.__getitem__, names), np.int64, len(names))

    def table(self, pairs: Pairs) -> Candidates:
        """The pairs whose forms are listed."""
        listed = [pair for pair in pairs if self.number.get(pair[1], self.none) < self.size]
        lemma, word = (self.numbered([pair[n] for pair in listed]) for n in (0, 1))
        return Candidates(word, lemma, np.array([pairs[pair] for pair in listed], float))

    def matrix(self, found: Candidates) -> csr_array:
        """Shape (words, lemmas)."""
        return csr_array((found.probability, found[:2]), (self.size, len(self.number)))

    def excess(self, asked: Texts, sample: Collection[str], size: int) -> Floats:
        """How far more of a sample end as each of `asked` does, in so many letters, than would in
        a sample of the listed words:

            excess = log((observed + 1) / (expected + 1))
        """
        every = asked, Texts(list(sample)), self.texts
        ending, theirs, usual = (x.ending(np.arange(len(x.lengths)), size) for x in every)
        expected = Tally(usual)(ending) * len(theirs) / len(usual)
        found: Floats = np.log((Tally(theirs)(ending) + 1) / (expected + 1))
        return found

    def coverage(self, forms: Collection[str]) -> Floats:
        """For each word: below 0 if the given forms neglect such words, as a table of verbs does
        the nouns."""
        excesses = [self.excess(self.texts, forms, size) for size in range(1, 5)]
        found: Floats = np.mean(excesses, axis=0).clip(max=0)
        return found


def amount(rows: int) -> float:
    """How much was given: 0 for nothing, and 1 for many rows."""
    return math.log1p(rows) / math.log(MANY_ROWS)


def entries(matrix: csr_array, row: Ints, column: Ints) -> Floats:
    """With 0 for a column that the matrix lacks."""
    values, inside = np.zeros(len(row)), column < matrix.shape[1]
    if inside.any():
        matrix.sum_duplicates()
        values[inside] = np.ravel(matrix[row[inside], column[inside]])
    return values


def first_of_each(group: Ints, scores: Floats) -> Ints:
    """The place of each group's highest score, the groups in order."""
    order = np.lexsort((-scores, group))
    return order[np.flatnonzero(np.diff(group[order], prepend=-1))]
