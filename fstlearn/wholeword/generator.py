"""The generator: the form in any cell of a known word, whether the cell is a tag or an affix.

A candidate comes from the base, by a strategy, or from the base's other cells, by analogy
(voters.py). evidence.py gathers what speaks for each, and choice.py weighs that.
Cells that share a stem are filled together, through that stem.

>>> import fstlearn
>>> Generator(fstlearn.learn("wordfreq:en:3000")).fill("visit", "+ing").text
'visiting'
"""

from bisect import bisect
from collections import Counter, defaultdict
from collections.abc import Container, Iterator, Mapping, Sequence
from functools import cache, cached_property
from itertools import accumulate, chain, islice, product, starmap
from operator import itemgetter
from typing import NamedTuple

from fstlearn.fitting.smoothing import smoothed
from fstlearn.model.harmony import Expected
from fstlearn.model.model import ModelData
from fstlearn.model.strategy import ENDED, Affixation, Form, Strategy
from fstlearn.model.tags import likeness
from fstlearn.processes import shared_out
from fstlearn.wholeword.choice import Candidate, probabilities
from fstlearn.wholeword.classes import word_classes
from fstlearn.wholeword.evidence import Evidence
from fstlearn.wholeword.options import Strategies
from fstlearn.wholeword.paradigms import Table, affix_table, by_cell, given_rows, stem_table
from fstlearn.wholeword.voters import Source, Sources, Voters, Votes

_SURPRISING = 0.7
"""Unless its forms were this far from foreseen, in all, a base is left to the strategies."""
_RIVAL, _NEGLIGIBLE = 0.2, 0.02
"""Or, for an affix, unless a second form is this likely beside the first; and one that is none."""
_AFFIXED_SOURCES = 6
"""Of a base's affixed forms, those that may vote."""
_MOST_STEMS = 300_000
"""That are worked out, for the lemmas with the most forms first."""
_LIKELY = 0.3
_COMPARED = 4
"""Of the cells that share a stem, the commonest, by which it is likened to another."""
_COMPLETED = 50
"""Lemmas of each class."""
_WORTH_SHARING = 1000
"""Lemmas times stems."""
_FEW = 10
"""Imagined rows of each class, so that the tags of a tiny one do not seem common."""
_DOUBT = 0.25
"""A form is informed if the strategies alone would be this far off in their confidence."""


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
        self.strategies = Strategies(model.strategies, model.vowels)
        self._options, self._names = self.strategies.options, cache(self._names_of)
        self.affix_tags = [tag for tag in self.strategies.between[""] if tag not in self.cells]
        """Those that have strategies."""
        self._affixes = cache(self._spell_affixes)
        self._foreseen, self._affixed = cache(self._foreseen_of), cache(self._affixed_of)
        self._options_of = cache(lambda lemma, classes: self._options(lemma, self._names(classes)))

    @cached_property
    def derived(self) -> Table:
        """The bases' forms that the analyses show."""
        return affix_table(self._model)

    @cached_property
    def _columns(self) -> Table:
        return by_cell(self.derived) | by_cell(self._given)

    @cached_property
    def _voters(self) -> Voters:
        def foreseen(lemma: str) -> Sources:
            return self._foreseen(lemma, tuple(self._classes_of.get(lemma, ())))

        return Voters(self._columns, foreseen, self._likeness)

    @cached_property
    def _evidence(self) -> Evidence:
        return Evidence(self._model, self._columns, self.cells)

    @cached_property
    def stems(self) -> list[Stem]:
        """Of the given lemmas."""
        lemmas = sorted(self._given, key=lambda lemma: -len(self._given[lemma]))
        totals = accumulate(len(self._names(tuple(self._classes_of.get(a, ())))) for a in lemmas)
        return self._all_stems(lemmas[: bisect(list(totals), _MOST_STEMS)], doubted=False)

    @cached_property
    def likely_stems(self) -> list[Stem]:
        """Those that are sure enough to know a word by."""
        return [stem for stem in self.stems if stem.confidence >= _LIKELY]

    def _all_stems(self, lemmas: Sequence[str], doubted: bool) -> list[Stem]:
        """Most of the work is in the analogies that lead to a stem, so cores share out names."""

        def work(names: Sequence[str]) -> list[Stem]:
            own = frozenset(names)
            return [stem for a in lemmas for stem in self.stems_of(a, (), doubted, own)]

        worthwhile = len(lemmas) * len(self.cells) >= _WORTH_SHARING
        order = {key: place for place, key in enumerate(lemmas)}
        rank = {name: place for place, name in enumerate(self.cells)}
        found = chain(*shared_out(work, list(self.cells), worthwhile))
        return sorted(found, key=lambda stem: (order[stem.lemma], rank[stem.name]))

    def stems_of(
        self,
        lemma: str,
        guessed: tuple[str, ...] = (),
        doubted: bool = False,
        names: Container[str] | None = None,
    ) -> Iterator[Stem]:
        """The best for each stem, or each of the `names`, that the lemma's classes have, given or
        else `guessed`."""
        classes = tuple(self._classes_of.get(lemma, guessed))
        options, given = self._options_of(lemma, classes), self._given_sources(lemma, classes)
        doubted = doubted or _is_surprising(given)
        foreseen = self._foreseen(lemma, classes) if doubted else {}
        for name in (x for x in self._names(classes) if names is None or x in names):
            votes = self._voters(name, given, foreseen) if doubted else None
            if (choice := self._choose(lemma, name, options[name], votes)).text:
                yield Stem(lemma, classes, name, *choice)

    def completed(self) -> dict[str, dict[str, Choice]]:
        """By name and lemma, the stems of an even sample of each class's lemmas."""
        members: dict[str, list[str]] = defaultdict(list)
        for lemma, classes in self._classes_of.items():
            for name in classes:
                members[name].append(lemma)
        sample = (lemma for own in members.values() for lemma in own[:: len(own) // _COMPLETED + 1])
        found: dict[str, dict[str, Choice]] = defaultdict(dict)
        for stem in self._all_stems(list(dict.fromkeys(sample)), doubted=True):
            found[stem.name][stem.lemma] = Choice(stem.text, stem.confidence, stem.informed)
        return found

    def candidates(self, lemma: str, tag: str) -> dict[str, Candidate]:
        """For the fitting of weights: the whole forms that are weighed."""
        if tag not in self.classes:
            options = self._options(lemma, (tag,))[tag]
            return self._evidence(lemma, tag, options, self._voters(tag, self._affixed(lemma), {}))
        classes = tuple(self._classes_of.get(lemma, (self.classes[tag],)))
        _, name, prefix, suffix = next(x for x in chain(*self.cells.values()) if x.tag == tag)
        given, foreseen = self._given_sources(lemma, classes), self._foreseen(lemma, classes)
        options = self._options_of(lemma, classes)[name]
        found = self._evidence(lemma, name, options, self._voters(name, given, foreseen))
        return {prefix + self._model.harmony.spell(a + suffix): x for a, x in found.items()}

    def makes_stem(self, strategy: Strategy) -> bool:
        return strategy.source_tag in ("", ENDED) and strategy.target_tag in self.cells

    def bases(self, name: str, others: int) -> list[str]:
        """The lemmas that were given with this stem, and so many others of their classes."""
        classes = {self.classes[cell.tag] for cell in self.cells[name]}
        alike = [lemma for lemma, own in self._classes_of.items() if not classes.isdisjoint(own)]
        own = self._columns.get(name, {})
        return list(dict.fromkeys([*own, *alike[:: len(alike) // others + 1]]))

    def fill(self, base: str, affix: str, ruled: str | None = None) -> Choice:
        """`ruled` is the form that hand-written rules give, if they cover the affix."""
        options = self._options(base, (affix,))[affix] | ({ruled: 1.0} if ruled else {})
        if len(options) == 1 and all(options.values()):
            return Choice(*options.popitem(), False)
        best = max(options.values(), default=0)
        options = {text: x for text, x in options.items() if x > _NEGLIGIBLE * best}
        # The base's other forms have a say only where the strategies leave a doubt.
        given = self._affixed(base) if len(options) > 1 else {}
        doubted = sum(x > _RIVAL * best for x in options.values()) > 1 or _is_surprising(given)
        return self._choose(
            base, affix, options, self._voters(affix, given, {}) if doubted else None
        )

    def neighbours(self, word: str, tag: str) -> dict[tuple[str, str], float]:
        """What the strategies between tags make of a word that meets their restrictions."""
        made: dict[tuple[str, str], float] = {}
        for target in self.strategies.between[tag]:
            applier = self.strategies.applier(tag, (target,))
            if results := list(applier(word, restricted=True)):
                options = self._options(word, (target,), tag)[target]
                weighed = probabilities(self._evidence(word, target, options, None))
                for text, _, strategy in results:
                    # A cell has one form, so a strategy loses by as much as a rival is surer.
                    lead = weighed.get(text, 0) / max(weighed.values())
                    sure = weighed.get(text, 0) * lead**2 * strategy.prior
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

    def _choose(
        self, base: str, cell: str, options: Mapping[str, float], votes: Votes | None
    ) -> Choice:
        """With no `votes`, the strategies decide, unless the list has one of their rivals."""
        usual, expected = max(options.items(), key=itemgetter(1), default=("", 0.0))
        rivals = (text for text in options if text != usual)
        if not votes and not any(self._evidence.is_listed(base, cell, text) for text in rivals):
            return Choice(usual, expected, False)
        weighed = probabilities(self._evidence(base, cell, options, votes))
        text, sure = max(weighed.items(), key=itemgetter(1), default=("", 0.0))
        return Choice(text, sure, text != usual or sure - expected > _DOUBT)

    def _given_sources(self, lemma: str, classes: tuple[str, ...]) -> Sources:
        options = self._options_of(lemma, classes)
        return {x: _source(options[x], seen[0]) for x, seen in self._given.get(lemma, {}).items()}

    def _foreseen_of(self, lemma: str, classes: tuple[str, ...]) -> Sources:
        options = self._options_of(lemma, classes)
        return {
            x: Source(*max(own.items(), key=itemgetter(1))) for x, own in options.items() if own
        }

    def _affixed_of(self, base: str) -> Sources:
        """A base's first few affixed forms."""
        cells = (
            c for c in self.derived.get(base, {}).items() if c[0] in self.strategies.between[""]
        )
        return {
            affix: _source(self._options(base, (affix,))[affix], seen[0])
            for affix, seen in islice(cells, _AFFIXED_SOURCES)
        }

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

    def _likeness(self, name: str) -> dict[str, float]:
        """For each other stem of its class, the most of their features that two cells share."""

        def tags(stem: str) -> list[str]:
            return [cell.tag for cell in self.cells.get(stem, [])[:_COMPARED]]

        others = self._names(tuple(dict.fromkeys(self.classes[tag] for tag in tags(name))))
        return {
            x: max(starmap(likeness, product(tags(name), tags(x)))) for x in others if x != name
        }


def _source(options: Mapping[str, float], seen: str) -> Source:
    text, confidence = max(options.items(), key=itemgetter(1), default=("", 0.0))
    return Source(seen, 1.0, 1 - confidence * (text == seen))


def _is_surprising(given: Sources) -> bool:
    return sum([source.surprise for source in given.values()]) >= _SURPRISING
