"""A tag as a set of features, in the notations of UniMorph and Universal Dependencies."""

import re
from functools import lru_cache
from itertools import filterfalse

NO_TAG = "_"
TYPO = "Typo=Yes"
"""The feature of a reading that is never generated."""
LEMMA_MARK = re.compile(r"(?<=[^\W_])[#_+=|](?=[^\W\d_])")
"""Treebanks put one between the parts of a compound."""
_PARTS = (
    *("V", "N", "NOUN", "VERB", "ADJ", "PROPN", "ADV", "AUX", "PRON", "PRO", "NUM", "DET", "ART"),
    *("ADP", "CCONJ", "SCONJ", "CONJ", "PART", "INTJ", "CLF", "X"),
)
_UD_PARTS = (
    *("ADJ", "ADP", "ADV", "AUX", "CCONJ", "DET", "INTJ", "NOUN", "NUM", "PART", "PRON", "PROPN"),
    *("PUNCT", "SCONJ", "SYM", "VERB", "X"),
)
_UD_FEATURE = re.compile(r"[A-Z][A-Za-z0-9]*(\[[a-z0-9]+\])?=[^\s=;]+")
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


@lru_cache(maxsize=1 << 16)
def likeness(one: str, other: str) -> float:
    """The share of two tags' features that both have."""
    return len(features(one) & features(other)) / (len(features(one) | features(other)) or 1)


@lru_cache(maxsize=1 << 14)
def part_of_speech(tag: str) -> str:
    """One of UniMorph's or Universal Dependencies', if the tag has any."""
    names = {name.removeprefix("pos=").partition(".")[0] for name in features(tag)}
    return next((part for part in _PARTS if part in names), "")


def first_part(tag: str) -> str:
    """Of a treebank's tag: its part of speech, in whatever notation.

    >>> first_part("NOUN|Number=Plur"), first_part("NNS")
    ('NOUN', 'NNS')
    """
    return tag.partition("|")[0]


@lru_cache(maxsize=1 << 14)
def ud_columns(tag: str) -> tuple[str, str, str]:
    """UPOS, XPOS and FEATS. What is not in the notation of Universal Dependencies is the XPOS.

    >>> ud_columns("NOUN|Number=Plur|Case=Dat"), ud_columns("V;PST")
    (('NOUN', '_', 'Case=Dat|Number=Plur'), ('_', 'V;PST', '_'))
    """
    pieces = tag.split("|")
    feats = "|".join(sorted(filter(_UD_FEATURE.fullmatch, pieces), key=str.lower)) or NO_TAG
    rest = "|".join(filterfalse(_UD_FEATURE.fullmatch, pieces)).replace(" ", "_") or NO_TAG
    return (rest, NO_TAG, feats) if rest in _UD_PARTS else (NO_TAG, rest, feats)
