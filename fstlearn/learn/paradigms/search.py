"""The directed search: rank sub-hypotheses, then combine the best (section 3)."""

import heapq
from collections import Counter, defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from fstlearn.learn.paradigms.probability import BARE, NONE, Hypothesis, Suffixes


class SubHypothesis(NamedTuple):
    """Some suffixes, and every stem that makes a word with them all."""

    score: float
    """The log of how much likelier it is than leaving the same words whole."""
    suffixes: tuple[str, ...]
    stems: tuple[str, ...]


def endings_by_stem(words: Iterable[str], shortest_stem: int) -> dict[str, set[str]]:
    """Only stems with two endings, and endings with two such stems, can be in a sub-hypothesis."""
    endings: dict[str, set[str]] = defaultdict(set)
    for word in words:
        for cut in range(shortest_stem, len(word) + 1):
            endings[word[:cut]].add(word[cut:])
    stems = Counter(ending for found in endings.values() if len(found) > 1 for ending in found)
    shared = {stem: {e for e in found if stems[e] > 1} for stem, found in endings.items()}
    return {stem: found for stem, found in sorted(shared.items()) if len(found) > 1}


def sub_hypothesis(suffixes: tuple[str, ...], stems: tuple[str, ...]) -> SubHypothesis:
    empty = Hypothesis()
    split = empty.score(dict.fromkeys(stems, frozenset(suffixes)))
    whole = empty.score({stem + suffix: BARE for stem in stems for suffix in suffixes})
    return SubHypothesis(round(split - whole, 6), suffixes, stems)


def best_sub_hypotheses(endings: dict[str, set[str]], size: int) -> list[SubHypothesis]:
    """A beam search through sets of suffixes, one suffix larger at each step."""
    beam = [SubHypothesis(0, (), tuple(endings))]
    best: list[SubHypothesis] = []
    while beam:
        children = {}
        for _, suffixes, stems in beam:
            shared = Counter(ending for stem in stems for ending in endings[stem])
            for suffix, count in shared.items():
                if count > 1 and suffix not in suffixes:
                    children[tuple(sorted((*suffixes, suffix)))] = (count, suffix, stems)
        # Each stem saves its letters once for each further suffix, so few stems cannot win.
        likely = heapq.nlargest(5 * size, children, key=lambda child: (children[child][0], child))
        scored = [
            sub_hypothesis(child, tuple(stem for stem in stems if suffix in endings[stem]))
            for child in likely
            for _, suffix, stems in [children[child]]
        ]
        if likely and len(likely[0]) == 1:
            beam = scored
        else:
            beam = heapq.nlargest(size, scored)
            best = heapq.nlargest(size, best + beam)
    return best


def combine(candidates: list[SubHypothesis]) -> dict[str, str]:
    """Each word's stem. Words keep the break of the first sub-hypothesis that has them."""
    chosen = Hypothesis()
    stem_of: dict[str, str] = {}

    def with_breaks(pairs: list[tuple[str, str]]) -> dict[str, Suffixes]:
        changes: dict[str, Suffixes] = {}
        for stem, suffix in pairs:
            changes[stem] = (changes.get(stem) or chosen.stems.get(stem, NONE)) | {suffix}
        return changes

    def score(pairs: list[tuple[str, str]]) -> float:
        whole = [(stem + suffix, "") for stem, suffix in pairs]
        return round(chosen.score(with_breaks(pairs)) - chosen.score(with_breaks(whole)), 6)

    left = [[(stem, suffix) for stem in c.stems for suffix in c.suffixes] for c in candidates]
    while left:
        scores = list(map(score, left))
        if max(scores) <= 0:
            break
        # One sub-hypothesis may reach a word by two breaks; the longer stem has it.
        winner = {stem + suffix: stem for stem, suffix in left.pop(scores.index(max(scores)))}
        chosen.apply(with_breaks([(stem, word[len(stem) :]) for word, stem in winner.items()]))
        stem_of |= winner
        left = [
            rest for pairs in left if (rest := [p for p in pairs if p[0] + p[1] not in stem_of])
        ]
    return stem_of
