"""Which cells share a stem, and what each puts round it.

A cell's forms are cut into a prefix, a stem and a suffix, so each of its lemmas differs somehow
from a stem. The cell takes the cut, and joins the group, that make those differences likeliest:

    P(difference | context) = (count + s * P(difference | wider context)) / (total + s)

The counts are the group's and the cell's own, without the pair in question. A context is the
lemma's last letters or its shape.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import islice
from statistics import fmean
from typing import NamedTuple

from fstlearn.alignment import kept_end
from fstlearn.fitting.smoothing import smoothed
from fstlearn.model.harmony import Harmony
from fstlearn.model.strategy import Affixation
from fstlearn.model.tags import likeness, part_of_speech
from fstlearn.wholeword.differences import merge_differences

COMPARED_CELLS = 64
"""A tag is compared with at most so many of a group's, since a paradigm may have thousands."""
_EXAMPLES = 100
_COVER = 0.85
"""The share of a cell's forms that must have an affix."""
_SLACK = 2
"""Letters by which a suffix may reach into what a form seems to share with its lemma."""
_PREFIXES, _SUFFIXES = 4, 8
"""How many of the longest, or shortest, are tried."""
_ROUNDS = 3
_STRENGTH = 1.5
_LAST_LETTERS = 5
_LEAST_OVERLAP = 0.3
"""A cell is only tried in a group that has the differences of this share of its pairs."""

# In nats.
_NEW_LETTER = 1.0
"""The cost of each letter of a difference that no other pair has."""
_LOST = 8.0
"""The cost of a form that lacks the cell's affixes."""
_PLENTY = 0.015
"""The cost of joining a group, for each pair that a cell could have learned from alone."""
_AFFIX_LETTER, _ALIKE = 0.05, 6.0
"""The gains: for each letter of the affixes, and for a like cell in the group."""


def stem_of(lemma: str, form: str, cell: Affixation, harmony: Harmony) -> str | None:
    """With archiphonemes in what the stem adds to the lemma."""
    rest = form.removeprefix(cell.prefix)
    size = len(rest) - len(cell.suffix)
    if size < 1 or cell.prefix + harmony.spell(rest[:size] + cell.suffix) != form:
        return None
    return harmony.abstract(rest[:size], kept_end(lemma, rest[:size])[1])


class _Cut(NamedTuple):
    cell: Affixation
    cases: list[tuple[int, list[list[int]]]]
    """Each pair's difference, and its chains of contexts, all by number."""
    counts: Counter[object]
    cost: float
    pairs: int
    """Before any were sampled."""


def find_stems(
    columns: Mapping[str, Mapping[str, Sequence[str]]],
    whole: set[str],
    harmony: Harmony,
    vowels: frozenset[str],
) -> list[Affixation]:
    """For the cells that share a stem. Those in `whole` get no affixes, and keep to each other."""
    cuts, prior = _cuts(columns, whole, harmony, vowels)
    groups: dict[tuple[str, bool], list[_Group]] = defaultdict(list)
    placed: dict[str, _Group] = {}
    for tag in list(columns) * _ROUNDS:
        if tag in placed:
            placed[tag].remove(tag)
        rivals = groups[part_of_speech(tag), tag in whole]
        rivals[:] = [*(group for group in rivals if group.cuts), _Group(prior)]
        options = ((cut, group) for cut in cuts[tag] for group in rivals if group.suits(cut))
        cut, placed[tag] = max(options, key=lambda option: option[1].merit(option[0]))
        placed[tag].add(cut)
    cells = []
    for members in (x.cuts for x in dict.fromkeys(placed.values()) if len(x.cuts) > 1):
        name = f"stem of {max(members, key=lambda tag: len(columns[tag]))}"
        cells += [cut.cell._replace(stem=name) for cut in members.values()]
    return cells


class _Group:
    def __init__(self, prior: Sequence[float]) -> None:
        self.cuts: dict[str, _Cut] = {}
        self._counts: Counter[object] = Counter()
        self._prior = prior

    def add(self, cut: _Cut) -> None:
        self.cuts[cut.cell.tag] = cut
        self._counts.update(cut.counts)

    def remove(self, tag: str) -> None:
        self._counts.subtract(self.cuts.pop(tag).counts)

    def suits(self, cut: _Cut) -> bool:
        """A quick test, which spares most of the work."""
        get = self._counts.get
        known = sum([bool(get((0, difference))) for difference, _ in cut.cases])
        return not self.cuts or known > _LEAST_OVERLAP * len(cut.cases)

    def merit(self, cut: _Cut) -> float:
        theirs, own, total = self._counts.get, cut.counts, -cut.cost
        for difference, chains in cut.cases:
            both = 0.0
            for chain in chains:
                probability = self._prior[difference]
                for context in chain:
                    if not (cases := theirs(context, 0) + own[context] - 1):
                        break
                    hits = theirs((context, difference), 0) + own[context, difference] - 1
                    probability = smoothed(hits, cases, probability, _STRENGTH)
                both += probability
            total += math.log(both + 1e-12)
        alike = [likeness(cut.cell.tag, tag) for tag in islice(self.cuts, COMPARED_CELLS)]
        return total + (
            _ALIKE * (max(alike) + fmean(alike)) / 2 - _PLENTY * cut.pairs if self.cuts else 0
        )


def _cuts(
    columns: Mapping[str, Mapping[str, Sequence[str]]],
    whole: set[str],
    harmony: Harmony,
    vowels: frozenset[str],
) -> tuple[dict[str, list[_Cut]], list[float]]:
    """Each tag's possible cuts, and each difference's probability before any counts."""
    stems: dict[Affixation, tuple[list[tuple[str, str]], int]] = {}
    for tag, column in columns.items():
        pairs = [(lemma, forms[0]) for lemma, forms in column.items()]
        pairs = pairs[:: len(pairs) // _EXAMPLES + 1]
        for cell in [Affixation(tag, tag)] if tag in whole else _affixes(tag, pairs, harmony):
            found = [(a, stem) for a, b in pairs if (stem := stem_of(a, b, cell, harmony))]
            stems[cell] = found, len(pairs) - len(found)
    distinct = list(dict.fromkeys(pair for found, _ in stems.values() for pair in found))
    number: dict[object, int] = {}
    difference = {}
    prior: list[float] = []
    for pair, merged in zip(distinct, merge_differences(distinct), strict=True):
        difference[pair] = number.setdefault(merged or pair, len(number))
        if len(prior) < len(number):
            letters = "".join([*merged.frame.constants, *merged.target] if merged else pair)
            prior.append(math.exp(-_NEW_LETTER * (len(letters) + 1)))
    contexts = _contexts(dict.fromkeys(lemma for lemma, _ in distinct), vowels)
    cuts: dict[str, list[_Cut]] = defaultdict(list)
    for cell, (found, lost) in stems.items():
        cases = [(difference[pair], contexts[pair[0]]) for pair in found]
        holding = [(c, d) for d, (ending, shape) in cases for c in (*ending, *shape[1:])]
        counts = Counter[object]([*holding, *(context for context, _ in holding)])
        cost = _LOST * lost - _AFFIX_LETTER * len(cell.prefix + cell.suffix)
        cuts[cell.tag].append(_Cut(cell, cases, counts, cost, len(columns[cell.tag])))
    return cuts, prior


def _contexts(lemmas: Mapping[str, None], vowels: frozenset[str]) -> dict[str, list[list[int]]]:
    """Two chains for each lemma. Both begin with 0, which holds of all."""
    number: dict[object, int] = {"": 0}
    found = {}
    for lemma in lemmas:
        ending = ["", *(lemma[-n:] for n in range(1, min(len(lemma), _LAST_LETTERS) + 1)), (lemma,)]
        shape = "".join([letter if letter in vowels else "\t" for letter in lemma])
        chains = ending, ["", ("shape", shape[-3:]), ("whole shape", shape)]
        found[lemma] = [[number.setdefault(c, len(number)) for c in chain] for chain in chains]
    return found


def _affixes(tag: str, pairs: list[tuple[str, str]], harmony: Harmony) -> Iterator[Affixation]:
    """The prefixs and suffixs that most of the forms have, and that their lemmas do not explain."""
    added = max(b.find(a[:2]) if a[:2] in b else len(b) // 2 for a, b in pairs)
    longest = _usual_start([b for _, b in pairs], added and added + 1)
    words = longest[: longest.rfind(" ") + 1]
    for prefix in [words] if words else [longest[:n] for n in range(len(longest) + 1)][:_PREFIXES]:
        rests = [(a, b.removeprefix(prefix)) for a, b in pairs]
        added = max(len(b) - kept_end(a, b)[1] or (b not in a) * len(b) // 2 for a, b in rests)
        backwards = [harmony.abstract(b)[:0:-1] for _, b in rests]
        suffix = _usual_start(backwards, added and added + _SLACK)[::-1]
        for dropped in range(len(suffix) + 1)[:_SUFFIXES]:
            yield Affixation(tag, tag, prefix, suffix[dropped:])


def _usual_start(words: list[str], most: int) -> str:
    found = ""
    for size in range(1, most + 1):
        start, count = Counter(word[:size] for word in words).most_common(1)[0]
        if len(start) < size or count < _COVER * len(words):
            break
        found = start
    return found
