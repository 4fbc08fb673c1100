"""Forms of a base, and words that the lexicon lacks, from an archive's `generate` and `missing`."""

import math
from collections.abc import Iterable, Iterator
from typing import Protocol

from fstlearn.model.analysis import Analysis, Kind
from fstlearn.model.strategy import BASE, Form
from fstlearn.runtime.archive import Archive
from fstlearn.runtime.costs import LISTED, TIER, WORKED_OUT
from fstlearn.runtime.tags import Tags

_ALL = 1 << 20
_RIVAL = 0.25
"""A cell's other forms are shown if they are at least this likely, beside its best."""
_ATTESTED = 20.0
"""By how much a word list's having a form raises its odds."""
_SISTER, _NIECES = 0.9, 0.5
"""What a form keeps of its confidence for being reached through the stem; and the confidence
from which its own inflections are followed too."""
_WORD = 0.99
"""The confidence in a listed word that is no form of any other."""

Path = tuple[float, str, bool]
"""Cost, form, and whether the archive says that it was seen."""


class Words(Protocol):
    """What is needed of an Analyzer."""

    def analyze(self, word: str) -> Analysis: ...
    def lemma_many(self, words: Iterable[str]) -> list[str]: ...
    def __contains__(self, word: str) -> bool: ...


class Generator:
    """Bases are normalized, and forms come in no order."""

    def __init__(self, archive: Archive, words: Words, blocking: bool) -> None:
        self._archive, self._words, self._blocking, meta = archive, words, blocking, archive.meta
        self._tags = Tags(meta["tags"], archive.name)
        self._classes: dict[str, str] = meta.get("classes", {})
        self._prefers_listed = bool(self._classes and meta["has_word_list"])
        self._inflections = frozenset(meta.get("inflections", ()))
        self._unlisted: float = meta.get("unlisted_cells", 1.0)
        self._by_affix = meta["format"] > 1 and not archive.has("lemmatize")

    def forms(self, base: str, tag: str | None) -> list[Form]:
        wanted = None if tag is None else self._tags.spellings(tag)
        if tag is not None and not wanted:
            composed = self._tags.compose(tag, lambda known: ranked(self._own(base, [known])))
            return [Form(base, form, tag, sure, form in self._words) for form, sure in composed]
        found = list(self._own(base, wanted))
        if self._by_affix:
            sisters = (f for f in self._sisters(base) if wanted is None or f.tag in wanted)
            found = [f for f in (*found, *sisters) if (f.form, f.tag) != (base, BASE)]
            return list({f.form: f for f in reversed(ranked(found))}.values())
        return found

    def missing(self, tag: str | None) -> list[Form]:
        wanted = None if tag is None else self._tags.spellings(tag)
        forms = []
        for text, cost in self._archive.paths("missing", "", _ALL):
            form, dropped, added, cell, status = text.split("\t")
            if (wanted is None or cell in wanted) and not (status == "blocked" and self._blocking):
                base = form[: len(form) - int(dropped)] + added
                forms.append(Form(base, form, cell, round(math.exp(-cost), 4), False))
        return forms

    def everything(self, tag: str | None, least: float) -> Iterator[Form]:
        """The listed bases' forms, and then those of the lexicon's other words or their lemmas."""
        wanted = None if tag is None else self._tags.spellings(tag)
        bases = dict.fromkeys(self._archive.inputs("generate", TIER - 1))

        def expand(base: str) -> list[Form]:
            found = self.forms(base, tag) if wanted == [] else self._own(base, wanted, least)
            return ranked(found, least)

        made = set()
        for found in (found for base in bases for found in expand(base)):
            made.add(found.form if found.seen else "")
            yield found
        words = list(self._archive.inputs("analyze", LISTED))
        for base in dict.fromkeys(self._words.lemma_many(words) if self._classes else words):
            if not self._classes and base not in made and tag is None and least <= _WORD:
                yield Form(base, base, BASE, _WORD, True)
            yield from expand(base) if base not in bases else ()

    def _own(self, base: str, tags: list[str] | None, least: float = 0) -> Iterator[Form]:
        """Without `tags`, a lemma that a table has as a noun gets no forms as a verb."""
        bound = (
            WORKED_OUT - math.log(least / (_ATTESTED if self._classes else 1)) + 0.01
            if least
            else math.inf
        )
        queries = [f"{base}\t"] if tags is None else [f"{base}\t{tag}\t" for tag in tags]
        cells = {
            tag: paths for query in queries for tag, paths in self._paths(query, bound).items()
        }
        own = {self._classes.get(tag) for tag, paths in cells.items() if paths[0][0] < TIER}
        read = [(path[0], tag) for tag, paths in cells.items() for path in paths if path[2]]
        own = own or {self._classes.get(tag) for _, tag in sorted(read)[:1]}
        kept = self._unlisted if self._by_affix and base in self._words else 1
        for tag, paths in cells.items():
            suits = tags or not own or self._classes.get(tag) in own
            if paths := paths if suits else [path for path in paths if path[2]]:
                yield from self._choose(base, tag, paths, kept)

    def _sisters(self, word: str) -> Iterator[Form]:
        """The other inflections of an inflected word's stems, and a stem itself if it is a word."""
        *inner, last = self._words.analyze(word) or Analysis.whole(word)
        while inner and last.kind is Kind.SUFFIX and str(last) in self._inflections:
            last = inner.pop()
            stem = Analysis(inner).word + (last.form if last.kind is Kind.ROOT else last.surface)
            for sister in self._inflected(stem):
                found = [(sister, _SISTER)]
                if sister.seen and sister.confidence >= _NIECES and sister.tag != BASE:
                    nieces = (f for f in self._inflected(sister.form) if f.tag != BASE)
                    found += [(niece, _SISTER * sister.confidence) for niece in nieces]
                for form, share in (pair for pair in found if pair[0].form != word):
                    yield form._replace(base=word, confidence=round(share * form.confidence, 4))

    def _inflected(self, stem: str) -> Iterator[Form]:
        """Only a stem that the archive lists is known to be one."""
        for tag, paths in self._paths(f"{stem}\t", TIER).items():
            if tag in self._inflections or (tag == BASE and paths[0][1] == stem):
                yield from self._choose(stem, tag, paths, 1)

    def _paths(self, query: str, bound: float) -> dict[str, list[Path]]:
        """By tag, cheapest first."""
        cells: dict[str, list[Path]] = {}
        for text, cost in self._archive.paths("generate", query, _ALL, bound):
            form, tag, status = text.split("\t")
            cells.setdefault(tag, []).append((cost, form, status == "seen"))
        return cells

    def _choose(self, base: str, tag: str, paths: list[Path], kept: float) -> list[Form]:
        """A more trusted tier shuts out the others, and a likely form its unlikely rivals."""
        trusted = paths[0][0] // TIER
        forms: dict[str, Form] = {}
        for cost, form, seen in paths:
            if self._blocking and cost // TIER > trusted and not seen:
                continue
            confidence = math.exp(-(cost % TIER)) * (kept if cost >= TIER else 1)
            listed = seen or form in self._words
            if listed and self._prefers_listed and trusted and form != base and not seen:
                confidence *= _ATTESTED / (1 + (_ATTESTED - 1) * confidence)
            if form not in forms or (trusted and confidence > forms[form].confidence):
                forms[form] = Form(base, form, tag, round(confidence, 4), listed)
        least = (
            _RIVAL * max(f.confidence for f in forms.values()) * bool(self._blocking and trusted)
        )
        marked = {form for _, form, seen in paths if seen}
        return [f for f in forms.values() if f.confidence >= least or f.form in marked]


def ranked(forms: Iterable[Form], least: float = 0.0) -> list[Form]:
    kept = (form for form in forms if form.confidence >= least)
    return sorted(kept, key=lambda f: (-f.confidence, len(f.form), f.form, f.tag, f.base))
