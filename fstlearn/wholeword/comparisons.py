"""Whole Word Morphology proper: finding the related words of a lexicon that has only tags."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import combinations

from fstlearn.model.strategy import Strategy
from fstlearn.wholeword.differences import (
    Difference,
    edge_difference,
    merge_differences,
    with_doubling,
)
from fstlearn.wholeword.induce import Comparisons, Pair
from fstlearn.wholeword.settings import StrategySettings

Entry = tuple[str, str]
"""A word and its tag."""

_CROWD = 24
"""A key of the index that more words share than this is no sign that they are related."""
_PRODUCTIVE = 0.3
"""A strategy whose output is in the lexicon this often, for its tags, is trusted by half."""
_LUCK = 60
"""Imagined words without the form, so that a few pairs do not make a strategy productive."""


def tagged_pairs(
    entries: Sequence[Entry], vowels: frozenset[str], settings: StrategySettings
) -> dict[Pair, Comparisons]:
    """Compare, merge equal differences, and keep those with enough pairs, in both directions."""
    tags: dict[str, list[str]] = defaultdict(list)
    for word, tag in entries:
        tags[word].append(tag)
    found: dict[tuple[str, str, Difference], list[Pair]] = defaultdict(list)
    for a, b, difference in _comparisons(list(tags), vowels, settings):
        reverse = difference.reversed()
        for x in tags[a]:
            for y in tags[b]:
                if a != b or x < y:
                    found[x, y, difference].append((a, b))
                    found[y, x, reverse].append((b, a))
    examples: dict[Pair, dict[Difference, list[Pair]]] = defaultdict(dict)
    for (x, y, difference), pairs in found.items():
        if len(pairs) >= settings.least_pairs:
            examples[x, y][difference] = pairs

    compared = {}
    for pair_of_tags, group in examples.items():
        answers: dict[str, set[str]] = defaultdict(set)
        for a, b in (pair for pairs in group.values() for pair in pairs):
            answers[a].add(b)
        compared[pair_of_tags] = Comparisons(group, answers)
    return compared


def with_productivity(strategies: Sequence[Strategy], entries: Sequence[Entry]) -> list[Strategy]:
    """Nobody said that these pairs are related, so each strategy must earn its own prior."""
    words: dict[str, list[str]] = defaultdict(list)
    for word, tag in entries:
        words[tag].append(word)
    return [
        s._replace(prior=_productivity(s, words[s.source_tag], len(words[s.target_tag])))
        for s in sorted(strategies, key=lambda strategy: -strategy.pairs)
    ]


def _productivity(strategy: Strategy, sources: list[str], targets: int) -> float:
    """A small lexicon lacks most forms, so the share of hits is set against the most possible."""
    ending = strategy.frame.ending
    scope = sum(word.endswith(ending) and bool(strategy.frame.match(word)) for word in sources)
    share = max(strategy.pairs - 2, 0.5) / (scope * min(1, targets / len(sources)) + _LUCK)
    return round(max(share / (share + _PRODUCTIVE), 0.001), 3)


def _comparisons(
    words: list[str], vowels: frozenset[str], settings: StrategySettings
) -> Iterator[tuple[str, str, Difference]]:
    """Words are compared only if an index finds them to share an edge or their consonants."""
    edges: dict[tuple[str, bool], list[str]] = defaultdict(list)
    skeletons: dict[str, list[str]] = defaultdict(list)
    no_vowels = dict.fromkeys(map(ord, vowels))
    for word in words:
        least = max(settings.shortest_stem, len(word) - settings.longest_difference)
        for size in range(max(least, len(word) // 3 + 1), len(word) + 1):
            edges[word[:size], True].append(word)
            edges[word[-size:], False] += [word] if size > settings.shortest_stem else []
        consonants = word.translate(no_vowels)
        for key in dict.fromkeys(
            consonants[i : len(consonants) - j] for i in (0, 1) for j in (0, 1)
        ):
            skeletons[key] += [word] if len(key) >= settings.shortest_stem else []
    compared = dict.fromkeys((word, word) for word in words)
    for (edge, forwards), group in edges.items():
        # In a crowd, only the word that is the shared part itself stands out.
        pairs = combinations(group, 2) if len(group) <= (_CROWD if forwards else 3) else ()
        compared |= dict.fromkeys(pairs)
        if edge in group:
            compared |= dict.fromkeys((min(edge, word), max(edge, word)) for word in group)
    for a, b in (sorted(pair, key=len) for pair in compared):
        if difference := edge_difference(a, b):
            yield a, b, with_doubling(a, difference) if a[-1] not in vowels else difference
    inner = {
        p: None for g in skeletons.values() if len(g) <= _CROWD // 2 for p in combinations(g, 2)
    }
    pairs_inside = [(a, b) for a, b in inner if abs(len(a) - len(b)) <= settings.longest_difference]
    for (a, b), difference in zip(pairs_inside, merge_differences(pairs_inside), strict=True):
        if difference and a not in b and b not in a and difference != edge_difference(a, b):
            shared = len(a) - len("".join(difference.frame.constants))
            if shared >= max(settings.shortest_stem, max(len(a), len(b)) / 2):
                yield a, b, difference
