"""Whole Word Morphology proper: finding the related words of a lexicon that has only tags.

*Receive* V and *reception* Ns begin alike, so they are compared. Their edit becomes a strategy
between the two tags, because *deceive* and *conceive* show it too.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import combinations

from fstlearn.model.edit import Edit
from fstlearn.model.strategy import Strategy
from fstlearn.wholeword.edits import common_edits, edge_edit, with_doubling
from fstlearn.wholeword.induce import Comparisons, Pair
from fstlearn.wholeword.settings import StrategySettings

Entry = tuple[str, str]
"""A word and its tag."""

MOST_ALIKE = 24
"""If more words than this begin alike, that is no sign that two of them are related."""
PRODUCTIVE_SHARE = 0.3
"""A strategy is half trusted if the lexicon has this share of the forms that it could have."""
IMAGINED_WORDS = 60
"""So many words are taken to lack the form, so that a few pairs do not seem productive."""


def tagged_pairs(
    entries: Sequence[Entry], vowels: frozenset[str], settings: StrategySettings
) -> dict[Pair, Comparisons]:
    """The edits that enough pairs of words show, between each two tags, in both directions."""
    tags: dict[str, list[str]] = defaultdict(list)
    for word, tag in entries:
        tags[word].append(tag)
    found: dict[tuple[str, str, Edit], list[Pair]] = defaultdict(list)
    for a, b, edit in _comparisons(list(tags), vowels, settings):
        reverse = edit.reversed()
        for x in tags[a]:
            for y in tags[b]:
                if a != b or x < y:
                    found[x, y, edit].append((a, b))
                    found[y, x, reverse].append((b, a))
    examples: dict[Pair, dict[Edit, list[Pair]]] = defaultdict(dict)
    for (x, y, edit), pairs in found.items():
        if len(pairs) >= settings.least_pairs:
            examples[x, y][edit] = pairs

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
    ending = strategy.edit.old[-1][-1:]
    scope = sum(word.endswith(ending) and bool(strategy.edit.match(word)) for word in sources)
    share = max(strategy.pairs - 2, 0.5) / (scope * min(1, targets / len(sources)) + IMAGINED_WORDS)
    return round(max(share / (share + PRODUCTIVE_SHARE), 0.001), 3)


def _comparisons(
    words: list[str], vowels: frozenset[str], settings: StrategySettings
) -> Iterator[tuple[str, str, Edit]]:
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
        pairs = combinations(group, 2) if len(group) <= (MOST_ALIKE if forwards else 3) else ()
        compared |= dict.fromkeys(pairs)
        if edge in group:
            compared |= dict.fromkeys((min(edge, word), max(edge, word)) for word in group)
    for a, b in (sorted(pair, key=len) for pair in compared):
        if edit := edge_edit(a, b):
            yield a, b, with_doubling(a, edit) if a[-1] not in vowels else edit
    inner = {
        p: None for g in skeletons.values() if len(g) <= MOST_ALIKE // 2 for p in combinations(g, 2)
    }
    pairs_inside = [(a, b) for a, b in inner if abs(len(a) - len(b)) <= settings.longest_difference]
    for (a, b), edit in zip(pairs_inside, common_edits(pairs_inside), strict=True):
        if edit and a not in b and b not in a and edit != edge_edit(a, b):
            shared = len(a) - len("".join(edit.old))
            if shared >= max(settings.shortest_stem, max(len(a), len(b)) / 2):
                yield a, b, edit
