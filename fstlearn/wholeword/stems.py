"""Which cells share a stem, and what each puts round it.

A cell's forms are cut into a prefix, a stem and a suffix, so that some edit leads from each lemma
to a stem. The cell takes the cut, and joins the group of cells, that make those edits likeliest:

    P(edit | ending) = (count + STRENGTH * P(edit | the shorter ending)) / (total + STRENGTH)

The counts are the group's and the cell's own, without the pair in question. So *Häuser* and
*Häusern* come to share the stem *Häuser*, and the second cell gets the suffix -n.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from itertools import count, islice
from typing import NamedTuple

from fstlearn.alignment import kept_end
from fstlearn.fitting.smoothing import smoothed
from fstlearn.model.harmony import Harmony
from fstlearn.model.strategy import Affixation
from fstlearn.model.tags import likeness, part_of_speech
from fstlearn.wholeword.edits import common_edits
from fstlearn.wholeword.environments import LAST_LETTERS
from fstlearn.wholeword.tables import Table, stem_of

SAMPLED_PAIRS = 100
"""A cell is judged by an even sample of at most so many of its pairs."""
AFFIX_SHARE = 0.85
"""An affix must be on this share of a cell's forms."""
OVERLAP_LETTERS = 2
"""A suffix may reach so many letters into what a form seems to share with its lemma."""
TRIED_PREFIXES = 4
"""So many of the shortest possible prefixes are tried."""
TRIED_SUFFIXES = 8
"""So many of the longest possible suffixes are tried."""
ROUNDS = 3
"""Each cell chooses its cut and its group so many times."""
STRENGTH = 1.5
"""An ending backs off with so many imagined pairs."""
LEAST_SHARED_EDITS = 0.3
"""A cell is tried only in a group that has the edits of this share of its pairs."""
COMPARED_CELLS = 64
"""Its tag is compared with at most so many of a group's, since a paradigm may have thousands."""
MISFIT_COST = 8.0
"""A form that lacks the cell's affixes costs so many nats."""
JOINING_COST = 0.015
"""Joining a group costs so many nats for each pair that the cell could have learned from alone."""
AFFIX_LETTER_GAIN = 0.05
"""Each letter of the affixes gains so many nats."""
LIKE_CELL_GAIN = 6.0
"""A group whose cells have all of this cell's features gains so many nats."""


class _Cut(NamedTuple):
    cell: Affixation
    cases: list[tuple[int, float, list[int]]]
    """For each pair: its edit, that edit's prior, and its lemma's endings. All are numbered."""
    counts: Counter[object]
    """Of each ending, and of each ending with an edit."""
    cost: float
    pairs: int
    """How many the cell has in all."""


def find_stems(columns: Table, harmony: Harmony) -> Iterator[Affixation]:
    """The affixes of the cells that share a stem. `columns` has each tag's lemmas and forms."""
    cuts = _cuts(columns, harmony)
    groups: dict[str, list[_Group]] = defaultdict(list)
    placed: dict[str, _Group] = {}
    for tag in list(columns) * ROUNDS:
        if tag in placed:
            placed[tag].remove(tag)
        rivals = groups[part_of_speech(tag)]
        rivals[:] = [*(group for group in rivals if group.cuts), _Group()]
        appeal = cache(lambda group, tag=tag: group.appeal(cuts[tag][0]))
        options = ((cut, group) for cut in cuts[tag] for group in rivals if group.suits(cut))
        cut, placed[tag] = max(options, key=lambda x: x[1].log_likelihood(x[0]) + appeal(x[1]))
        placed[tag].add(cut)
    for members in (group.cuts for group in dict.fromkeys(placed.values()) if len(group.cuts) > 1):
        name = f"stem of {max(members, key=lambda tag: len(columns[tag]))}"
        yield from (cut.cell._replace(stem=name) for cut in members.values())


class _Group:
    def __init__(self) -> None:
        self.cuts: dict[str, _Cut] = {}
        self._counts: Counter[object] = Counter()

    def add(self, cut: _Cut) -> None:
        self.cuts[cut.cell.tag] = cut
        self._counts.update(cut.counts)

    def remove(self, tag: str) -> None:
        self._counts.subtract(self.cuts.pop(tag).counts)

    def suits(self, cut: _Cut) -> bool:
        """This quick test spares most of the work."""
        known = sum([bool(self._counts.get((endings[0], edit))) for edit, _, endings in cut.cases])
        return not self.cuts or known > LEAST_SHARED_EDITS * len(cut.cases)

    def log_likelihood(self, cut: _Cut) -> float:
        theirs, own, total = self._counts.get, cut.counts, -cut.cost
        for edit, probability, endings in cut.cases:
            for ending in endings:
                if not (cases := theirs(ending, 0) + own[ending] - 1):
                    break
                hits = theirs((ending, edit), 0) + own[ending, edit] - 1
                probability = smoothed(hits, cases, probability, STRENGTH)
            total += math.log(probability + 1e-12)
        return total

    def appeal(self, cut: _Cut) -> float:
        """What joining gains by the cells' features, whichever cut is chosen."""
        if not (alike := [likeness(cut.cell.tag, x) for x in islice(self.cuts, COMPARED_CELLS)]):
            return 0
        return (
            LIKE_CELL_GAIN * (max(alike) + sum(alike) / len(alike)) / 2 - JOINING_COST * cut.pairs
        )


def _cuts(columns: Table, harmony: Harmony) -> Mapping[str, list[_Cut]]:
    """Each tag's possible cuts. An edit's prior falls by a nat for each of its letters."""
    stems: dict[Affixation, tuple[list[tuple[str, str]], int]] = {}
    for tag, column in columns.items():
        pairs = [(a, forms[0]) for a, forms in column.items()][:: len(column) // SAMPLED_PAIRS + 1]
        for cell in _affixes(tag, pairs, harmony):
            found = [(a, stem) for a, b in pairs if (stem := stem_of(a, b, cell, harmony))]
            stems[cell] = found, len(pairs) - len(found)
    distinct = list(dict.fromkeys(pair for found, _ in stems.values() for pair in found))
    number: dict[object, int] = defaultdict(count().__next__)
    cases = {}
    for pair, edit in zip(distinct, common_edits(distinct), strict=True):
        lemma, letters = pair[0], "".join([*edit.old, *edit.new] if edit else pair)
        endings = [lemma[len(lemma) - n :] for n in range(min(len(lemma), LAST_LETTERS) + 1)]
        numbers = [number[ending] for ending in (*endings, (lemma,))]
        cases[pair] = number[edit or pair], math.exp(-len(letters) - 1), numbers
    cuts: dict[str, list[_Cut]] = defaultdict(list)
    for cell, (found, misfits) in stems.items():
        own = [cases[pair] for pair in found]
        seen = [(ending, edit) for edit, _, endings in own for ending in endings]
        counts = Counter[object]([*seen, *(ending for ending, _ in seen)])
        cost = MISFIT_COST * misfits - AFFIX_LETTER_GAIN * len(cell.prefix + cell.suffix)
        cuts[cell.tag].append(_Cut(cell, own, counts, cost, len(columns[cell.tag])))
    return cuts


def _affixes(tag: str, pairs: list[tuple[str, str]], harmony: Harmony) -> Iterator[Affixation]:
    """The prefixes and suffixes that most of the forms have, and that their lemmas lack."""
    added = max(b.find(a[:2]) if a[:2] in b else len(b) // 2 for a, b in pairs)
    longest = _usual_start([b for _, b in pairs], added and added + 1)
    words = longest[: longest.rfind(" ") + 1]
    for prefix in (
        [words] if words else [longest[:n] for n in range(len(longest) + 1)][:TRIED_PREFIXES]
    ):
        rests = [(a, b.removeprefix(prefix)) for a, b in pairs]
        added = max(len(b) - kept_end(a, b)[1] or (b not in a) * len(b) // 2 for a, b in rests)
        backwards = [harmony.abstract(b)[:0:-1] for _, b in rests]
        suffix = _usual_start(backwards, added and added + OVERLAP_LETTERS)[::-1]
        for dropped in range(len(suffix) + 1)[:TRIED_SUFFIXES]:
            yield Affixation(tag, tag, prefix, suffix[dropped:])


def _usual_start(words: Sequence[str], most: int) -> str:
    found = ""
    for size in range(1, most + 1):
        start, times = Counter(word[:size] for word in words).most_common(1)[0]
        if len(start) < size or times < AFFIX_SHARE * len(words):
            break
        found = start
    return found
