"""From the beliefs about entries to what the model keeps: words' answers, stems and shapes."""

from collections.abc import Container, Iterator, Sequence
from functools import cache

import numpy as np

from fstlearn.arrays import Ints, first_seen
from fstlearn.grammar.answers import LEAST_CONFIDENCE, MOST_CONFIDENCE, Answers, answers
from fstlearn.grammar.learning import Fit
from fstlearn.grammar.notation import Parse
from fstlearn.grammar.relation import Relation
from fstlearn.model.stems import ShapeUse, Stem

LEAST_PROBABILITY = 0.15
"""A word keeps each candidate that has this probability, besides its likeliest."""
CONFIDENCE_STEP = 0.1
"""A candidate's confidence is rounded to these, so that words share their readings' states."""
LONE_SIZE = 1.5
"""A word's stem is its own if it explains fewer words than this."""
UNFITTED_RATIO = 2
"""A shape takes no new stems if the words that only look like it are so many times those that
have it with a stem of their own."""
IMAGINED_WORDS = 5
"""The latter are smoothed with so many."""


class Choices:
    def __init__(self, relation: Relation, fit: Fit, words: Sequence[str]) -> None:
        self._relation, self._fit, self._words = relation, fit, words
        entries, beliefs, word = fit.entries, fit.beliefs, fit.entries.candidates.word
        self._is_fitted = beliefs.link[entries.is_unfitted] < 0.5
        """For each word."""
        self._entry: Ints = entries.entry[entries.link]
        """For each candidate."""
        self._sizes = np.bincount(entries.entry, beliefs.link, entries.size)
        """For each entry, how many words it explains."""
        order = self._order = np.lexsort((-beliefs.candidate, word))
        is_first = np.diff(word[order], prepend=-1) != 0
        is_likely = is_first | (beliefs.candidate[order] > LEAST_PROBABILITY)
        self._kept = order[self._is_fitted[word[order]] & is_likely]
        """The candidates that give readings, word by word and the likeliest first."""

    def answers(self) -> Answers:
        return self._answers(self._kept)

    def regular_answers(self, irregular: Container[str]) -> Answers:
        """Those that irregular forms also have, by stems which other words show."""
        numbers = [number for number, word in enumerate(self._words) if word in irregular]
        order, word = self._order, self._fit.entries.candidates.word
        is_shown = self._sizes[self._entry[order]] > LONE_SIZE
        return self._answers(order[np.isin(word[order], numbers) & is_shown])

    def _answers(self, chosen: Ints) -> Answers:
        fit = self._fit
        word, stem, shape, *_ = (x.tolist() for x in fit.entries.candidates.where(chosen))
        shapes, stems = map(fit.shapes.__getitem__, shape), map(fit.stems.__getitem__, stem)
        parses = list(map(Parse, shapes, stems, fit.entries.rules[self._entry[chosen]].tolist()))
        steps = np.rint(fit.beliefs.candidate[chosen] * MOST_CONFIDENCE / CONFIDENCE_STEP).clip(1)
        words = list(map(self._words.__getitem__, word))
        return answers(self._relation, words, parses, (steps * CONFIDENCE_STEP).tolist())

    def stems(self) -> Iterator[Stem]:
        """Those that give any word a reading."""
        relation, (entries, beliefs, stems, _) = self._relation, self._fit
        used, resisted = self._entry[self._kept], np.zeros(entries.size, np.int64)
        np.bitwise_or.at(resisted, used, entries.candidates.resisted[self._kept])
        words = np.rint(self._sizes / beliefs.entry.clip(LEAST_CONFIDENCE)).clip(1).astype(int)
        confidence = (beliefs.entry * MOST_CONFIDENCE).round(2).clip(LEAST_CONFIDENCE)
        columns = entries.stem, entries.word_class, entries.rules, resisted, confidence, words
        names, rows = cache(relation.rule_names), (x[np.unique(used)].tolist() for x in columns)
        for stem, number, undergone, left, *figures in zip(*rows, strict=True):
            name = relation.file.classes[number]
            yield Stem(
                relation.morphemes(stems[stem]), name, names(undergone), names(left), *figures
            )

    def shapes(self) -> Iterator[ShapeUse]:
        """Shapes with the same affixes take new stems or do not together, whatever their class."""
        relation, (entries, beliefs, _, shapes) = self._relation, self._fit
        word, shape, size = entries.candidates.word, entries.candidates.shape, len(shapes)
        labels = list(map(relation.shape_labels, shapes))
        affixes = first_seen(labels)
        is_lone = np.bincount(entries.word, beliefs.link * self._sizes[entries.entry]) < LONE_SIZE
        new = np.bincount(affixes[shape], beliefs.candidate * is_lone[word], size) + IMAGINED_WORDS
        alike = np.unique((word * size + affixes[shape])[~self._is_fitted[word]]) % max(size, 1)
        takes = (np.bincount(alike, minlength=size) <= UNFITTED_RATIO * new)[affixes].tolist()
        uses = np.rint(np.bincount(shape, beliefs.candidate, size)).astype(int).tolist()
        for own, spelled, words, is_taking in zip(shapes, labels, uses, takes, strict=True):
            name = relation.file.classes[relation.class_of(own)]
            if words or (
                not is_taking and name in relation.file.open_classes and relation.tags(own)
            ):
                yield ShapeUse(name, spelled, words, is_taking)
