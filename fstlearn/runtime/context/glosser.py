"""Morphemes and glosses for each word of a phrase."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from fstlearn.model.glossed import JOINERS, UNKNOWN, GlossedWord, Manner, Morph, bare, joined
from fstlearn.model.normalization import Normalization
from fstlearn.model.orthography import Orthography
from fstlearn.runtime.context.cuts import CutSlots
from fstlearn.runtime.context.glosses import ITSELF, Cut, GlossSlots
from fstlearn.runtime.context.morphemes import Morphemes
from fstlearn.runtime.context.running import LONGEST_SENTENCE
from fstlearn.runtime.context.store import Lessons
from fstlearn.runtime.context.tagger import LEAST_SHOWN

Odds = list[tuple[str, float]]
"""Texts with their confidences, best first."""


class Guess(NamedTuple):
    word: GlossedWord
    cuts: Odds
    glosses: list[Odds]
    """For each morpheme."""


class Glosser:
    def __init__(
        self, lessons: Lessons, normalize: Normalization, analyze: Callable[[str], Sequence[str]]
    ) -> None:
        """If no phrase was glossed, words are cut as `analyze` cuts them, and all is UNKNOWN."""
        tables = lessons.tables
        self.is_taught, self.manner = "glosses" in tables, Manner(*tables.get("manner", ()))
        self.spelling = Orthography(
            normalize._replace(keep_case=False), *tables.get("spelling", ())
        )
        self.morphemes = Morphemes(
            tables.get("senses", ()), tables.get("usages", ()), self.spelling
        )
        self._for_cuts, self._analyze = CutSlots(self.morphemes), analyze
        if self.is_taught:
            self._for_glosses = GlossSlots(tables["glosses"], self.morphemes)
            self._of_cuts, self._of_glosses = (
                lessons.choosers[x].field() for x in ("cuts", "glosses")
            )

    def __call__(
        self, texts: Sequence[str], given: Sequence[Sequence[str]] = (), translation: str = ""
    ) -> list[Guess]:
        """`given` has, for every word or none, its pieces on a morpheme tier."""
        if len(texts) > LONGEST_SENTENCE:
            parts = (slice(n, n + LONGEST_SENTENCE) for n in range(0, len(texts), LONGEST_SENTENCE))
            return [x for part in parts for x in self(texts[part], given[part], translation)]
        cuts = [[(_one(x), 1.0)] if x else [] for x in given] if given else self._cuts(texts)
        pieces = [self.morphemes.pieces(own[0][0]) if own else [] for own in cuts]
        words = [
            Cut(text, tuple(map(bare, own[::2]))) for text, own in zip(texts, pieces, strict=True)
        ]
        odds, found = iter(self._glosses([x for x in words if x.forms], translation)), []
        for (text, forms), own, ways in zip(words, pieces, cuts, strict=True):
            glosses = [[(form if x == ITSELF else x, p) for x, p in next(odds)] for form in forms]
            best = [ranked[0][0] for ranked in glosses]
            morphs = map(Morph, self.morphemes.with_marks(own, best) if own else (), best)
            found.append(Guess(GlossedWord(text, tuple(morphs)), ways, glosses))
        return found

    def _cuts(self, texts: Sequence[str]) -> list[Odds]:
        if not self.is_taught:
            cores = map(self.spelling.core, texts)
            return [[(joined(self._analyze(core)), 1.0)] if core else [] for core in cores]
        slots = list(map(self._for_cuts, ["", *texts], texts, [*texts[1:], ""]))
        chosen = self._of_cuts.marginals([slot for _, slot in slots])
        return [
            _ranked(cuts, own) if cuts else [] for (cuts, _), own in zip(slots, chosen, strict=True)
        ]

    def _glosses(self, words: Sequence[Cut], translation: str) -> list[Odds]:
        if not self.is_taught:
            return [[(UNKNOWN, 1.0)] for word in words for _ in word.forms]
        slots = self._for_glosses(words, translation)
        chosen = self._of_glosses.marginals([slot for _, slot in slots])
        return [_ranked(glosses, own) for (glosses, _), own in zip(slots, chosen, strict=True)]


def _one(pieces: Sequence[str]) -> str:
    """A word's pieces as one cut. A hyphen may stand alone between two."""
    return joined([piece for piece in pieces if piece.strip(JOINERS)] or pieces[:1])


def _ranked(options: Sequence[str], chosen: list[tuple[int, float]]) -> Odds:
    best = sorted(chosen, key=lambda pair: (-pair[1], pair[0]))
    return [(options[choice], round(p, 4)) for choice, p in best if p >= LEAST_SHOWN]
