"""How the pieces of one tier line up with the words of another: by hyphens, or in columns."""

import re
import unicodedata
from bisect import bisect_left
from collections import Counter
from collections.abc import Callable, Sequence
from itertools import chain, pairwise
from typing import NamedTuple

from fstlearn.corpus.glossed.toolbox import records, usual_markers
from fstlearn.model.glossed import JOINERS, Manner, is_placeholder

PIECE = re.compile(r"\S+")
WIDTHS: dict[str, Callable[[str], int]] = {
    "characters": len,
    "bytes": lambda text: len(text.encode("utf-8", "replace")),
    "display": lambda text: len(text) - sum([unicodedata.combining(x) > 0 for x in text]),
}
"""The ways to count columns. Toolbox counts UTF-8 bytes; people align what they see."""


class Aligned(NamedTuple):
    """A word of the text, and what stands under it."""

    text: str
    pieces: list[str]
    glosses: list[str]
    """One for each piece, or none."""
    start: int = 0
    """The place of its first piece among all those of the line."""


def manner(head: str, usual: Manner) -> Manner:
    """As far as these lines show it. Beyond that it is the `usual` one, if that has their text."""
    text, morphemes, glosses, *_ = usual_markers(head)
    if text and text != usual.text:
        is_short = len(text) == 1
        usual = usual._replace(
            text=text, morphemes="m" if is_short else "mb", glosses="g" if is_short else "ge"
        )
    hyphens, columns = Counter[str](), Counter({usual.columns: 0})
    for record in chain.from_iterable(records([head.split("\n")], head)):
        for tiers in (stretch.tiers() for stretch in record.stretches):
            cuts = re.findall(r"[^\s-]- | -[^\s-]|[^\s-]-[^\s-]", tiers[1])
            hyphens.update("spaced" if " " in x else "joined" for x in cuts)
            columns.update(column_measures(*tiers))
    return usual._replace(
        morphemes=morphemes or usual.morphemes,
        glosses=glosses or usual.glosses,
        hyphens=hyphens.most_common()[0][0] if hyphens else usual.hyphens,
        columns=columns.most_common()[0][0],
    )


def column_measures(*tiers: str) -> list[str]:
    """The names of the WIDTHS by which each of these tiers stands in columns under the last."""
    pairs = list(pairwise(filter(str.strip, tiers)))
    return [name for name, x in WIDTHS.items() if pairs and all(_columns(*own, x) for own in pairs)]


def starts(line: str, width: Callable[[str], int]) -> list[int]:
    """The column in which each piece of a line begins."""
    found, column, done = [], 0, 0
    for piece in PIECE.finditer(line):
        column, done = column + width(line[done : piece.start()]), piece.start()
        found.append(column)
    return found


def is_word(text: str) -> bool:
    return any(sign == "∅" or unicodedata.category(sign)[0] in "LN" for sign in text)


def aligned(text: str, morphemes: str, glosses: str) -> list[Aligned] | None:
    """None if the morphemes fit the words neither by their hyphens nor by their columns."""
    words, pieces = text.split(), morphemes.split()
    if not pieces:
        return [Aligned(word, [], []) for word in words]
    if not (groups := _by_hyphens(words, pieces) or _by_columns(text, morphemes)):
        return None
    under = glosses.split()
    if len(under) != len(pieces):
        under = [" ".join([under[n] for n in own]) for own in gloss_places(morphemes, glosses)]
    return [
        Aligned(word, [pieces[n] for n in own], [under[n] for n in own if under], *own[:1])
        for word, own in zip(words, groups, strict=True)
    ]


def gloss_places(morphemes: str, glosses: str) -> list[list[int]]:
    """For each piece of the morpheme line, the places of its glosses; none if they do not fit."""
    count = len(morphemes.split())
    if len(glosses.split()) == count:
        return [[n] for n in range(count)]
    return _by_columns(morphemes, glosses)


def _by_hyphens(words: Sequence[str], pieces: Sequence[str]) -> list[list[int]]:
    """The places of each word's pieces. Punctuation may stand on either tier alone."""
    if len(words) == len(pieces) and not any(map(_dangles, pieces)):
        return [[n] for n in range(len(pieces))]
    # A lone hyphen joins the parts of a compound, unless it is a dash of the text.
    has_dash = any(not word.strip(JOINERS) for word in words)
    for groups in (grouped(pieces, not has_dash), grouped(pieces, has_dash)):
        if len(groups) == len(words):
            return groups
        spoken = [
            own
            for own in groups
            if any(is_word(pieces[n]) or is_placeholder(pieces[n]) for n in own)
        ]
        if len(spoken) == sum(map(is_word, words)):
            rest = iter(spoken)
            return [next(rest) if is_word(word) else [] for word in words]
    return []


def _dangles(piece: str) -> bool:
    return bool(piece.strip(JOINERS)) and piece != piece.strip(JOINERS)


def grouped(pieces: Sequence[str], lone_joins: bool = True) -> list[list[int]]:
    """A word goes on for as long as a hyphen says so: `ni-ta-som-a`, or `ni- ta- som -a`."""
    groups: list[list[int]] = []
    for n, piece in enumerate(pieces):
        before = pieces[n - 1] if n else " "
        is_dash = any(not x.strip(JOINERS) and (x[1:] or not lone_joins) for x in (before, piece))
        if n and (piece[0] in JOINERS or before[-1] in JOINERS) and not is_dash:
            groups[-1].append(n)
        else:
            groups.append([n])
    return groups


def _by_columns(upper: str, lower: str) -> list[list[int]]:
    return next(filter(None, (_columns(upper, lower, width) for width in WIDTHS.values())), [])


def _columns(upper: str, lower: str, width: Callable[[str], int]) -> list[list[int]]:
    """Toolbox starts a word's pieces under the word."""
    heads, below = starts(upper, width), starts(lower, width)
    needed = {at for at, piece in zip(heads, upper.split(), strict=True) if is_word(piece)}
    if not (heads and below and needed <= set(below)):
        return []
    places = [*(bisect_left(below, at) for at in heads), len(below)]
    return [list(range(a, b)) for a, b in pairwise(places)]
