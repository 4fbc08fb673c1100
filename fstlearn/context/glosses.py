"""The slots in which a phrase's glosses are chosen, one for each morpheme."""

import re
from collections import Counter
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from fstlearn.context.chooser import Slot, bucket
from fstlearn.context.morphemes import Morphemes, place_of
from fstlearn.context.tags import REMEMBERED, shape
from fstlearn.model.glossed import UNKNOWN, is_lexical

ITSELF = "\t"
"""Stands for the gloss of a name or a number that is copied."""
TRANSLATED, UNTRANSLATED = "translated", "untranslated"
PLACED, UNPLACED = "placed", "unplaced"
"""These features say whether the texts give a morpheme this gloss at such a place in a word."""
MATCHED_LETTERS = 4
"""A word of the translation is matched by so many of its first letters."""
NEARBY_WORDS = 4
"""So many words on each side lend their glosses as evidence."""
_MOST_TRANSLATED = 20
"""So many of the translation's stems are features."""


class Cut(NamedTuple):
    """A word of the text, and its morphemes without their joiners."""

    text: str
    forms: tuple[str, ...]


class _Word(NamedTuple):
    name: str
    keys: tuple[str, ...]
    options: list[dict[str, str]]
    """For each morpheme, its glosses with their lines."""
    usual: list[str]
    """The likeliest of each."""


_EDGE = _Word("", ("",), [], [""])


def labels(gloss: str) -> list[str]:
    """The gloss whole, its kind, and its grammatical parts."""
    parts = [part for part in re.split("[.:]", gloss) if part and not is_lexical(part)]
    return [f"{gloss} ", " lexical" if is_lexical(gloss) else " grammatical", *parts]


def _stems(text: str) -> list[str]:
    return [word[:MATCHED_LETTERS] for word in re.findall(r"[^\W_]+", text.lower())]


class GlossSlots:
    def __init__(self, glosses: Sequence[str], morphemes: Morphemes, by_kind: bool = False) -> None:
        """With `by_kind`, a morpheme is offered only glosses of its own kind. Training does without
        that, since the weights learn more from all the rivals."""
        self._by_kind = by_kind
        self._numbers = {gloss: number for number, gloss in enumerate(glosses)}
        self._morphemes, self._spelling = morphemes, morphemes.spelling
        self._word = lru_cache(REMEMBERED)(self._word_of)

    def __call__(self, cuts: Sequence[Cut], translation: str) -> list[tuple[list[str], Slot]]:
        """Each morpheme's glosses, and their slot."""
        words = [_EDGE, _EDGE, *(self._word(cut.forms) for cut in cuts), _EDGE, _EDGE]
        texts, found = ["", *(cut.text for cut in cuts), ""], list[tuple[list[str], Slot]]()
        translated = dict.fromkeys(_stems(translation))
        bag = "".join([f"\tT{stem}" for stem in list(translated)[:_MOST_TRANSLATED]])
        for n, (text, _) in enumerate(cuts):
            a, b, word, c, d = words[n : n + 5]
            around = ""
            for place, options in enumerate(word.options):
                if len(options) == 1:
                    found.append(
                        (list(options), ("", str(self._numbers[word.usual[place]]), False))
                    )
                    continue
                around = around or self._around(words, n + 2, texts[n : n + 3]) + bag
                (p2, p1, key, n1, n2) = ["", "", *word.keys, "", ""][place : place + 5]
                last, following = ["", *word.usual, ""][place : place + 3 : 2]
                name, written = word.name, self._spelling.key(text)
                context = (
                    f"{around}\tm{key}\tm{key} {not p1} {not n1}\tp{p1}\tn{n1}\tp{p1} {key}"
                    f"\tn{key} {n1}\tP{p2} {p1}\tN{n1} {n2}\tb{p1} {n1}\tw{name} {place}"
                    f"\tx{written} {place}\tg{last}\tG{following}\te{p1[-1:]} {key}"
                    f"\tf{word.keys[0]}\tl{word.keys[-1]}\t<{b.name} {key}\t>{key} {c.name}"
                    f"\t[{b.usual[-1]} {key}\t]{key} {c.usual[-1]}\t({a.name} {b.name}"
                    f"\t){c.name} {d.name}\t<{b.name} {name}\t>{name} {c.name}"
                )
                lines = (
                    line + (self._in_translation(gloss, translated) if translated else "")
                    for gloss, line in options.items()
                )
                found.append((list(options), (context, "\n".join(lines), False)))
        return found

    def _around(self, words: Sequence[_Word], at: int, texts: Sequence[str]) -> str:
        """What a word's morphemes all have of their context."""
        a, b, _, c, d = words[at - 2 : at + 3]
        before, signs, after = (x.replace(self._spelling.core(x) or " ", "_") for x in texts)
        left, right = words[max(at - NEARBY_WORDS, 0) : at], words[at + 1 : at + 1 + NEARBY_WORDS]
        lent = {f"L{x}" for w in left for x in w.usual} | {f"R{x}" for w in right for x in w.usual}
        lent |= {f"pg{x}" for x in b.usual} | {f"ng{x}" for x in c.usual}
        return (
            f"\tpw{b.name}\tnw{c.name}\tp2{a.name}\tn2{d.name}\tps{before}\ts{signs}\tns{after}"
            f"\ts{signs} {texts[2][:1].isupper()}\tc{shape(texts[1])[:2]}{bool(texts[0])}"
            f"\tto{min(len(words) - at - 3, 4)}\tfrom{min(at - 2, 3)}\t" + "\t".join(sorted(lent))
        )

    @staticmethod
    def _in_translation(gloss: str, translated: dict[str, None]) -> str:
        if not is_lexical(gloss):
            return "\tgrammatical"
        return "\t" + (UNTRANSLATED if translated.keys().isdisjoint(_stems(gloss)) else TRANSLATED)

    def _word_of(self, forms: tuple[str, ...]) -> _Word:
        keys = tuple(map(self._morphemes.key, forms))
        usages = self._morphemes.by_cut.get(keys, ())
        options, usual = [], []
        for place, (form, key) in enumerate(zip(forms, keys, strict=True)):
            is_name = form != form.lower() or not any(map(str.isalpha, form))
            counts = self._morphemes.glosses.get(key, Counter())
            offered = self._morphemes.glosses_at(keys, place) if self._by_kind else list(counts)
            if not offered:
                counts = Counter(offered := [UNKNOWN, *[ITSELF] * is_name])
            here: Counter[str] = Counter()
            for usage in usages:
                here[usage.glosses[place]] += usage.tokens
            tokens, size = counts.total(), min(here.total().bit_length(), 4)
            placed = self._morphemes.by_place.get(place_of(keys, place), ())
            ranked = sorted(offered, key=lambda gloss: (-here[gloss], -counts[gloss]))
            usual.append(ranked[0])
            options.append(
                {
                    gloss: f"{self._numbers[gloss]}\tm{bucket(counts[gloss] / tokens)} {bool(size)}"
                    f"\tw{size} {here[gloss] and bucket(here[gloss] / here.total())}"
                    f"\tc{min(counts[gloss].bit_length(), 4)}\tA{form.islower()}{gloss.istitle()}"
                    f"\t{PLACED if gloss in placed else UNPLACED if placed else 'no place'}"
                    for gloss in ranked
                }
            )
        return _Word("-".join(keys), keys, options, usual)
