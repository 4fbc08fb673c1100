"""Forms of a lemma, from an archive that has a grammar.

What the user gave comes first, then the grammar, and then what the learner has generalized.
"""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from fstlearn.model.cells import STEM, Cell, main_class, tag_parts, written
from fstlearn.model.strategy import Form
from fstlearn.model.tags import NO_TAG
from fstlearn.runtime.archive import Archive
from fstlearn.runtime.costs import BY_GRAMMAR, LISTED, TIER
from fstlearn.runtime.engine import ALL
from fstlearn.runtime.forms import RIVAL
from fstlearn.runtime.generation import Generator, Words
from fstlearn.runtime.grammar import GrammarFacts
from fstlearn.runtime.tags import Tags

MOST_FORMS = 24
"""So many forms of one cell are weighed."""
LEAST_READ_RATIO = 1e-3
"""An unlisted form that is read with this lemma and tag is shown if it is at least this likely,
relative to the cell's best."""
LEAST_CLASS_RATIO = 0.15
"""A lemma gets the forms of each class that is this likely, relative to its best."""
SURE = 0.95
"""No form that nobody gave is surer than this."""

Path = tuple[float, str, str]
"""A cost, a form and a tag."""


class GrammarGenerator(Generator):
    def __init__(
        self,
        archive: Archive,
        words: Words,
        blocking: bool,
        meta: Mapping[str, Any],
        facts: GrammarFacts,
    ) -> None:
        super().__init__(archive, words, blocking, meta)
        self._given, self._grammar = self._tags, facts.cells
        known = *facts.tags, *facts.affixes, *sorted(facts.cells.features)
        self._tags = Tags([*meta["tags"], *known], archive.name)
        self._own_affixes = set(facts.affixes)
        self._affixes |= self._own_affixes

    def forms(self, base: str, typed: str, tag: str | None) -> list[Form]:
        if tag is None:
            return self._paradigm(base, typed)
        given, cells = self._given.same(tag), self._grammar.with_tag(tag, 0)
        if not (cells or given or tag == NO_TAG):
            cells = self._with_affixes(tag) or self._grammar.with_tag(tag)
        if (forms := self._in_cells(base, typed, cells)) or (cells and not given):
            return forms
        if not (
            given or tag == NO_TAG or self._affixes.issuperset(map(self._tags.exact, tag.split()))
        ):
            self._tags.spellings(tag)  # This names any feature that is unknown.
            return super().forms(base, typed, tag) if self._classes else []
        forms = super().forms(base, typed, tag)
        return [x._replace(confidence=SURE) if x.seen and not given else x for x in forms]

    def _with_affixes(self, tag: str) -> list[Cell]:
        """The cells that a request such as `+ing` or `ni+ ta+ +a` means."""
        labels, cells = tuple(map(self._tags.exact, tag.split())), self._grammar
        at = sum([not label.startswith("+") for label in labels])
        shape = *labels[:at], STEM.label, *labels[at:]
        return [cell for name in cells.classes for cell in cells.with_labels(name, shape)[:1]]

    def _in_cells(self, base: str, typed: str, cells: list[Cell]) -> list[Form]:
        """A tag that has a row of the user's, or an irregular form, has no other form."""
        tags = dict.fromkeys(own for cell in cells for own in self._given.same(cell.tag))
        given = [x for tag in tags for x in self._cells.forms(base, typed, tag, TIER)[0]]
        start, hyphen, last = base.rpartition("-")
        paths = [
            (cost, start + hyphen + form, tag)
            for query, tag in {_query(last, cell): cell.tag for cell in cells}.items()
            for form, cost in self._archive.paths("generate", query, MOST_FORMS)
        ]
        return given + self._weighed(base, typed, paths, given)

    def _paradigm(self, base: str, typed: str) -> list[Form]:
        """The forms in the common cells, and the learner's for tags that the grammar lacks."""
        others = super().forms(base, typed, None)
        given = [found for found in others if found.confidence == 1]
        lines = self._archive.paths("generate", f"{base}\t", ALL)
        fields = ((cost, text.split("\t")) for text, cost in lines if cost >= BY_GRAMMAR)
        paths = [(cost, form, tag) for cost, (form, tag, _) in fields]
        forms = given + self._weighed(base, typed, paths, given, self._attested(base, paths, given))
        spelled = {found.form for found in forms}
        others = [x for x in others if x.seen or x.tag not in self._own_affixes]
        return forms + [
            x for x in others if x.form not in spelled and not self._grammar.with_tag(x.tag, 0)
        ]

    def _attested(self, base: str, paths: list[Path], given: list[Form]) -> dict[str, float]:
        """The odds of the lemma's classes by the list, which says more than the paths' costs do,
        since the relation has only some stems. The square discounts a single stray word.

        odds(class) = (the summed confidence of the words that are read as its forms) ** 2
        """
        if not self._archive.has("lemmatize"):
            return {}
        forms = {form for _, form, _ in paths}
        listed = {form for form in forms if self._archive.lists(form, surely=False)}
        classes, found = {tag_parts(tag)[0] for _, _, tag in paths}, defaultdict[str, float](float)
        for form in sorted(listed | {x.form for x in given}):
            for lemma, tag, confidence in self._words.readings(form):
                if lemma == base and (name := tag_parts(tag)[0]) in classes:
                    found[name] += confidence
        return {name: total**2 for name, total in found.items()}

    def _weighed(
        self,
        base: str,
        typed: str,
        paths: list[Path],
        given: list[Form],
        attested: Mapping[str, float] | None = None,
    ) -> list[Form]:
        """confidence = SURE * the class's share * the form's share of its cell

        A class's share is that of what is `attested`, or failing that of all the paths.
        """
        cells, by_cost = defaultdict[str, dict[str, float]](dict), defaultdict[str, float](float)
        paths = sorted(paths, key=lambda path: path[0])
        for cost, form, tag in paths:
            cells[tag].setdefault(form, cost)
            by_cost[tag_parts(tag)[0]] += math.exp(paths[0][0] - cost)
        classes = attested or by_cost
        filled = {own for found in given for own in self._given.same(found.tag)}
        forms = [
            Form(typed, form, tag, round(SURE * share * odds / sum(classes.values()), 4), seen)
            for tag, costs in cells.items()
            if (odds := classes.get(tag_parts(tag)[0], 0))
            >= LEAST_CLASS_RATIO * max(classes.values())
            if filled.isdisjoint(self._given.same(tag))
            for form, share, seen in self._shown(base, tag, costs)
        ]
        # The paths' costs have ordered the forms already, unless the list weighed the classes.
        return sorted(forms, key=lambda found: -found.confidence) if attested else forms

    def _shown(
        self, base: str, tag: str, costs: Mapping[str, float]
    ) -> Iterable[tuple[str, float, bool]]:
        """Of a cell's forms, cheapest first: those that are likely, and those that are read so."""
        cheapest = min(costs.values())
        odds = {form: math.exp(cheapest - cost) for form, cost in costs.items()}
        for form, odd in odds.items():
            seen = self._archive.lists(form, surely=False)
            may_be_read = (seen or odd >= LEAST_READ_RATIO) and self._archive.has("lemmatize")
            read = self._words.readings(form) if may_be_read and odd < RIVAL else []
            is_read = (base, tag) in (reading[:2] for reading in read[: None if seen else 1])
            if odd >= RIVAL or is_read or not self._blocking:
                yield form, odd / sum(odds.values()), seen

    def _bound(self, least: float, kept: float) -> float:
        return min(super()._bound(least, kept), BY_GRAMMAR)

    def everything(self, tag: str | None, least: float) -> Iterator[Form]:
        """Each listed lemma's forms, in the classes that it is likely to have."""
        words = dict.fromkeys(self._archive.inputs("analyze", LISTED))
        for base in dict.fromkeys(self._words.lemma_many(words)):
            forms = self.forms(base, base, None)
            if tag is not None:
                classes = {tag_parts(found.tag)[0] for found in forms}
                forms = [x for x in self.forms(base, base, tag) if tag_parts(x.tag)[0] in classes]
            yield from (found for found in forms if found.confidence >= least)


def _query(lemma: str, cell: Cell) -> str:
    """`generate` takes any cell in this form, and answers with the word alone."""
    before, after = ([x for affix in side for x in affix.features] for side in cell.sides)
    return "\t".join([*before, lemma, "", main_class(cell.word_class) + written(after)])
