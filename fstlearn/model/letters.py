"""Vowels and consonants, told apart without knowing the script."""

from collections import Counter
from collections.abc import Iterable
from itertools import islice, pairwise

_SAMPLE = 20_000


def find_vowels(words: Iterable[str]) -> frozenset[str]:
    """Split the letters in two so that neighbours in a word mostly fall on different sides."""
    beside: dict[str, Counter[str]] = {}
    text = " ".join(islice(words, _SAMPLE))
    for (a, b), count in sorted(Counter(pairwise(text)).items()):
        if a != b and " " not in (a, b):
            beside.setdefault(a, Counter())[b] += count
            beside.setdefault(b, Counter())[a] += count
    # Sukhotin's algorithm: the letter most often beside consonants is the next vowel.
    gain = {letter: others.total() for letter, others in beside.items()}
    vowels = set()
    while gain and gain[vowel := max(gain, key=gain.__getitem__)] > 0.1 * beside[vowel].total():
        vowels.add(vowel)
        del gain[vowel]
        for other in gain.keys() & beside[vowel].keys():
            gain[other] -= 2 * beside[vowel][other]
    return frozenset(vowels)


def shared_start(a: str, b: str) -> int:
    """How many letters two strings begin with in common."""
    if b.startswith(a):
        return len(a)
    size = 0
    for x, y in zip(a, b, strict=False):
        if x != y:
            break
        size += 1
    return size
