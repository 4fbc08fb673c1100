"""Forms of a base, and words that the lexicon lacks, from an archive's `generate` and `missing`."""

import math
from collections.abc import Iterable, Iterator, Mapping
from functools import cache, cached_property
from typing import Any, Protocol

from fstlearn.model.analysis import Analysis
from fstlearn.model.lexemes import Reading
from fstlearn.model.strategy import BASE, Form
from fstlearn.model.tags import NO_TAG
from fstlearn.runtime.archive import Archive
from fstlearn.runtime.costs import GUESSED, LISTED, TIER, Source, confidence
from fstlearn.runtime.engine import ALL
from fstlearn.runtime.forms import CellReader, Found, Marked, behind
from fstlearn.runtime.tags import Tags

ROUNDING = 0.01
"""An archive's confidences may have been rounded by this much."""
REGULAR_RATIO = 0.1
"""An inflection is usual if it is at least this likely, relative to the likeliest."""
_WORD = 0.99
"""The confidence in a listed word that is no form of any other."""


class Words(Protocol):
    """What is needed of an Analyzer."""

    def analyze(self, word: str) -> Analysis: ...
    def lemma_many(self, words: Iterable[str]) -> list[str]: ...
    def readings(self, word: str) -> list[Reading]: ...
    def spell(self, underlying: str) -> str: ...


class Generator:
    """Bases are normalized. With a tag, the transducer decides; without, this picks the tags."""

    def __init__(
        self, archive: Archive, words: Words, blocking: bool, meta: Mapping[str, Any]
    ) -> None:
        self._archive, self._words, self._blocking, self._meta = archive, words, blocking, meta
        self._tags = Tags(meta["tags"], archive.name)
        self._classes: dict[str, str] = meta["classes"]
        self._unlisted: float = meta["unlisted_cells"]
        self._affixes = frozenset(meta["affixes"])
        self._prefers_listed = bool(self._classes and meta["has_word_list"])
        self._cells = CellReader(archive, self._affixes, blocking)

    def forms(self, base: str, typed: str, tag: str | None) -> list[Form]:
        """Best first."""
        if tag == NO_TAG:
            return self._untagged(base, typed)
        if tag is not None:
            affixes = list(map(self._tags.exact, tag.split()))
            if affixes[1:] and self._affixes.issuperset(affixes):
                return self._chained(base, typed, affixes)
            wanted = self._tags.spellings(tag)
            if not wanted:
                return self._composed(base, typed, tag)
            found = ranked(self._own(base, typed, wanted))
            is_affix = wanted[0] in self._affixes and "+" in wanted[0]
            return self._chained(base, typed, wanted) if is_affix and not found else found
        return self._each_spelling_once(base, _cheapest_first(self._own(base, typed, None)))

    def _chained(self, base: str, typed: str, affixes: list[str]) -> list[Form]:
        """Suffixes are added first, and then prefixes, each from the inside out. An affix that no
        strategy adds is left to `spell`."""
        word, sure = base, 1.0
        for affix in [x for x in affixes if x[0] == "+"] + [
            x for x in affixes[::-1] if x[0] != "+"
        ]:
            if found := ranked(self._own(word, word, [affix], siblings=False)):
                word, sure = found[0].form, sure * found[0].confidence
            else:
                joined, sure = word + affix if affix[0] == "+" else affix + word, sure * ROUNDING
                word = (
                    self._words.spell(joined)
                    if self._archive.has("spell")
                    else joined.replace("+", "")
                )
        seen = self._archive.lists(word, surely=False)
        return [Form(typed, word, " ".join(affixes), round(sure, 4), seen)]

    def _composed(self, base: str, typed: str, tag: str) -> list[Form]:
        """For a tag that no input had."""
        composed = self._tags.compose(tag, lambda cell: ranked(self._own(base, typed, [cell])))
        lists = self._archive.lists
        return [Form(typed, form, tag, sure, lists(form, surely=False)) for form, sure in composed]

    def _each_spelling_once(self, base: str, forms: list[Form]) -> list[Form]:
        """An affix has nothing to add of a spelling that has been given already."""
        best: dict[str, Form | None] = {base: None}
        return [f for f in forms if best.setdefault(f.form, f) is f or f.tag not in self._affixes]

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
        made = (found.form for found in self.forms(lemma, typed, None))
        return ranked(
            Form(typed, form, NO_TAG, reading.confidence, self._archive.lists(form))
            for form in dict.fromkeys((lemma, *self._families.get(lemma, ()), *made))
            for reading in self._words.readings(form)
            if reading[:2] == (lemma, NO_TAG)
        )

    def missing(self, tag: str | None, top: int | None, least: float) -> list[Form]:
        """Best first, each spelling once."""
        wanted = None if tag is None else self._tags.spellings(tag)
        forms = []
        for text, cost in self._archive.paths("missing", "", ALL):
            form, dropped, added, cell, status = text.split("\t")
            if (wanted is None or cell in wanted) and not (status == "blocked" and self._blocking):
                base = form[: len(form) - int(dropped)] + added
                forms.append(Form(base, form, cell, round(math.exp(-cost), 4), False))
        best, rest = _best_spellings(forms, least)[:top], self._meta.get("unlisted_missing")
        if not rest or rest["to"] < least or not self._archive.has("generate"):
            return best
        if len(best) == top and all(found.confidence >= rest["to"] for found in best):
            return best
        tags = {self._meta["tags"][number] for number in rest["tags"]}
        tags = tags if wanted is None else tags.intersection(wanted)
        forms += list(self._empty_cells(forms, tags, max(rest["from"], least), rest["to"]))
        most = int(self._meta["settings"].get("strategies.listed_missing", ALL))
        return _best_spellings(forms, least)[: max(most, len(best))][:top]

    def _empty_cells(
        self, listed: list[Form], tags: set[str], least: float, ceiling: float
    ) -> Iterator[Form]:
        """The given lemmas' missing forms that `missing` leaves to `generate`."""
        bound = GUESSED - math.log(max(least - ROUNDING, ROUNDING / 100))
        done, most = {(found.base, found.tag) for found in listed}, behind(1, ceiling)
        for base in self._archive.inputs("generate", TIER - 1) if tags else ():
            given = self._cells.forms(base, base, None, TIER)[1]
            own = {self._classes.get(tag) for _, tag in given} - {None}
            forms = self._cells.forms(base, base, None, bound)[0] if own else []
            cells = {f.tag: f for f in forms[::-1] if f.tag in tags and self._classes[f.tag] in own}
            for _, form, tag, sure, seen in cells.values():
                if not seen and (base, tag) not in done:
                    yield Form(base, form, tag, min(sure, most), False)

    def everything(self, tag: str | None, least: float) -> Iterator[Form]:
        """The listed bases' forms, and then those of the lexicon's other words or their lemmas."""
        wanted = None if tag is None else self._tags.spellings(tag)
        bases = dict.fromkeys(self._archive.inputs("generate", TIER - 1))

        def expand(base: str) -> list[Form]:
            found = (
                self.forms(base, base, tag)
                if wanted == []
                else self._own(base, base, wanted, least, siblings=False)
            )
            return ranked(found, least)

        made = set()
        for found in (found for base in bases for found in expand(base)):
            made.add(found.form if found.seen else "")
            yield found
        words = dict.fromkeys(self._archive.inputs("analyze", LISTED))
        lemmas = []
        if self._prefers_listed:
            lemmas = self._words.lemma_many(word for word in words if word not in bases)
        if self._classes and not self._affixes:
            words = {}
        for base in dict.fromkeys([*words, *lemmas]):
            if base in words and base not in made and tag is None and least <= _WORD:
                yield Form(base, base, BASE, _WORD, True)
            yield from expand(base) if base not in bases else ()

    def _own(
        self, base: str, typed: str, tags: list[str] | None, least: float = 0, siblings: bool = True
    ) -> list[Form]:
        """A cell's first form comes before its others."""
        is_listed = bool(self._affixes) and self._archive.lists(base, surely=False)
        kept = self._unlisted if is_listed else 1
        bound = self._bound(least, kept)
        if (tags is None or not siblings) and not any(map(str.isalpha, base)):
            bound = TIER  # A number or a sign gets an unlisted form only by asking for it.
        forms: list[Form] = []
        for tag in (None,) if tags is None else tags:
            found, marked = self._cells.forms(base, typed, tag, bound, kept)
            if not siblings and marked:
                found = [f for f in found if not self._is_sibling(f, marked)]
            if self._classes and marked:
                found, marked = self._with_readings(base, typed, found, marked)
            forms += found if tag else self._of_class(found, marked, is_listed, kept)
        return forms

    def _bound(self, least: float, kept: float) -> float:
        """The most that a form with the `least` confidence can cost."""
        reach = least / (1 if self._classes else kept)
        return GUESSED - math.log(reach) + ROUNDING if least else math.inf

    def _is_sibling(self, found: Form, marked: Marked) -> bool:
        return found.tag in self._affixes and Source.of(marked.get(found[1:3], 0)) is Source.DERIVED

    def _with_readings(self, base: str, typed: str, forms: list[Form], marked: Marked) -> Found:
        """Nothing shuts out a word that is read with this lemma and tag. Only those, and the
        listed cells, stay marked."""
        listed = {cell for cell, cost in marked.items() if Source.of(cost) <= Source.LISTED}
        if len(listed) == len(marked):
            return forms, marked

        @cache
        def tags_of(form: str) -> set[str]:
            readings = self._words.readings(form) if self._archive.has("lemmatize") else ()
            return {tag for lemma, tag, _ in readings if lemma == base}

        marked = {c: cost for c, cost in marked.items() if c in listed or c[1] in tags_of(c[0])}
        for (form, tag), cost in marked.items():
            cell = [] if (form, tag) in listed else [found for found in forms if found.tag == tag]
            if cell and all(found.form != form for found in cell):
                sure = behind(confidence(cost), cell[0].confidence)
                forms.append(Form(typed, form, tag, sure, True))
        return forms, marked

    def _of_class(
        self, forms: list[Form], marked: Marked, is_listed: bool, kept: float
    ) -> list[Form]:
        """A lemma that is known as a noun gets no forms as a verb, nor one of no class any."""
        if not self._classes or not (marked or is_listed):
            return forms
        tagged = {cell: cost for cell, cost in marked.items() if cell[1] not in self._affixes}
        cheapest = max(min(tagged.values(), default=0), TIER - 1)
        own = {self._classes.get(tag) for (_, tag), cost in tagged.items() if cost <= cheapest}

        def fits(found: Form) -> bool:
            if found.tag in self._affixes:
                return found.seen or not own or found.confidence > kept
            return self._classes.get(found.tag) in own or found[1:3] in marked

        return list(filter(fits, forms))


def plausible(forms: list[Form], meta: Mapping[str, Any], is_coined: bool) -> list[Form]:
    """A tag's forms all are. So are a base's usual inflections, if it is coined or has no likely
    ones."""
    least, affixes, inflections = meta["plausible"], meta["affixes"], meta["inflections"]
    best = max([x.confidence for x in forms if x.tag in inflections], default=0)
    regular = min(least, REGULAR_RATIO * best) if is_coined or best < least else least
    return [
        x
        for x in forms
        if x.tag not in affixes or x.confidence >= (regular if x.tag in inflections else least)
    ]


def ranked(forms: Iterable[Form], least: float = 0.0) -> list[Form]:
    kept = [form for form in forms if form.confidence >= least] if least else forms
    return sorted(kept, key=lambda f: (-f[3], len(f[1]), f[1], f[2], f[0]))


def _cheapest_first(forms: list[Form]) -> list[Form]:
    """Ranked; but the cheapest path leads those that are as sure."""
    order = ranked(forms)
    if forms and forms[0].confidence == order[0].confidence:
        order.insert(0, order.pop(order.index(forms[0])))
    return order


def _best_spellings(forms: Iterable[Form], least: float) -> list[Form]:
    first: dict[str, Form] = {}
    for found in ranked(forms, least):
        first.setdefault(found.form, found)
    return list(first.values())
