"""The slots in which a sentence's tags are chosen.

A word's options are the tags that it was given, or else those of the analyzer's readings. Its slot
is open, so any other tag can overrule them. Tags share weights through their features. tags.c
writes the same features faster, so a change here needs the same change there.
"""

import re
from collections.abc import Callable, Sequence
from functools import lru_cache, partial
from typing import NamedTuple

from fstlearn.context.chooser import Field, Slot, bucket, kernel
from fstlearn.context.vocabulary import Seen, Vocabulary
from fstlearn.model.lexemes import Reading
from fstlearn.model.tags import first_part

_RARE = 8
"""With fewer tokens, a word is told by its letters too, and its slot is open."""
LONGEST_ENDING = 6
"""A rare word's features are its endings, up to so many letters."""
LONGEST_BEGINNING = 4
"""They are also its beginnings, up to so many."""
_LIKELY_PART = 0.15
"""A word's likely parts of speech have more than this probability."""
_LEMMAS = 3
"""Of the readings' lemmas, those that are looked for among the known ones."""
REMEMBERED = 1 << 16
_RUNS = re.compile(r"(.)\1+")


class Type(NamedTuple):
    """All about a word that does not depend on its place."""

    form: str
    key: str
    shape: str
    part: str
    """Its likely parts of speech."""
    own: str
    sides: tuple[str, str, str, str]
    """Its features for a word that is 2 or 1 before it, or 1 or 2 after it."""
    options: str
    tags: list[int]
    is_open: bool
    seen: Sequence[Seen]
    readings: Sequence[Reading]


_EDGE = Type("", "", "", "", "", ("n2", "n", "p", "p2"), "", [], False, (), ())


def labels(tag: str) -> list[str]:
    """The tag whole, its part of speech, and each feature."""
    part, *features = tag.split("|")
    return [f"{tag}|", part, *features]


def shape(form: str) -> str:
    """
    >>> [shape(form) for form in ("Reading", "1,200", "EU-wide")]
    ['Aa', '0,0', 'A-a']
    """
    if form.isalpha() and (form[1:].islower() or form.islower()):
        return "a" if form.islower() else "Aa"
    kinds = [
        "A" if a.isupper() else "0" if a.isdigit() else "a" if a.isalpha() else a for a in form
    ]
    return _RUNS.sub(r"\1", "".join(kinds[:20]))


class TagSlots:
    def __init__(
        self,
        tags: Sequence[str],
        vocabulary: Vocabulary,
        key: Callable[[str], str],
        read: Callable[[str], Sequence[Reading]],
    ) -> None:
        """`read` is asked only about the words that the vocabulary lacks."""
        self._tags, self._vocabulary, self._key, self._read = tags, vocabulary, key, read
        self._numbers = {tag: number for number, tag in enumerate(tags)}
        self._parts = list(map(first_part, tags))
        self.type = lru_cache(REMEMBERED)(self._type)
        self._lemma_features = lru_cache(REMEMBERED)(self._features_of_lemma)
        self._tables: tuple[object, ...] = partial(tuple.__new__, Type), tags, self._parts
        self._tables += self._numbers, vocabulary.lemmas, self._lemma_features
        """These are what tags.c needs of this object."""

    def best(self, words: Sequence[Type], field: Field) -> list[int]:
        """The likeliest choice in each word's slot."""
        if kernel:
            return field.best_tags([_EDGE, _EDGE, *words, _EDGE, _EDGE])
        return field.best(self(words))

    def __call__(self, words: Sequence[Type]) -> list[Slot]:
        padded = [_EDGE, _EDGE, *words, _EDGE, _EDGE]
        return [
            (
                f"{w.own}\t{a.sides[3]}\t{b.sides[2]}\t{c.sides[1]}\t{d.sides[0]}"
                f"\tpw {b.key} {w.key}\twn {w.key} {c.key}\tss {b.shape} {w.shape}"
                f"\twc {w.key} {c.part}\tcw {b.part} {w.key}\tcc {b.part} {w.part} {c.part}",
                w.options,
                w.is_open,
            )
            for a, b, w, c, d in zip(
                padded, padded[1:], words, padded[3:], padded[4:], strict=False
            )
        ]

    def _type(self, form: str) -> Type:
        key, kind = self._key(form), shape(form)
        seen = self._vocabulary.words.get(key, ())
        readings = (
            () if seen else ("a" not in kind and self._by_signs(key, kind)) or self._read(form)
        )
        quick = kernel and kernel.word_type(self._tables, form, key, kind, seen, readings)
        return quick or self.described(form, key, kind, seen, readings)

    def described(
        self, form: str, key: str, kind: str, seen: Sequence[Seen], readings: Sequence[Reading]
    ) -> Type:
        tokens, is_sign = sum([x.tokens for x in seen]), not any(map(str.isalnum, key))
        shares, options = self._given(form, seen, tokens) if seen else self._guessed(readings)
        parts: dict[str, float] = {}
        for tag, share in shares.items():
            parts[self._parts[tag]] = parts.get(self._parts[tag], 0) + share
        part = " ".join(sorted([x for x, share in parts.items() if share > _LIKELY_PART]))
        best = self._tags[next(iter(shares))] if shares else ""
        own = f"\tb\ts {kind}\tc {part}\tt {best}\te{key[-1:]}\te{key[-2:]}\te{key[-3:]}"
        if seen:
            own += f"\tw {key}"
        else:
            own += f"\tu {kind}\tv{'0' in kind}{'a' in kind.lower()}" + self._of_readings(readings)
        if tokens < _RARE:
            own += "".join([f"\te{key[-n:]}" for n in range(4, min(len(key), LONGEST_ENDING + 1))])
            own += "".join(
                [f"\ta{key[:n]}" for n in range(1, min(len(key), LONGEST_BEGINNING + 1))]
            )
        known = key if seen else ""
        sides = (
            f"n2c {part}\tn2w {known}",
            f"nw {known}\tnc {part}\tnt {best}\tne {key[-2:]}\tns {kind}",
            f"pw {known}\tpc {part}\tpt {best}\tpe {key[-2:]}",
            f"p2c {part}\tp2w {known}",
        )
        lines = "\n".join(
            [f"{tag}\t{x} {bucket(parts[self._parts[tag]])}\t{x}\t{y}" for tag, x, y in options]
        )
        is_open = tokens < _RARE and not (is_sign and shares and not seen)
        return Type(form, key, kind, part, own, sides, lines, list(shares), is_open, seen, readings)

    def _by_signs(self, key: str, kind: str) -> list[Reading]:
        """For a word without letters, the commonest tag of each part of speech that could suit."""
        is_sign = not any(map(str.isalnum, key))
        parts = ("PUNCT", "SYM") if is_sign else () if "a" in kind.lower() else ("NUM",)
        tags = [self._tags[self._parts.index(part)] for part in parts if part in self._parts]
        return [Reading(key, tag, 1 / len(tags)) for tag in tags]

    def _given(
        self, form: str, seen: Sequence[Seen], tokens: int
    ) -> tuple[dict[int, float], list[tuple[int, str, str]]]:
        """Each tag's share; and the options, each with two features."""
        shares: dict[int, float] = {}
        for row in seen:
            shares[row.tag] = shares.get(row.tag, 0) + row.tokens / tokens
        alike = {row.tag for row in seen if row.form == form}
        size = min(tokens.bit_length(), 5)
        return shares, [
            (tag, f"g{size} {bucket(p)}", f"g\tk{tag in alike} {bool(alike)} {form.islower()}")
            for tag, p in shares.items()
        ]

    def _guessed(
        self, readings: Sequence[Reading]
    ) -> tuple[dict[int, float], list[tuple[int, str, str]]]:
        shares: dict[int, float] = {}
        fits: dict[int, int] = {}
        for lemma, name, confidence in readings:
            if (tag := self._numbers.get(name)) is not None:
                shares[tag] = shares.get(tag, 0) + confidence
                known = self._vocabulary.lemmas.get(lemma, ())
                fit = bool(known) + (self._parts[tag] in [self._parts[x.tag] for x in known])
                fits[tag] = max(fit, fits.get(tag, 0))
        return shares, [(tag, f"r{bucket(p)}", f"r\tl{fits[tag]}") for tag, p in shares.items()]

    def _of_readings(self, readings: Sequence[Reading]) -> str:
        """What is known of the first of their lemmas that the vocabulary has."""
        lemmas = list(dict.fromkeys([reading.lemma for reading in readings]))[:_LEMMAS]
        known = next((lemma for lemma in lemmas if lemma in self._vocabulary.lemmas), None)
        return self._lemma_features(known) if known else "\tl"

    def _features_of_lemma(self, lemma: str) -> str:
        """Those that all of its forms have, such as a noun's gender."""
        tags = [self._tags[x.tag].split("|") for x in self._vocabulary.lemmas[lemma]]
        shared = (x for x in tags[0][1:] if all(x in tag for tag in tags))
        return "".join([f"\tl {x}" for x in (*dict.fromkeys(tag[0] for tag in tags), *shared)])
