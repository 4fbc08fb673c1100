"""From words' parses to their analyses and readings."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from fstlearn.grammar.notation import Parse
from fstlearn.grammar.relation import Relation
from fstlearn.model.analysis import Analysis
from fstlearn.model.lexemes import Lexemes, Reading

MOST_READINGS = 8
"""A word keeps at most so many."""
MOST_CONFIDENCE = 0.9
"""Nothing that was learned is surer than this, which is about how often the surest is right."""
LEAST_CONFIDENCE = 0.01


class Answers(NamedTuple):
    """Both have the words that the grammar fits."""

    analyses: dict[str, Analysis]
    lexemes: Lexemes


def answers(
    relation: Relation, words: Sequence[str], parses: Sequence[Parse], confidences: Sequence[float]
) -> Answers:
    """A word stands here once for each of its parses, the likeliest first. A parse's cells share
    its confidence equally."""
    best = dict(zip(words[::-1], parses[::-1], strict=True))
    cuts = dict(zip(best, relation.segmented(best.values()), strict=True))
    found = defaultdict[str, dict[tuple[str, str], float]](dict)
    lemmas = relation.lemmas(parses)
    for word, lemma, parse, confidence in zip(words, lemmas, parses, confidences, strict=True):
        readings, tags = found[word], relation.tags(parse.shape)
        for key in [(lemma or word, tag) for tag in tags]:
            readings[key] = readings.get(key, 0) + confidence / len(tags)
    return Answers(
        {
            x: Analysis.parse(x, relation.analysis(best[x]), " ".join(cuts[x].split()))
            for x in found
        },
        {word: _ranked(own) for word, own in found.items()},
    )


def _ranked(readings: dict[tuple[str, str], float]) -> tuple[Reading, ...]:
    """The first stays first, since the word's analysis is its. A `.model` orders equal readings by
    their lemmas, so no other lemma may equal it."""
    (first, _), best = next(iter(readings.items()))
    most, found = min(max(best, 2 * LEAST_CONFIDENCE), MOST_CONFIDENCE), list[Reading]()
    for (lemma, tag), confidence in readings.items():
        own = min(confidence, most - LEAST_CONFIDENCE * (lemma != first)) if found else most
        found.append(Reading(lemma, tag, round(own, 2) or LEAST_CONFIDENCE))
    found.sort(key=lambda reading: (-reading.confidence, reading.lemma))
    return tuple(found[:MOST_READINGS])
