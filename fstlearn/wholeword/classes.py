"""Classes of words: which cells a lemma has."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable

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
    values: dict[tuple[str, str], dict[str, Counter[str]]] = defaultdict(dict)
    for lemma, _, tag in rows:
        if tag not in tags:
            tags[tag] = {f.partition("=")[0]: f for f in sorted(features(tag)) if "=" in f}
        for name, value in tags[tag].items():
            values[part_of_speech(tag), name].setdefault(lemma, Counter())[value] += 1
    inherent = {key for key, by_lemma in values.items() if _is_inherent(by_lemma.values())}
    return {
        tag: "|".join([part, *(value for name, value in named.items() if (part, name) in inherent)])
        for tag, named in tags.items()
        for part in [part_of_speech(tag)]
    }


def _is_inherent(lemmas: Collection[Counter[str]]) -> bool:
    several = [seen for seen in lemmas if seen.total() > 1]
    pooled = Counter(value for seen in several for value in seen.elements())
    expected = _disagreement(pooled) * len(several)
    return sum(map(_disagreement, several)) + 1 < INHERENT_RATIO * expected


def _disagreement(values: Counter[str]) -> float:
    """The probability that two different cases have different values."""
    total = values.total()
    return 1 - sum(n * (n - 1) for n in values.values()) / (total * (total - 1) or 1)
