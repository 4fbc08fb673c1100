"""What only archives of formats 1 and 2 need, so that they answer as they always did."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from functools import cache

from fstlearn.model.analysis import Analysis, hyphen_parts
from fstlearn.model.normalization import LONGEST_WORD
from fstlearn.model.strategy import BASE, Form
from fstlearn.model.tags import features
from fstlearn.runtime.analogies import Features, solutions
from fstlearn.runtime.archive import Archive
from fstlearn.runtime.costs import TIER
from fstlearn.runtime.engine import ALL, best_outputs
from fstlearn.runtime.forms import RIVAL, Found, Marked, limit
from fstlearn.runtime.generation import Generator, Words, ranked
from fstlearn.runtime.lemmas import Lemmatizer
from fstlearn.runtime.tags import COMPOSED, NEAREST, Tags

_KEY = "+"
"""Goes before what is left of a word without its inflections."""
ATTESTED = 20.0
"""A form that the word list has gains so many times its odds, where a table gave the cells."""
KEPT_THROUGH_STEM = 0.9
"""A form that is reached through the word's stem keeps this share of its confidence."""
LEAST_FOLLOWED_CONFIDENCE = 0.5
"""If a seen form has this confidence, its own inflections are given too."""
_BORROWED = 0.3
"""What a form keeps of its confidence if it is just that of the nearest cell."""


class OldTags(Tags):
    def compose(self, tag: str, forms: Callable[[str], list[Form]]) -> list[tuple[str, float]]:
        """By the proportions alone, or else as the nearest cell."""
        if self._unknown(tag):
            return super().compose(tag, forms)
        wanted = features(tag)

        @cache
        def best(cell: Features) -> tuple[str, float]:
            found = forms(self._by_features[cell][0])
            return (found[0].form, found[0].confidence) if found else ("", 0.0)

        votes: dict[str, float] = defaultdict(float)
        sure: dict[str, float] = {}
        for a, b, c, weight in self._proportions(wanted):
            (one, p), (two, q), (three, r) = best(a), best(b), best(c)
            for form in filter(None, solutions(one, two, three)[:1] if p * q * r else ()):
                votes[form] += p * q * r * weight
                sure[form] = max(sure.get(form, 0), min(p, q, r))
        if votes:
            form = max(votes, key=votes.__getitem__)
            return [(form, round(COMPOSED * sure[form] * votes[form] / sum(votes.values()), 4))]
        order = sorted(self._by_features, key=lambda cell: (len(wanted - cell), len(cell - wanted)))
        alike = [best(x) for x in order[:NEAREST] if len(wanted - x) == len(wanted - order[0])]
        form, confidence = max(alike, key=lambda found: found[1])
        return [(form, round(_BORROWED * confidence, 4))] if form else []


class OldGenerator(Generator):
    """These formats' `generate` knows nothing of a stem's other inflections or of the word list."""

    def __init__(self, archive: Archive, words: Words, blocking: bool) -> None:
        meta, by_affix = archive.meta, archive.meta["format"] == 2 and not archive.has("lemmatize")
        unsaid = {
            "affixes": meta["tags"] if by_affix else [],
            "classes": {},
            "has_word_list": False,
            "inflections": [],
            "unlisted_cells": 1.0,
        }
        super().__init__(archive, words, blocking, unsaid | meta)
        self._tags = OldTags(meta["tags"], archive.name)
        self._inflections = frozenset(self._meta["inflections"])
        self._gain = ATTESTED if self._prefers_listed else 1
        self._margin = -math.log(RIVAL / self._gain) if blocking else math.inf

    def forms(self, base: str, typed: str, tag: str | None) -> list[Form]:
        wanted = None if tag is None else self._tags.spellings(tag)
        if tag is not None and wanted == []:
            return self._composed(base, typed, tag)
        found = self._own(base, typed, wanted)
        if self._affixes:
            found += (f for f in self._of_stems(base, typed) if wanted is None or f.tag in wanted)
        return self._each_spelling_once(base, ranked(found))

    def _own(
        self, base: str, typed: str, tags: list[str] | None, least: float = 0, siblings: bool = True
    ) -> list[Form]:
        is_listed = bool(self._affixes) and self._archive.lists(base)
        kept = self._unlisted if is_listed else 1
        bound = self._bound(least / self._gain, kept)
        if tags is None:
            return self._of_class(*self._read(base, typed, "", bound, kept), is_listed, kept)
        return [f for tag in tags for f in self._read(base, typed, tag + "\t", bound, kept)[0]]

    def _read(self, base: str, typed: str, asked: str, bound: float, kept: float) -> Found:
        """A form that is marked as seen is never shut out."""
        limits: dict[str, float] = {}
        marked: Marked = {}
        forms = []
        for text, cost in self._archive.paths("generate", f"{base}\t{asked}", ALL, bound):
            form, cell, status = text.split("\t")
            if status == "seen":
                marked[form, cell] = cost
            if cost < limits.setdefault(cell, limit(cost, self._margin)) or status == "seen":
                sure = _confidence(cost, kept if cell in self._affixes else 1)
                seen = status == "seen" or self._archive.lists(form)
                forms.append(Form(typed, form, cell, sure, seen))
        if self._prefers_listed:
            forms = self._preferring_listed(base, forms, marked)
        return _each_once(forms, marked), marked

    def _preferring_listed(self, base: str, forms: list[Form], marked: Marked) -> list[Form]:
        best: dict[str, float] = {}
        for n, (_, form, tag, sure, seen) in enumerate(forms):
            # A reading's confidence has already weighed the list.
            is_reading = (form, tag) in marked and _confidence(marked[form, tag], 1) == sure
            if seen and form != base and not is_reading and tag not in self._affixes:
                sure = round(sure * ATTESTED / (1 + (ATTESTED - 1) * sure), 4)
                forms[n] = forms[n]._replace(confidence=sure)
            best[tag] = max(best.get(tag, 0), sure)
        least = RIVAL * self._blocking
        return [f for f in forms if f.confidence >= least * best[f.tag] or f[1:3] in marked]

    def _of_stems(self, word: str, typed: str) -> Iterator[Form]:
        """The other inflections of an inflected word's stems, and a stem itself if it is a word."""
        analysis = self._words.analyze(word) or Analysis.whole(word)
        for stem in analysis.inner_stems(self._inflections):
            for other in self._inflected(stem):
                found = [(other, KEPT_THROUGH_STEM)]
                if (
                    other.seen
                    and other.confidence >= LEAST_FOLLOWED_CONFIDENCE
                    and other.tag != BASE
                ):
                    further = (f for f in self._inflected(other.form) if f.tag != BASE)
                    found += [(f, KEPT_THROUGH_STEM * other.confidence) for f in further]
                for (_, form, tag, sure, seen), share in found:
                    yield Form(typed, form, tag, round(share * sure, 4), seen)

    def _inflected(self, stem: str) -> list[Form]:
        """Only a stem that the archive lists is known to be one."""
        forms, _ = self._read(stem, stem, "", TIER, 1)
        return [f for f in forms if f.tag in self._inflections or (f.form, f.tag) == (stem, BASE)]


def _confidence(cost: float, kept: float) -> float:
    return round(math.exp(-(cost % TIER)) * (kept if cost >= TIER else 1), 4)


def _each_once(forms: list[Form], marked: Marked) -> list[Form]:
    """A listed form keeps its own confidence; any other has its highest."""
    best: dict[tuple[str, str], Form] = {}
    for found in forms:
        before = best.setdefault(key := (found.form, found.tag), found)
        if marked.get(key, TIER) >= TIER and found.confidence > before.confidence:
            best[key] = found
    return list(best.values())


class TableLemmatizer(Lemmatizer):
    """In format 2, `lemma` has only the commonest words. Any other is read by `lemmatize`, if there
    is one, or else loses its inflections and joins the family that is left with the same letters.
    """

    def __init__(self, archive: Archive, analyze: Callable[[list[str]], list[Analysis]]) -> None:
        super().__init__(archive)
        self._archive, self._analyze = archive, analyze
        self.quick = lambda word, typed: None if typed else self.table.listed(word)

    def lines(self, normal: bytes, typed: bytes) -> bytes:
        return self._by_words(normal, typed)

    def lemmas(self, words: Sequence[str]) -> list[str]:
        found = self._listed(words)
        missed = [word for word, lemma in zip(words, found, strict=True) if not lemma]
        work_out = self._by_readings if self._archive.has("lemmatize") else self._by_analyses
        rest = iter(work_out(missed) if missed else ())
        return [lemma or next(rest) for lemma in found]

    def _by_readings(self, words: list[str]) -> list[str]:
        lines = [word.replace("\n", " ") for word in words]
        read = best_outputs(self._archive.machine("lemmatize"), lines, LONGEST_WORD)
        return [
            word if "\n" in word or "\t" in word else text.partition("\t")[0]
            for word, text in zip(words, read, strict=True)
        ]

    def _by_analyses(self, words: list[str]) -> list[str]:
        """The last part of a hyphenated word inflects. A part that is said twice counts once."""
        parts = list(dict.fromkeys(part for word in words for part in hyphen_parts(word)))
        inflections = frozenset(self._archive.meta["inflections"])
        keys = [analysis.uninflected(inflections) for analysis in self._analyze(parts)]
        by_key = self._listed([_KEY + key for key in keys], keys=True)
        answers = zip(self._listed(parts), by_key, keys, strict=True)
        lemma = {part: a or b or c for part, (a, b, c) in zip(parts, answers, strict=True)}
        return [
            lemma[last]
            if [lemma[x] for x in others] == [lemma[last]]
            else "-".join([*others, lemma[last]])
            for *others, last in map(hyphen_parts, words)
        ]

    def _listed(self, words: Sequence[str], keys: bool = False) -> list[str]:
        """Empty for a word that the table lacks, which comes back with its tab."""
        asked = [
            "\t" if "\n" in word or "\t" in word or (word[:1] == _KEY) != keys else word + "\t"
            for word in words
        ]
        return ["" if text[-1:] == "\t" else text for text in best_outputs(self.table, asked)]
