"""The reader of words that are in no list: what the lexemes' rows show, laid out for a transducer.

    score(lemma, class | word) = a * (log odds from the ending + gain from the beginning)
                                 + the gain of that lemma, if the lexicon has it

A change is a strategy without the word's ending: it leads from a stem to the lemma. A search first
reads a stem, either any letters or one of a known lemma's, and then an ending.
"""

import math
import random
from collections import Counter, defaultdict
from collections.abc import Container, Iterator, Mapping
from functools import cache, cached_property
from itertools import islice
from typing import NamedTuple, TypeVar

import numpy as np

from fstlearn.arrays import first_seen
from fstlearn.fitting.smoothing import BackOff
from fstlearn.model.lexicon import Row
from fstlearn.model.model import ModelData
from fstlearn.model.strategy import Frame
from fstlearn.model.tags import NO_TAG
from fstlearn.wholeword.backwards import Backward, Pieces
from fstlearn.wholeword.classes import word_classes
from fstlearn.wholeword.differences import Difference
from fstlearn.wholeword.generator import Generator, Stem
from fstlearn.wholeword.guesser import LONGEST_ENDING, Guesser
from fstlearn.wholeword.paradigms import given_rows

ANY_CLASS = "\t"
T = TypeVar("T")

_SLOPE = 0.7
"""a. An ending's letters are not independent witnesses."""
_UNKNOWN = 0.01
"""The odds that a word is its own lemma, and has none of the tags."""
_LISTED, _FORMS, _CLASS = 1.5, 1.0, 1.0
"""A lemma's gains: if it is known at all, for each e-fold of its forms, and in its own class."""
_LEMMAS, _UNTAGGED_LEMMAS = 30_000, 8000
"""Those with a gain, the best supported first; past the second number, only those of a class."""
_COMMON = 60_000
"""Rarer words are too often names and misprints to teach, or to vouch for a lemma."""
_SAMPLE, _GUESSED_WORTH = 15_000, 0.2
"""Listed words that teach; and what each counts, beside a given row."""
_GENERATED, _GENERATED_WORTH = 40_000, 0.4
"""Generated forms that teach; and what they count in all, beside the given rows."""
_LEAST_VOTES, _OTHER_CLASS = 0.6, 0.1
"""For a lemma to be of a class; and the share of its forms that are then of some other."""
_LEAST_CASES, _LEAST_GAIN, _MANY_ROWS = 0.4, 0.4, 1000
"""What a strategy's cases must count, times the share of the rows that a list gave, since that has
words to spare; and the nats that a longer ending must gain, which beyond so many rows grow
with their square root."""
_TAG_CONTEXT, _TAG_STRENGTH, _TAGS, _LEAST_TAG = 2, 8.0, 6, 0.02
"""Letters that the choice of tag depends on; and, beside the best, the least likely one kept."""
_LEAST_SHARE = 0.01
"""The least confidence in a given lemma's form, times its tag's share, below which the form would
more often be some other word."""
_CONTEXT, _CHANGE_STRENGTH = 3, 3.0
"""The last letters of a lemma, by which its likely changes are told; and their smoothing."""
_WORTH_DERIVING, _WORTH_SUPPORTING, _AFTER_PREFIX, _ANYWAY = 0.01, 0.02, 4, 50
"""How often a stem must be expected, in as many words again, to be listed: as a given lemma's, or
as any known lemma's. After a prefix it shares no arcs, and must be so many times as common. So
many of the best are listed anyway."""
_LEAST_USES = 0.1
"""That a given lemma is expected to have, where its stems cost few arcs."""

Tags = tuple[tuple[str, float], ...]
"""Each with its probability."""


class Place(NamedTuple):
    """Where a search stands once it has the whole lemma, and only the word's ending is left."""

    change: int
    word_class: str
    """Or ANY_CLASS, if that is still open."""
    context: str
    """The stem's last letters."""


class Guess(NamedTuple):
    ending: str
    tags: Tags
    score: float


class Supported(NamedTuple):
    stem: str
    lemma: str
    place: Place
    gain: float


class Derived(NamedTuple):
    stem: Stem
    prefix: str
    cells: tuple[tuple[str, str], ...]
    """Suffixes, with their tags."""


class UnlistedReader:
    unknown = _SLOPE * math.log(_UNKNOWN)

    def __init__(self, model: ModelData, generator: Generator, inflections: Container[str]) -> None:
        self._model, self._generator = model, generator
        rows = _listed_rows(model, inflections) | dict(generated_rows(model, generator))
        rows |= dict.fromkeys(given_rows(model.lexicon), 1.0)
        self._classes = word_classes(rows) | generator.classes | {NO_TAG: NO_TAG}
        listed = sum(x for x in rows.values() if x == _GUESSED_WORTH) / (sum(rows.values()) or 1)
        guesser = Guesser(rows, self._classes, _LEAST_CASES * listed)
        self._beginnings = guesser.beginnings
        self.changes: list[Backward] = []
        self.guesses: dict[Place, list[Guess]] = defaultdict(list)
        self.heads: dict[Pieces, float] = defaultdict(float)
        """What the rows with each count."""
        self._by_lemma: BackOff[int] = BackOff(_CHANGE_STRENGTH)
        self._guess(guesser)
        self.classes: dict[Place, list[Place]] = defaultdict(list)
        """From each place of ANY_CLASS."""
        for place in self.guesses:
            self.classes[place._replace(word_class=ANY_CLASS)].append(place)

    def _guess(self, guesser: Guesser) -> None:
        outcome, outcomes = guesser.outcome.tolist(), guesser.outcomes
        seen: BackOff[str] = BackOff(_TAG_STRENGTH)
        for (_, form, tag), n, worth in zip(
            guesser.rows, outcome, guesser.worth.tolist(), strict=True
        ):
            if tag != NO_TAG:
                seen.add(_chain(n, form.removesuffix(outcomes[n][0].ending)), tag, worth)
        tags = cache(lambda number, context: _likeliest(seen(_chain(number, context))))
        changes = [_without_ending(strategy) for strategy, _ in outcomes]
        self.changes, change = (
            list(map(Backward.of, dict.fromkeys(changes))),
            first_seen(changes).tolist(),
        )
        for (lemma, _, _), n, worth in zip(
            guesser.rows, outcome, guesser.worth.tolist(), strict=True
        ):
            self.heads[outcomes[n][0].head] += worth
            for name in (ANY_CLASS, outcomes[n][1]):
                self._by_lemma.add(_lemma_chain(name, lemma), change[n], worth)
        least = _LEAST_GAIN * math.sqrt(max(guesser.worth.sum() / _MANY_ROWS, 1))
        shortest = np.array([len(strategy.ending) for strategy, _ in outcomes], int)[
            guesser.outcome
        ]
        for case, size, odds in guesser.endings.worth_keeping(shortest, least):
            n, form = outcome[case], guesser.rows[case][1]
            ending, word_class = outcomes[n][0].ending, outcomes[n][1]
            context = form[len(form) - size : len(form) - len(ending)]
            guess = Guess(ending, tags(n, context[-_TAG_CONTEXT:]), _SLOPE * math.log(odds))
            self.guesses[Place(change[n], word_class, context)].append(guess)

    def beginning(self, change: int, letter: str) -> float:
        return _SLOPE * self._beginnings.gain(self.changes[change].head, letter)

    def widened(self, place: Place) -> Place | None:
        """With the longest shorter context that has any endings."""
        change, name, context = place
        known = self.classes if name == ANY_CLASS else self.guesses
        wider = (Place(change, name, context[at:]) for at in range(1, len(context) + 1))
        return next((found for found in wider if found in known), None)

    @cached_property
    def derived(self) -> list[Derived]:
        """The given lemmas' stems, each once for each prefix."""
        generator, found = self._generator, []
        expected = _expected(Counter(lemma for lemma, _, _ in given_rows(self._model.lexicon)))
        for stem in generator.likely_stems:
            by_prefix: dict[str, list[tuple[str, str]]] = {}
            for tag, _, prefix, suffix in generator.affixes(stem):
                if stem.confidence * generator.shares[tag] >= _LEAST_SHARE:
                    by_prefix.setdefault(prefix, []).append((suffix, tag))
            for prefix, cells in by_prefix.items():
                share = stem.confidence * sum([generator.shares[tag] for _, tag in cells])
                apart, uses = prefix or stem.text[0] != stem.lemma[0], expected[stem.lemma]
                worth = share * (uses / _AFTER_PREFIX if apart else max(uses, _LEAST_USES))
                found.append((worth, Derived(stem, prefix, tuple(cells))))
        return _worth_listing(found, _WORTH_DERIVING)

    @cached_property
    def supported(self) -> list[Supported]:
        """The stems of the lemmas that the lexicon speaks for."""
        return _worth_listing(list(self._stems()), _WORTH_SUPPORTING)

    def _stems(self) -> Iterator[tuple[float, Supported]]:
        forwards = [change.difference.reversed() for change in self.changes]

        @cache
        def shares(name: str, ending: str) -> dict[int, float]:
            found = self._by_lemma.narrowed(
                shares(name, ending[1:]) if ending else {}, (name, ending)
            )
            return {change: p for change, p in found.items() if p * most >= least}

        @cache
        def likely(name: str, ending: str) -> list[tuple[float, int]]:
            own = shares(name, ending).items()
            rated = ((p / (_AFTER_PREFIX if self.changes[n].head else 1), n) for n, p in own)
            return sorted(rated, reverse=True)

        gains = list(self._gains())
        least = _WORTH_SUPPORTING * (len(gains) > _ANYWAY / 3)
        most = max([1, *(expected for *_, expected in gains)])
        for lemma, name, gain, expected in gains:
            for share, change in likely(name, lemma[-_CONTEXT:]):
                if share * expected < least:
                    break
                if stem := forwards[change].apply(lemma):
                    context = stem[max(len(stem) - LONGEST_ENDING - 1, 0) :]
                    if place := self.widened(Place(change, name, context)):
                        first = self.beginning(change, self.changes[change].first_kept(stem))
                        yield share * expected, Supported(stem, lemma, place, gain + first)

    def _gains(self) -> Iterator[tuple[str, str, float, float]]:
        """Lemma, class, gain, and how many more forms it is expected to have."""
        forms: Counter[str] = Counter()
        votes: dict[str, dict[str, float]] = defaultdict(dict)
        for word in self._model.words[:_COMMON]:
            lemma, tag, confidence = self._model.readings(word)[0]
            forms[lemma] += 1
            if (name := self._classes.get(tag, NO_TAG)) != NO_TAG:
                votes[lemma][name] = votes[lemma].get(name, 0) + confidence
        expected = _expected(forms)
        for n, lemma in enumerate(sorted(forms, key=lambda lemma: -forms[lemma])[:_LEMMAS]):
            if (n < _UNTAGGED_LEMMAS or lemma in votes) and any(map(str.isalpha, lemma)):
                gain = _LISTED + _FORMS * math.log(forms[lemma])
                own = [name for name, n in votes[lemma].items() if n >= _LEAST_VOTES]
                yield lemma, ANY_CLASS, gain, expected[lemma] * (_OTHER_CLASS if own else 1)
                for name in own:
                    yield lemma, name, gain + _CLASS, expected[lemma]


def _listed_rows(model: ModelData, inflections: Container[str]) -> dict[Row, float]:
    """The first readings of the words that rows gave, and of an even sample of the list's."""
    lexicon = model.lexicon
    listed = [word for word in islice(lexicon.parts, _COMMON) if word in lexicon.attested]
    cited = {own[0].lemma for own in model.lexemes.values()}

    def teaches(word: str) -> bool:
        """Not if it is inflected, and stands for its lexeme only by accident of the list."""
        if word in model.lexemes or (stem := model.analysis(word).uninflected(inflections)) == word:
            return True
        return word in cited and stem not in lexicon.parts

    worth = dict.fromkeys(filter(teaches, listed[:: len(listed) // _SAMPLE + 1]), _GUESSED_WORTH)
    worth |= {row[-2]: 1.0 for row in (*lexicon.inflections, *lexicon.tagged)}
    return {
        (lemma, word, tag): worth[word]
        for word in worth
        for lemma, tag, _ in model.readings(word)[:1]
    }


def generated_rows(model: ModelData, generator: Generator) -> Iterator[tuple[Row, float]]:
    """A sample of the given lemmas' other forms, which join stem changes to endings as no row did.

    A form lighter than `step` is taken only now and then, and weighs that much when it is.
    """
    rows = given_rows(model.lexicon)
    filled = {(lemma, tag) for lemma, _, tag in rows}
    stems = generator.likely_stems
    shares = [[generator.shares[cell.tag] for cell in generator.affixes(stem)] for stem in stems]
    total = sum(stem.confidence * sum(own) for stem, own in zip(stems, shares, strict=True))
    step, draw = total / _GENERATED, random.Random(0).random
    for stem, own in zip(stems, shares, strict=True):
        weights = [stem.confidence * share for share in own]
        taken = [n for n, weight in enumerate(weights) if draw() * step < weight]
        forms = generator.forms(stem) if taken else []
        for n in taken:
            lemma, form, tag, *_ = forms[n]
            if (lemma, tag) not in filled:
                worth = _GENERATED_WORTH * min(max(weights[n], step) * len(rows) / total, 1)
                yield (lemma, form, tag), worth


def _expected(counts: Mapping[str, int]) -> dict[str, float]:
    """What each would count in as large a sample again, by absolute discounting:

    count - n1 / (n1 + 2 * n2), where n1 things were seen once and n2 twice
    """
    times = Counter(counts.values())
    discount = times[1] / (times[1] + 2 * times[2] + 1)
    return {key: count - discount for key, count in counts.items()}


def _worth_listing(rated: list[tuple[float, T]], least: float) -> list[T]:
    order = sorted(rated, key=lambda pair: -pair[0])
    return [item for place, (worth, item) in enumerate(order) if worth >= least or place < _ANYWAY]


def _lemma_chain(name: str, lemma: str) -> list[tuple[str, str]]:
    return [(name, lemma[len(lemma) - size :]) for size in range(min(len(lemma), _CONTEXT) + 1)]


def _chain(outcome: int, stem: str) -> list[tuple[int, str]]:
    sizes = range(min(len(stem), _TAG_CONTEXT) + 1)
    return [(outcome, stem[len(stem) - size :]) for size in sizes]


def _likeliest(tags: Mapping[str, float]) -> Tags:
    best, total = sorted(tags.items(), key=lambda item: -item[1])[:_TAGS], sum(tags.values())
    return tuple([(t, p / total) for t, p in best if p > _LEAST_TAG * best[0][1]]) or ((NO_TAG, 1),)


def _without_ending(strategy: Backward) -> Difference:
    (constants, sizes), target = strategy.difference
    return Difference(Frame((*constants[:-1], ""), sizes), target)
