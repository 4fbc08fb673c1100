"""The reader of words that are in no list: what the lexemes' rows show, laid out for a transducer.

    score(lemma, class | word) = a * (log odds from the ending + gain from the beginning)
                                 + the gain of that lemma, if the lexicon has it

A change is a strategy without the word's ending: it leads from a stem to the lemma. A search first
reads a stem, either any letters or one of a known lemma's, and then an ending.
"""

import math
import random
from collections import defaultdict
from collections.abc import Container, Iterator, Mapping
from functools import cache
from itertools import islice
from typing import NamedTuple

import numpy as np

from fstlearn.arrays import first_seen
from fstlearn.fitting.smoothing import BackOff
from fstlearn.model.lexicon import Row
from fstlearn.model.model import ModelData
from fstlearn.model.strategy import Frame
from fstlearn.model.tags import NO_TAG
from fstlearn.wholeword.backwards import Backward, Pieces
from fstlearn.wholeword.classes import word_classes
from fstlearn.wholeword.differences import Difference
from fstlearn.wholeword.generator import Generator
from fstlearn.wholeword.guesser import Guesser
from fstlearn.wholeword.paradigms import given_rows

ANY_CLASS = "\t"


_SLOPE = 0.7
"""a. An ending's letters are not independent witnesses."""
_UNKNOWN = 0.01
"""The odds that a word is its own lemma, and has none of the tags."""
COMMON = 60_000
"""Rarer words are too often names and misprints to teach, or to vouch for a lemma."""
_SAMPLE, _GUESSED_WORTH = 15_000, 0.2
"""Listed words that teach; and what each counts, beside a given row."""
_GENERATED, _GENERATED_WORTH = 40_000, 0.4
"""Generated forms that teach; and what they count in all, beside the given rows."""
_LEAST_CASES, _LEAST_GAIN, _MANY_ROWS = 0.4, 0.4, 1000
"""What a strategy's cases must count, times the share of the rows that a list gave, since that has
words to spare; and the nats that a longer ending must gain, which beyond so many rows with no list
grow in step with them."""
_TAG_CONTEXT, _TAG_STRENGTH, _TAGS, _LEAST_TAG = 2, 8.0, 6, 0.02
"""Letters that the choice of tag depends on; and, beside the best, the least likely one kept."""

Tags = tuple[tuple[str, float], ...]
"""Each with its probability."""


class Place(NamedTuple):
    """Where a search stands once it has the whole lemma, and only the word's ending is left."""

    change: int
    word_class: str
    """Or ANY_CLASS, if that is still open."""
    context: str
    """The stem's last letters."""


class Guess(NamedTuple):
    ending: str
    tags: Tags
    score: float


class UnlistedReader:
    unknown = _SLOPE * math.log(_UNKNOWN)

    def __init__(self, model: ModelData, generator: Generator, inflections: Container[str]) -> None:
        rows = _listed_rows(model, inflections) | dict(generated_rows(model, generator))
        rows |= dict.fromkeys(given_rows(model.lexicon), 1.0)
        self.class_of = word_classes(rows) | generator.classes | {NO_TAG: NO_TAG}
        listed = sum(x for x in rows.values() if x == _GUESSED_WORTH) / (sum(rows.values()) or 1)
        guesser = Guesser(rows, self.class_of, _LEAST_CASES * listed)
        self._given = len(given_rows(model.lexicon)) * (not model.lexicon.has_word_list)
        self._beginnings = guesser.beginnings
        self.changes: list[Backward] = []
        self.guesses: dict[Place, list[Guess]] = defaultdict(list)
        self.heads: dict[Pieces, float] = defaultdict(float)
        """What the rows with each count."""
        self.lessons: list[tuple[str, str, int, float]] = []
        """For each row: its lemma, class and change, and what it counts."""
        self._guess(guesser)
        self.classes: dict[Place, list[Place]] = defaultdict(list)
        """From each place of ANY_CLASS."""
        for place in self.guesses:
            self.classes[place._replace(word_class=ANY_CLASS)].append(place)

    def _guess(self, guesser: Guesser) -> None:
        outcome, outcomes = guesser.outcome.tolist(), guesser.outcomes
        seen: BackOff[str] = BackOff(_TAG_STRENGTH)
        for (_, form, tag), n, worth in zip(
            guesser.rows, outcome, guesser.worth.tolist(), strict=True
        ):
            if tag != NO_TAG:
                seen.add(_chain(n, form.removesuffix(outcomes[n][0].ending)), tag, worth)
        tags = cache(lambda number, context: _likeliest(seen(_chain(number, context))))
        changes = [_without_ending(strategy) for strategy, _ in outcomes]
        self.changes, change = (
            list(map(Backward.of, dict.fromkeys(changes))),
            first_seen(changes).tolist(),
        )
        for (lemma, _, _), n, worth in zip(
            guesser.rows, outcome, guesser.worth.tolist(), strict=True
        ):
            self.heads[outcomes[n][0].head] += worth
            self.lessons.append((lemma, outcomes[n][1], change[n], worth))
        least = _LEAST_GAIN * max(self._given / _MANY_ROWS, 1)
        shortest = np.array([len(strategy.ending) for strategy, _ in outcomes], int)[
            guesser.outcome
        ]
        for case, size, odds in guesser.endings.worth_keeping(shortest, least):
            n, form = outcome[case], guesser.rows[case][1]
            ending, word_class = outcomes[n][0].ending, outcomes[n][1]
            context = form[len(form) - size : len(form) - len(ending)]
            guess = Guess(ending, tags(n, context[-_TAG_CONTEXT:]), _SLOPE * math.log(odds))
            self.guesses[Place(change[n], word_class, context)].append(guess)

    def beginning(self, change: int, letter: str) -> float:
        return _SLOPE * self._beginnings.gain(self.changes[change].head, letter)

    def widened(self, place: Place) -> Place | None:
        """With the longest shorter context that has any endings."""
        change, name, context = place
        known = self.classes if name == ANY_CLASS else self.guesses
        wider = (Place(change, name, context[at:]) for at in range(1, len(context) + 1))
        return next((found for found in wider if found in known), None)


def _listed_rows(model: ModelData, inflections: Container[str]) -> dict[Row, float]:
    """The first readings of the words that rows gave, and of an even sample of the list's."""
    lexicon = model.lexicon
    listed = [word for word in islice(lexicon.parts, COMMON) if word in lexicon.attested]
    cited = {own[0].lemma for own in model.lexemes.values()}

    def teaches(word: str) -> bool:
        """Not if it is inflected, and stands for its lexeme only by accident of the list."""
        if word in model.lexemes or (stem := model.analysis(word).uninflected(inflections)) == word:
            return True
        return word in cited and stem not in lexicon.parts

    worth = dict.fromkeys(filter(teaches, listed[:: len(listed) // _SAMPLE + 1]), _GUESSED_WORTH)
    worth |= {row[-2]: 1.0 for row in (*lexicon.teaching, *lexicon.tagged)}
    return {
        (lemma, word, tag): worth[word]
        for word in worth
        for lemma, tag, _ in model.readings(word)[:1]
    }


def generated_rows(model: ModelData, generator: Generator) -> Iterator[tuple[Row, float]]:
    """A sample of the given lemmas' other forms, which join stem changes to endings as no row did.

    A form lighter than `step` is taken only now and then, and weighs that much when it is.
    """
    rows = given_rows(model.lexicon)
    filled = {(lemma, tag) for lemma, _, tag in rows}
    stems = generator.likely_stems
    shares = [[generator.shares[cell.tag] for cell in generator.affixes(stem)] for stem in stems]
    total = sum(stem.confidence * sum(own) for stem, own in zip(stems, shares, strict=True))
    step, draw = total / _GENERATED, random.Random(0).random
    for stem, own in zip(stems, shares, strict=True):
        weights = [stem.confidence * share for share in own]
        taken = [n for n, weight in enumerate(weights) if draw() * step < weight]
        forms = generator.forms(stem) if taken else []
        for n in taken:
            lemma, form, tag, *_ = forms[n]
            if (lemma, tag) not in filled:
                worth = _GENERATED_WORTH * min(max(weights[n], step) * len(rows) / total, 1)
                yield (lemma, form, tag), worth


def _chain(outcome: int, stem: str) -> list[tuple[int, str]]:
    sizes = range(min(len(stem), _TAG_CONTEXT) + 1)
    return [(outcome, stem[len(stem) - size :]) for size in sizes]


def _likeliest(tags: Mapping[str, float]) -> Tags:
    best, total = sorted(tags.items(), key=lambda item: -item[1])[:_TAGS], sum(tags.values())
    return tuple([(t, p / total) for t, p in best if p > _LEAST_TAG * best[0][1]]) or ((NO_TAG, 1),)


def _without_ending(strategy: Backward) -> Difference:
    (constants, sizes), target = strategy.difference
    return Difference(Frame((*constants[:-1], ""), sizes), target)
