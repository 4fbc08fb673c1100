"""Bases: which of them are words, and which words lack theirs."""

from collections import Counter
from collections.abc import Mapping
from functools import cache
from itertools import product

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

    outcomes: Counter[tuple[Ending, str | None]] = Counter()
    for word in words:
        tag, base = source.get(word, ("", ""))
        for share in _SHARES:
            if rank[word] <= share < rank.get(base, 2):
                outcomes.update(product(endings(word), (tag, None)))
    backwards = {
        s: a
        for (s, t), a in appliers(model.strategies, Describer(model.vowels)).items()
        if t == BASE
    }

    @cache
    def likely_tags(narrowing: tuple[Ending, ...]) -> list[tuple[str, float]]:
        chances = dict.fromkeys(backwards, 0.0)
        for ending in narrowing:
            cases = outcomes.get((ending, None), 0) + 5
            chances = {
                t: (outcomes.get((ending, t), 0) + 5 * p) / cases for t, p in chances.items()
            }
        return [(tag, chance) for tag, chance in chances.items() if chance > 0.1]

    found = []
    for word in (word for word in words if word not in source and len(word) > 4):
        options = []
        for tag, chance in likely_tags(endings(word)):
            if forms := list(backwards[tag](word)):
                base, confidence, _ = max(forms, key=lambda f: (f[0] in model.lexicon.parts, f[1]))
                options.append((chance * confidence, tag, base))
        if options and (best := max(options))[2] not in model.lexicon.parts:
            found.append((word, best[1], best[2], best[0]))
    return found
