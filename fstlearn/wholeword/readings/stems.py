"""The ranker's scores, laid out for words that are in no list: lemma by lemma, and stem by stem."""

from collections import Counter, defaultdict
from collections.abc import Container, Iterator
from typing import NamedTuple

import numpy as np

from fstlearn.model.arrays import Floats, Ints
from fstlearn.model.strategy import Frame, fill
from fstlearn.model.symbols import LETTER
from fstlearn.wholeword.differences import Difference
from fstlearn.wholeword.readings.backwards import Backward
from fstlearn.wholeword.readings.candidates import of_guesses
from fstlearn.wholeword.readings.guesser import LONGEST_ENDING, Guess
from fstlearn.wholeword.readings.ranking import Ranker

_LEAST_VOTES = 0.15
_LEAST_GAIN, _CLASS_GAIN = 0.75, 0.5
"""In nats: over a lemma that nothing is known of, and then for one class over any."""
_LEMMAS = 60_000
"""With their classes, the best supported first."""
_LEAST_SHARE = 0.01
"""Of its class's guesses, for a change to be tried on a lemma whose last letters it never met."""
_CONTEXT = 2
"""Otherwise it must have met so many."""
ANY_CLASS = "\t"


class Place(NamedTuple):
    """Where a search stands once it has the whole lemma, and only the word's ending is left."""

    change: int
    word_class: str
    """Or ANY_CLASS, if that is still open."""
    context: str


class Supported(NamedTuple):
    stem: str
    lemma: str
    place: Place
    gain: float
    """Over an unknown lemma, with the evidence from the word's beginning."""


class StemScores:
    """A change is a strategy without the word's ending: it leads from a stem to the lemma."""

    def __init__(self, ranker: Ranker) -> None:
        self._ranker, guesser = ranker, ranker.guesser
        changes = [_without_ending(strategy.difference) for strategy in guesser.strategies]
        number = {change: n for n, change in enumerate(dict.fromkeys(changes))}
        self.changes = [Backward.of(difference) for difference, _ in number]
        self._same = [same for _, same in number]
        self.endings: dict[Place, list[tuple[Guess, float]]] = defaultdict(list)
        for guess, score in zip(
            guesser.guesses, ranker.weigh(of_guesses(guesser).items()).tolist(), strict=True
        ):
            place = Place(number[changes[guess.strategy]], guess.word_class, guess.context)
            self.endings[place].append((guess, score))
        self.classes: dict[Place, list[Place]] = defaultdict(list)
        """From each place of ANY_CLASS."""
        for place in self.endings:
            self.classes[place._replace(word_class=ANY_CLASS)].append(place)
        classes = np.arange(len(ranker.classes))
        nothing = ranker.lemmas.of_no_word(np.full(len(classes), len(ranker.names) - 1), classes)
        self._unknown = np.array(
            [ranker.weigh(ranker.lemmas(nothing, classes * 0 == n, False)) for n in (1, 0)]
        )

    def unknown(self, place: Place) -> float:
        """The score of a lemma that nothing is known of."""
        same = self._same[place.change]
        return float(self._unknown[int(same), self._ranker.classes.index(place.word_class)])

    def front(self, change: int, letter: str) -> float:
        head, ranker = self.changes[change].head, self._ranker
        return ranker.weights["beginning"] * ranker.guesser.front(head, letter) if head else 0

    def widened(self, place: Place) -> Place | None:
        """With the longest shorter context that has any endings."""
        change, name, context = place
        known = self.classes if name == ANY_CLASS else self.endings
        wider = (Place(change, name, context[at:]) for at in range(1, len(context) + 1))
        return next((found for found in wider if found in known), None)

    def supported(self, listed: Container[str]) -> Iterator[Supported]:
        """The stems of the lemmas that the lexicon speaks for, in words that are not `listed`."""
        worth_trying = self._by_lemma_ending()
        forwards = [change.difference.reversed() for change in self.changes]
        for lemma, name, gains in self._gains():
            known = worth_trying[name]
            endings = (lemma[at:] for at in range(1, len(lemma) + 1))
            for change in sorted(
                {change for ending in endings for change in known.get(ending, ())}
            ):
                same, (frame, target) = self._same[change], forwards[change]
                if (same and lemma in listed) or not (values := frame.match(lemma)):
                    continue
                stem = fill(target, values)
                if place := self.widened(
                    Place(change, name, stem[max(len(stem) - LONGEST_ENDING - 1, 0) :])
                ):
                    gain = gains[same] + self.front(change, values[0][0])
                    yield Supported(stem, lemma, place, gain)

    def _by_lemma_ending(self) -> dict[str, dict[str, set[int]]]:
        """For each class: the common changes, and any other for the last letters that it met."""
        places = [*self.endings, *self.classes]
        sizes, totals = Counter(p[:2] for p in places), Counter(p.word_class for p in places)
        found: dict[str, dict[str, set[int]]] = defaultdict(dict)
        for change, name, context in places:
            if len(context) == (
                0 if sizes[change, name] > _LEAST_SHARE * totals[name] else _CONTEXT
            ):
                ending = "".join([new for _, new in self.changes[change].closing(context)])
                found[name].setdefault(ending.rpartition(LETTER)[2], set()).add(change)
        return found

    def _gains(self) -> Iterator[tuple[str, str, list[float]]]:
        """Lemma, class, and its gain over an unknown lemma for another word and for itself."""
        ranker, lemmas = self._ranker, self._ranker.lemmas

        def gains(lemma: Ints, word_class: Ints) -> Floats:
            claims = lemmas.of_no_word(lemma, word_class)
            scores = [ranker.weigh(lemmas(claims, lemma * 0 == n, False)) for n in (1, 0)]
            found: Floats = (np.array(scores) - self._unknown[:, word_class]).T
            return found

        _, lemma, word_class = lemmas.supported(_LEAST_VOTES)
        distinct, place = np.unique(lemma, return_inverse=True)
        by_class = gains(lemma, word_class)
        in_any = np.mean([gains(distinct, distinct * 0 + n) for n in lemmas.open_classes], axis=0)
        margins = by_class[:, 0] - np.maximum(in_any[place, 0] + _CLASS_GAIN, _LEAST_GAIN)
        kept = np.append(in_any[:, 0] > _LEAST_GAIN, margins > 0)
        lemma, found = np.append(distinct, lemma), np.vstack((in_any, by_class))
        names = [ANY_CLASS] * len(distinct) + [ranker.classes[n] for n in word_class]
        order = np.argsort(-found[:, 0], kind="stable")
        for n in order[kept[order]][:_LEMMAS].tolist():
            yield ranker.names[lemma[n]], names[n], found[n].tolist()


def _without_ending(difference: Difference) -> tuple[Difference, bool]:
    """With whether the word is its own lemma, which is scored apart."""
    (*constants, ending), sizes = difference.frame
    same = not any((*constants, ending, *difference.target))
    return Difference(Frame((*constants, ""), sizes), difference.target), same
