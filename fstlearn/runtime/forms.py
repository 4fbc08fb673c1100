"""From the paths of `generate` to forms: a trusted or likely one shuts out its cell's others."""

import math

from fstlearn.model.normalization import LONGEST_WORD
from fstlearn.model.strategy import Form
from fstlearn.runtime.archive import Archive
from fstlearn.runtime.costs import TIER, Source, confidence
from fstlearn.runtime.engine import ALL, encoded

RIVAL = 0.25
"""A cell's other forms are shown if they are at least this likely, beside its best."""
_LAST_DECIMAL = 1e-4
"""A confidence is given to this decimal."""

Marked = dict[tuple[str, str], float]
"""By spelling and tag, the costs of the forms that the transducer marks as seen."""
Found = tuple[list[Form], Marked]


class CellReader:
    """A cell's first form is its cheapest path, and no other in it gets as high a confidence."""

    def __init__(self, archive: Archive, affixes: frozenset[str], blocking: bool) -> None:
        self._archive, self._affixes = archive, affixes
        self._margin = -math.log(RIVAL) if blocking else math.inf
        self._for_kernel = archive.has("analyze") and (
            Form,
            archive.machine("analyze"),
            archive.lists,
            self._margin,
            affixes,
        )

    def forms(
        self, base: str, shown: str, tag: str | None, bound: float = math.inf, kept: float = 1
    ) -> Found:
        """Of a normalized base, under the name `shown`, cheapest first.

        An affixed form that is guessed has `kept` of its confidence.
        """
        query = f"{base}\t" if tag is None else f"{base}\t{tag}\t"
        machine, reader = self._archive.machine("generate"), self._for_kernel
        if len(base) > LONGEST_WORD:
            return [], {}
        quick = reader and machine.forms(encoded(query), shown, bound, kept, reader)
        return quick or self._read(query, shown, bound, kept)

    def _read(self, query: str, shown: str, bound: float, kept: float) -> Found:
        """The same, without the kernel's shortcut."""
        firsts: dict[str, float] = {}
        marked: Marked = {}
        forms = []
        for text, cost in self._archive.paths("generate", query, ALL, bound):
            form, cell, status = text.split("\t")
            is_rival, is_new = cell in firsts, (form, cell) not in marked
            cheapest = firsts.setdefault(cell, cost)
            if status == "seen":
                marked[form, cell] = cost
            is_trusted = status == "seen" and Source.of(cost) < Source.GUESSED
            if is_new and (is_trusted or cost < limit(cheapest, self._margin)):
                share = kept if cell in self._affixes else 1
                sure = confidence(cost, share)
                if is_rival and Source.of(cost) > Source.LISTED:
                    sure = behind(sure, confidence(cheapest, share))
                seen = status == "seen" or self._archive.lists(form, surely=False)
                forms.append(Form(shown, form, cell, sure, seen))
        return forms, marked


def limit(cheapest: float, margin: float) -> float:
    """The cost from which a cell's forms are shut out."""
    if math.isinf(margin):
        return margin
    if Source.of(cheapest) <= Source.LISTED:
        return TIER
    return min(cheapest + margin, (cheapest // TIER + 1) * TIER)


def behind(own: float, first: float) -> float:
    """A confidence that ranks a form after another."""
    return max(min(own, round(first - _LAST_DECIMAL, 4)), 0.0)
