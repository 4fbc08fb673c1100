"""Forms of a base, and words that the lexicon lacks, from an archive's `generate` and `missing`."""

import math
from collections.abc import Iterable, Iterator
from functools import cached_property
from typing import Protocol

from fstlearn.model.analysis import Analysis, Kind
from fstlearn.model.lexemes import Reading
from fstlearn.model.strategy import BASE, Form
from fstlearn.model.tags import NO_TAG
from fstlearn.runtime.archive import Archive
from fstlearn.runtime.costs import LISTED, TIER, WORKED_OUT
from fstlearn.runtime.forms import ALL, ATTESTED, CellReader
from fstlearn.runtime.legacy import as_current
from fstlearn.runtime.tags import Tags

_THROUGH_STEM, _FOLLOWED = 0.9, 0.5
"""What a form keeps of its confidence for being reached through the stem; and the confidence
from which its own inflections are followed too."""
_ROUNDING = 0.01
_WORD = 0.99
"""The confidence in a listed word that is no form of any other."""


class Words(Protocol):
    """What is needed of an Analyzer."""

    def analyze(self, word: str) -> Analysis: ...
    def lemma_many(self, words: Iterable[str]) -> list[str]: ...
    def readings(self, word: str) -> list[Reading]: ...
    def __contains__(self, word: str) -> bool: ...


class Generator:
    """Bases are normalized."""

    def __init__(self, archive: Archive, words: Words, blocking: bool) -> None:
        self._archive, self._words, self._blocking = archive, words, blocking
        meta = as_current(archive)
        self._tags = Tags(meta["tags"], archive.name)
        self._classes: dict[str, str] = meta["classes"]
        self._cells = CellReader(archive, blocking)
        self._inflections = frozenset(meta["inflections"])
        self._unlisted: float = meta["unlisted_cells"]
        self._affixes = frozenset(meta["affixes"])
        self._is_current: bool = meta["format"] > 2

    def forms(self, base: str, typed: str, tag: str | None) -> list[Form]:
        """Best first."""
        if tag == NO_TAG and self._is_current:
            return self._untagged(base, typed)
        wanted = None if tag is None else self._tags.spellings(tag)
        if tag is not None and not wanted:
            composed = self._tags.compose(tag, lambda cell: ranked(self._own(base, typed, [cell])))
            return [Form(typed, form, tag, sure, form in self._words) for form, sure in composed]
        found = self._own(base, typed, wanted)
        if self._affixes:
            found += (f for f in self._of_stems(base, typed) if wanted is None or f.tag in wanted)
        # An affix has nothing to add of a spelling that has been given already.
        best = {base: Form(typed, base, BASE, 0, True)}
        return [
            f
            for f in ranked(found)
            if best.setdefault(f.form, f) is f or f.tag not in self._affixes
        ]

    @cached_property
    def _families(self) -> dict[str, list[str]]:
        """The listed words of each lemma. No transducer runs this way, so all are read, once."""
        words = list(dict.fromkeys(self._archive.inputs("analyze", LISTED)))
        families: dict[str, list[str]] = {}
        for word, lemma in zip(words, self._words.lemma_many(words), strict=True):
            families.setdefault(lemma, []).append(word)
        return families

    def _untagged(self, lemma: str, typed: str) -> list[Form]:
        """The words of a lexeme that are read with NO_TAG."""
        seen = (found.form for found in self.forms(lemma, typed, None) if found.seen)
        return ranked(
            Form(typed, form, NO_TAG, reading.confidence, form in self._words)
            for form in dict.fromkeys((lemma, *self._families.get(lemma, ()), *seen))
            for reading in self._words.readings(form)
            if reading[:2] == (lemma, NO_TAG)
        )

    def missing(self, tag: str | None) -> list[Form]:
        wanted = None if tag is None else self._tags.spellings(tag)
        forms = []
        for text, cost in self._archive.paths("missing", "", ALL):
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
            found = (
                self.forms(base, base, tag)
                if wanted == []
                else self._own(base, base, wanted, least)
            )
            return ranked(found, least)

        made = set()
        for found in (found for base in bases for found in expand(base)):
            made.add(found.form if found.seen else "")
            yield found
        words = dict.fromkeys(self._archive.inputs("analyze", LISTED))
        lemmas = []
        if self._cells.prefers_listed:
            lemmas = self._words.lemma_many(word for word in words if word not in bases)
        if self._classes and not self._affixes:
            words = {}
        for base in dict.fromkeys([*words, *lemmas]):
            if base in words and base not in made and tag is None and least <= _WORD:
                yield Form(base, base, BASE, _WORD, True)
            yield from expand(base) if base not in bases else ()

    def _own(self, base: str, typed: str, tags: list[str] | None, least: float = 0) -> list[Form]:
        """A number or a sign has only the forms that are listed for it."""
        is_listed = bool(self._affixes) and self._archive.lists(base)
        kept = self._unlisted if is_listed else 1
        reach = (
            least / (ATTESTED if self._cells.prefers_listed else 1) / (1 if self._classes else kept)
        )
        bound = WORKED_OUT - math.log(reach) + _ROUNDING if least else math.inf
        if self._is_current and not any(map(str.isalpha, base)):
            bound = TIER
        if tags is not None:
            return [f for tag in tags for f in self._cells.forms(base, typed, tag, bound, kept)[0]]
        forms, marked = self._cells.forms(base, typed, None, bound, kept)
        if not self._classes or not (marked or is_listed):
            return forms
        # A lemma that is known as a noun gets no forms as a verb, nor one of no class any at all.
        tagged = {cell: cost for cell, cost in marked.items() if cell[1] not in self._affixes}
        cheapest = max(min(tagged.values(), default=0), TIER - 1)
        own = {self._classes.get(tag) for (_, tag), cost in tagged.items() if cost <= cheapest}

        def fits(found: Form) -> bool:
            if found.tag in self._affixes:
                return found.seen or not own or found.confidence > kept
            return found[1:3] in marked or self._classes.get(found.tag) in own

        return list(filter(fits, forms))

    def _of_stems(self, word: str, typed: str) -> Iterator[Form]:
        """The other inflections of an inflected word's stems, and a stem itself if it is a word."""
        *inner, last = self._words.analyze(word) or Analysis.whole(word)
        while inner and last.kind is Kind.SUFFIX and str(last) in self._inflections:
            last = inner.pop()
            stem = Analysis(inner).word + (last.form if last.kind is Kind.ROOT else last.surface)
            for other in self._inflected(stem):
                found = [(other, _THROUGH_STEM)]
                if other.seen and other.confidence >= _FOLLOWED and other.tag != BASE:
                    further = (f for f in self._inflected(other.form) if f.tag != BASE)
                    found += [(f, _THROUGH_STEM * other.confidence) for f in further]
                for (_, form, tag, sure, seen), share in found:
                    yield Form(typed, form, tag, round(share * sure, 4), seen)

    def _inflected(self, stem: str) -> list[Form]:
        """Only a stem that the archive lists is known to be one."""
        forms, _ = self._cells.forms(stem, stem, None, TIER)
        return [f for f in forms if f.tag in self._inflections or (f.form, f.tag) == (stem, BASE)]


def ranked(forms: Iterable[Form], least: float = 0.0) -> list[Form]:
    kept = [form for form in forms if form.confidence >= least] if least else forms
    return sorted(kept, key=lambda f: (-f[3], len(f[1]), f[1], f[2], f[0]))
