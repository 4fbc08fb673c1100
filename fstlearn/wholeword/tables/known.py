"""The whole tables of the lemmas that were given in part.

A stem may come from the lemma, by the strategies, or be carried over from the lemma's other stems:

    score = a * log(strategy's confidence) + b * agreement + c * exception + d * (it was seen)

`agreement` sums the squared chances with which the other stems lead to it. `exception` is the
largest such chance, times how far the strategies failed to foresee that other stem.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator
from functools import cache, cached_property
from itertools import islice
from operator import itemgetter
from typing import NamedTuple

from fstlearn.model.harmony import Expected
from fstlearn.model.model import ModelData
from fstlearn.model.strategy import Affixation, Form
from fstlearn.model.tags import features, word_classes
from fstlearn.wholeword.environments import Describer
from fstlearn.wholeword.induce import Applier
from fstlearn.wholeword.paired import by_tag
from fstlearn.wholeword.tables import stem_table
from fstlearn.wholeword.tables.carrying import Carrier

_STRATEGY, _AGREEMENT, _EXCEPTION, _SEEN = 0.8, 2.3, 6.0, 1.2
"""a, b, c and d. Fitted to eight tables, they were much the same whichever was left out."""
_NO_STRATEGY, _NO_STEM = 0.003, 0.3
"""The confidence in a stem that no strategy gives; and the odds that no candidate is right."""
_SURPRISING = 0.3
"""Unless one of its stems was this far from foreseen, a lemma is left to the strategies."""
_SOURCES, _TEACHERS = 6, 200
"""The most stems that are carried to another, and the most lemmas that show how."""
_MOST_CELLS = 300_000
"""Stems that are worked out, for the lemmas with the most forms first."""
_FEW = 10
"""Imagined rows of each class, so that the tags of a tiny one do not seem common."""
_DOUBT = 0.25
"""A stem is listed if the strategies alone would be this far off in their confidence."""


class Stem(NamedTuple):
    lemma: str
    classes: tuple[str, ...]
    name: str
    text: str
    confidence: float
    informed: bool
    """Whether the lemma's given forms make it differ from what lookup would work out."""


class Tables:
    def __init__(self, model: ModelData) -> None:
        self._model, rows = model, model.lexicon.inflections
        self.classes = word_classes(rows)
        self.uses = Counter(tag for _, _, tag in rows)
        sizes = Counter(self.classes[tag] for _, _, tag in rows)
        self.shares = {tag: n / (sizes[self.classes[tag]] + _FEW) for tag, n in self.uses.items()}
        """Each tag's share of its class's rows."""
        shared = {cell.tag: cell for cell in model.cells}
        self.cells: dict[str, list[Affixation]] = defaultdict(list)
        """By the name of their stem, the commonest first."""
        for tag, _ in self.uses.most_common():
            cell = shared.get(tag) or Affixation(tag, tag)
            self.cells[cell.stem].append(cell)
        self._classes_of: dict[str, dict[str, None]] = defaultdict(dict)
        for lemma, _, tag in rows:
            self._classes_of[lemma][self.classes[tag]] = None
        self._table = stem_table(rows, model.cells, model.harmony)
        self._columns = by_tag(self._table)
        self._carrier, self._likeness = cache(self._carrier_for), cache(self._likeness_of)
        self._applier, self._affixes = cache(self._applier_for), cache(self._spell_affixes)
        self._describer = Describer(model.vowels)

    @cached_property
    def stems(self) -> list[Stem]:
        """Of the given lemmas."""
        lemmas = sorted(self._table, key=lambda lemma: -len(self._table[lemma]))
        return list(islice((stem for a in lemmas for stem in self.stems_of(a)), _MOST_CELLS))

    def stems_of(self, lemma: str, guessed: tuple[str, ...] = ()) -> Iterator[Stem]:
        """The best for each stem that the lemma's classes have, given or else `guessed`."""
        classes = tuple(self._classes_of.get(lemma, guessed))
        names, applier = self._applier(classes)
        options: dict[str, dict[str, float]] = defaultdict(dict)
        for text, confidence, strategy in applier(lemma):
            known = options[strategy.target_tag]
            known[text] = max(confidence, known.get(text, 0))
        plain = {name: max(known.items(), key=itemgetter(1)) for name, known in options.items()}
        surprise = {
            name: 1 - confidence * (text == seen[0])
            for name, seen in self._table.get(lemma, {}).items()
            for text, confidence in [plain.get(name, ("", 0))]
        }
        regular = max(surprise.values(), default=0) < _SURPRISING
        for name in names:
            usual = plain.get(name, ("", 0.0))
            text, sure = usual if regular else self._choose(lemma, name, options[name], surprise)
            if text:
                informed = text != usual[0] or sure - usual[1] > _DOUBT
                yield Stem(lemma, classes, name, text, sure, informed)

    def affixes(self, stem: Stem) -> list[Affixation]:
        """Spelled as this stem needs them, for the cells of its lemma's classes."""
        return self._affixes(stem.name, stem.classes, self._model.harmony.expected(stem.text))

    def forms(self, stem: Stem) -> list[Form]:
        """Whether or not they were given."""
        spelled = self._model.harmony.spell(stem.text)
        return [
            Form(stem.lemma, front + spelled + back, tag, stem.confidence, False)
            for tag, _, front, back in self.affixes(stem)
        ]

    def _spell_affixes(
        self, name: str, classes: tuple[str, ...], expected: Expected
    ) -> list[Affixation]:
        spell = self._model.harmony.spell_after
        cells = (cell for cell in self.cells[name] if self.classes[cell.tag] in classes)
        return [cell._replace(back=spell(expected, cell.back)) for cell in cells]

    def _applier_for(self, classes: tuple[str, ...]) -> tuple[list[str], Applier]:
        """The names of the stems that these classes have, and the strategies that make them."""
        names = {
            name: None
            for name, cells in self.cells.items()
            if any(self.classes[cell.tag] in classes for cell in cells)
        }
        forwards = [s for s in self._model.strategies if not s.source_tag and s.target_tag in names]
        return list(names), Applier(forwards, self._describer)

    def _choose(
        self, lemma: str, name: str, options: dict[str, float], surprise: dict[str, float]
    ) -> tuple[str, float]:
        given = self._table[lemma]
        others = sorted(given.keys() - {name}, key=lambda g: (-self._likeness(g, name), g))
        votes = {g: self._carrier(g, name)(given[g][0]) for g in others[:_SOURCES]}
        gains = dict.fromkeys(options, 0.0) | dict.fromkeys(given.get(name, ()), _SEEN)
        exceptions: dict[str, float] = {}
        for source, chances in votes.items():
            for text, chance in chances.items():
                gains[text] = gains.get(text, 0) + _AGREEMENT * chance**2 / math.sqrt(len(votes))
                exceptions[text] = max(exceptions.get(text, 0), chance * surprise[source])
        odds = {
            text: (options.get(text, 0) + _NO_STRATEGY) ** _STRATEGY
            * math.exp(gain + _EXCEPTION * exceptions.get(text, 0))
            for text, gain in gains.items()
        }
        best = max(odds, key=odds.__getitem__, default="")
        return best, odds.get(best, 0) / (sum(odds.values()) + _NO_STEM)

    def _carrier_for(self, source: str, target: str) -> Carrier:
        a, b = self._columns[source], self._columns.get(target, {})
        both = (lemma for lemma in min(a, b, key=len) if lemma in a and lemma in b)
        return Carrier((a[lemma][0], b[lemma][0]) for lemma in islice(both, _TEACHERS))

    def _likeness_of(self, one: str, other: str) -> int:
        return len(features(self.cells[one][0].tag) & features(self.cells[other][0].tag))
