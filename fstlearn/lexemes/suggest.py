"""The words that the user should annotate next.

A word has traits, and an answer for it settles those for every other word that has them:

    value = sum over its traits of sqrt(other words with it) / (1 + answered words with it)²

Each word that is chosen counts as answered, so a batch is varied. The value is scaled down for a
very long word and a little up for a common one, which keeps out misprints.

That alone would choose only long words, which teach the learner nothing of short ones. So of every
five, one is a word that is cut once and one a whole word, and of those the common ones come first.
"""

import heapq
import math
from collections import Counter
from collections.abc import Callable, Collection, Container, Hashable, Iterable, Iterator
from itertools import chain, pairwise, zip_longest

from fstlearn.alignment import edges
from fstlearn.model.model import ModelData

RANKED_WORDS = 100_000
"""So many of the commonest words are ranked. The rest come after them, in their own order."""
COMMON_WORDS = 200
"""So many of those that have no answer yet count as common."""
USUAL_LENGTH_SHARE = 0.97
"""A word is very long if it is longer than this share of the words."""
COUNT_POWER = 0.15
"""A word's value is multiplied by this power of its log count."""

Traits = tuple[Hashable, ...]


def words_to_annotate(model: ModelData) -> Iterator[str]:
    """For an analysis, the traits are its morphs and its pairs of neighbouring morphs."""

    def traits(word: str) -> Traits:
        analysis = model.analysis(word)
        morphs = [(piece.kind, piece.surface) for piece in analysis]
        return tuple(dict.fromkeys([*morphs, *pairwise(("", *analysis.segments, ""))]))

    return _best_first(model, model.lexicon.parts, traits, model.annotated | model.exceptions)


def words_for_rows(model: ModelData, among: Container[str] | None = None) -> Iterator[str]:
    """For a lemma and a tag, they are the word's ending, its lemma, and how the two differ."""

    def traits(word: str) -> Traits:
        lemma = model.lemma(word)
        change = edges(lemma, word)
        return word[-2:], word[-3:], (lemma,), (change, word[-1:]), (change, word[-3:])

    given = {row[-2] for row in model.lexicon.inflections}
    words = [
        w for w in model.lexicon.parts if any(map(str.isalpha, w)) and (not among or w in among)
    ]
    return _best_first(model, words, traits, given)


def _best_first(
    model: ModelData,
    asked: Iterable[str],
    traits_of: Callable[[str], Traits],
    answered: Collection[str],
) -> Iterator[str]:
    counts = model.lexicon.counts
    words = [word for word in asked if word in counts and word not in answered]
    traits = {word: traits_of(word) for word in words[:RANKED_WORDS]}
    others = Counter(trait for found in traits.values() for trait in found)
    settled = Counter(trait for word in answered for trait in traits_of(word))
    least, lengths = min(counts.values()), sorted(map(len, traits)) or [1]
    long = lengths[int(USUAL_LENGTH_SHARE * len(lengths))]

    chosen: set[str] = set()

    def cost(word: str) -> float:
        value = sum(math.sqrt(others[t] - 1) / (1 + settled[t]) ** 2 for t in traits[word])
        common = math.pow(1 + math.log(counts[word] / least), COUNT_POWER)
        return -value * common * min(1, long / len(word)) ** 2

    def best_of(own: list[str]) -> Iterator[str]:
        # A word's value only falls, so it need be worked out again only when it comes to the top.
        queue = [(cost(word), place, word) for place, word in enumerate(own)]
        heapq.heapify(queue)
        while queue:
            before, place, word = heapq.heappop(queue)
            if word in chosen:
                continue
            if (now := cost(word)) > before:
                heapq.heappush(queue, (now, place, word))
            else:
                settled.update(traits[word])
                chosen.add(word)
                yield word

    def of_size(pieces: int) -> Iterator[str]:
        for own in (words[:COMMON_WORDS], words[COMMON_WORDS:RANKED_WORDS]):
            yield from best_of([word for word in own if len(model.analysis(word)) == pieces])

    best = best_of(list(traits))
    turns = zip_longest(best, of_size(2), best, of_size(1), best)
    yield from filter(None, chain.from_iterable(turns))
    yield from words[RANKED_WORDS:]
