"""Applying a user's own analyses, and carrying them over to similar words."""

from collections import Counter
from collections.abc import Mapping

from fstlearn.learn.conventions import follow_labels
from fstlearn.learn.corrections import built_on
from fstlearn.model.analysis import Analysis, Kind, Morpheme
from fstlearn.model.given import is_suppletive

_SHORTEST_BASE = 4
"""An annotation reaches a word only through a base of so many letters."""
_KNOWN = 10
"""An affix is new to the learner unless so many other words have it."""


def annotate(
    analyses: Mapping[str, Analysis], given: Mapping[str, Analysis], counts: Mapping[str, int]
) -> dict[str, Analysis]:
    """New affixes are looked for in other roots, and corrections spread to a word's relatives."""
    regular = {word: analysis for word, analysis in given.items() if not is_suppletive(analysis)}
    analyses = follow_labels(analyses, regular)
    pieces = Counter(p for word, found in analyses.items() if word not in given for p in found)
    known = {(piece.surface, piece.kind) for piece, uses in pieces.items() if uses >= _KNOWN}
    affixes = [
        piece
        for piece in dict.fromkeys(piece for analysis in regular.values() for piece in analysis)
        if piece.kind in (Kind.PREFIX, Kind.SUFFIX) and (piece.surface, piece.kind) not in known
        if len(piece.surface) > 1
    ]
    roots = sorted({piece.form for piece in pieces if piece.kind is Kind.ROOT}) if affixes else []
    corrections = {
        root: split for root in roots if (split := _split(root, affixes, analyses, counts))
    }
    return {**analyses, **built_on(analyses, corrections | dict(given)), **given}


def _split(
    root: str, affixes: list[Morpheme], analyses: Mapping[str, Analysis], counts: Mapping[str, int]
) -> Analysis | None:
    """Only onto a word that is not short, and not much rarer than the root."""
    for affix in affixes:
        suffix = affix.kind is Kind.SUFFIX
        base = root.removesuffix(affix.surface) if suffix else root.removeprefix(affix.surface)
        if _SHORTEST_BASE <= len(base) < len(root) and 2 * counts.get(base, 0) >= counts.get(
            root, 1
        ):
            return Analysis((*analyses[base], affix) if suffix else (affix, *analyses[base]))
    return None
