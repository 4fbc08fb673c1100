"""Without a grammar: the list's runs of prefixes, crossed with whatever follows such runs.

*Nitakuona* and *aliyempenda* give *nitakupenda*, if some word has ku+ just before a p. This lets
more slips through than a grammar's paradigms do, so it waits until the user's own analyses show
that the language stacks its prefixes.
"""

from collections import defaultdict
from collections.abc import Iterable
from itertools import takewhile

from fstlearn.compile.portable.affix_classes import NONE_CROSSED, SPECIAL_SIGNS, Crossed, Rule
from fstlearn.model.analysis import Kind
from fstlearn.model.model import ModelData


def crossed_prefixes(model: ModelData, words: Iterable[str]) -> Crossed:
    """The runs that end in one prefix are a class."""
    if not any(_prefixes(model, word)[1:] for word in model.annotated):
        return NONE_CROSSED
    runs, lemmas = defaultdict[str, dict[str, None]](dict), dict[str, str]()
    before = defaultdict[str, set[str]](set)
    for word in filter(SPECIAL_SIGNS.isdisjoint, words):
        prefixes = _prefixes(model, word)
        run = "".join(prefixes)
        if prefixes[1:] and (rest := word[len(run) :]):
            runs[prefixes[-1]][run] = None
            lemmas.setdefault(rest, model.lemma(word))
            before[rest[0]].add(prefixes[-1])
    numbers = {last: number for number, last in enumerate(runs)}
    return Crossed(
        [(x, lemma, sorted(numbers[last] for last in before[x[0]])) for x, lemma in lemmas.items()],
        [[Rule(True, "", run) for run in own] for own in runs.values()],
        needs_affix=True,
    )


def _prefixes(model: ModelData, word: str) -> list[str]:
    """Those that begin the word, as it spells them."""
    pieces = takewhile(lambda piece: piece.kind is Kind.PREFIX, model.analysis(word))
    return [piece.surface for piece in pieces if piece.surface]
