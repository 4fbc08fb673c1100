"""The stems by which an unlisted word is read as a form of a lemma that the lexicon knows.

Each takes arcs of its own, so it is listed only if it is likely to be asked for:

    worth(stem) = the further forms expected of its lemma * the share of them that have this stem

A `derived` stem is the generator's, with its own affixes. A `supported` stem takes any ending that
the guesser knows, and is for the forms that those leave unread.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from functools import cache, cached_property
from typing import NamedTuple, TypeVar

from fstlearn.fitting.smoothing import BackOff
from fstlearn.model.model import ModelData
from fstlearn.model.tags import NO_TAG
from fstlearn.wholeword.generator import Generator, Stem
from fstlearn.wholeword.guesser import LONGEST_ENDING
from fstlearn.wholeword.paradigms import given_rows
from fstlearn.wholeword.unlisted import ANY_CLASS, COMMON, Place, UnlistedReader

T = TypeVar("T")
_LISTED, _FORMS, _CLASS = 1.5, 1.0, 1.0
"""A lemma's gains: if it is known at all, for each e-fold of its forms, and in its own class."""
_LEMMAS, _UNTAGGED_LEMMAS = 30_000, 8000
"""Those with a gain, the best supported first; past the second number, only those of a class."""
_LEAST_VOTES, _OTHER_CLASS = 0.6, 0.1
"""For a lemma to be of a class; and the share of its forms that are then of some other."""
_LEAST_SHARE = 0.01
"""The least confidence in a given lemma's form, times its tag's share, below which the form would
more often be some other word."""
_WORTH_DERIVING, _WORTH_SUPPORTING, _AFTER_PREFIX, _ANYWAY = 0.01, 0.02, 4, 50
"""How often a stem must be expected, in as many words again, to be listed: as a given lemma's, or
as any known lemma's. After a prefix it shares no arcs, and must be so many times as common. So
many of the best are listed anyway."""
_BESIDE_A_LIST = 6
"""Rows are little of an archive that has a word list too, so their stems may be so much rarer."""
_LEAST_USES = 0.1
"""That a given lemma is expected to have, where its stems cost few arcs."""
_CONTEXT, _CHANGE_STRENGTH = 3, 3.0
"""The last letters of a lemma, by which its likely changes are told; and their smoothing."""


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


class KnownLemmas:
    def __init__(self, model: ModelData, generator: Generator, reader: UnlistedReader) -> None:
        self._model, self._generator, self._reader = model, generator, reader
        self._room = _BESIDE_A_LIST if model.lexicon.has_word_list and model.has_tags else 1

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
        return _worth_listing(found, _WORTH_DERIVING / self._room)

    @cached_property
    def supported(self) -> list[Supported]:
        """The stems of the lemmas that the lexicon speaks for."""
        return _worth_listing(list(self._stems()), _WORTH_SUPPORTING / self._room)

    @cached_property
    def _underived(self) -> dict[str, float]:
        """The share of each given lemma's forms that is left for its `supported` stems: what its
        `derived` stems will not read, squared, since the guesser alone reads much of that."""
        shares, left = self._generator.shares, {found.stem.lemma: 1.0 for found in self.derived}
        for stem, _, cells in self.derived:
            read = stem.confidence * sum([shares[tag] for _, tag in cells])
            left[stem.lemma] -= read / len(stem.classes)
        return {lemma: max(share, 0) ** 2 for lemma, share in left.items()}

    def _stems(self) -> Iterator[tuple[float, Supported]]:
        forwards = [change.difference.reversed() for change in self._reader.changes]
        by_lemma: BackOff[int] = BackOff(_CHANGE_STRENGTH)
        for lemma, own, change, worth in self._reader.lessons:
            for name in (ANY_CLASS, own):
                by_lemma.add(_lemma_chain(name, lemma), change, worth)

        @cache
        def shares(name: str, ending: str) -> dict[int, float]:
            found = by_lemma.narrowed(shares(name, ending[1:]) if ending else {}, (name, ending))
            return {change: p for change, p in found.items() if p * most >= least}

        @cache
        def likely(name: str, ending: str) -> list[tuple[float, int]]:
            own = shares(name, ending).items()
            rated = (
                (p / (_AFTER_PREFIX if self._reader.changes[n].head else 1), n) for n, p in own
            )
            return sorted(rated, reverse=True)

        gains = list(self._gains())
        least = _WORTH_SUPPORTING / self._room * (len(gains) > _ANYWAY / 3)
        most = max([1, *(expected for *_, expected in gains)])
        for lemma, name, gain, expected in gains:
            for share, change in likely(name, lemma[-_CONTEXT:]):
                if share * expected < least:
                    break
                if stem := forwards[change].apply(lemma):
                    context = stem[max(len(stem) - LONGEST_ENDING - 1, 0) :]
                    if place := self._reader.widened(Place(change, name, context)):
                        first = self._reader.beginning(
                            change, self._reader.changes[change].first_kept(stem)
                        )
                        yield share * expected, Supported(stem, lemma, place, gain + first)

    def _gains(self) -> Iterator[tuple[str, str, float, float]]:
        """Lemma, class, gain, and how many more forms it is expected to have."""
        forms: Counter[str] = Counter()
        votes: dict[str, dict[str, float]] = defaultdict(dict)
        for word in self._model.words[:COMMON]:
            lemma, tag, confidence = self._model.readings(word)[0]
            forms[lemma] += 1
            if (name := self._reader.class_of.get(tag, NO_TAG)) != NO_TAG:
                votes[lemma][name] = votes[lemma].get(name, 0) + confidence
        expected = {a: n * self._underived.get(a, 1) for a, n in _expected(forms).items()}
        for n, lemma in enumerate(sorted(forms, key=lambda lemma: -forms[lemma])[:_LEMMAS]):
            if (n < _UNTAGGED_LEMMAS or lemma in votes) and any(map(str.isalpha, lemma)):
                gain = _LISTED + _FORMS * math.log(forms[lemma])
                own = [name for name, n in votes[lemma].items() if n >= _LEAST_VOTES]
                yield lemma, ANY_CLASS, gain, expected[lemma] * (_OTHER_CLASS if own else 1)
                for name in own:
                    yield lemma, name, gain + _CLASS, expected[lemma]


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
