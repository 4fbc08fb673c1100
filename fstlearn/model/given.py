"""Analyses that the user gave."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from itertools import accumulate, pairwise

from fstlearn.model.analysis import Analysis, Kind, hyphen_parts, is_splittable


@dataclass(frozen=True)
class Given:
    analysis: Analysis
    marked: bool
    """Whether the user said which pieces are affixes. If not, all stand as roots for now."""
    file: str = field(default="", compare=False)


def from_file(given: Mapping[str, Given], file: str) -> dict[str, Given]:
    return {word: Given(own.analysis, own.marked, file) for word, own in given.items()}


def is_suppletive(analysis: Analysis) -> bool:
    """Where a root is not spelled at all, as in `go +PAST` for went, the cuts are arbitrary."""
    roots = (piece for piece in analysis if piece.kind is Kind.ROOT)
    return any(set(form.lower()).isdisjoint(surface.lower()) for form, _, surface in roots)


def given_segments(given: Mapping[str, Given]) -> dict[str, list[str]]:
    """The surface segments of each part of each word, which is what learners see."""
    found: dict[str, list[str]] = {}
    for word, own in given.items():
        if is_suppletive(analysis := own.analysis):
            continue
        cuts, start = set(accumulate(map(len, analysis.segments))), 0
        for part in filter(is_splittable, hyphen_parts(word)):
            inner = [k for k in range(1, len(part)) if start + k in cuts]
            if part == word or part not in found:
                found[part] = [part[a:b] for a, b in pairwise((0, *inner, len(part)))]
            start += len(part) + 1
    return found
