"""The form of a cell that no row had, from the same lemma's forms in the cells most like it.

Kernel ridge regression from a cell's features foretells how often each run of a few letters stands
in its form. So what a feature does to a word is shared by every cell that has the feature:

    kernel(a, b) = 1 + cosine(features of a, features of b)^p
    shares       = (kernel among the known cells + noise)⁻¹ · kernel with the wanted one
    expected(run) = sum over the known cells of share * count(run)

The form is the one with the least misfit, the sum of (count(run) - expected(run))², among those
that proportions give (analogies.py), and those that can be spliced from the known forms.

>>> known = {"N PL": "evler", "N SG": "ev", "N SG LOC": "evde", "N PL GEN": "evlerin"}
>>> forms = {frozenset(tag.split()): Known(form, 1.0) for tag, form in known.items()}
>>> compose(frozenset(["N", "PL", "LOC"]), forms, [(*list(forms)[:3], 1.0)]).form
'evlerde'
"""

import math
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from itertools import product
from operator import mul
from typing import NamedTuple

from fstlearn.runtime.analogies import Features, Proportion, solutions

_POWER = 1.5
"""p."""
NOISE = 0.02
"""The regression takes every known form to have this much noise."""
NOISE_OF_DOUBT = 0.1
"""A form with no confidence has this much more."""
_LETTER = 3
"""In the misfit, what a single letter counts beside a run of two or three."""
DONORS = 8
"""So many forms, those with the greatest shares, are spliced with the best candidates."""
SPLICED_CANDIDATES = 2
"""So many of the best candidates are spliced in each round."""
SPLICING_ROUNDS = 2
"""Splicing is done so many times."""
_ANALOGY = 4
"""The misfit that is forgiven a form that all the proportions give."""
_MISFIT = 12
"""That which takes a confidence down to 1/e of the known forms' own."""


class Known(NamedTuple):
    form: str
    confidence: float


def compose(
    wanted: Features,
    known: Mapping[Features, Known],
    proportions: Iterable[Proportion],
    among: Collection[str] = (),
) -> Known:
    """There must be a known form. The answer is one of `among`, if that has any."""
    shares = _shares(wanted, known)
    expected: dict[str, float] = defaultdict(float)
    for (form, _), share in zip(known.values(), shares, strict=True):
        for run in _runs(form):
            expected[run] += share
    ranked = sorted(zip(shares, known.values(), strict=True), reverse=True)
    donors = list(dict.fromkeys([found.form for _, found in ranked]))[:DONORS]
    votes: dict[str, float] = defaultdict(float)
    for *cells, weight in proportions:
        forms, sureness = zip(*map(known.__getitem__, cells), strict=True)
        for form in solutions(*forms):
            votes[form] += weight * math.prod(sureness)
    forgiven = _ANALOGY / (sum(votes.values()) or 1)
    misfits = {x: _misfit(x, expected) - forgiven * votes[x] for x in [*votes, *(among or donors)]}
    if among:
        misfits = {form: misfits[form] for form in among}
    for _ in range(0 if among else SPLICING_ROUNDS):
        for best in sorted(misfits, key=misfits.__getitem__)[:SPLICED_CANDIDATES]:
            for form in _spliced(best, donors):
                if form not in misfits:
                    misfits[form] = _misfit(form, expected)
    form, sizes = min(misfits, key=misfits.__getitem__), list(map(abs, shares))
    misfit = _misfit(form, expected) + sum(
        [_weight(run) * count**2 for run, count in expected.items()]
    )
    sure = sum(map(mul, sizes, [found.confidence for found in known.values()])) / sum(sizes)
    return Known(form, sure * math.exp(-misfit / _MISFIT))


def _shares(wanted: Features, known: Mapping[Features, Known]) -> list[float]:
    """By Gaussian elimination, since lookup does without NumPy. They add up to 1."""
    cells = [*known, wanted]
    # The kernel is symmetric, so each row starts at the diagonal.
    rows = [[_kernel(a, b) for b in cells[at:]] for at, a in enumerate(known)]
    for row, found in zip(rows, known.values(), strict=True):
        row[0] += NOISE + NOISE_OF_DOUBT * (1 - found.confidence)
    for at, pivot in enumerate(rows):
        for step, row in enumerate(rows[at + 1 :], 1):
            factor = pivot[step] / pivot[0]
            row[:] = [x - factor * y for x, y in zip(row, pivot[step:], strict=True)]
    shares: list[float] = []
    for row in reversed(rows):
        shares.insert(0, (row[-1] - sum(map(mul, row[1:], shares))) / row[0])
    return [share / sum(shares) for share in shares]


def _kernel(a: Features, b: Features) -> float:
    return 1 + math.pow(len(a & b) / math.sqrt(len(a) * len(b) or 1), _POWER)


def _runs(form: str) -> list[str]:
    text = f"\n{form}\n"
    pairs = list(map(str.__add__, text, text[1:]))
    return [*form, *pairs, *map(str.__add__, pairs, text[2:])]


def _weight(run: str) -> int:
    return 1 if run[1:] else _LETTER


def _misfit(form: str, expected: Mapping[str, float]) -> float:
    """Less that of having no letters at all."""
    runs = Counter(_runs(form)).items()
    return sum([_weight(run) * n * (n - 2 * expected.get(run, 0)) for run, n in runs])


def _spliced(form: str, donors: Sequence[str]) -> Iterator[str]:
    """The start of one and the end of the other, joined at a letter that both have."""
    for other, (i, letter) in product(donors, enumerate(form, 1)):
        for j in (j for j, same in enumerate(other, 1) if same == letter):
            if form[i : i + 1] != other[j : j + 1]:
                yield from (form[:i] + other[j:], other[:j] + form[i:])
