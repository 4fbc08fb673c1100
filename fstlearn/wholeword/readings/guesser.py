"""How often each backward strategy is right of a word that ends, and begins, in some way.

An outcome is a strategy with a class of word. By Witten and Bell's smoothing,

    P(outcome | ending) = (count + s * kinds * P(outcome | shorter ending)) / (words + s * kinds)

Each chance is kept divided by all the shares that were passed on to shorter endings. That divisor
is the same for all of a word's outcomes, and it makes the longest ending that an outcome was seen
with also its best, which is what a search for the cheapest path needs.
"""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from typing import NamedTuple

from fstlearn.model.symbols import LETTER
from fstlearn.wholeword.differences import Difference
from fstlearn.wholeword.readings.backwards import Backward, Index, Pieces

LONGEST_ENDING, _LEAST_CONTEXT = 6, 2
"""Letters that are looked at; and letters before a strategy's own ending, however long that is."""
_STRENGTH, _TAG_STRENGTH = 5.0, 4.0
_LEAST_CASES = 0.5
"""A strategy that has fewer with an ending is left as the shorter ending has it."""
_CLASSES, _TAGS = 5, 6
"""The most that are kept for a strategy and an ending."""
_TAG_CONTEXT, _LEAST_TAG = 2, 0.02
"""Letters that the choice of tag depends on; and the least chance of one, beside the best."""
_BEAM = 9.0
"""In nats: a word's guesses that are this far behind its best are dropped."""

Tags = tuple[tuple[str, float], ...]
"""Each with its chance."""


class Case(NamedTuple):
    form: str
    difference: Difference
    tag: str
    weight: float
    """1 for a given form, and less for one that was worked out."""


class Guess(NamedTuple):
    strategy: int
    context: str
    """The letters before the strategy's ending."""
    word_class: str
    score: float


class Guesser:
    def __init__(self, cases: Sequence[Case], classes: Mapping[str, str]) -> None:
        number = {d: n for n, d in enumerate(dict.fromkeys(case.difference for case in cases))}
        self.strategies = list(map(Backward.of, number))
        self.guesses: list[Guess] = []
        self._places: list[dict[str, range]] = [{} for _ in number]
        self._index = Index(self.strategies)
        rows = [(form, number[d], classes[tag], weight) for form, d, tag, weight in cases]
        self._estimate(rows, "", 1.0, {})
        self._tags: dict[tuple[int, str, str], dict[str, float]]
        self._tags = defaultdict(lambda: defaultdict(float))
        self._heads: dict[object, Counter[str]] = defaultdict(Counter)
        for (form, n, word_class, weight), case in zip(rows, cases, strict=True):
            stem = form.removesuffix(self.strategies[n].ending)
            for at in range(max(len(stem) - _TAG_CONTEXT, 0), len(stem) + 1):
                self._tags[n, word_class, stem[at:]][case.tag] += weight
            if weight == 1 and (head := self.strategies[n].head):
                self._heads[head][form[len(case.difference.frame.constants[0])]] += 1
        self._forms = [case.form for case in cases if case.weight == 1]
        self.front, self._smoothed = cache(self._front), cache(self._smooth)
        self._scope = cache(self._count_scope)

    def __call__(self, word: str) -> Iterator[tuple[str, range, float]]:
        """Each lemma, its places in `guesses`, and the evidence from the word's beginning."""
        found = []
        for number, lemma, start in self._index(word):
            strategy, known = self.strategies[number], self._places[number]
            end, places, front = len(word) - len(strategy.ending), known[""], 0.0
            for at in range(end - 1, start, -1):
                if word[at:end] not in known:
                    break
                places = known[word[at:end]]
            if strategy.head:
                front = self.front(strategy.head, word[len(strategy.difference.frame.constants[0])])
            found.append((self.guesses[places.start].score + front, lemma, places, front))
        least = max([score for score, *_ in found], default=0) - _BEAM
        return ((lemma, places, front) for score, lemma, places, front in found if score > least)

    def tags(self, guess: Guess) -> Tags:
        return self._smoothed(guess.strategy, guess.word_class, guess.context[-_TAG_CONTEXT:])

    def _estimate(
        self,
        rows: Sequence[tuple[str, int, str, float]],
        ending: str,
        passed: float,
        shorter: Mapping[int, Mapping[str, float]],
    ) -> None:
        """For the cases with this ending, and then for each that is a letter longer."""
        counts: dict[int, dict[str, float]] = defaultdict(dict)
        for _, number, word_class, weight in rows:
            counts[number][word_class] = counts[number].get(word_class, 0) + weight
        totals = [count for seen in counts.values() for count in seen.values()]
        spare = _STRENGTH * sum([min(total, 1) for total in totals])
        scores, going, crowded = {}, set(), sum(totals) > 1
        for number, seen in counts.items():
            size = len(ending) - len(self.strategies[number].ending)
            if size > 0 and sum(seen.values()) < _LEAST_CASES:
                continue
            scores[number] = known = dict(shorter.get(number, {}))
            for word_class, count in seen.items():
                known[word_class] = known.get(word_class, 0) + count / spare / passed
            if size >= 0:
                best = sorted(known.items(), key=lambda item: -item[1])[:_CLASSES]
                start = len(self.guesses)
                self._places[number][ending[:size]] = range(start, start + len(best))
                self.guesses += [Guess(number, ending[:size], c, math.log(x)) for c, x in best]
            if size < 0 or (crowded and (len(ending) < LONGEST_ENDING or size < _LEAST_CONTEXT)):
                going.add(number)
        longer = defaultdict(list)
        for row in rows if going else ():
            if len(row[0]) > len(ending) and row[1] in going:
                longer[row[0][-len(ending) - 1 :]].append(row)
        for key, part in longer.items():
            self._estimate(part, key, passed * spare / (sum(totals) + spare), scores)

    def _smooth(self, strategy: int, word_class: str, context: str) -> Tags:
        wider = self._smoothed(strategy, word_class, context[1:]) if context else ()
        if not (counts := self._tags.get((strategy, word_class, context))):
            return wider
        spare = _TAG_STRENGTH * sum([min(n, 1) for n in counts.values()]) if wider else 0
        total = sum(counts.values()) + spare
        chances = {tag: chance * spare / total for tag, chance in wider}
        for tag, count in counts.items():
            chances[tag] = chances.get(tag, 0) + count / total
        best = sorted(chances.items(), key=lambda item: -item[1])[:_TAGS]
        return tuple([(tag, chance) for tag, chance in best if chance > _LEAST_TAG * best[0][1]])

    def _front(self, head: Pieces, letter: str) -> float:
        """The log odds that a head is right of a word that fits it and first keeps this letter,
        over the head's share of all words."""
        hits, scope = self._heads[head], self._scope(head)
        chance = (hits[letter] + (hits.total() + 0.5) / (scope.total() + 2)) / (scope[letter] + 1)
        return math.log(chance / (1.05 - chance) * (len(self._forms) + 1) / (hits.total() + 0.5))

    def _count_scope(self, head: Pieces) -> Counter[str]:
        front, kept, rest = "".join([old for old, _ in head]).partition(LETTER)
        rest = ".".join(map(re.escape, (kept + rest).split(LETTER)))
        pattern = f"(?m)^{re.escape(front)}(?=(.)){rest}"
        return Counter(re.findall(pattern, "\n".join(self._forms)))
