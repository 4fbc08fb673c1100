"""The sections of a `.model` that hold running text and its morphemes. Faults are ValueErrors."""

import re

from fstlearn.model.glossed import GlossedWord, Manner, Morph, Phrase, Sense
from fstlearn.model.sentences import Sentence, Word, tokens_of
from fstlearn.model.text import JOINED, NOTHING


class TextRows:
    def __init__(self) -> None:
        self.manner = Manner()
        self._sentences: list[list[tuple[str, Word, bool]]] = []
        self._phrases: list[list[GlossedWord]] = []
        self._translations: dict[int, str] = {}

    @property
    def sentences(self) -> tuple[Sentence, ...]:
        return tuple(filter(None, map(tokens_of, self._sentences)))

    @property
    def phrases(self) -> tuple[Phrase, ...]:
        numbered = enumerate(self._phrases, 1)
        return tuple(Phrase(tuple(words), self._translations.get(n, "")) for n, words in numbered)

    def sentence_row(self, number: str, form: str, lemma: str, tag: str, mark: str = "") -> None:
        if not re.fullmatch(r"\d+(-\d+)?", number):
            raise ValueError(f"{number[:40]!r} is not a word's number, or a range of them")
        if not (form and lemma and tag) or mark not in ("", JOINED):
            raise ValueError(f"expected a number, a form, a lemma, a tag, and perhaps {JOINED}")
        found = self._sentences
        after_range = bool(found) and found[-1][-1][0].startswith("1-")
        if not found or (number.partition("-")[0] == "1" and not after_range):
            found.append([])
        found[-1].append((number, Word(form, lemma, tag), not mark))

    def phrase_row(self, number: str, text: str, *morphs: str) -> None:
        if not number:
            self._translations[len(self._phrases)] = text
            return
        pairs = [morph.split() for morph in morphs]
        if len(text.split()) != 1 or any(len(pair) not in (1, 2) for pair in pairs):
            raise ValueError("expected a number, a word, and morphemes, each with its gloss")
        if whole_number(number) == 1 or not self._phrases:
            self._phrases.append([])
        self._phrases[-1].append(GlossedWord(text, tuple([Morph(*pair) for pair in pairs])))

    def manner_row(self, key: str, value: str) -> None:
        if key not in Manner._fields or len(value.split()) != 1:
            raise ValueError(f"expected one of {', '.join(Manner._fields)}, and one word")
        if key == "hyphens" and value not in ("joined", "spaced"):
            raise ValueError("hyphens are joined or spaced")
        if key == "columns" and value not in ("display", "characters", "bytes"):
            raise ValueError("columns are counted in display, characters or bytes")
        self.manner = self.manner._replace(**{key: value.strip()})


def sense(form: str, gloss: str, count: str = "1", *allomorphs: str) -> Sense:
    if len(form.split()) != 1 or not gloss.strip():
        raise ValueError("expected a morpheme without spaces, and its gloss")
    pairs = (text.partition(" ") for text in allomorphs if text)
    spellings = tuple((x.replace(NOTHING, ""), whole_number(n or "1")) for x, _, n in pairs)
    return Sense(form.strip(), ".".join(gloss.split()), max(whole_number(count), 1), spellings)


def whole_number(text: str) -> int:
    if not text.isdecimal() or len(text) > 30:
        raise ValueError(f"{text[:40]!r} is not a whole number")
    return int(text)


def probability(text: str) -> float:
    if not re.fullmatch(r"[01](\.\d+)?", text) or not 0 < float(text) <= 1:
        raise ValueError(f"{text!r} is not a number above 0 and at most 1")
    return float(text)
