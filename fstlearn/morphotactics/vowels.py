"""Vowels and consonants, told apart without knowing the script."""

from collections import Counter
from collections.abc import Iterable
from itertools import islice, pairwise

import numpy as np

_SAMPLE = 20_000
"""The vowels are found in so many words."""


def find_vowels(words: Iterable[str]) -> frozenset[str]:
    """Split the letters in two so that neighbours in a word mostly fall on different sides.

    The split is the most negative eigenvector of the letters' adjacency; the side whose letters
    are fewer and commoner is the vowels.
    """
    written = " ".join(islice(words, _SAMPLE))
    # Capitals mostly meet each other, in acronyms, and would make the clearest split of all.
    text = written.lower()
    letters = [a for a, n in Counter(text).most_common(200) if a != " " and n * 20_000 > len(text)]
    number = {letter: i for i, letter in enumerate(sorted(letters))}
    beside = np.zeros((len(number), len(number)))
    for (a, b), count in Counter(pairwise(text)).items():
        if a != b and a in number and b in number:
            beside[number[a], number[b]] = count
    if not beside.any():
        return frozenset()
    beside += beside.T
    totals = beside.sum(axis=1) + 1e-9
    side = np.linalg.eigh(beside / np.sqrt(np.outer(totals, totals)))[1][:, 0] / np.sqrt(totals)
    side /= np.sqrt(totals @ side**2 / totals.sum())

    def typical_count(sign: int) -> float:
        counts = totals[side * sign > 0]
        return float(counts @ counts / (counts.sum() + 1))

    side *= max((1, -1), key=typical_count)
    vowels = {letter for letter, i in number.items() if side[i] > 0.1}
    return frozenset(letter for letter in set(written) if letter.lower()[0] in vowels)
