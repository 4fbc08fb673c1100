"""The generator: the form in any cell of a known word, whether the cell is a tag or an affix.

A candidate comes from the base, by a strategy, or from the base's other forms, by analogy:

    P(candidate) ∝ confidence^a * exp(b * agreement + c * exception + d * given + e * listed)

`confidence` is the strategy's. `agreement` sums the squared probabilities with which the other
forms lead to the candidate. `exception` is the largest of those, times how far the strategies
failed to foresee that other form. Cells that share a stem are filled together, through that stem.

>>> import fstlearn
>>> Generator(fstlearn.learn("wordfreq:en:3000")).fill("visit", "+ing").text
'visiting'
"""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from functools import cache, cached_property
from itertools import islice
from operator import itemgetter
from typing import NamedTuple

from fstlearn.fitting.smoothing import smoothed
from fstlearn.model.harmony import Expected
from fstlearn.model.model import ModelData
from fstlearn.model.strategy import Affixation, Form, Strategy
from fstlearn.model.tags import NO_TAG, features
from fstlearn.wholeword.analogy import Analogy
from fstlearn.wholeword.classes import word_classes
from fstlearn.wholeword.environments import Describer
from fstlearn.wholeword.induce import Applier
from fstlearn.wholeword.paradigms import Table, affix_table, by_cell, given_rows, stem_table

_STRATEGY, _AGREEMENT, _EXCEPTION, _GIVEN, _LISTED = 0.8, 2.3, 6.0, 1.2, 3.0
"""a to e. The first four were fitted to eight tables, and much the same whichever was left out."""
_NO_STRATEGY, _NO_FORM = 0.003, 0.3
"""The confidence in a form that no strategy gives; and the odds that no candidate is right."""
_SURPRISING = 0.3
"""Unless one of its forms was this far from foreseen, a base is left to the strategies."""
_RIVAL, _NEGLIGIBLE = 0.2, 0.02
"""Or, for an affix, unless a second form is this likely beside the first; and one that is none."""
_SOURCES, _TEACHERS = 6, 200
"""The most forms that vote by analogy, and the most bases that show each analogy."""
_MOST_STEMS = 300_000
"""That are worked out, for the lemmas with the most forms first."""
_LIKELY = 0.3
_FEW = 10
"""Imagined rows of each class, so that the tags of a tiny one do not seem common."""
_DOUBT = 0.25
"""A form is informed if the strategies alone would be this far off in their confidence."""

Options = dict[str, dict[str, float]]
"""For each cell, the forms that strategies give, with their confidences."""


class Choice(NamedTuple):
    text: str
    """Empty if there is no candidate."""
    confidence: float
    informed: bool
    """Whether the base's other forms, or the list, make it differ from what lookup works out."""


class Stem(NamedTuple):
    lemma: str
    classes: tuple[str, ...]
    name: str
    text: str
    confidence: float
    informed: bool


class Generator:
    def __init__(self, model: ModelData) -> None:
        self._model, rows = model, given_rows(model.lexicon)
        made = {strategy.target_tag for strategy in model.strategies if not strategy.source_tag}
        shared = {cell.tag: cell for cell in model.cells}
        tagged = [("", *row) for row in model.lexicon.tagged if row[1] in made or row[1] in shared]
        self.classes = word_classes([*rows, *tagged])
        self.uses = Counter(tag for _, _, tag in (*rows, *tagged))
        sizes = Counter(self.classes[tag] for tag in self.uses.elements())
        self.shares = {
            t: smoothed(n, sizes[self.classes[t]], 0, _FEW) for t, n in self.uses.items()
        }
        """Each tag's share of its class's rows."""
        self.cells: dict[str, list[Affixation]] = defaultdict(list)
        """Of the tags, by the name of their stem, the commonest first."""
        for tag, _ in self.uses.most_common():
            cell = shared.get(tag) or Affixation(tag, tag)
            self.cells[cell.stem].append(cell)
        self._classes_of: dict[str, dict[str, None]] = defaultdict(dict)
        for lemma, _, tag in rows:
            self._classes_of[lemma][self.classes[tag]] = None
        self._given = stem_table(rows, model.cells, model.harmony)
        self._shared = {cell.stem for cell in model.cells}
        self._strategies: dict[tuple[str, str], list[Strategy]] = defaultdict(list)
        for strategy in model.strategies:
            self._strategies[strategy.source_tag, strategy.target_tag].append(strategy)
        self._targets: dict[str, list[str]] = defaultdict(list)
        for source, target in self._strategies:
            self._targets[source].append(target)
        self.affix_tags = [tag for tag in self._targets[""] if tag not in self.cells]
        """Those that have strategies."""
        self._describer = Describer(model.vowels)
        self.applier, self._analogy = cache(self._applier_for), cache(self._analogy_for)
        self._names, self._affixes = cache(self._names_of), cache(self._spell_affixes)
        self._likeness, self._surprise = cache(self._likeness_of), cache(self._surprise_at)

    @cached_property
    def derived(self) -> Table:
        """The bases' forms that the analyses show."""
        return affix_table(self._model)

    @cached_property
    def _columns(self) -> Table:
        return by_cell(self.derived) | by_cell(self._given)

    @cached_property
    def stems(self) -> list[Stem]:
        """Of the given lemmas."""
        lemmas = sorted(self._given, key=lambda lemma: -len(self._given[lemma]))
        return list(islice((stem for a in lemmas for stem in self.stems_of(a)), _MOST_STEMS))

    @cached_property
    def likely_stems(self) -> list[Stem]:
        """Those that are sure enough to know a word by."""
        return [stem for stem in self.stems if stem.confidence >= _LIKELY]

    def stems_of(self, lemma: str, guessed: tuple[str, ...] = ()) -> Iterator[Stem]:
        """The best for each stem that the lemma's classes have, given or else `guessed`."""
        classes = tuple(self._classes_of.get(lemma, guessed))
        known, options = self._given.get(lemma, {}), self._options(lemma, self._names(classes))
        surprise = {name: _surprise(options[name], seen[0]) for name, seen in known.items()}
        for name in self._names(classes):
            if (choice := self._choose(lemma, name, options[name], known, surprise)).text:
                yield Stem(lemma, classes, name, *choice)

    def bases(self, name: str, others: int) -> list[str]:
        """The lemmas that were given with this stem, and so many others of their classes."""
        classes = {self.classes[cell.tag] for cell in self.cells[name]}
        alike = [lemma for lemma, own in self._classes_of.items() if not classes.isdisjoint(own)]
        own = self._columns.get(name, {})
        return list(dict.fromkeys([*own, *alike[:: len(alike) // others + 1]]))

    def fill(self, base: str, affix: str, ruled: str | None = None) -> Choice:
        """`ruled` is the form that hand-written rules give, if they cover the affix."""
        options = self._options(base, (affix,))[affix] | ({ruled: 1.0} if ruled else {})
        known, best = self.derived.get(base, {}), max(options.values(), default=0)
        options = {text: x for text, x in options.items() if x > _NEGLIGIBLE * best}
        # The base's other forms have a say only where the strategies leave a doubt.
        doubted = sum(x > _RIVAL * best for x in options.values()) > 1
        surprise = self._surprise(base) if len(options) > 1 else {}
        return self._choose(base, affix, options, known, surprise, doubted)

    def neighbours(self, word: str, tag: str) -> dict[tuple[str, str], float]:
        """What the strategies between tags make of a word that meets their restrictions."""
        made: dict[tuple[str, str], float] = {}
        for target in self._targets.get(tag, ()):
            applier = self.applier(tag, (target,))
            if results := list(applier(word, restricted=True)):
                weighed = self._weigh(self._options(word, (target,), tag)[target], {}, word)
                for text, _, strategy in results:
                    # A cell has one form, so a strategy loses by as much as a rival is surer.
                    lead = weighed[text] / max(weighed.values())
                    sure = weighed[text] * lead**2 * strategy.prior
                    made[text, target] = max(sure, made.get((text, target), 0))
        return made

    def affixes(self, stem: Stem) -> list[Affixation]:
        """Spelled as this stem needs them, for the cells of its lemma's classes."""
        return self._affixes(stem.name, stem.classes, self._model.harmony.expected(stem.text))

    def forms(self, stem: Stem) -> list[Form]:
        """Whether or not they were given."""
        spelled = self._model.harmony.spell(stem.text)
        return [
            Form(stem.lemma, prefix + spelled + suffix, tag, stem.confidence, False)
            for tag, _, prefix, suffix in self.affixes(stem)
        ]

    def _weigh(
        self, options: Mapping[str, float], gains: Mapping[str, float], base: str | None
    ) -> dict[str, float]:
        """Each candidate's probability. With no `base` they are stems, which no list would have."""
        odds = {
            text: (options.get(text, 0) + _NO_STRATEGY) ** _STRATEGY
            * math.exp(gains.get(text, 0) + _LISTED * self._is_listed(text, base))
            for text in dict.fromkeys([*options, *gains])
        }
        total = sum(odds.values()) + _NO_FORM
        return {text: x / total for text, x in odds.items()}

    def _is_listed(self, text: str, base: str | None) -> bool:
        return base is not None and text != base and text in self._model.lexicon.attested

    def _choose(
        self,
        word: str,
        cell: str,
        options: Mapping[str, float],
        known: Mapping[str, Sequence[str]],
        surprise: Mapping[str, float],
        doubted: bool = False,
    ) -> Choice:
        usual, expected = max(options.items(), key=itemgetter(1), default=("", 0.0))
        base = None if cell in self._shared else word
        regular = not doubted and max(surprise.values(), default=0) < _SURPRISING
        if regular and not any(x != usual and self._is_listed(x, base) for x in options):
            return Choice(usual, expected, False)
        others = sorted(surprise.keys() - {cell}, key=lambda x: (-self._likeness(x, cell), x))
        votes = {other: self._analogy(other, cell)(known[other][0]) for other in others[:_SOURCES]}
        gains = dict.fromkeys(known.get(cell, ()), _GIVEN)
        exceptions: dict[str, float] = {}
        for source, voted in votes.items():
            for text, vote in voted.items():
                gains[text] = gains.get(text, 0) + _AGREEMENT * vote**2 / math.sqrt(len(votes))
                exceptions[text] = max(exceptions.get(text, 0), vote * surprise[source])
        gains = {text: x + _EXCEPTION * exceptions.get(text, 0) for text, x in gains.items()}
        weighed = self._weigh(options, gains, base)
        text, sure = max(weighed.items(), key=itemgetter(1), default=("", 0.0))
        return Choice(text, sure, text != usual or sure - expected > _DOUBT)

    def _options(self, base: str, cells: tuple[str, ...], source: str = "") -> Options:
        options: Options = defaultdict(dict)
        for text, confidence, strategy in self.applier(source, cells)(base):
            known = options[strategy.target_tag]
            known[text] = max(confidence, known.get(text, 0))
        return options

    def _surprise_at(self, base: str) -> dict[str, float]:
        """Of a base's first few affixed forms."""
        cells = (c for c in self.derived.get(base, {}).items() if ("", c[0]) in self._strategies)
        return {
            affix: _surprise(self._options(base, (affix,))[affix], seen[0])
            for affix, seen in islice(cells, _SOURCES)
        }

    def _applier_for(self, source: str, cells: tuple[str, ...]) -> Applier:
        strategies = [s for cell in cells for s in self._strategies.get((source, cell), ())]
        return Applier(strategies, self._describer)

    def _names_of(self, classes: tuple[str, ...]) -> tuple[str, ...]:
        """Of the stems that these classes have."""
        return tuple(
            name
            for name, cells in self.cells.items()
            if any(self.classes[cell.tag] in classes for cell in cells)
        )

    def _spell_affixes(
        self, name: str, classes: tuple[str, ...], expected: Expected
    ) -> list[Affixation]:
        spell = self._model.harmony.spell_after
        cells = (cell for cell in self.cells[name] if self.classes[cell.tag] in classes)
        return [cell._replace(suffix=spell(expected, cell.suffix)) for cell in cells]

    def _analogy_for(self, source: str, target: str) -> Analogy:
        a, b = self._columns[source], self._columns.get(target, {})
        both = (base for base in min(a, b, key=len) if base in a and base in b)
        return Analogy((a[base][0], b[base][0]) for base in islice(both, _TEACHERS))

    def _likeness_of(self, one: str, other: str) -> int:
        first, second = (self.cells[x][0].tag if x in self.cells else NO_TAG for x in (one, other))
        return len(features(first) & features(second))


def _surprise(options: Mapping[str, float], seen: str) -> float:
    """How far the strategies failed to foresee a form."""
    text, confidence = max(options.items(), key=itemgetter(1), default=("", 0.0))
    return 1 - confidence * (text == seen)
