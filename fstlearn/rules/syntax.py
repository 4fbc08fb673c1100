"""The syntax tree of a rule file."""

from dataclasses import dataclass
from typing import NamedTuple

MOST_BYTES = 1_000_000
"""A rule file has at most so many bytes."""
MOST_RULES = 1000
"""It has at most so many rules."""
MOST_NESTING = 20
"""Brackets nest at most so deep."""
MOST_CASES = 500
"""Ways of choosing one rule's variables and the letters that it rewrites."""


@dataclass(frozen=True)
class Text:
    """These symbols in a row: letters, BOUNDARY, or none."""

    symbols: str


@dataclass(frozen=True)
class Edge:
    """The edge of the word."""


@dataclass(frozen=True)
class Choice:
    """A class, or alternatives. Choices with the same variable choose alike."""

    options: tuple["Pattern", ...]
    variable: str = ""


@dataclass(frozen=True)
class Outside:
    """Any one letter but these."""

    letters: frozenset[str]


@dataclass(frozen=True)
class Sequence:
    items: tuple["Pattern", ...]


@dataclass(frozen=True)
class Star:
    item: "Pattern"


Pattern = Text | Edge | Choice | Outside | Sequence | Star


class Rule(NamedTuple):
    name: str
    line: int
    source: Sequence
    target: Sequence
    left: Sequence
    right: Sequence
    optional: bool


class Example(NamedTuple):
    line: int
    underlying: str
    surfaces: tuple[str, ...]


class RuleFile(NamedTuple):
    name: str
    text: str
    rules: tuple[Rule, ...]
    examples: tuple[Example, ...]
    letters: frozenset[str]
    """Every letter that a class or a rule mentions."""


def walk(pattern: Pattern) -> list[Pattern]:
    """A pattern and everything inside it."""
    match pattern:
        case Choice(parts) | Sequence(parts):
            return [pattern, *(inner for part in parts for inner in walk(part))]
        case Star(item):
            return [pattern, *walk(item)]
    return [pattern]


def strings(pattern: Pattern, alphabet: list[str]) -> list[str]:
    """What a pattern without stars or edges stands for, in order. Raises ValueError if too many."""
    found = [""]
    match pattern:
        case Text(symbols):
            found = [symbols]
        case Outside(letters):
            found = [letter for letter in alphabet if letter not in letters]
        case Choice(options):
            found = [text for option in options for text in strings(option, alphabet)]
        case Sequence(items):
            for item in items:
                endings = strings(item, alphabet)
                found = [start + ending for start in found for ending in endings]
                if len(found) > MOST_CASES:
                    break
    if len(found) > MOST_CASES:
        raise ValueError(f"it has more than {MOST_CASES} cases")
    return found


def variables(pattern: Pattern) -> dict[str, int]:
    """Each variable, and how many members it ranges over."""
    return {
        p.variable: len(p.options) for p in walk(pattern) if isinstance(p, Choice) and p.variable
    }


def free_choices(pattern: Pattern) -> list[Pattern]:
    """The outermost choices that no variable decides. The nth in the output follows the input's."""
    if isinstance(pattern, Sequence):
        return [choice for item in pattern.items for choice in free_choices(item)]
    is_free = isinstance(pattern, Outside) or (isinstance(pattern, Choice) and not pattern.variable)
    return [pattern] if is_free else []
