"""From the paths of `generate` to forms: a trusted or likely one shuts out its cell's others."""

import math

from fstlearn.model.normalization import LONGEST_WORD
from fstlearn.model.strategy import Form
from fstlearn.runtime.archive import Archive
from fstlearn.runtime.costs import TIER
from fstlearn.runtime.engine import encoded
from fstlearn.runtime.legacy import as_current

ALL = 1 << 20
_RIVAL = 0.25
"""A cell's other forms are shown if they are at least this likely, beside its best."""
ATTESTED = 20.0
"""By how much a word list's having a form raises its odds, where a table gave the cells."""

Found = tuple[list[Form], dict[tuple[str, str], float]]
"""Forms; and, by spelling and tag, the costs of those that are marked as seen."""


class CellReader:
    def __init__(self, archive: Archive, blocking: bool) -> None:
        self._archive, self._blocking, meta = archive, blocking, as_current(archive)
        self._affixes = frozenset(meta["affixes"])
        self.prefers_listed = bool(meta["classes"] and meta["has_word_list"])
        margin = -math.log(_RIVAL / (ATTESTED if self.prefers_listed else 1))
        self._margin = margin if blocking else math.inf
        self._for_kernel = (
            Form,
            archive.machine("analyze"),
            archive.lists,
            self._margin,
            self._affixes,
        )

    def forms(
        self, base: str, shown: str, tag: str | None, bound: float = math.inf, kept: float = 1
    ) -> Found:
        """Of a normalized base, under the name `shown`.

        An affixed form that is worked out has `kept` of its confidence.
        """
        query = f"{base}\t" if tag is None else f"{base}\t{tag}\t"
        if len(base) > LONGEST_WORD:
            return [], {}
        machine = self._archive.machine("generate")
        quick = machine.forms(encoded(query), shown, bound, kept, self._for_kernel)
        forms, marked = quick or self._read(query, shown, bound, kept)
        if self.prefers_listed:
            forms = self._preferring_listed(base, forms, marked)
        if marked:
            forms = _each_once(forms, marked)
        return forms, marked

    def _read(self, query: str, shown: str, bound: float, kept: float) -> Found:
        """The same, without the kernel's shortcut."""
        limits: dict[str, float] = {}
        marked: dict[tuple[str, str], float] = {}
        forms = []
        for text, cost in self._archive.paths("generate", query, ALL, bound):
            form, cell, status = text.split("\t")
            limit = limits.setdefault(cell, _limit(cost, self._margin))
            if status == "seen":
                marked[form, cell] = cost
            if status == "seen" or cost < limit:
                seen = status == "seen" or self._archive.lists(form)
                forms.append(
                    Form(
                        shown,
                        form,
                        cell,
                        _confidence(cost, kept if cell in self._affixes else 1),
                        seen,
                    )
                )
        return forms, marked

    def _preferring_listed(
        self, base: str, forms: list[Form], marked: dict[tuple[str, str], float]
    ) -> list[Form]:
        best: dict[str, float] = {}
        for n, (_, form, tag, sure, seen) in enumerate(forms):
            # A reading's confidence has already weighed the list.
            is_reading = (form, tag) in marked and _confidence(marked[form, tag], 1) == sure
            if seen and form != base and not is_reading and tag not in self._affixes:
                sure = round(sure * ATTESTED / (1 + (ATTESTED - 1) * sure), 4)
                forms[n] = forms[n]._replace(confidence=sure)
            best[tag] = max(best.get(tag, 0), sure)
        least = _RIVAL * self._blocking
        return [f for f in forms if f.confidence >= least * best[f.tag] or f[1:3] in marked]


def _each_once(forms: list[Form], marked: dict[tuple[str, str], float]) -> list[Form]:
    """A listed form keeps its own confidence; any other has its highest."""
    best: dict[tuple[str, str], Form] = {}
    for found in forms:
        before = best.setdefault(key := (found.form, found.tag), found)
        if (
            before is not found
            and marked.get(key, TIER) >= TIER
            and found.confidence > before.confidence
        ):
            best[key] = found
    return list(best.values())


def _limit(cheapest: float, margin: float) -> float:
    """The cost from which a cell's unseen forms are shut out."""
    if math.isinf(margin):
        return margin
    return TIER if cheapest < TIER else min(cheapest + margin, (cheapest // TIER + 1) * TIER)


def _confidence(cost: float, kept: float) -> float:
    return round(math.exp(-(cost % TIER)) * (kept if cost >= TIER else 1), 4)
