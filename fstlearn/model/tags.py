"""A tag as a set of features, in the notations of UniMorph and Universal Dependencies."""

import re
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable
from functools import lru_cache

NO_TAG = "_"
_INHERENT = 0.2
_PARTS = (
    *("V", "N", "NOUN", "VERB", "ADJ", "PROPN", "ADV", "AUX", "PRON", "PRO", "NUM", "DET", "ART"),
    *("ADP", "CCONJ", "SCONJ", "CONJ", "PART", "INTJ", "CLF", "X"),
)
_PIECES = re.compile(r"[();|]|[^();|]+")


@lru_cache(maxsize=1 << 14)
def features(tag: str) -> frozenset[str]:
    """`V;PST`, `Case=Dat|Number=Plur` or `N;ACC(PL)`, in any order.

    Brackets keep apart the features of two arguments, so there each is named with its head:
    NOM(1);ACC(3) has NOM, NOM(1), ACC and ACC(3). A tag's only outer bracket needs no such care.
    """
    heads: list[str] = []
    found: list[tuple[list[str], str]] = []
    outer = 0
    for piece in _PIECES.findall(tag):
        if piece == "(":
            outer += not heads
            heads = [*heads, found[-1][1] if found else ""]
        elif piece == ")":
            heads = heads[:-1]
        elif piece not in ";|":
            names = re.split("," if heads else r",(?=[^,=]+=)", piece)
            found += [(heads, name.strip()) for name in names]
    paths = ([*above[outer == 1 :], name] for above, name in found if name)
    return frozenset("(".join(path) + ")" * (len(path) - 1) for path in paths)


@lru_cache(maxsize=1 << 14)
def part_of_speech(tag: str) -> str:
    """One of UniMorph's or Universal Dependencies', if the tag has any."""
    names = {name.removeprefix("pos=").partition(".")[0] for name in features(tag)}
    return next((part for part in _PARTS if part in names), "")


def word_classes(rows: Iterable[tuple[str, str, str]]) -> dict[str, str]:
    """For each tag of some lemmas, forms and tags: its part of speech and inherent features.

    A feature such as a noun's gender is inherent if two tags of one lemma differ in it far less
    often than two tags of any lemmas do.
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
    chance = _disagreement(pooled) * len(several)
    return sum(map(_disagreement, several)) + 1 < _INHERENT * chance


def _disagreement(values: Counter[str]) -> float:
    """The chance that two different cases have different values."""
    total = values.total()
    return 1 - sum(n * (n - 1) for n in values.values()) / (total * (total - 1) or 1)
