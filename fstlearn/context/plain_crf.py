"""A pruned first-order conditional random field, in plain Python: the oracle of crf.c, and what
stands in for it where there is no C compiler.

A slot has features of its context, and options. An option has an outcome, which is a set of
labels, and features of its own. An open slot may also take any outcome that no option has.

    score(option)       = sum of w[feature, label] over the context and the outcome's labels
                          + sum of w[feature, OWN] over its own features
    score(one, another) = sum of w[a, b] over the labels of two neighbours' outcomes

Only each slot's best few go into the forward-backward algorithm, as in MarMoT (Müller, Schmid and
Schütze 2013). Training is FTRL-Proximal (McMahan and others 2013), which keeps most weights at 0:

    z += slope - w * (the growth of sqrt(n)) / rate, where n sums the squares of the slopes
    w = -sign(z) * max(|z| - l1, 0) / (sqrt(n) / rate + l2)
"""

import math
import zlib
from array import array
from collections import defaultdict
from collections.abc import Callable, Sequence
from itertools import pairwise, product
from typing import NamedTuple

OWN = 0
"""The weights of an option's own features stand under this label."""
LINKED = 256
"""Only the labels below this number have weights beside a neighbour's."""
MOST_CHOICES = 8
"""A slot keeps at most so many choices."""
MOST_NATS_BEHIND = 6.0
"""It drops a choice whose score is further than this behind its best."""
LEAST_SLOPE = 1e-4
"""A smaller gradient than this changes no weight."""
MOST_EXPONENT = 100
"""Scores are clipped to this, so that exp() cannot overflow."""

Slot = tuple[str, str, bool]
"""The context's features, parted by tabs; a line for each option, with the number of its outcome
and then its features; and whether it is open."""
Example = tuple[str, str, bool, int]
"""A slot with its right choice: an option's place, or the complement (~) of an outcome."""


class Schedule(NamedTuple):
    epochs: int
    rate: float
    l1: float
    l2: float


class _Choice(NamedTuple):
    choice: int
    labels: Sequence[int]
    own: Sequence[int]
    score: float


class _Column(NamedTuple):
    context: list[int]
    kept: list[_Choice]


def key(feature: str) -> int:
    return zlib.crc32(feature.encode())


def _scrambled(n: int) -> int:
    n &= 0xFFFFFFFF
    for _ in range(2):
        n = (n ^ n >> 16) * 0x45D9F3B & 0xFFFFFFFF
    return n ^ n >> 16


class Field:
    def __init__(self, *columns: bytes) -> None:
        """As `Weights` has them."""
        starts, labels, keys, first, entries = (
            array(kind, x) for kind, x in zip("iiIii", columns, strict=False)
        )
        self._weights = array("f", columns[-1])
        self._outcomes = [labels[a:b] for a, b in pairwise(starts)]
        self._rows = {key: n for n, key in enumerate(keys, len(first) - 1 - len(keys))}
        self._entries = [{entries[at]: at for at in range(a, b)} for a, b in pairwise(first)]

    def best(self, slots: list[Slot]) -> list[int]:
        return [max(own, key=lambda pair: pair[1])[0] for own in self.marginals(slots)]

    def marginals(self, slots: list[Slot]) -> list[list[tuple[int, float]]]:
        columns = list(map(self._pruned, slots))
        found = zip(columns, self._posteriors(columns)[0], strict=True)
        return [[(c.choice, p) for c, p in zip(x.kept, own, strict=True)] for x, own in found]

    def train(self, sequences: list[list[Example]], schedule: Schedule) -> bytes:
        sums, squares = [0.0] * len(self._weights), [0.0] * len(self._weights)
        for epoch in range(schedule.epochs):
            order = [0] * len(sequences)
            for n in range(len(sequences)):
                other = _scrambled(n * 64 + epoch + 1) % (n + 1)
                order[n], order[other] = order[other], n
            for n in order:
                columns = list(map(self._pruned, sequences[n]))
                golds = [slot[-1] for slot in sequences[n]]
                for at, slope in self._slopes(columns, golds).items():
                    before, after = math.sqrt(squares[at]), math.sqrt(squares[at] + slope**2)
                    squares[at] += slope**2
                    sums[at] += slope - (after - before) / schedule.rate * self._weights[at]
                    pull = math.copysign(max(abs(sums[at]) - schedule.l1, 0), sums[at])
                    self._weights[at] = -pull / (after / schedule.rate + schedule.l2)
        return self._weights.tobytes()

    def _known(self, features: str) -> list[int]:
        keys = map(key, filter(None, features.split("\t")))
        return [self._rows[x] for x in keys if x in self._rows]

    def _sum(self, rows: Sequence[int], labels: Sequence[int]) -> float:
        places = (self._entries[row].get(label) for label in labels for row in rows)
        return sum([self._weights[at] for at in places if at is not None])

    def _pruned(self, slot: Slot | Example) -> _Column:
        context = self._known(slot[0])
        by_label: dict[int, float] = defaultdict(float)
        for label, at in (item for row in context for item in self._entries[row].items()):
            by_label[label] += self._weights[at]

        def scored(choice: int, outcome: int, own: Sequence[int]) -> _Choice:
            labels = self._outcomes[outcome]
            score = sum([by_label[label] for label in labels])
            return _Choice(choice, labels, own, score + self._sum(own, [OWN]))

        options = [line.partition("\t") for line in slot[1].split("\n") if line]
        found = [scored(n, int(x), self._known(own)) for n, (x, _, own) in enumerate(options)]
        others = set(range(len(self._outcomes) * slot[2])) - {int(x) for x, _, _ in options}
        found += [scored(~outcome, outcome, ()) for outcome in sorted(others)]
        best = sorted(found, key=lambda c: -c.score)[:MOST_CHOICES]
        kept = [c for c in best if c.score >= best[0].score - MOST_NATS_BEHIND]
        return _Column(context, kept + [c for c in found if c.choice in slot[3:] and c not in kept])

    def _posteriors(
        self, columns: list[_Column]
    ) -> tuple[list[list[float]], Callable[[int, int, int], float]]:
        """Of each slot's choices; and of a slot's choice b after the previous one's a."""
        forward: list[list[float]] = []
        steps, before = [], [_Choice(0, (), (), 0)]
        for _, kept in columns:
            step = [
                [
                    math.exp(max(b.score - kept[0].score, -MOST_EXPONENT))
                    * math.exp(
                        max(min(self._sum(a.labels, b.labels), MOST_EXPONENT), -MOST_EXPONENT)
                    )
                    for b in kept
                ]
                for a in before
            ]
            last = forward[-1] if forward else [1.0]
            sums = [_dot(last, into) for into in zip(*step, strict=True)]
            forward.append([x / sum(sums) for x in sums])
            steps.append([[x / sum(sums) for x in row] for row in step])
            before = kept
        backward = [[1.0] * len(before)]
        for step in steps[:0:-1]:
            backward.insert(0, [_dot(row, backward[0]) for row in step])
        both = zip(forward, backward, strict=False)
        return (
            [[a * b for a, b in zip(*pair, strict=True)] for pair in both],
            lambda n, a, b: forward[n - 1][a] * steps[n][a][b] * backward[n][b],
        )

    def _slopes(self, columns: list[_Column], golds: list[int]) -> dict[int, float]:
        slopes: dict[int, float] = defaultdict(float)

        def add(rows: Sequence[int], labels: Sequence[int], slope: float) -> None:
            for row, label in product(rows, labels) if abs(slope) > LEAST_SLOPE else ():
                if label in self._entries[row]:
                    slopes[self._entries[row][label]] += slope

        single, joint = self._posteriors(columns)
        for n, (context, kept) in enumerate(columns):
            by_label: dict[int, float] = defaultdict(float)
            for b, choice in enumerate(kept):
                is_gold = choice.choice == golds[n]
                add(choice.own, [OWN], single[n][b] - is_gold)
                for label in choice.labels:
                    by_label[label] += single[n][b] - is_gold
                for a, last in enumerate(columns[n - 1].kept if n else ()):
                    are_gold = is_gold and last.choice == golds[n - 1]
                    add(last.labels, choice.labels, joint(n, a, b) - are_gold)
            for label, slope in by_label.items():
                add(context, [label], slope)
        return slopes


def _dot(a: Sequence[float], b: Sequence[float]) -> float:
    return sum([x * y for x, y in zip(a, b, strict=True)])
