"""Splitting compounds with a letter model of the Bases (section 2.6)."""

from collections import Counter
from collections.abc import Container, Iterable


class CompoundSplitter:
    """An unsmoothed n-gram model, and the words that a compound may be made of."""

    def __init__(self, bases: Iterable[str], words: Container[str], order: int, least: int) -> None:
        self._words, self._order, self._least = words, order, least
        grams = Counter(gram for base in bases for gram in self._grams(base))
        histories: Counter[str] = Counter()
        for gram, count in grams.items():
            histories[gram[:-1]] += count
        self._forward = {gram: count / histories[gram[:-1]] for gram, count in grams.items()}

    def _grams(self, word: str) -> list[str]:
        padded = " " * (self._order - 1) + word
        return [padded[i : i + self._order] for i in range(len(word))]

    def split(self, word: str) -> tuple[str, str] | None:
        """Cut at the largest drop in forward probability, if that leaves two words."""
        words, places = self._words, range(self._least, len(word) - self._least + 1)
        cuts = [cut for cut in places if word[:cut] in words and word[cut:] in words]
        if not self._order or not cuts:
            return None
        forward = [self._forward.get(gram, 0.0) for gram in self._grams(word)]
        cut = max(range(1, len(word)), key=lambda i: forward[i - 1] - forward[i])
        return (word[:cut], word[cut:]) if cut in cuts and forward[cut] < forward[cut - 1] else None
