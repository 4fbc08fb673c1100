"""Affixes that exclude one another and stand in the same place are a slot.

The affixes are placed one by one, the commonest first, in a slot or in a new one between two:

    cost = words whose order the place would break + the price of a new slot + unlikeness

Unlikeness settles ties. It is how far the affix differs from the slot's first in how often it is
the first of its side, and how often the last.
"""

from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import combinations

from fstlearn.model.cells import Affix

NEW_SLOT_SHARE = 0.002
"""A new slot has the price of this share of the words."""
NEW_SLOT_WORDS = 1.5
"""It has the price of so many words more."""

Slots = list[list[Affix]]


def find_slots(runs: Counter[tuple[Affix, ...]]) -> Slots:
    """`runs` has the affixes on one side of some words, in order, with the number of words."""
    uses, first, last = Counter[Affix](), Counter[Affix](), Counter[Affix]()
    before = Counter[tuple[Affix, Affix]]()
    for run, words in (item for item in runs.items() if item[0]):
        uses.update(dict.fromkeys(run, words))
        before.update(dict.fromkeys(combinations(run, 2), words))
        first[run[0]] += words
        last[run[-1]] += words
    price, slots = NEW_SLOT_WORDS + NEW_SLOT_SHARE * runs.total(), Slots()

    def cost(affix: Affix, at: int, is_new: bool) -> float:
        broken = sum(before[affix, x] for slot in slots[: at + (not is_new)] for x in slot)
        broken += sum(before[x, affix] for slot in slots[at:] for x in slot)
        if is_new:
            return broken + price
        other = slots[at][0]
        return (
            broken
            + sum(abs(x[affix] / uses[affix] - x[other] / uses[other]) for x in (first, last)) / 2
        )

    for affix, _ in uses.most_common():
        places = [(at, True) for at in range(len(slots) + 1)] + [
            (at, False) for at in range(len(slots))
        ]
        at, is_new = min(places, key=lambda place: cost(affix, *place))
        slots[at:at] = [[]] * is_new
        slots[at].append(affix)
    return _with_second_places(slots, runs, price)


def _with_second_places(slots: Slots, runs: Counter[tuple[Affix, ...]], price: float) -> Slots:
    """An affix stands in another slot too, if that is worth as much as a new slot."""
    while True:
        gains = Counter[tuple[Affix, int]]()
        for run in (run for run in runs if not fits(run, slots)):
            for affix, at in ((x, at) for x in dict.fromkeys(run) for at in range(len(slots))):
                if fits(run, [[*slot, affix] if n == at else slot for n, slot in enumerate(slots)]):
                    gains[affix, at] += runs[run]
        if max(gains.values(), default=0) <= price:
            return slots
        affix, at = gains.most_common(1)[0][0]
        slots[at].append(affix)


def fits(run: Iterable[Affix], slots: Sequence[Sequence[Affix]]) -> bool:
    return places(run, slots) is not None


def places(run: Iterable[Affix], slots: Sequence[Sequence[Affix]]) -> list[int] | None:
    """The slot of each affix, if they are in order."""
    found = [-1]
    for affix in run:
        at = next((n for n in range(found[-1] + 1, len(slots)) if affix in slots[n]), None)
        if at is None:
            return None
        found.append(at)
    return found[1:]
