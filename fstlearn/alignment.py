"""Lining up two spellings. Every comparison of words is made of `shared_runs`.

>>> shared_runs("machen", "gemacht")
[Run(start=0, at=2, size=4)]
>>> edges("machen", "gemacht")
Edges(old_prefix='', prefix='ge', old_suffix='en', suffix='t')
"""

from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

EXTRA_LETTERS = 4
"""In cutting a word, a piece may be so many letters longer than its underlying form."""
OPEN_CUTS = 12
"""The search for those pieces keeps so many partial cuts."""


class Run(NamedTuple):
    """Shared letters: where they `start` in one word, where they are `at` in the other."""

    start: int
    at: int
    size: int


class Edges(NamedTuple):
    """What two words have outside the stretch that they share."""

    old_prefix: str
    prefix: str
    old_suffix: str
    suffix: str


def shared_start(a: str, b: str) -> int:
    """How many letters two strings begin with in common."""
    if b.startswith(a):
        return len(a)
    size = 0
    for x, y in zip(a, b, strict=False):
        if x != y:
            break
        size += 1
    return size


def longest_run(a: str, b: str) -> Run:
    """difflib finds the same run of letters, several times more slowly on strings this short."""
    start, size = 0, shared_start(a, b)
    for i in range(len(a) - size):
        while i + size < len(a) and a[i : i + size + 1] in b:
            start, size = i, size + 1
    return Run(start, b.index(a[start : start + size]), size)


def shared_runs(a: str, b: str, x: int = 0, y: int = 0) -> list[Run]:
    """The longest run of shared letters, then the same on each side of it."""
    start, at, size = longest_run(a, b)
    if not size:
        return []
    return [
        *shared_runs(a[:start], b[:at], x, y),
        Run(x + start, y + at, size),
        *shared_runs(a[start + size :], b[at + size :], x + start + size, y + at + size),
    ]


def edges(old: str, new: str) -> Edges:
    """Round the longest run."""
    start, at, size = longest_run(old, new)
    return Edges(old[:start], new[:at], old[start + size :], new[at + size :])


def kept_end(lemma: str, form: str) -> tuple[int, int]:
    """Where the lemma's first letters start and stop in a form; all of it, if they are absent."""
    start = max(form.find(lemma[:3]), 0)
    return start, start + (shared_start(lemma, form[start:]) or len(form))


def cut_like(word: str, forms: Sequence[str]) -> list[str | None]:
    """Cut `word` into the pieces most like `forms`, with None for a hyphen between two.

    >>> cut_like("cities", ["city", "s"])
    ['citie', 's']
    """
    if "".join(forms) == word:
        return list(forms)
    best: dict[int, tuple[float, list[str | None]]] = {0: (0.0, [])}
    slack = max(EXTRA_LETTERS, len(word) - len("".join(forms)) + EXTRA_LETTERS)
    for number, form in enumerate(forms, 1):
        reached: dict[int, tuple[float, list[str | None]]] = {}
        for start, (cost, pieces) in best.items():
            if pieces and word[start : start + 1] == "-" and form[0] != "-":
                start, pieces = start + 1, [*pieces, None]
            # One row of an edit-distance table for each further letter of the word.
            row = [float(i) for i in range(len(form) + 1)]
            last = len(word) if number == len(forms) else min(start + len(form) + slack, len(word))
            for end in range(start, last + 1):
                total = cost + row[-1] + (len(word) if end == start else 0)
                if end not in reached or total <= reached[end][0]:
                    reached[end] = (total, [*pieces, word[start:end]])
                above, row = row, [row[0] + 1]
                for i, letter in enumerate(form):
                    change = above[i] + (letter != word[end : end + 1])
                    row.append(min(change, above[i + 1] + 1, row[i] + 1))
        kept = sorted(reached, key=lambda end: reached[end][0])[:OPEN_CUTS]
        best = {end: reached[end] for end in reached if end in kept or number == len(forms)}
    return best[len(word)][1]


def paired(forms: Sequence[str], segments: Sequence[str]) -> list[tuple[int | None, str]]:
    """Each segment with the place of the form that it is most like, where their numbers differ. A
    form that is left over has no letters, and a segment that is left over has no form.

    >>> paired(["um", "sulat"], ["s", "um", "ulat"]), paired(["go", "PST"], ["went"])
    ([(None, 's'), (0, 'um'), (1, 'ulat')], [(0, 'went'), (1, '')])
    """
    spare = len(segments) - len(forms)

    @cache
    def best(form: int, segment: int) -> tuple[int, list[tuple[int | None, str]]]:
        """The most letters that can be shared from these two on, and the pairs that share them."""
        ways = []
        if form < len(forms) and segment < len(segments):
            score, rest = best(form + 1, segment + 1)
            score += longest_run(forms[form], segments[segment]).size
            ways.append((score, [(form, segments[segment]), *rest]))
        if segment - form < spare:
            score, rest = best(form, segment + 1)
            ways.append((score, [(None, segments[segment]), *rest]))
        elif segment - form > spare:
            score, rest = best(form + 1, segment)
            ways.append((score, [(form, ""), *rest]))
        return max(ways, key=lambda way: way[0], default=(0, []))

    return best(0, 0)[1]
