"""What differs between two words, and what stays."""

from collections import Counter
from collections.abc import Sequence
from functools import lru_cache, reduce
from typing import NamedTuple

from fstlearn.alignment import Run, shared_runs, shared_start
from fstlearn.model.strategy import Frame, fill
from fstlearn.model.symbols import AGAIN, LETTER, NEXT, OPTIONAL

_LONGER = 2
"""The last run is preferred to the first as the variable of any length, if it is so much longer."""


class Difference(NamedTuple):
    frame: Frame
    target: tuple[str, ...]

    def apply(self, word: str) -> str | None:
        values = self.frame.match(word)
        return fill(self.target, values) if values else None

    def reversed(self) -> "Difference":
        return Difference(Frame(self.target, self.frame.sizes), self.frame.constants)


def edge_difference(a: str, b: str) -> Difference | None:
    """The paper's comparison: forwards from a shared beginning, or backwards from an ending."""
    start, end = shared_start(a, b), shared_start(a[::-1], b[::-1])
    if not start and not end:
        return None
    run = Run(0, 0, start) if start >= end else Run(len(a) - end, len(b) - end, end)
    return _difference(a, b, [run], 0)


def whole_word_differences(a: str, b: str) -> list[Difference]:
    """The readings of a pair that keep all it shares, fewest variables first.

    >>> whole_word_differences("machen", "gemacht")[0].apply("sagen")
    'gesagt'
    """
    if a and b.startswith(a):
        return [added := _appending(b[len(a) :]), with_doubling(a, added)]
    if 2 * (start := shared_start(a, b)) > len(a):
        return _of_endings(start, a[start:], b[start:])
    return _readings(a, b)


@lru_cache(maxsize=1 << 15)
def _of_endings(start: int, a: str, b: str) -> list[Difference]:
    """After a long shared start, whose letters do not matter. Many pairs are alike in the rest."""
    return _readings(LETTER * start + a, LETTER * start + b)


def _readings(a: str, b: str) -> list[Difference]:
    edge = edge_difference(a, b)
    found = [edge] if edge else []
    if edge and not any(edge.frame.constants):
        return [edge, with_doubling(a, edge)]
    runs = shared_runs(a, b)
    for kept in ([run for run in runs if run.size > 1], runs):
        # Of several variables, the first or the last is the one whose length may vary.
        ends = (
            sorted({0, len(kept) - 1}, key=lambda i: kept[i].size <= kept[0].size + _LONGER)
            if kept
            else []
        )
        found += [_difference(a, b, kept, free) for free in ends]
    return list(dict.fromkeys(found))


@lru_cache(maxsize=1 << 10)
def _appending(ending: str) -> Difference:
    return Difference(Frame(("", ""), (0,)), ("", ending))


def with_doubling(a: str, difference: Difference) -> Difference:
    """stop/stopped and nod/nodded differ in the same way."""
    frame, (*others, ending) = difference
    if len(ending) > 1 and not frame.constants[-1] and ending[0] == a[-1]:
        return Difference(frame, (*others, AGAIN + ending[1:]))
    return difference


def merge_differences(pairs: Sequence[tuple[str, str]]) -> list[Difference | None]:
    """For each pair, the reading that most other pairs have too."""
    readings = [whole_word_differences(a, b) for a, b in pairs]
    shared = Counter(difference for options in readings for difference in set(options))

    def merit(difference: Difference) -> tuple[int, int]:
        # What no other pair has is most use to other words if it fixes few letters.
        fixed = len("".join(difference.frame.constants))
        return shared[difference], -fixed if shared[difference] == 1 else 0

    return [max(options, key=merit, default=None) for options in readings]


def restrict(values: Sequence[Sequence[str]]) -> str:
    """As narrow a description of each variable as its values allow, in letters and in length."""
    shapes = []
    for column in zip(*values, strict=True):
        shortest, longest = min(map(len, column)), max(map(len, column))
        shared = reduce(_agree, (value[-shortest:] for value in column))
        shapes.append(OPTIONAL * (longest - shortest) + shared)
    return NEXT.join(shapes)


def satisfies(values: Sequence[str], restriction: str) -> bool:
    for value, shape in zip(values, restriction.split(NEXT), strict=True):
        required = shape.lstrip(OPTIONAL)
        if not len(required) <= len(value) <= len(shape):
            return False
        if required.strip(LETTER) and _agree(value[-len(required) :], required) != required:
            return False
    return True


def _agree(a: str, b: str) -> str:
    return "".join([x if x == y else LETTER for x, y in zip(a, b, strict=True)])


def _difference(a: str, b: str, runs: list[Run], free: int) -> Difference:
    source, target, i, j = [], [], 0, 0
    for x, y, size in [*runs, (len(a), len(b), 0)]:
        source.append(a[i:x])
        target.append(b[j:y])
        i, j = x + size, y + size
    sizes = tuple(0 if n == free else size for n, (_, _, size) in enumerate(runs))
    return Difference(Frame(tuple(source), sizes), tuple(target))
