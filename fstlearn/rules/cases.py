"""A rule as plain cases: these letters become those, between two patterns without variables."""

import math
from collections.abc import Iterator, Mapping
from itertools import product
from typing import NamedTuple

from fstlearn.model.symbols import BOUNDARY
from fstlearn.rules import syntax
from fstlearn.rules.syntax import Choice, Pattern, Rule, Sequence, Star, Text


class Case(NamedTuple):
    source: str
    target: str
    left: Pattern
    right: Pattern


def expand(rule: Rule, alphabet: list[str]) -> list[Case]:
    """In order of precedence: the longest input first, then as written."""
    parts = Sequence((rule.source, rule.target, rule.left, rule.right))
    sizes = syntax.variables(parts)
    members = [syntax.strings(choice, alphabet) for choice in syntax.free_choices(rule.source)]
    if math.prod(sizes.values()) * math.prod(map(len, members)) > syntax.MOST_CASES:
        raise ValueError(f"it has more than {syntax.MOST_CASES} cases")
    cases = []
    for values in product(*map(range, sizes.values())):
        binding = dict(zip(sizes, values, strict=True))
        source, target, left, right = (_bind(part, binding) for part in parts.items)
        for picks in product(*(range(len(options)) for options in members)):
            spelled = (_spell(part, iter(picks), alphabet) for part in (source, target))
            cases.append(Case(next(spelled), next(spelled), left, right))
    return sorted(dict.fromkeys(cases), key=lambda case: -len(case.source))


def with_cuts(case: Case, cut: str) -> Case:
    """If the case takes a boundary away, `cut` stands where the morphemes now meet.

    >>> infix, copy = f"um{BOUNDARY}s", f"R{BOUNDARY}su"
    >>> with_cuts(Case(infix, "sum", Text(""), Text("")), "|").target
    '|s|um|'
    >>> with_cuts(Case(copy, "susu", Text(""), Text("")), "|").target
    'su|su'
    """
    source, target = case.source.split(BOUNDARY), case.target
    if len(source) - 1 <= target.count(BOUNDARY):
        return case
    if source[0] in target:
        before, first, after = target.partition(source[0])
        pieces = ["", before, first, after] if before else [first, after]
    elif source[-1] and source[-1] in target:
        before, last, after = target.rpartition(source[-1])
        pieces = [before, last + after]
    else:
        pieces = [target, ""]
    return case._replace(target=cut.join(pieces))


def _bind(pattern: Pattern, binding: Mapping[str, int]) -> Pattern:
    match pattern:
        case Choice(options, variable) if variable:
            return options[binding[variable]]
        case Choice(options):
            return Choice(tuple(_bind(option, binding) for option in options))
        case Sequence(items):
            return Sequence(tuple(_bind(item, binding) for item in items))
        case Star(item):
            return Star(_bind(item, binding))
    return pattern


def _spell(pattern: Pattern, picks: Iterator[int], alphabet: list[str]) -> str:
    if isinstance(pattern, Sequence):
        return "".join([_spell(item, picks, alphabet) for item in pattern.items])
    if isinstance(pattern, Text):
        return pattern.symbols
    return syntax.strings(pattern, alphabet)[next(picks)]
