"""What the words' spellings alone say of a form that the lexicon lacks, whatever its analysis."""

import math
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Sequence
from functools import cache
from itertools import islice

import numpy as np

from fstlearn.model.letters import shared_start
from fstlearn.model.weights import Evidence

_SAMPLE = 40_000
_RUNS = (3, 5)
_CONTEXT, _LONGEST_ENDING, _STRENGTH = 4, 7, 4.0
_WITNESSES = 4
_NO_ANALOGY = (-5.0, 0.0)


def spelling_evidence(
    forms: Sequence[str], witnesses: Sequence[Sequence[str]], words: Collection[str]
) -> Evidence:
    """Each form has `witnesses`: the listed words that it was made from, commonest first."""
    sample = list(islice(words, _SAMPLE))
    text, analogies = f" {' '.join(sample)} ", _Analogies(sample)
    evidence = {"bias": np.ones(len(forms))}
    for size in _RUNS:
        heard = set(_runs(text, size))
        evidence[f"unheard run of {size}"] = np.array(
            [
                any(run not in heard and run not in known for run in _runs(f" {form} ", size))
                for form, others in zip(forms, witnesses, strict=True)
                for known in [f" {' '.join(others)} "]
            ]
        )
    rates = [
        [analogies.rates(other, form) for other in others[:_WITNESSES]] or [_NO_ANALOGY]
        for form, others in zip(forms, witnesses, strict=True)
    ]
    for n, name in enumerate(("analogy", "analogy, for this ending")):
        evidence[f"best {name}"] = np.array([max([r[n] for r in found]) for found in rates])
        evidence[f"worst {name}"] = np.array([min([r[n] for r in found]) for found in rates])
    return evidence


def _runs(text: str, size: int) -> Iterable[str]:
    return (text[i : i + size] for i in range(len(text) - size + 1))


class _Analogies:
    """How often a word with one ending has a partner with another."""

    def __init__(self, words: Sequence[str]) -> None:
        self._words, self._ending = set(words), defaultdict(list)
        for word in words:
            for at in range(max(len(word) - _LONGEST_ENDING - _CONTEXT, 1), len(word) + 1):
                self._ending[word[at:]].append(word)
        self._hits = cache(self._count_hits)

    def rates(self, word: str, form: str) -> tuple[float, float]:
        """As logarithms: the rate, and how far the stem's last letters change it."""
        size = shared_start(word, form)
        stem, old, new = word[:size], word[size:], form[size:]
        if size < 2 or len(old) > _LONGEST_ENDING or old not in self._ending:
            return _NO_ANALOGY
        hits = self._hits(old, new)
        rate = usual = (hits[""] + 0.1) / (len(self._ending[old]) + _STRENGTH)
        for last in (stem[-n:] for n in range(1, min(size - 1, _CONTEXT) + 1)):
            cases = max(len(self._ending.get(last + old, ())) - 1, 0)
            rate = (hits[last] + _STRENGTH * rate) / (cases + _STRENGTH)
        return math.log(usual), math.log(rate / usual)

    def _count_hits(self, old: str, new: str) -> Counter[str]:
        """The last letters of the stems that have both endings."""
        a, b = sorted((old, new), key=lambda ending: len(self._ending.get(ending, ())))
        stems = (word.removesuffix(a) for word in self._ending.get(a, ()))
        both = [stem for stem in stems if stem + b in self._words]
        return Counter(s[at:] for s in both for at in range(max(len(s) - _CONTEXT, 0), len(s) + 1))
