"""A strategy's restriction: the lengths and letters that its variables had in all its pairs.

>>> plurals = restrict([["cat"], ["goat"]])
>>> satisfies(["boat"], plurals), satisfies(["dog"], plurals)
(True, False)
"""

from collections.abc import Sequence
from functools import reduce

from fstlearn.model.symbols import LETTER, NEXT, OPTIONAL


def restrict(values: Sequence[Sequence[str]]) -> str:
    shapes = []
    for column in zip(*values, strict=True):
        shortest, longest = min(map(len, column)), max(map(len, column))
        shared = reduce(_agree, {value[-shortest:] for value in column})
        shapes.append(OPTIONAL * (longest - shortest) + shared)
    return NEXT.join(shapes)


def satisfies(values: Sequence[str], restriction: str) -> bool:
    return all(
        len(required) <= len(value) <= len(shape)
        and _agree(value[-len(required) :], required) == required
        for value, shape in zip(values, restriction.split(NEXT), strict=True)
        for required in [shape.lstrip(OPTIONAL)]
    )


def _agree(a: str, b: str) -> str:
    return "".join([x if x == y else LETTER for x, y in zip(a, b, strict=True)])
