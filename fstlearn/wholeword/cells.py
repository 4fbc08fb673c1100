"""The cells that the given tags name: their classes, their stems, and their affixes."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from functools import cache
from itertools import product, starmap
from typing import NamedTuple

from fstlearn.fitting.smoothing import smoothed
from fstlearn.model.harmony import Expected
from fstlearn.model.model import ModelData
from fstlearn.model.strategy import Affixation, Form
from fstlearn.model.tags import likeness
from fstlearn.wholeword.classes import word_classes
from fstlearn.wholeword.tables import given_rows

IMAGINED_ROWS = 10
"""Each class is taken to have so many more rows, so that a tiny one's tags do not seem common."""
COMPARED_CELLS = 4
"""Two stems are likened by the features of so many of their commonest cells."""

Classes = tuple[str, ...]


class Stem(NamedTuple):
    """One of a lemma's stems, as the generator makes it."""

    lemma: str
    classes: Classes
    name: str
    text: str
    """It may have archiphonemes."""
    confidence: float
    is_exception: bool
    """Whether the strategies alone would not give this, so that an archive must list it."""


class Cells:
    def __init__(self, model: ModelData) -> None:
        rows, shared = given_rows(model.lexicon), {cell.tag: cell for cell in model.cells}
        made = {strategy.target_tag for strategy in model.strategies if not strategy.source_tag}
        tagged = [("", *row) for row in model.lexicon.tagged if row[1] in made or row[1] in shared]
        self.class_of = word_classes([*rows, *tagged])
        self.uses = Counter(tag for _, _, tag in (*rows, *tagged))
        sizes = Counter(self.class_of[tag] for tag in self.uses.elements())
        self.shares = {
            tag: smoothed(count, sizes[self.class_of[tag]], 0, IMAGINED_ROWS)
            for tag, count in self.uses.items()
        }
        """Each tag's share of its class's rows."""
        self.by_stem: dict[str, list[Affixation]] = {}
        """By the name of their stem, the commonest first. A cell that shares none is its own."""
        for tag, _ in self.uses.most_common():
            cell = shared.get(tag) or Affixation(tag, tag)
            self.by_stem.setdefault(cell.stem, []).append(cell)
        classes: dict[str, dict[str, None]] = defaultdict(dict)
        for lemma, _, tag in rows:
            classes[lemma][self.class_of[tag]] = None
        self.of_lemma = {lemma: tuple(own) for lemma, own in classes.items()}
        """Each given lemma's classes."""
        self._harmony, self._spelled = model.harmony, cache(self._spell_affixes)
        self._expected = cache(model.harmony.expected)
        self.stem_names, self.likeness = cache(self._stem_names), cache(self._likeness)

    def affixes(self, stem: Stem) -> list[Affixation]:
        """The cells that have this stem, with their suffixes spelled as its harmony demands."""
        return self._spelled(stem.name, stem.classes, self._expected(stem.text))

    def forms(self, stem: Stem) -> Iterator[Form]:
        """Whether or not they were given."""
        spelled = self._harmony.spell(stem.text)
        for tag, _, prefix, suffix in self.affixes(stem):
            yield Form(stem.lemma, prefix + spelled + suffix, tag, stem.confidence, False)

    def _stem_names(self, classes: Classes) -> tuple[str, ...]:
        return tuple(
            name
            for name, cells in self.by_stem.items()
            if any(self.class_of[cell.tag] in classes for cell in cells)
        )

    def _spell_affixes(self, name: str, classes: Classes, expected: Expected) -> list[Affixation]:
        return [
            cell._replace(suffix=self._harmony.spell_after(expected, cell.suffix))
            for cell in self.by_stem[name]
            if self.class_of[cell.tag] in classes
        ]

    def _likeness(self, one: str, other: str) -> float:
        """The most of their features that two cells with these stems share; 0 for affixes."""
        tags = (
            [x.tag for x in self.by_stem.get(name, [])[:COMPARED_CELLS]] for name in (one, other)
        )
        return max(starmap(likeness, product(*tags)), default=0)
