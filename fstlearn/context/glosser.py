"""Morphemes and glosses for each word of a phrase."""

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from fstlearn.context.cuts import CutSlots
from fstlearn.context.glosses import ITSELF, Cut, GlossSlots
from fstlearn.context.morphemes import Morphemes
from fstlearn.context.running import LONGEST_SENTENCE
from fstlearn.context.store import Choosers
from fstlearn.context.tagger import LEAST_SHOWN
from fstlearn.model.glossed import (
    BLANK,
    UNKNOWN,
    GlossedWord,
    Manner,
    Morph,
    bare,
    is_lexical,
    is_placeholder,
    joined,
)
from fstlearn.model.normalization import Normalization
from fstlearn.model.orthography import Orthography

Odds = list[tuple[str, float]]
"""Texts with their confidences, best first."""
UNCUT = (Morph(BLANK),)
"""The morphs of a word that is still to be cut. One with none, such as a dash, is not."""


class Guess(NamedTuple):
    word: GlossedWord
    cuts: Odds
    glosses: list[Odds]
    """For each morpheme."""
    is_guessed: bool = True
    """Whether any part of it was not given."""


class Glosser:
    def __init__(
        self,
        choosers: Choosers,
        normalize: Normalization,
        analyze: Callable[[str], Sequence[Morph]],
        has_grammar: bool = False,
    ) -> None:
        """`analyze` gives a word's morphemes with a grammar's glosses. Those stand in for any that
        are UNKNOWN; and if no phrase was glossed, words are cut so too."""
        tables, self._has_grammar = choosers.tables, has_grammar
        self.is_trained, self.manner = "glosses" in tables, Manner(*tables.get("manner", ()))
        self.spelling = Orthography(
            normalize._replace(keep_case=False), *tables.get("spelling", ())
        )
        self.morphemes = Morphemes(
            tables.get("senses", ()), tables.get("usages", ()), self.spelling
        )
        self._for_cuts, self._analyze = CutSlots(self.morphemes), analyze
        self._annotated = frozenset(tables.get("annotated", ()))
        """The words that the user has cut, but not in any glossed text."""
        if self.is_trained:
            # Only an archive that has this table keeps a suffix's gloss off a prefix. One of
            # version 3 lacks it, and must answer as it always has.
            by_kind = "annotated" in tables
            self._for_glosses = GlossSlots(tables["glosses"], self.morphemes, by_kind)
            self._of_cuts, self._of_glosses = (
                choosers.weights[x].field() for x in ("cuts", "glosses")
            )

    def completed(self, words: Sequence[GlossedWord], translation: str = "") -> list[Guess]:
        """Each word with its placeholders filled, and the glosses that it lacks. What it has
        stands, and is certain; so a guessed cut is taken only if it agrees with that."""
        if not any(map(_has_gaps, words)):
            return list(map(_as_given, words))
        if len(words) > LONGEST_SENTENCE:
            parts = (
                words[n : n + LONGEST_SENTENCE] for n in range(0, len(words), LONGEST_SENTENCE)
            )
            return [guess for part in parts for guess in self.completed(part, translation)]
        texts, cuts = [x.text for x in words], [[(x.cut, 1.0)] if x.morphs else [] for x in words]
        uncut = [
            n for n, x in enumerate(words) if any(is_placeholder(form) for form, _ in x.morphs)
        ]
        guessed = self._cuts(texts) if uncut else []
        for n in uncut:
            agreeing = [way for way in guessed[n] if self._agrees(way[0], words[n])]
            cuts[n] = agreeing if agreeing or words[n].morphs == UNCUT else cuts[n]
        return list(map(_merged, words, self._glossed(texts, cuts, translation)))

    def _agrees(self, cut: str, word: GlossedWord) -> bool:
        if word.morphs == UNCUT:
            return True
        keys = list(map(self.morphemes.key, self.morphemes.pieces(cut)[::2]))
        return len(keys) == len(word.morphs) and all(
            is_placeholder(form) or self.morphemes.key(form) == key
            for (form, _), key in zip(word.morphs, keys, strict=True)
        )

    def _glossed(self, texts: Sequence[str], cuts: Sequence[Odds], translation: str) -> list[Guess]:
        pieces = [self.morphemes.pieces(own[0][0]) if own else [] for own in cuts]
        words = [
            Cut(text, tuple(map(bare, own[::2]))) for text, own in zip(texts, pieces, strict=True)
        ]
        odds, found = iter(self._glosses([x for x in words if x.forms], translation)), []
        for (text, forms), own, ways in zip(words, pieces, cuts, strict=True):
            glosses = [[(form if x == ITSELF else x, p) for x, p in next(odds)] for form in forms]
            glosses = self._with_grammar(text, forms, glosses)
            best = [ranked[0][0] for ranked in glosses]
            morphs = map(Morph, self.morphemes.with_marks(own, best) if own else (), best)
            found.append(Guess(GlossedWord(text, tuple(morphs)), ways, glosses))
        return found

    def _with_grammar(self, text: str, forms: Sequence[str], glosses: list[Odds]) -> list[Odds]:
        """The grammar's glosses stand in for those that are UNKNOWN. They also tell apart the
        affixes that are spelled alike, unless the texts have shown the one that was chosen."""
        if not (self._has_grammar and (core := self.spelling.core(text))):
            return glosses
        chosen = [(self.morphemes.key(x), y[0][0]) for x, y in zip(forms, glosses, strict=True)]
        if self.morphemes.in_texts.issuperset(chosen):
            return glosses
        morphs = [(bare(form), gloss) for form, gloss in self._analyze(core)]
        is_same = [form for form, _ in morphs] == list(forms)
        known = [y for _, y in morphs] if is_same else [dict(morphs).get(x, UNKNOWN) for x in forms]

        def yields(key: str, gloss: str) -> bool:
            is_untaught = (key, gloss) not in self.morphemes.in_texts and not is_lexical(gloss)
            return gloss == UNKNOWN or (is_same and is_untaught)

        return [
            [(other, 1.0)] if other != UNKNOWN and yields(*sense) else own
            for sense, own, other in zip(chosen, glosses, known, strict=True)
        ]

    def _cuts(self, texts: Sequence[str]) -> list[Odds]:
        if not self.is_trained:
            return list(map(self._as_analyzed, texts))
        slots = list(map(self._for_cuts, ["", *texts], texts, [*texts[1:], ""]))
        chosen = self._of_cuts.marginals([slot for _, slot in slots])
        found = [
            _ranked(cuts, own) if cuts else [] for (cuts, _), own in zip(slots, chosen, strict=True)
        ]
        return [
            self._as_analyzed(text)
            if self.spelling.key(text) in self._annotated or self._grammar_knows_more(text, odds)
            else odds
            for text, odds in zip(texts, found, strict=True)
        ]

    def _grammar_knows_more(self, text: str, cuts: Odds) -> bool:
        """Whether its cut leaves fewer letters without a gloss than the best of these does."""
        if not (self._has_grammar and cuts and (core := self.spelling.core(text))):
            return False
        morphs = [(bare(form), gloss) for form, gloss in self._analyze(core)]
        glossed = {form for form, gloss in morphs if gloss != UNKNOWN}

        def unglossed(forms: Iterable[str]) -> int:
            others = (x for x in map(bare, forms) if x not in glossed)
            return sum(
                [len(x) for x in others if self.morphemes.key(x) not in self.morphemes.glosses]
            )

        return unglossed(x for x, _ in morphs) < unglossed(self.morphemes.pieces(cuts[0][0])[::2])

    def _as_analyzed(self, text: str) -> Odds:
        core = self.spelling.core(text)
        return [(joined([form for form, _ in self._analyze(core)]), 1.0)] if core else []

    def _glosses(self, words: Sequence[Cut], translation: str) -> list[Odds]:
        if not self.is_trained:
            return [[(UNKNOWN, 1.0)] for word in words for _ in word.forms]
        slots = self._for_glosses(words, translation)
        chosen = self._of_glosses.marginals([slot for _, slot in slots])
        return [_ranked(glosses, own) for (glosses, _), own in zip(slots, chosen, strict=True)]


def _has_gaps(word: GlossedWord) -> bool:
    return any(
        is_placeholder(form) or is_placeholder(gloss or BLANK) for form, gloss in word.morphs
    )


def _as_given(word: GlossedWord) -> Guess:
    return Guess(word, [(word.cut, 1.0)], [[(gloss, 1.0)] for _, gloss in word.morphs], False)


def _merged(given: GlossedWord, guess: Guess) -> Guess:
    is_known = [not is_placeholder(gloss or BLANK) for _, gloss in given.morphs]
    if not any(is_known):
        return guess
    if not _has_gaps(given) or len(given.morphs) != len(guess.word.morphs):
        return _as_given(given)
    morphs, odds = [], []
    for own, guessed, ranked, stands in zip(
        given.morphs, guess.word.morphs, guess.glosses, is_known, strict=True
    ):
        morphs.append(
            Morph(
                guessed.form if is_placeholder(own.form) else own.form,
                own.gloss if stands else guessed.gloss,
            )
        )
        odds.append([(own.gloss, 1.0)] if stands else ranked)
    return Guess(GlossedWord(given.text, tuple(morphs)), guess.cuts, odds)


def _ranked(options: Sequence[str], chosen: list[tuple[int, float]]) -> Odds:
    best = sorted(chosen, key=lambda pair: (-pair[1], pair[0]))
    return [(options[choice], round(p, 4)) for choice, p in best if p >= LEAST_SHOWN]
