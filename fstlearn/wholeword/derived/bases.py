"""Bases: which of them are words, and which words lack theirs."""

from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Mapping
from functools import cache

from fstlearn.model.analysis import Kind
from fstlearn.model.model import ModelData
from fstlearn.model.strategy import BASE
from fstlearn.wholeword.derived.likelihood import REHEARSALS
from fstlearn.wholeword.environments import Describer
from fstlearn.wholeword.induce import appliers
from fstlearn.wholeword.paired import Table

Ending = tuple[object, ...]

_SHARES = (*REHEARSALS, 0.6)
"""Of the list, as it is shortened. The last shows enough words with each prefix."""
_FREE = 0.02
"""A stem that stands alone less often than this, beside its commonest form, does so by accident."""


def head_counts(table: Table, counts: Mapping[str, int]) -> dict[str, int]:
    """For each base, the count of its commonest form."""
    return {
        base: max([counts.get(forms[0], 1) for forms in cells.values()])
        for base, cells in table.items()
    }


def bound_stems(heads: Mapping[str, int], counts: Mapping[str, int]) -> set[str]:
    """`heads` are the `head_counts`."""
    return {base for base, n in heads.items() if counts.get(base, 0) < _FREE * n}


def missing_bases(
    model: ModelData, words: list[str], table: Table, rank: Mapping[str, float]
) -> list[tuple[str, str, str, float]]:
    """Word, tag, base and confidence, for words that end as derived words do but have no base.

    The confidence is how often such a word's base turns up when a shortened list is restored.
    """
    source = {
        f: (tag, base)
        for base, cells in table.items()
        for tag, forms in cells.items()
        for f in forms
        if tag[0] == "+"
    }

    def endings(word: str) -> tuple[Ending, ...]:
        """Ever narrower. A prefix may need the suffix: unlimited has no base, but relisted has."""
        long, first = len(word) > 6, model.analyses[word][0]
        found = (word[-2:],), (word[-3:], long), (word[-3:], long, first.kind)
        prefixed = (first, word[-1]), (first, word[-2:])
        return found + prefixed * (first.kind is Kind.PREFIX)

    ends = {word: endings(word) for word in words}
    rehearsed: Counter[tuple[tuple[Ending, ...], str]] = Counter()
    for word, narrowing in ends.items():
        tag, base = source.get(word, ("", ""))
        if times := bisect_left(_SHARES, rank.get(base, 2)) - bisect_left(_SHARES, rank[word]):
            rehearsed[narrowing, tag] += max(times, 0)
    outcomes: dict[Ending, dict[str, int]] = defaultdict(dict)
    for (narrowing, tag), times in rehearsed.items():
        for ending in narrowing:
            outcomes[ending][tag] = outcomes[ending].get(tag, 0) + times
    backwards = {
        s: a
        for (s, t), a in appliers(model.strategies, Describer(model.vowels)).items()
        if t == BASE
    }

    @cache
    def chances(narrowing: tuple[Ending, ...]) -> dict[str, float]:
        if not narrowing:
            return dict.fromkeys(backwards, 0.0)
        seen = outcomes[narrowing[-1]]
        cases = sum(seen.values()) + 5
        return {t: (seen.get(t, 0) + 5 * p) / cases for t, p in chances(narrowing[:-1]).items()}

    found = []
    for word in (word for word in words if word not in source and len(word) > 4):
        options = []
        for tag, chance in chances(ends[word]).items():
            if chance > 0.1 and (forms := list(backwards[tag](word))):
                base, confidence, _ = max(forms, key=lambda f: (f[0] in model.lexicon.parts, f[1]))
                options.append((chance * confidence, tag, base))
        if options and (best := max(options))[2] not in model.lexicon.parts:
            found.append((word, best[1], best[2], best[0]))
    return found
