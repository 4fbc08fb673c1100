"""The words most worth annotating next."""

import heapq
import math
from collections import Counter
from collections.abc import Hashable, Iterator
from itertools import islice, pairwise

from fstlearn.model.analysis import Analysis
from fstlearn.model.model import ModelData

_CANDIDATES = 100_000
"""The commonest words. The rest come after them all, in their own order."""
_LONG, _COMMON = 0.97, 0.15
"""The share of words that are not very long; and the power of a word's log count."""


def worth_annotating(model: ModelData) -> Iterator[str]:
    """Best first. A word settles its morphs, and its pairs of neighbouring morphs, for all others:

        worth = sum over those of sqrt(other words with it) / (1 + annotated words with it)²

    Each word that is chosen counts as annotated, so a batch is varied. Worth is scaled down for a
    very long word and a little up for a common one, which keeps out misprints and run-ons.
    """
    counts = model.lexicon.counts
    words = [w for w in model.lexicon.parts if w in counts and w not in model.annotated]
    traits = {word: _traits(model.analysis(word)) for word in islice(words, _CANDIDATES)}
    others = Counter(trait for found in traits.values() for trait in found)
    settled = Counter(trait for word in model.annotated for trait in _traits(model.analyses[word]))
    least, lengths = min(counts.values()), sorted(map(len, traits)) or [1]
    long = lengths[int(_LONG * len(lengths))]

    def cost(word: str) -> float:
        worth = sum(math.sqrt(others[t] - 1) / (1 + settled[t]) ** 2 for t in traits[word])
        common = math.pow(1 + math.log(counts[word] / least), _COMMON)
        return -worth * common * min(1, long / len(word)) ** 2

    # A word's worth only falls, so it need be worked out again only when it comes to the top.
    queue = [(cost(word), place, word) for place, word in enumerate(traits)]
    heapq.heapify(queue)
    while queue:
        before, place, word = heapq.heappop(queue)
        if (now := cost(word)) > before:
            heapq.heappush(queue, (now, place, word))
        else:
            settled.update(traits[word])
            yield word
    yield from words[_CANDIDATES:]


def _traits(analysis: Analysis) -> tuple[Hashable, ...]:
    segments = analysis.segments
    morphs = [(piece.kind, piece.surface) for piece in analysis]
    return tuple(dict.fromkeys([*morphs, *pairwise(("", *segments, ""))]))
