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
from fstlearn.wholeword.paradigms import Table

_SHARES = (*KEPT_SHARES, 0.6)
"""Of the list, as it is shortened. The last shows enough words with each prefix."""
_STRENGTH, _LEAST = 5.0, 0.1
_SHORTEST, _LONG = 5, 7
"""In letters: a word that may lack its base; and one that is much likelier to."""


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
    restored: BackOff[str] = BackOff(_STRENGTH)
    for word, chain in contexts.items():
        affix, base = source.get(word, (None, ""))
        times = bisect_left(_SHARES, rank.get(base, 2)) - bisect_left(_SHARES, rank[word])
        if times > 0:
            restored.add(chain, affix, times)
    likely = cache(lambda chain: [item for item in restored(chain).items() if item[1] > _LEAST])
    listed = model.lexicon.parts
    for word in (word for word in words if word not in source and len(word) >= _SHORTEST):
        options = []
        for affix, probability in likely(contexts[word]):
            if forms := list(generator.strategies.applier(affix, (BASE,))(word)):
                base, confidence, _ = max(forms, key=lambda form: (form[0] in listed, form[1]))
                options.append(MissingBase(word, affix, base, probability * confidence))
        if options and (best := max(options, key=lambda x: x.confidence)).base not in listed:
            yield best


def _contexts(word: str, analysis: Analysis) -> tuple[Hashable, ...]:
    """Ever narrower. A prefix may need the suffix: unlimited has no base, but relisted has."""
    long, first = len(word) >= _LONG, analysis[0]
    found = (word[-2:],), (word[-3:], long), (word[-3:], long, first.kind)
    return found + ((first, word[-1]), (first, word[-2:])) * (first.kind is Kind.PREFIX)
