"""Generation by hand-written rules, for the affixes and the cells that they spell well."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from fstlearn.alignment import kept_end
from fstlearn.model.model import ModelData
from fstlearn.morphotactics.cascade import Cascade
from fstlearn.wholeword.paradigms import given_rows

_SAMPLE = 300
_LEAST_ACCURACY, _LEAST_CELL_ACCURACY = 0.6, 0.8
"""For an affix, whose pairs the learner found; and for a cell, whose pairs were given."""
_SURE = 0.999
"""The confidence in a cell's ruled form: more than any strategy has."""
_SOURCES, _TRIED = 3, 12
"""Pairs that suggest a cell's underlying affixes, and pairs that choose among those."""
_USUAL_ENDING = 0.2

Pairs = Sequence[tuple[str, str]]


class Ruled(NamedTuple):
    """An underlying form is `prefix`, the base less one of the endings `dropped`, and `suffix`."""

    prefix: str
    dropped: tuple[str, ...]
    suffix: str
    confidence: float

    def underlying(self, base: str) -> str:
        ending = next((ending for ending in self.dropped if base.endswith(ending)), "")
        return self.prefix + base.removesuffix(ending) + self.suffix


class RuledAffixes:
    """Other tags have spellings that the rules do not know, and are left to the strategies."""

    def __init__(self, model: ModelData, rules: Cascade | None) -> None:
        self.rules = rules
        self.affixes: dict[str, Ruled] = {}
        if rules:
            self.affixes = dict(_affixes(model, rules)) | dict(_cells(model, rules))

    def spell(self, cells: Sequence[tuple[str, str]]) -> list[str | None]:
        """The form for each base and tag, where the rules cover the tag."""
        covered = [cell for cell in cells if cell[1] in self.affixes]
        forms = [self.affixes[tag].underlying(base) for base, tag in covered]
        spelled = dict(zip(covered, _spell(self.rules, forms) if self.rules else (), strict=True))
        return list(map(spelled.get, cells))


def _affixes(model: ModelData, rules: Cascade) -> Iterator[tuple[str, Ruled]]:
    pairs = defaultdict(list)
    for base, word, affix in model.derivations:
        pairs[str(affix)].append((base, word))
    priors = {s.target_tag: s.prior for s in model.strategies if s.target_tag in pairs}
    for tag, prior in priors.items():
        ruled = Ruled("", ("",), tag, prior) if tag[0] == "+" else Ruled(tag, ("",), "", prior)
        # An archiphoneme shows that the user's rules are meant for this affix.
        meant = not rules.letters.issuperset(tag.strip("+"))
        if meant or _accuracy(rules, ruled, pairs[tag][:_SAMPLE]) > _LEAST_ACCURACY:
            yield tag, ruled


def _cells(model: ModelData, rules: Cascade) -> Iterator[tuple[str, Ruled]]:
    """For each tag, the underlying affixes with which the rules spell the most of its forms."""
    columns = defaultdict(list)
    for lemma, form, tag in given_rows(model.lexicon):
        columns[tag].append((lemma, form))
    for tag, pairs in columns.items():
        tried, sample = (pairs[:: len(pairs) // size + 1] for size in (_TRIED, _SAMPLE))
        options = dict.fromkeys(_options(rules, tried, sample))
        # Of affixes that do equally well, one with archiphonemes will serve more lemmas.
        rated = [
            (_accuracy(rules, o, tried), len(set(o.suffix) - rules.letters), -len(o.suffix), o)
            for o in options
        ]
        if rated and _accuracy(rules, best := max(rated)[-1], sample) >= _LEAST_CELL_ACCURACY:
            yield tag, best


def _options(rules: Cascade, tried: Pairs, sample: Pairs) -> Iterator[Ruled]:
    """The lemma may first lose the ending that it is cited with."""
    lost = Counter(a[end - start :] for a, b in sample for start, end in [kept_end(a, b)])
    usual = sorted((x for x, n in lost.items() if x and n > _USUAL_ENDING * len(sample)), key=len)
    for dropped in dict.fromkeys((("",), tuple(reversed(usual)) or ("",))):
        for lemma, form in tried[:: len(tried) // _SOURCES + 1]:
            base, start = Ruled("", dropped, "", 0).underlying(lemma), kept_end(lemma, form)[0]
            prefix = form[:start] + "+" if start else ""
            for suffix in rules.suffixes(prefix + base, form):
                yield Ruled(prefix, dropped, suffix, _SURE)


def _accuracy(rules: Cascade, ruled: Ruled, pairs: Pairs) -> float:
    spelled = _spell(rules, [ruled.underlying(base) for base, _ in pairs])
    return sum(a == b for a, (_, b) in zip(spelled, pairs, strict=True)) / (len(pairs) or 1)


def _spell(rules: Cascade, forms: Sequence[str]) -> list[str]:
    return [form.replace("+", "") for form in rules.spell(forms)]
