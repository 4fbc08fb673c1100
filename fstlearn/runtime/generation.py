"""Forms of a base, and words that the lexicon lacks, from an archive's `generate` and `missing`."""

import math
from collections.abc import Callable, Iterable, Iterator

from fstlearn.model.strategy import Form
from fstlearn.runtime.archive import Archive
from fstlearn.runtime.costs import TIER
from fstlearn.runtime.tags import Tags

_ALL = 1 << 20
_RIVAL = 0.25
"""A cell's other forms are shown if they are at least this likely, beside its best."""
_ATTESTED = 20.0
"""By how much a word list's having a form raises its odds."""

Path = tuple[float, str, bool]
"""Cost, form, and whether the archive says that it was seen."""


class Generator:
    def __init__(self, archive: Archive, is_listed: Callable[[str], bool]) -> None:
        self._archive, self._is_listed = archive, is_listed
        self._tags = Tags(archive.meta["tags"], archive.name)
        self._classes: dict[str, str] = archive.meta.get("classes", {})
        self._prefers_listed = bool(self._classes and archive.meta["has_word_list"])

    def forms(self, base: str, tag: str | None, blocking: bool) -> list[Form]:
        """Of a normalized base, in no order."""
        if tag is None:
            return list(self._of_own_class(base, blocking))
        if spellings := self._tags.spellings(tag):
            found = {f.form: f for s in spellings for f in self._cell(base, s, blocking)}
            return list(found.values())
        composed = self._tags.compose(tag, lambda known: ranked(self._cell(base, known, True)))
        return [Form(base, form, tag, sure, self._is_listed(form)) for form, sure in composed]

    def missing(self, tag: str | None, blocking: bool) -> list[Form]:
        wanted = None if tag is None else self._tags.spellings(tag)
        forms = []
        for text, cost in self._archive.paths("missing", "", _ALL):
            form, dropped, added, cell, status = text.split("\t")
            if (wanted is None or cell in wanted) and not (status == "blocked" and blocking):
                base = form[: len(form) - int(dropped)] + added
                forms.append(Form(base, form, cell, round(math.exp(-cost), 4), False))
        return forms

    def _cell(self, base: str, tag: str, blocking: bool) -> list[Form]:
        paths = self._paths(f"{base}\t{tag}\t").get(tag)
        return self._choose(base, tag, paths, blocking) if paths else []

    def _of_own_class(self, base: str, blocking: bool) -> Iterator[Form]:
        """A lemma that a table has as a noun gets no forms as a verb."""
        cells = self._paths(f"{base}\t")
        own = {self._classes.get(tag) for tag, paths in cells.items() if paths[0][0] < TIER}
        for tag, paths in cells.items():
            if not own or self._classes.get(tag) in own or any(seen for *_, seen in paths):
                yield from self._choose(base, tag, paths, blocking)

    def _paths(self, query: str) -> dict[str, list[Path]]:
        """By tag, cheapest first."""
        cells: dict[str, list[Path]] = {}
        for text, cost in self._archive.paths("generate", query, _ALL):
            form, tag, status = text.split("\t")
            cells.setdefault(tag, []).append((cost, form, status == "seen"))
        return cells

    def _choose(self, base: str, tag: str, paths: list[Path], blocking: bool) -> list[Form]:
        """A more trusted tier shuts out the others, and a likely form its unlikely rivals."""
        trusted = paths[0][0] // TIER
        forms: dict[str, Form] = {}
        for cost, form, seen in paths:
            if blocking and cost // TIER > trusted and not seen:
                continue
            confidence = math.exp(-(cost % TIER))
            listed = seen or self._is_listed(form)
            if listed and self._prefers_listed and trusted and form != base and not seen:
                confidence *= _ATTESTED / (1 + (_ATTESTED - 1) * confidence)
            if form not in forms or (trusted and confidence > forms[form].confidence):
                forms[form] = Form(base, form, tag, round(confidence, 4), listed)
        least = (
            _RIVAL * max(form.confidence for form in forms.values()) * bool(blocking and trusted)
        )
        marked = {form for _, form, seen in paths if seen}
        return [
            found for found in forms.values() if found.confidence >= least or found.form in marked
        ]


def ranked(forms: Iterable[Form], least: float = 0.0) -> list[Form]:
    kept = (form for form in forms if form.confidence >= least)
    return sorted(kept, key=lambda f: (-f.confidence, len(f.form), f.form, f.tag, f.base))
