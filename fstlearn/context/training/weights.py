"""From slots with their right choices to a chooser's weights."""

from collections import Counter
from collections.abc import Sequence
from functools import cache
from itertools import chain, pairwise
from typing import TypeVar

import numpy as np

from fstlearn.arrays import Ints
from fstlearn.context.chooser import STEP, Example, Weights
from fstlearn.context.plain_crf import LINKED, OWN, Schedule, key

SCHEDULE = Schedule(epochs=6, rate=0.2, l1=3.0, l2=1.0)
T = TypeVar("T")
BLOCKS = 10
"""The sentences are held out in so many blocks."""
FULL_PENALTY_SLOTS = 4500
"""With fewer slots than this the l1 penalty shrinks in step, or one example could change
nothing."""
MOST_LABELS = 0xFFFE
"""A label must fit in 16 bits, beside the one for an option's own features."""
NO_LABELS: list[list[str]] = [[]]
"""The outcomes of a chooser whose options have only features of their own."""


def blocks(sentences: Sequence[T]) -> list[Sequence[T]]:
    """Runs of neighbours, to be held out in turn: a text repeats its own words."""
    ends = [len(sentences) * n // BLOCKS for n in range(BLOCKS + 1)]
    return [sentences[start:end] for start, end in pairwise(ends) if start < end]


def trained(
    outcomes: Sequence[Sequence[str]], sequences: list[list[Example]], schedule: Schedule = SCHEDULE
) -> Weights:
    """Each outcome has the names of its labels. A feature of the context, or a neighbour's label,
    gets a weight only for the labels that were right beside it."""
    right = [list(map(_right_outcome, slots)) for slots in sequences]
    uses: Counter[str] = Counter(dict.fromkeys(chain(*outcomes), 0))
    for outcome, times in Counter(chain(*right)).items():
        uses.update(dict.fromkeys(outcomes[outcome], times))
    number = {name: n for n, (name, _) in enumerate(uses.most_common(MOST_LABELS), 1)}
    labels = [sorted({number[name] for name in own if name in number}) for own in outcomes]
    count = len(number) + 1
    row, label = _entries(labels, count, sequences, right)
    blank = _weights(labels, count, row, label, np.zeros(len(row), int))
    share = min(sum(map(len, sequences)) / FULL_PENALTY_SLOTS, 1)
    schedule = schedule._replace(l1=schedule.l1 * share)
    fitted = np.frombuffer(blank.field().train(sequences, schedule), np.float32)
    steps = np.rint(fitted / STEP).clip(-127, 127).astype(int)
    return _weights(labels, count, row[steps != 0], label[steps != 0], steps[steps != 0])


def _right_outcome(slot: Example) -> int:
    gold = slot[-1]
    return ~gold if gold < 0 else int(slot[1].split("\n")[gold].partition("\t")[0])


def _entries(
    labels: list[list[int]], count: int, sequences: list[list[Example]], right: list[list[int]]
) -> tuple[Ints, Ints]:
    """In order. A row is a label, or `count` more than a feature's key."""
    keyed, paired = cache(key), {pair for own in right for pair in pairwise(own)}
    contexts: dict[int, set[str]] = {}
    options: set[str] = set()
    for slot, outcome in zip(chain(*sequences), chain(*right), strict=True):
        if slot[2] or "\n" in slot[1]:
            contexts.setdefault(outcome, set()).update(slot[0].split("\t"))
            options.update(slot[1].split("\n"))
    owned = {feature for line in options for feature in line.split("\t")[1:]}
    found = [_joined([keyed(x) + count for x in owned if x], [OWN])]
    found += [
        _joined([keyed(x) + count for x in features if x], labels[outcome])
        for outcome, features in contexts.items()
    ]
    linked = [[label for label in own if label < LINKED] for own in labels]
    steps = {a << 16 | b for x, y in paired for a in linked[x] for b in linked[y]}
    entries = np.sort(np.concatenate([*found, np.fromiter(steps, np.int64, len(steps))]))
    entries = entries[np.diff(entries, prepend=-1) > 0]
    return entries >> 16, entries & 0xFFFF


def _joined(rows: list[int], labels: list[int]) -> Ints:
    pairs: Ints = np.array(rows, np.int64)[:, None] << 16 | np.array(labels, np.int64)
    return pairs.ravel()


def _weights(labels: list[list[int]], count: int, row: Ints, label: Ints, steps: Ints) -> Weights:
    keys, sizes = np.unique(row[row >= count] - count, return_counts=True)
    sizes = np.append(np.bincount(row[row < count], minlength=count), sizes)
    columns = (x.tolist() for x in (keys, sizes, label, steps))
    return Weights.of(list(map(len, labels)), list(chain(*labels)), *columns)
