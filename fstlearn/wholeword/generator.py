"""The generator: the form in any cell of a known word, whether the cell is a tag or an affix.

A candidate comes from the base, by a strategy, or from the base's other forms, by a vote
(votes.py). choice.py weighs the candidates. Cells that share a stem are filled together: the
generator makes the stem, and cells.py puts their affixes round it.

>>> import fstlearn
>>> Generator(fstlearn.learn("wordfreq:en:3000")).affixed("visit", "+ing").text
'visiting'
"""

from bisect import bisect
from collections import defaultdict
from collections.abc import Iterator, Mapping
from functools import cache, cached_property
from itertools import accumulate, chain, islice
from operator import itemgetter
from typing import NamedTuple

from fstlearn.fitting.letters import SPELLED_WORDS, LetterModel
from fstlearn.model.model import ModelData
from fstlearn.model.strategy import Affixation, Form
from fstlearn.processes import shared_out
from fstlearn.wholeword.applying import Options, Strategies
from fstlearn.wholeword.cells import Cells, Classes, Stem
from fstlearn.wholeword.choice import Candidate, probabilities
from fstlearn.wholeword.settings import strategy_settings
from fstlearn.wholeword.tables import Table, affix_table, by_cell, given_rows, stem_table
from fstlearn.wholeword.votes import MOST_VOTERS, Voter, Votes, Voting

LEAST_SURPRISE = 0.7
"""A base's known forms vote if their surprises add up to this. Else the strategies decide."""
MIN_RUNNER_UP_RATIO = 0.2
"""They also vote on an affixed form whose runner-up is at least this likely, relative to it."""
LEAST_SUPPORT_RATIO = 0.05
"""A candidate is weighed only if it has this share of the best one's confidence and votes."""
LEAST_GAIN = 0.25
"""A form is an exception, too, if the votes raise its confidence by this much."""
MOST_STEMS = 300_000
"""At most so many stems are made for the given lemmas, those with the most forms first."""
SAMPLED_LEMMAS = 50
"""About so many paradigms of each class are filled, for the strategies to learn from."""
LEAST_STEMS_TO_FORK = 1000
"""Fewer stems than this are made faster in one process."""


class Choice(NamedTuple):
    text: str
    """It is empty if there is no candidate."""
    confidence: float
    is_exception: bool


class Generator:
    def __init__(self, model: ModelData) -> None:
        self.model, self.cells = model, Cells(model)
        self.strategies = Strategies(model.strategies, model.vowels)
        affixes = [tag for tag in self.strategies.between[""] if tag not in self.cells.by_stem]
        self.affixes = affixes[: strategy_settings(model).affixes]
        """The commonest affixes that have strategies. Their missing forms are looked for."""
        self._given = stem_table(given_rows(model.lexicon), model)
        self._shared = {cell.stem for cell in model.cells}
        self._stem_options, self._affix_voters = cache(self._options), cache(self._affixed_forms)

    @cached_property
    def derived(self) -> Table:
        """Each base's affixed forms, as the analyses show them."""
        return affix_table(self.model)

    @cached_property
    def letters(self) -> LetterModel:
        lexicon = self.model.lexicon
        given = lexicon.teaching[:: len(lexicon.teaching) // SPELLED_WORDS + 1]
        listed = islice(filter(lexicon.attested.__contains__, lexicon.parts), SPELLED_WORDS)
        return LetterModel(dict.fromkeys([*listed, *(form for _, form, _ in given)]))

    @cached_property
    def _columns(self) -> Table:
        """The known forms, by cell and base."""
        return by_cell(self.derived if self.affixes else {}) | by_cell(self._given)

    @cached_property
    def _voting(self) -> Voting:
        def predicted(lemma: str, name: str) -> tuple[str, float]:
            return _best(
                self._stem_options(lemma, self.cells.of_lemma.get(lemma, ())).get(name, {})
            )

        return Voting(self._columns, self.cells.by_stem, predicted, self.cells.likeness)

    def given_paradigms(self, may_fork: bool = True) -> list[Stem]:
        """Every stem of the given lemmas. Each fork must learn the analogies for itself."""
        lemmas = sorted(self._given, key=lambda lemma: -len(self._given[lemma]))
        sizes = accumulate(len(self.cells.stem_names(self.cells.of_lemma[x])) for x in lemmas)
        lemmas = lemmas[: bisect(list(sizes), MOST_STEMS)]
        forks = may_fork and len(lemmas) * len(self.cells.by_stem) >= LEAST_STEMS_TO_FORK
        made = shared_out(lambda x: list(self.stems(x, self.cells.of_lemma[x])), lemmas, forks)
        return list(chain(*made))

    def sample_paradigms(self) -> list[Form]:
        """The forms of an even sample of each class's lemmas. All are voted on."""
        members = defaultdict(list)
        for lemma, classes in self.cells.of_lemma.items():
            for name in classes:
                members[name].append(lemma)
        sample = (x for own in members.values() for x in own[:: len(own) // SAMPLED_LEMMAS + 1])
        stems = (
            self.stems(x, self.cells.of_lemma[x], always_vote=True) for x in dict.fromkeys(sample)
        )
        return [form for stem in chain(*stems) for form in self.cells.forms(stem)]

    def stems(self, lemma: str, classes: Classes, always_vote: bool = False) -> Iterator[Stem]:
        """A lemma's best text for each stem that its classes have."""
        options, voters = self._stem_options(lemma, classes), self._stem_voters(lemma, classes)
        is_voted_on = always_vote or _are_surprising(voters)
        for name in self.cells.stem_names(classes):
            votes = self._voting(name, voters) if is_voted_on else None
            if (choice := self._choose(lemma, name, options[name], votes)).text:
                yield Stem(lemma, classes, name, *choice)

    def affixed(self, base: str, affix: str, ruled: str | None = None) -> Choice:
        """`ruled` is the form that the user's rules give, if they cover the affix."""
        options = self.strategies.options(base, (affix,))[affix] | ({ruled: 1.0} if ruled else {})
        best = _best(options)[1]
        rivals = [p / best for p in options.values() if p > LEAST_SUPPORT_RATIO * best]
        if not rivals[1:]:
            return Choice(*_best(options), False)
        voters = self._affix_voters(base)
        is_voted_on = sorted(rivals)[-2] > MIN_RUNNER_UP_RATIO or _are_surprising(voters)
        return self._choose(
            base, affix, options, self._voting(affix, voters) if is_voted_on else None
        )

    def lemmas_like(self, name: str, others: int) -> list[str]:
        """The lemmas that were given with this stem, and about so many others of their classes."""
        classes = {self.cells.class_of[cell.tag] for cell in self.cells.by_stem[name]}
        alike = [lemma for lemma, own in self.cells.of_lemma.items() if not classes.isdisjoint(own)]
        return list(
            dict.fromkeys([*self._columns.get(name, ()), *alike[:: len(alike) // others + 1]])
        )

    def weigh(
        self, base: str, cell: str, options: Mapping[str, float], votes: Votes | None = None
    ) -> dict[str, float]:
        """The probability of each form that the strategies' `options` or the votes suggest."""
        kind = "tag" if cell in self.cells.by_stem else "affix"
        return probabilities(self._candidates(base, cell, options, votes), kind)

    def _choose(
        self, base: str, cell: str, options: Mapping[str, float], votes: Votes | None
    ) -> Choice:
        """With no `votes` the strategies decide, unless the list has one of their other forms."""
        usual, expected = _best(options)
        if not votes and not any(self._is_listed(base, cell, x) for x in options if x != usual):
            return Choice(usual, expected, False)
        text, confidence = _best(self.weigh(base, cell, options, votes))
        return Choice(text, confidence, text != usual or confidence - expected > LEAST_GAIN)

    def _candidates(
        self, base: str, cell: str, options: Mapping[str, float], votes: Votes | None
    ) -> dict[str, Candidate]:
        """A stem is judged as the form of its commonest cell. Texts that are spelled alike, once
        their archiphonemes are, make one candidate."""
        (shares, exceptions), column = votes or ({}, {}), self._columns.get(cell, {})
        given = column.get(base, []) if cell in self.cells.by_stem else []
        _, _, prefix, suffix = self.cells.by_stem.get(cell, [Affixation(cell, cell)])[0]
        support = {
            text: (text in given) + options.get(text, 0) + shares.get(text, 0)
            for text in (*given, *options, *shares)
        }
        least, spell = LEAST_SUPPORT_RATIO * _best(support)[1], self.model.harmony.spell
        alike: dict[str, list[str]] = {}
        for text in (text for text in support if support[text] >= least):
            alike.setdefault(prefix + spell(text + suffix), []).append(text)
        plain = prefix + spell(base + suffix)
        usual = self.letters.surprise(plain)
        return {
            texts[0]: Candidate(
                max([options.get(text, 0) for text in texts]),
                sum([shares.get(text, 0) for text in texts]),
                max([exceptions.get(text, 0) for text in texts]),
                texts[:1] == given[:1],
                self.letters.surprise(form) - usual,
                len(form) - len(plain),
                len(column),
                self._is_listed(base, cell, texts[0]),
            )
            for form, texts in alike.items()
        }

    def _is_listed(self, base: str, cell: str, text: str) -> bool:
        """A stem that several cells share is no word, so no list would have it."""
        return text in self.model.lexicon.attested and text != base and cell not in self._shared

    def _options(self, lemma: str, classes: Classes) -> Options:
        return self.strategies.options(lemma, self.cells.stem_names(classes))

    def _stem_voters(self, lemma: str, classes: Classes) -> dict[str, Voter]:
        options = self._stem_options(lemma, classes)
        return {x: _voter(options[x], seen[0]) for x, seen in self._given.get(lemma, {}).items()}

    def _affixed_forms(self, base: str) -> dict[str, Voter]:
        known = (x for x in self.derived.get(base, {}).items() if x[0] in self.affixes)
        return {
            affix: _voter(self.strategies.options(base, (affix,))[affix], seen[0])
            for affix, seen in islice(known, MOST_VOTERS)
        }


def _best(options: Mapping[str, float]) -> tuple[str, float]:
    return max(options.items(), key=itemgetter(1), default=("", 0.0))


def _voter(options: Mapping[str, float], known: str) -> Voter:
    text, confidence = _best(options)
    return Voter(known, 1 - confidence * (text == known))


def _are_surprising(voters: Mapping[str, Voter]) -> bool:
    return sum([voter.surprise for voter in voters.values()]) >= LEAST_SURPRISE
