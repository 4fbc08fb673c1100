"""Words that end as derived words do, but whose bases the list lacks."""

from bisect import bisect_left
from collections.abc import Hashable, Iterator, Mapping
from functools import cache
from typing import NamedTuple

from fstlearn.fitting.smoothing import BackOff
from fstlearn.model.analysis import Analysis, Kind
from fstlearn.model.model import ModelData
from fstlearn.model.strategy import BASE
from fstlearn.wholeword.generator import Generator
from fstlearn.wholeword.missing.cells import KEPT_SHARES
from fstlearn.wholeword.tables import Table

_SHARES = (*KEPT_SHARES, 0.6)
"""The list is shortened to each of these shares. The last shows enough words with each prefix."""
LEAST_PROBABILITY = 0.1
"""A suffix is taken off a word if words like it have a base this often."""
SHORTEST_WORD = 5
"""A word with fewer letters is not taken to lack its base."""
LONG_WORD = 7
"""A word with so many is counted apart, since it is much likelier to."""


class MissingBase(NamedTuple):
    word: str
    affix: str
    base: str
    confidence: float


def missing_bases(
    model: ModelData,
    generator: Generator,
    words: list[str],
    table: Table,
    rank: Mapping[str, float],
) -> Iterator[MissingBase]:
    """The confidence is how often such a word's base turns up when a shortened list is restored."""
    source = {
        form: (affix, base)
        for base, cells in table.items()
        for affix, forms in cells.items()
        for form in forms
        if affix[0] == "+"
    }
    contexts = {word: _contexts(word, model.analyses[word]) for word in words}
    cases: list[tuple[tuple[Hashable, ...], str, float]] = []
    for word, chain in contexts.items():
        affix, base = source.get(word, ("", ""))
        times = bisect_left(_SHARES, rank.get(base, 2)) - bisect_left(_SHARES, rank[word])
        if times > 0:
            cases.append((chain, affix, times))
    restored = BackOff(cases)
    likely = cache(
        lambda chain: [x for x in restored(chain).items() if x[0] and x[1] > LEAST_PROBABILITY]
    )
    listed = model.lexicon.parts
    for word in (word for word in words if word not in source and len(word) >= SHORTEST_WORD):
        options = []
        for affix, probability in likely(contexts[word]):
            if forms := generator.strategies.applier(affix, (BASE,))(word):
                base, confidence, _ = max(forms, key=lambda form: (form[0] in listed, form[1]))
                options.append(MissingBase(word, affix, base, probability * confidence))
        if options and (best := max(options, key=lambda x: x.confidence)).base not in listed:
            yield best


def _contexts(word: str, analysis: Analysis) -> tuple[Hashable, ...]:
    """A prefix may need the suffix: *unlimited* has no base, but *relisted* has."""
    long, first = len(word) >= LONG_WORD, analysis[0]
    return word[-2:], first.kind is Kind.PREFIX and first, (word[-3:], long)
