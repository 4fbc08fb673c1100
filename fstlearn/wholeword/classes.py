"""Classes of words: which cells a lemma has."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable
from itertools import chain

from fstlearn.model.lexicon import Row
from fstlearn.model.tags import features, part_of_speech

INHERENT_RATIO = 0.2
"""A feature is inherent if one lemma's tags differ in it less often than this, relative to
chance."""


def word_classes(rows: Iterable[Row]) -> dict[str, str]:
    """For each tag of some lemmas, forms and tags: its part of speech and inherent features.

    A feature such as a noun's gender is inherent if two tags of one lemma differ in it far less
    often than two tags of any lemmas do.

    >>> word_classes([("haus", "häuser", "N;PL"), ("gehen", "ging", "VERB|Tense=Past")])
    {'N;PL': 'N', 'VERB|Tense=Past': 'VERB'}
    """
    tags: dict[str, dict[str, str]] = {}
    values = defaultdict[tuple[str, str], dict[str, list[str]]](lambda: defaultdict(list))
    for lemma, _, tag in rows:
        if tag not in tags:
            tags[tag] = {f.partition("=")[0]: f for f in sorted(features(tag)) if "=" in f}
        part = part_of_speech(tag)
        for name, value in tags[tag].items():
            values[part, name][lemma].append(value)
    inherent = {key for key, by_lemma in values.items() if _is_inherent(by_lemma.values())}
    return {
        tag: "|".join([part, *(value for name, value in named.items() if (part, name) in inherent)])
        for tag, named in tags.items()
        for part in [part_of_speech(tag)]
    }


def _is_inherent(lemmas: Collection[list[str]]) -> bool:
    several = [seen for seen in lemmas if seen[1:]]
    pooled = Counter(chain.from_iterable(several))
    expected = _disagreement(pooled) * len(several)
    mixed = (Counter(seen) for seen in several if len(set(seen)) > 1)
    return sum(map(_disagreement, mixed)) + 1 < INHERENT_RATIO * expected


def _disagreement(values: Counter[str]) -> float:
    """The probability that two different cases have different values."""
    total = values.total()
    return 1 - sum(n * (n - 1) for n in values.values()) / (total * (total - 1) or 1)
