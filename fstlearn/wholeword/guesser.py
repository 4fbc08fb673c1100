"""How often each backward strategy is right of a word that ends, and begins, in some way.

An outcome is a strategy with a class of word. Its probability after an ending backs off to the
ending that is a letter shorter, with a strength that grows with the kinds of outcome seen there,
as Witten and Bell's does. Divide by all the shares that were passed on, and that unrolls to

    odds(outcome | word) = sum over the word's endings of count(outcome, ending) * unit(ending)
    unit(ending)         = 1 / (strength * kinds * the shares that the shorter endings passed on)

against odds of 1 for an outcome that was never seen. A longer ending can only add to the sum, so a
search for the cheapest path finds the longest that is known.
"""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from typing import NamedTuple

import numpy as np

from fstlearn.arrays import Floats, Ints, first_seen
from fstlearn.fingerprints import Texts, with_number
from fstlearn.fitting.loglinear import log_odds
from fstlearn.fitting.smoothing import smoothed
from fstlearn.model.lexicon import Row
from fstlearn.model.symbols import LETTER
from fstlearn.wholeword.backwards import Backward, Pieces, reverse_strategies
from fstlearn.wholeword.differences import Difference

LONGEST_ENDING = 9
_STRENGTH = 5.0
_DOUBT, _LEAST_CASES = 0.03, 0.5


class Level(NamedTuple):
    """The outcomes seen after endings of one length, as parallel arrays."""

    key: Ints
    """A fingerprint of the ending with the outcome, in ascending order."""
    counts: Floats
    unit: Floats
    cases: Ints
    """Those that are long enough; and for each, the numbers of its entry and of its ending."""
    entry: Ints
    ending: Ints


class Endings:
    """
    >>> plural, singular = 0, 1
    >>> endings = Endings(Texts(["cats", "dogs", "bus"]), np.array([plural, plural, singular]))
    >>> asked = Texts(["rats"]), np.array([0, 0]), np.array([plural, singular])
    >>> endings.odds(*asked).round(2).tolist()
    [1.2, 0.23]
    """

    def __init__(self, words: Texts, outcome: Ints, weight: Floats | None = None) -> None:
        """Each of the `words` is a case."""
        self._weight = weight = np.ones(len(outcome)) if weight is None else weight
        self.levels: list[Level] = []
        case = np.arange(len(outcome))
        passed: Floats = np.ones(len(outcome))
        for size in range(LONGEST_ENDING + 1):
            ending = words.ending(case, size)
            context = np.unique(ending, return_inverse=True)[1]
            key, first, entry = np.unique(
                with_number(ending, outcome[case]), return_index=True, return_inverse=True
            )
            count, total = np.bincount(entry, weight[case]), np.bincount(context, weight[case])
            strength = _STRENGTH * np.bincount(context[first], np.minimum(count, 1))[context]
            self.levels.append(
                Level(key, count, 1 / (strength * passed)[first], case, entry, context)
            )
            passed = passed * strength / (total[context] + strength)
            longer = words.lengths[case] > size
            case, passed = case[longer], passed[longer]

    def odds(self, words: Texts, word: Ints, outcome: Ints, own: Floats | None = None) -> Floats:
        """For some of the `words`, each with an outcome. `own` is what the word added to that
        outcome's counts, so that no word vouches for itself."""
        found, asked = np.zeros(len(word)), np.arange(len(word))
        for size, (keys, count, unit, *_) in enumerate(self.levels):
            asked = asked[words.lengths[word[asked]] >= size] if len(keys) else asked[:0]
            key = with_number(words.ending(word[asked], size), outcome[asked])
            entry = np.searchsorted(keys[:-1], key)
            asked, entry = asked[keys[entry] == key], entry[keys[entry] == key]
            others = count[entry] if own is None else np.maximum(count[entry] - own[asked], 0)
            found[asked] += others * unit[entry]
        return found

    def worth_keeping(self, shortest: Ints, least: float) -> Iterator[tuple[int, int, float]]:
        """A case, a length of ending and the odds there, for a model that must be small.

        A case's outcome is always given for its `shortest` ending. A longer one must have cases
        enough, and make them likelier than the last ending that was kept, by `least` nats.
        """
        odds, kept_share = np.zeros(len(shortest)), np.full(len(shortest), np.finfo(float).tiny)
        for size, level in enumerate(self.levels):
            case, entry, ending = level.cases, level.entry, level.ending
            odds[case] += (level.counts * level.unit)[entry]
            first = np.unique(entry, return_index=True)[1]
            share = odds[case] / np.bincount(ending[first], odds[case[first]])[ending]
            gain = self._weight[case] * np.log(share / kept_share[case])
            kept = np.bincount(ending, gain)[ending] > least
            kept_share[case[kept]] = share[kept]
            start = shortest[case].clip(max=LONGEST_ENDING)
            longer = kept & (start < size) & (level.counts[entry] >= _LEAST_CASES)
            shown = case[first[((start == size) | longer)[first]]]
            sizes = np.maximum(shortest[shown], size).tolist()
            yield from zip(shown.tolist(), sizes, odds[shown].tolist(), strict=True)


class Guesser:
    """Both models, for the rows whose strategies count at `least` so much."""

    def __init__(self, rows: Mapping[Row, float], classes: Mapping[str, str], least: float) -> None:
        learned = reverse_strategies(row[:2] for row in rows)
        support: dict[Difference | None, float] = defaultdict(float)
        for row, worth in rows.items():
            support[learned.get(row[:2])] += worth
        kept = {d: Backward.of(d) for d, total in support.items() if d and total >= least}
        cases = {
            row: (d, classes[row[2]]) for row in rows if (d := learned.get(row[:2])) and d in kept
        }
        self.rows, self.outcome = list(cases), first_seen(cases.values())
        self.worth = np.array([rows[row] for row in cases], float)
        self.outcomes = [(kept[d], name) for d, name in dict.fromkeys(cases.values())]
        """Each strategy with a class, by its number."""
        self.endings = Endings(Texts([form for _, form, _ in cases]), self.outcome, self.worth)
        self.beginnings = Beginnings([(row[1], kept[d]) for row, (d, _) in cases.items()])


class Beginnings:
    """The same question for the strategies that change a word's beginning, or head."""

    def __init__(self, cases: Sequence[tuple[str, Backward]]) -> None:
        self._size, self._text = len(cases), "\n".join([form for form, _ in cases])
        self._hits: dict[Pieces, Counter[str]] = defaultdict(Counter)
        for form, strategy in cases:
            if strategy.head:
                self._hits[strategy.head][strategy.first_kept(form)] += 1
        self.gain, self._scope = cache(self._gain), cache(self._count_scope)

    def _gain(self, head: Pieces, letter: str) -> float:
        """The log odds that a head is right of a word that fits it and first keeps this letter,
        less the logarithm of the head's share of all words, which `Endings` has counted."""
        if not head:
            return 0.0
        hits, scope = self._hits[head], self._scope(head)
        usual = smoothed(hits.total(), scope.total(), 0.25, 2)
        right = smoothed(hits[letter], scope[letter], usual, 1)
        share = smoothed(hits.total(), self._size, 0.5, 1)
        return float(log_odds(np.array(right), _DOUBT)) - math.log(share)

    def _count_scope(self, head: Pieces) -> Counter[str]:
        prefix, kept, rest = "".join([old for old, _ in head]).partition(LETTER)
        rest = ".".join(map(re.escape, (kept + rest).split(LETTER)))
        return Counter(re.findall(f"(?m)^{re.escape(prefix)}(?=(.)){rest}", self._text))
