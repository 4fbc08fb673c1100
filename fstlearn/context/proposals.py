"""The likeliest underlying morphemes of a word that was never cut.

    P(cut, word) = product of P(morpheme | the one before) * P(its stretch of the word | morpheme)

Stems are one class in the first factor, and one of them may be new. In the second, a morpheme has
its own allomorphs, and any that a change which other morphemes show would give it.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator
from functools import cache
from itertools import pairwise
from typing import NamedTuple

from fstlearn.alignment import shared_start
from fstlearn.context.morphemes import Morphemes
from fstlearn.model.glossed import is_prefix, is_suffix

_EDGE, _STEM = "", " "
PATHS_FROM_A_PLACE = 6
"""So many partial cuts go on from each place in a word."""
MOST_PROPOSALS = 6
"""A word gets at most so many proposed cuts, besides being left whole."""
MORPHEMES_OF_A_SPELLING = 10
"""One stretch of letters may stand for at most so many morphemes."""
NEW_STEM_COST = 3.0
"""A stem that was never glossed costs so many nats."""
NEW_LETTER_COST = 2.2
"""Each of its letters costs so many more."""
MOST_NATS_BEHIND = 10.0
"""A partial cut is dropped if it costs so much more than the best."""
LEAST_CHANGE_SHARE = 0.02
"""A change of spelling is tried on other morphemes if this share of those that it fits show it."""
LONGEST_MORPH = 30
"""No morph has more letters than this, and no word that is cut has more than twice as many."""


class Proposal(NamedTuple):
    cost: float
    forms: tuple[str, ...]
    stretches: tuple[str, ...]
    new: int
    """The place of a stem that is not known, or else -1."""


class _Path(NamedTuple):
    cost: float
    last: str
    """The class of its last morpheme."""
    forms: tuple[str, ...]
    stretches: tuple[str, ...]
    new: int


def _class(form: str) -> str:
    return form if is_prefix(form) or is_suffix(form) else _STEM


def _change(old: str, new: str) -> tuple[str, str]:
    """What differs, with a space for any edge that it is at. What adds keeps a letter by it.

    >>> _change("bita", "bit"), _change("qan", "qaan")
    (('a ', ' '), ('a', 'aa'))
    """
    start = shared_start(old, new)
    end = shared_start(old[start:][::-1], new[start:][::-1])
    start -= 0 < start == len(old) - end
    left, right = " " * (not start), " " * (not end)
    return left + old[start : len(old) - end] + right, left + new[start : len(new) - end] + right


class Proposer:
    def __init__(self, morphemes: Morphemes) -> None:
        self._pairs: dict[str, Counter[str]] = defaultdict(Counter)
        types, self._classes = Counter[str](), Counter[str]()
        for forms in dict.fromkeys(tuple(usage.forms) for usage in morphemes.usages):
            types.update(forms)
            for before, after in pairwise([_EDGE, *map(_class, forms), _EDGE]):
                self._pairs[before][after] += 1
                self._classes[after] += 1
        self._totals = {before: own.total() for before, own in self._pairs.items()}
        self._step, self._steps = cache(self._cost_of_step), self._classes.total()
        spelled: dict[str, Counter[str]] = defaultdict(Counter)
        for form, _, _, allomorphs in morphemes.senses:
            if any(map(str.isalnum, form)) or "∅" in form:
                spelled[form].update(dict(allomorphs) or {morphemes.key(form): 1})
        self._units: dict[str, list[tuple[float, str, str]]] = defaultdict(list)
        """By stretch: its cost given the class, a morpheme, and its class."""
        stems = self._classes[_STEM] + 1
        for form, stretch, chance in _allomorphs(spelled, morphemes):
            share = max(types[form], 1) / stems if _class(form) == _STEM else 1
            self._units[stretch].append((-math.log(chance * share), form, _class(form)))
        for units in self._units.values():
            units.sort(key=lambda x: x[0] - math.log(self._classes[x[2]] + 1))
            del units[MORPHEMES_OF_A_SPELLING:]

    def _cost_of_step(self, before: str, after: str) -> float:
        """Witten and Bell's smoothing. Unless it was seen, affixes keep to their side of a stem."""
        own, has_stem = self._pairs[before], before and not is_prefix(before)
        closes = not after or (after != _STEM and is_suffix(after))
        if not own[after] and after != _STEM and closes != bool(has_stem):
            return math.inf
        wider = (self._classes[after] + 1) / (self._steps + 2)
        kinds = len(own) or 1
        return -math.log((own[after] + kinds * wider) / (self._totals.get(before, 0) + kinds))

    def __call__(self, word: str) -> list[Proposal]:
        """The cheapest first. The word whole, as a new stem, is always among them."""
        word = word.replace("-", "") or word
        reached = [[_Path(0.0, _EDGE, (), (), -1)], *([] for _ in word)]
        for start in range(len(word) + 1 if len(word) <= 2 * LONGEST_MORPH else 0):
            reached[start] += self._extended(_best(reached[start]), "")
            paths = _best(reached[start])
            for end in range(start + 1, min(start + LONGEST_MORPH, len(word)) + 1):
                reached[end] += self._extended(paths, word[start:end])
        ended = (
            Proposal(x.cost + self._step(x.last, _EDGE), *x[2:])
            for x in sorted(reached[-1])[: 4 * MOST_PROPOSALS]
        )
        kept = sorted([x for x in ended if x.cost < math.inf and x[1:] != ((word,), (word,), 0)])
        whole = self._step(_EDGE, _STEM) + self._step(_STEM, _EDGE) + _cost_of_new(word)
        return sorted([*kept[:MOST_PROPOSALS], Proposal(whole, (word,), (word,), 0)])

    def _extended(self, paths: list[_Path], stretch: str) -> list[_Path]:
        found, units = [], self._units.get(stretch, ())
        for cost, last, forms, stretches, new in paths:
            for own, form, kind in units:
                if (total := cost + own + self._step(last, kind)) < math.inf:
                    found.append(_Path(total, kind, (*forms, form), (*stretches, stretch), new))
            if new < 0 and stretch[1:] and (not last or is_prefix(last)):
                total = cost + self._step(last, _STEM) + _cost_of_new(stretch)
                found.append(
                    _Path(total, _STEM, (*forms, stretch), (*stretches, stretch), len(forms))
                )
        return found


def _cost_of_new(stem: str) -> float:
    return NEW_STEM_COST + NEW_LETTER_COST * len(stem)


def _best(paths: list[_Path]) -> list[_Path]:
    """Those with a new stem are kept apart, or they would crowd out the others."""
    paths.sort()
    known = [x for x in paths if x.new < 0][:PATHS_FROM_A_PLACE]
    kept = known + [x for x in paths if x.new >= 0][: PATHS_FROM_A_PLACE // 2]
    return [x for x in kept if x.cost < paths[0].cost + MOST_NATS_BEHIND]


def _allomorphs(
    spelled: dict[str, Counter[str]], morphemes: Morphemes
) -> Iterator[tuple[str, str, float]]:
    """Each morpheme's stretches, with their chances. A change is as likely as the share of the
    texts' morphemes it fits that show it, and counts as one more token of each."""
    padded = {form: f" {morphemes.key(form)} " for form in spelled}
    observed = {sense.form for sense in morphemes.senses if sense.allomorphs}
    shown = Counter(
        _change(padded[form][1:-1], stretch)
        for form, own in spelled.items()
        for stretch in own
        if stretch and stretch != padded[form][1:-1]
    )
    imagined = {form: {key[1:-1]: 1.0} for form, key in padded.items()}
    for (old, new), count in (item for item in shown.items() if item[1] > 1):
        fitting = [form for form, key in padded.items() if old in key]
        chances = len(observed.intersection(fitting))
        for form in fitting if count >= LEAST_CHANGE_SHARE * chances else ():
            before, _, after = padded[form].rpartition(old)
            if stretch := (before + new + after).strip():
                imagined[form][stretch] = count / (chances + 1)
    for form, own in spelled.items():
        for stretch in dict.fromkeys([*own, *imagined[form]]):
            if chance := own[stretch] + imagined[form].get(stretch, 0):
                yield form, stretch, chance / (own.total() + 1)
