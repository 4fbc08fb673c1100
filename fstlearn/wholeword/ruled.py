"""Generation by the user's rules, for the affixes and the cells that they spell well.

If the rules turn `ev+lAr` and `at+lAr` into the given plurals *evler* and *atlar*, then that cell
takes the underlying suffix +lAr, and the rules spell it for every other lemma.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from fstlearn.alignment import kept_end
from fstlearn.model.model import ModelData
from fstlearn.morphotactics.cascade import Cascade
from fstlearn.wholeword.tables import given_rows

SAMPLED_PAIRS = 300
"""The rules are tested on at most so many pairs of an affix or a cell."""
LEAST_AFFIX_ACCURACY = 0.6
"""They must spell this share of an affix's pairs, some of which the learner got wrong."""
LEAST_CELL_ACCURACY = 0.8
"""They must spell this share of a cell's pairs, which were given."""
RULED_CONFIDENCE = 0.999
"""A cell's form then has this confidence, which is more than any strategy has."""
SUGGESTING_PAIRS = 3
"""So many pairs suggest a cell's underlying affixes."""
CHOOSING_PAIRS = 12
"""So many choose among those."""
CITATION_ENDING_SHARE = 0.2
"""An ending that this share of the lemmas lose may be dropped before the suffix is added."""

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
        if meant or _accuracy(rules, ruled, pairs[tag][:SAMPLED_PAIRS]) > LEAST_AFFIX_ACCURACY:
            yield tag, ruled


def _cells(model: ModelData, rules: Cascade) -> Iterator[tuple[str, Ruled]]:
    """For each tag, the underlying affixes with which the rules spell the most of its forms."""
    columns = defaultdict(list)
    for lemma, form, tag in given_rows(model.lexicon):
        columns[tag].append((lemma, form))
    for tag, pairs in columns.items():
        tried, sample = (
            pairs[:: len(pairs) // size + 1] for size in (CHOOSING_PAIRS, SAMPLED_PAIRS)
        )
        options = dict.fromkeys(_options(rules, tried, sample))
        # Of affixes that do equally well, one with archiphonemes will serve more lemmas.
        rated = [
            (_accuracy(rules, o, tried), len(set(o.suffix) - rules.letters), -len(o.suffix), o)
            for o in options
        ]
        if rated and _accuracy(rules, best := max(rated)[-1], sample) >= LEAST_CELL_ACCURACY:
            yield tag, best


def _options(rules: Cascade, tried: Pairs, sample: Pairs) -> Iterator[Ruled]:
    """The lemma may first lose the ending that it is cited with. A prefix is cut into morphemes as
    it is in the rules' tests."""
    forms = (example.underlying for example in rules.rules.file.examples)
    starts = (form[: at + 1] for form in forms for at, sign in enumerate(form) if sign == "+")
    tested = {start.replace("+", ""): start for start in starts}
    lost = Counter(a[end - start :] for a, b in sample for start, end in [kept_end(a, b)])
    usual = sorted(
        (x for x, n in lost.items() if x and n > CITATION_ENDING_SHARE * len(sample)), key=len
    )
    for dropped in dict.fromkeys((("",), tuple(reversed(usual)) or ("",))):
        for lemma, form in tried[:: len(tried) // SUGGESTING_PAIRS + 1]:
            base, start = Ruled("", dropped, "", 0).underlying(lemma), kept_end(lemma, form)[0]
            prefix = tested.get(form[:start], form[:start] + "+") if start else ""
            for suffix in rules.suffixes(prefix + base, form):
                yield Ruled(prefix, dropped, suffix, RULED_CONFIDENCE)


def _accuracy(rules: Cascade, ruled: Ruled, pairs: Pairs) -> float:
    spelled = _spell(rules, [ruled.underlying(base) for base, _ in pairs])
    return sum(a == b for a, (_, b) in zip(spelled, pairs, strict=True)) / (len(pairs) or 1)


def _spell(rules: Cascade, forms: Sequence[str]) -> list[str]:
    return [form.replace("+", "") for form in rules.spell(forms)]
