"""How an unlisted word is read: the guesser, made small enough for an archive.

    score(lemma, tag | word) = SLOPE * log odds(edit, class | word) + log P(tag | edit, class)

An edit is taken in two parts. Its `change` leads from the word's stem to the lemma, and the word's
ending is then dropped. So a search first reads a stem, either any letters or one of a known
lemma's (known_lemmas.py), and then an ending.
"""

import math
from collections import Counter, defaultdict
from itertools import islice
from typing import NamedTuple

import numpy as np

from fstlearn.model.edit import Edit, Pieces
from fstlearn.model.lexicon import Row
from fstlearn.model.tags import NO_TAG
from fstlearn.wholeword.classes import word_classes
from fstlearn.wholeword.generalization import Generalization
from fstlearn.wholeword.generated import generated_rows, likely
from fstlearn.wholeword.guesser import Guesser
from fstlearn.wholeword.tables import given_rows

SLOPE = 0.7
"""Log odds are scaled by this, because an ending's letters are not independent witnesses."""
OWN_LEMMA_ODDS = 0.01
"""These are the odds that a word is its own lemma, and has none of the tags."""
COMMON_WORDS = 60_000
"""Only so many of the commonest words are evidence. Rarer ones are too often names or misprints."""
SAMPLED_WORDS = 15_000
"""With tags, which multiply its outcomes, the guesser learns from a sample of about so many."""
LISTED_WEIGHT = 0.2
"""Each of those counts this much, where a given row counts 1."""
LEAST_EDIT_WEIGHT = 0.4
"""An edit's rows must count this much, times the share of all rows that came from a list."""
LEAST_GAIN = 0.4
"""A longer ending is kept if it gains so many nats."""
ROWS_FOR_LEAST_GAIN = 1000
"""In a table with more rows than this and no list, it must gain more, in step with the rows."""
MOST_TAGS = 24
"""An edit and a class are given at most so many tags."""
LEAST_TAG_RATIO = 0.01
"""Each must be at least this likely, relative to the first."""

ANY_CLASS = "\t"
Tags = tuple[tuple[str, float], ...]
"""Each with its probability."""


class Place(NamedTuple):
    """Where a search stands once it has the whole lemma, and only the word's ending is left."""

    change: Edit
    word_class: str
    """It is ANY_CLASS while that is still open."""
    context: str
    """The stem's last letters."""


class Guess(NamedTuple):
    ending: str
    tags: Tags
    score: float


class UnlistedReader:
    own_lemma_score = SLOPE * math.log(OWN_LEMMA_ODDS)

    def __init__(self, known: Generalization) -> None:
        lexicon, given = known.model.lexicon, given_rows(known.model.lexicon)
        generated = dict(generated_rows(known.generator, likely(known.stems)))
        rows = _listed_rows(known) | generated | dict.fromkeys(given, 1.0)
        self.class_of = word_classes(rows) | known.generator.cells.class_of | {NO_TAG: NO_TAG}
        listed = sum(x for x in rows.values() if x == LISTED_WEIGHT) / (sum(rows.values()) or 1)
        self._guesser = guesser = Guesser(rows, self.class_of, LEAST_EDIT_WEIGHT * listed)
        outcome, outcomes = guesser.outcome.tolist(), guesser.outcomes
        changes = [edit._replace(old=(*edit.old[:-1], "")) for edit, _ in outcomes]
        self.cases: list[tuple[str, str, Edit, float]] = []
        """For each row: its lemma, its class, its change and its weight."""
        self.heads: dict[Pieces, float] = defaultdict(float)
        """What the rows with each head weigh."""
        counts: dict[int, dict[str, float]] = defaultdict(lambda: defaultdict(float))
        for (lemma, _, tag), n, weight in zip(
            guesser.rows, outcome, guesser.weight.tolist(), strict=True
        ):
            counts[n][tag] += weight
            self.heads[guesser.heads[outcomes[n][0]]] += weight
            self.cases.append((lemma, outcomes[n][1], changes[n], weight))
        tags = {n: _likeliest(Counter(own)) for n, own in counts.items()}
        growth = 1 if lexicon.has_word_list else max(len(given) / ROWS_FOR_LEAST_GAIN, 1)
        shortest = np.array([len(edit.old[-1]) for edit, _ in outcomes], int)[guesser.outcome]
        self.guesses: dict[Place, list[Guess]] = defaultdict(list)
        for case, size, odds in guesser.endings.pruned(shortest, LEAST_GAIN * growth):
            n, form = outcome[case], guesser.rows[case][1]
            ending = outcomes[n][0].old[-1]
            place = Place(
                changes[n], outcomes[n][1], form[len(form) - size : len(form) - len(ending)]
            )
            self.guesses[place].append(Guess(ending, tags[n], SLOPE * math.log(odds)))
        self._contexts: dict[tuple[Edit, str], set[str]] = defaultdict(set)
        for change, name, context in self.guesses:
            self._contexts[change, name].add(context)
            self._contexts[change, ANY_CLASS].add(context)

    def gain(self, head: Pieces, letter: str) -> float:
        return SLOPE * self._guesser.gain(head, letter)

    def widened(self, place: Place) -> Place | None:
        """The place with the longest shorter context that has any endings."""
        change, name, context = place
        known = self._contexts[change, name]
        for at in range(1, len(context) + 1):
            if context[at:] in known:
                return Place(change, name, context[at:])
        return None


def _listed_rows(known: Generalization) -> dict[Row, float]:
    """The first readings of the words that rows gave, and of an even sample of the list's."""
    model, lexicon = known.model, known.model.lexicon
    listed = [word for word in islice(lexicon.parts, COMMON_WORDS) if word in lexicon.attested]
    cited = {own[0].lemma for own in model.lexemes.values()}

    def uninflected(word: str) -> str:
        return model.analysis(word).uninflected(known.inflections)

    def is_evidence(word: str) -> bool:
        """An untagged word must differ from a listed lemma by inflections alone, so that guessed
        lemmas keep their words' roots. An inflected word may be its own lemma only by accident."""
        (lemma, tag, _), stem = model.readings(word)[0], uninflected(word)
        if word in model.lexemes:
            return tag != NO_TAG or lemma not in lexicon.parts or stem == uninflected(lemma)
        return stem == word or (word in cited and stem not in lexicon.parts)

    sample = filter(is_evidence, listed[:: len(listed) // SAMPLED_WORDS * model.has_tags + 1])
    weights = dict.fromkeys(sample, LISTED_WEIGHT)
    weights |= {row[-2]: 1.0 for row in (*lexicon.teaching, *lexicon.tagged)}
    return {
        (x.lemma, word, x.tag): weights[word] for word in weights for x in model.readings(word)[:1]
    }


def _likeliest(tags: Counter[str]) -> Tags:
    best, total = tags.most_common(MOST_TAGS), tags.total()
    return tuple([(tag, n / total) for tag, n in best if n > LEAST_TAG_RATIO * best[0][1]])
