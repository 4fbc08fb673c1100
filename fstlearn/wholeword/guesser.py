"""How likely each edit is to lead back from a word to its lemma, by how the word ends and begins.

The edits are the generator's, reversed: both come from `common_edits`. An outcome is an edit with
a class of word, and fitting/endings.py gives its odds after each ending. An edit that changes a
word's beginning is rare among all words, but likely among those that begin so, and gains

    gain = log odds(it is right | the word fits its head) - log P(it is right)
"""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from functools import cache

import numpy as np

from fstlearn.arrays import first_seen
from fstlearn.fingerprints import Texts
from fstlearn.fitting.endings import Endings
from fstlearn.fitting.smoothing import smoothed
from fstlearn.model.edit import Edit, Pieces
from fstlearn.model.lexicon import Row
from fstlearn.model.symbols import AGAIN, LETTER
from fstlearn.wholeword.edits import common_edits, edge_edit

STRENGTH = 5.0
"""An ending backs off with so many imagined cases for each outcome that it has had."""
MOST_INNER_EDITS = 1000
"""At most so many edits change more than the ending."""
DOUBT = 0.03
"""This is added to both sides of a head's odds, so that no beginning is certain."""


class Guesser:
    def __init__(self, rows: Mapping[Row, float], classes: Mapping[str, str], least: float) -> None:
        """Each row has a weight. An edit is used if its rows weigh at `least` so much."""
        edits = _backward_edits(row[:2] for row in rows)
        support: dict[Edit | None, float] = defaultdict(float)
        for row, weight in rows.items():
            support[edits.get(row[:2])] += weight
        cases = {
            row: (edit, classes[row[2]])
            for row in rows
            if (edit := edits.get(row[:2])) and support[edit] >= least
        }
        self.rows, self.outcome = list(cases), first_seen(cases.values())
        """The rows that are used, and the number of each one's outcome."""
        self.outcomes = list(dict.fromkeys(cases.values()))
        self.weight = np.array([rows[x] for x in cases])
        forms = [form for _, form, _ in cases]
        self.endings = Endings(Texts(forms), self.outcome, self.weight, STRENGTH)
        self.heads = {edit: edit.head for edit, _ in self.outcomes}
        self._text = "\n".join(forms)
        self._hits: dict[Pieces, Counter[str]] = defaultdict(Counter)
        for form, (edit, _) in zip(forms, cases.values(), strict=True):
            if head := self.heads[edit]:
                self._hits[head][first_kept(edit, form)] += 1
        self.gain, self._fitting = cache(self._gain), cache(self._count_fitting)

    def _gain(self, head: Pieces, letter: str) -> float:
        """For a word that fits the head, and whose first letter to be kept is this one."""
        if not head:
            return 0.0
        hits, fitting = self._hits[head], self._fitting(head)
        usual = smoothed(hits.total(), fitting.total(), 0.25, 2)
        right = min(smoothed(hits[letter], fitting[letter], usual, 1), 1)
        share = smoothed(hits.total(), len(self.rows), 0.5, 1)
        return math.log((right + DOUBT) / (1 - right + DOUBT) / share)

    def _count_fitting(self, head: Pieces) -> Counter[str]:
        prefix, kept, rest = "".join([old for old, _ in head]).partition(LETTER)
        rest = ".".join(map(re.escape, (kept + rest).split(LETTER)))
        return Counter(re.findall(f"\n{re.escape(prefix)}(?=(.)){rest}", "\n" + self._text))


def first_kept(edit: Edit, word: str) -> str:
    return word[len(edit.old[0])]


def _backward_edits(pairs: Iterable[tuple[str, str]]) -> dict[tuple[str, str], Edit]:
    """For each lemma and form. A rare edit of the inside gives way to one of the ending, if any."""
    distinct, found = list(dict.fromkeys(pairs)), {}
    backwards = cache(_backwards)
    for pair, edit in zip(distinct, common_edits(distinct), strict=True):
        if edit:
            found[pair] = backwards(edit, pair[0][-1])
    lemmas = Counter(edit for _, edit in {(a, edit): None for (a, _), edit in found.items()})
    inner = [edit for edit, _ in lemmas.most_common() if not _changes_only_ending(edit)]
    rare = set(inner[MOST_INNER_EDITS:])
    for lemma, form in [pair for pair, edit in found.items() if edit in rare]:
        del found[lemma, form]
        if (edit := edge_edit(form, lemma)) and _changes_only_ending(edit):
            found[lemma, form] = edit
    return found


def _backwards(edit: Edit, last: str) -> Edit:
    """A doubled letter is spelled out, since an ending is counted by its letters."""
    return Edit((*edit.new[:-1], edit.new[-1].replace(AGAIN, last)), edit.old, edit.sizes)


def _changes_only_ending(edit: Edit) -> bool:
    return edit.old[:-1] == edit.new[:-1] == ("",)
