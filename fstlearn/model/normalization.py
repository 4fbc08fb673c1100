"""The one spelling that a word has inside a model and an archive."""

import re
import unicodedata
from collections.abc import Collection, Iterator, Mapping
from functools import lru_cache
from itertools import filterfalse, pairwise
from typing import Any, NamedTuple

LONGEST_WORD = 200
"""Longer tokens are not words: learning skips them and analysis passes them through."""
ADDRESS = (
    r"(?:[A-Za-z][A-Za-z0-9+.-]{1,20}://|www\.|mailto:)[^\s<>\"]+"
    r"|[\w.%+'-]{1,64}@[\w-]+(?:\.[\w-]+)+"
    r"|(?:[A-Za-z0-9-]{1,63}\.){1,5}[A-Za-z]{2,6}/[^\s<>\"]*"
)
"""A URL or an e-mail address, which is no word."""

_DOTLESS_I_LOCALES = ("tr", "az")
_HYPHENS = "\u2010\u2011"
_UNSEEN = "\u061c\u200b\u200e\u200f\u202a-\u202e\u2060\u2066-\u2069\ufeff"
"""Direction marks, and other signs that only steer layout."""
_SPACES = "\u00a0\u2007\u202f"
_ODD = re.compile(f"[{_HYPHENS}{_UNSEEN}{_SPACES}]")
_MARK = re.compile("[\u0300-\u036f\u0483-\u0487\u0591-\u05bd\u05bf\u05c1\u05c2\u064b-\u065f\u0670]")
"""Accents, and the points of Hebrew and Arabic: those that writers may leave out."""
_ASCII = bytes(range(128))
_MANY_LINES = 2000
"""A text of more characters than this is first searched for the few lines that need care."""
_MOST_ODD_SHARE = 0.005
"""That pays if at most this share of its characters do."""
_RARE_MARK = 0.005
"""A share of the words."""
_LETTERS = ("Ll", "Lu", "Lt", "Lo")
"""Unicode's categories, less the modifier letters such as ˈ, which are signs of stress."""
_PRECOMPOSED = range(0xC0, 0x2200)


class Normalization(NamedTuple):
    """NFC, one apostrophe and hyphen, nothing invisible, and lower case unless `keep_case`."""

    keep_case: bool = False
    locale: str = ""
    letters: str = ""
    """Further characters that words of running text are made of."""
    compatible: bool = False
    """NFKC in place of NFC."""
    folds: str = ""
    """Parted by spaces: a letter, and then the letters that stand for it, if any."""
    revision: int = 2
    """Under 1, which 0.1.0 had, hyphens and invisible signs stay, and İ keeps its dot."""
    marks: str | None = None
    """At lookup: the combining marks that the lexicon has. Any other is dropped."""

    @classmethod
    def recorded(cls, values: Mapping[str, Any]) -> "Normalization":
        return cls(**{"revision": 1, **values})

    @property
    def has_dotless_i(self) -> bool:
        return bool(self.locale) and re.split("[-_]", self.locale.lower())[0] in _DOTLESS_I_LOCALES

    def __call__(self, text: str) -> str:
        """Normalize a word, or many lines of words at once."""
        if text.isascii() and not self.locale:
            return text if self.keep_case else text.lower()
        if len(text) > _MANY_LINES and (quick := self._by_letters(text)) is not None:
            return quick
        return self._with_care(text)

    def _by_letters(self, text: str) -> str | None:
        """A shortcut for a text in which most lines need no more than lower case in ASCII. It gives
        None if many lines need more."""
        data = text.encode("utf-8", "surrogatepass")
        others = data.translate(None, _ASCII).decode("utf-8", "surrogatepass")
        folds_ascii = min(_table(self.folds), default=0x80) < 0x80
        if self.locale or self.compatible or folds_ascii or 2 * len(others) > len(text):
            return None
        odd = [x for x in set(others) if not _is_lone_letter(x) or self._with_care(x) != x]
        if sum(map(others.count, odd)) > _MOST_ODD_SHARE * len(text):
            return None
        plain = text if self.keep_case else data.lower().decode("utf-8", "surrogatepass")
        pieces, end = [], 0
        for at in sorted(at for letter in odd for at in _places(letter, text)):
            if at >= end:
                pieces.append(plain[end : (start := text.rfind("\n", 0, at) + 1)])
                end = text.find("\n", at) + 1 or len(text)
                pieces.append(self._with_care(text[start:end]))
        return "".join([*pieces, plain[end:]])

    def _with_care(self, text: str) -> str:
        if self.revision > 1 and _ODD.search(text):
            text = re.sub(f"[{_HYPHENS}]", "-", re.sub(f"[{_UNSEEN}]", "", text))
            text = re.sub(f"(?m)^[{_SPACES}]+|[{_SPACES}]+$", "", text)
        text = text.replace("\u00ad", "").replace("’", "'")
        text = unicodedata.normalize("NFKC" if self.compatible else "NFC", text)
        if not self.keep_case:
            if self.has_dotless_i:
                text = text.replace("I", "ı")
            if self.has_dotless_i or self.revision > 1:
                text = text.replace("İ", "i")
            # Not casefold(): generated forms must keep letters such as ß and final sigma.
            text = text.lower()
        if self.marks is not None and _MARK.search(text):
            text = _MARK.sub(lambda mark: mark[0] * (mark[0] in (self.marks or "")), text)
        return unicodedata.normalize(
            "NFC", text.translate(_table(self.folds)) if self.folds else text
        )

    def for_lookup(self, words: Collection[str]) -> "Normalization":
        """A mark is no part of the spelling if it is rare, and most words with it also lack it."""
        marked = list(filter(_MARK.search, filterfalse(str.isalpha, words)))
        kept = ""
        for mark in sorted(set(_MARK.findall("".join(marked)))):
            bare = [word.replace(mark, "") in words for word in marked if mark in word]
            kept += mark * (len(bare) > _RARE_MARK * len(words) or 2 * sum(bare) <= len(bare))
        return self._replace(marks=kept)

    def respelled(self, word: str, typed: str) -> str:
        """A relative of the `typed` word, with any letter back that a fold has made two of."""
        plain = self._replace(folds="")(typed)
        # A word in another script is folded whole, and its relatives stay in the list's script.
        for at, letter in enumerate(plain if self(plain[:1]) == plain[:1] else ""):
            if len(folded := _table(self.folds).get(ord(letter), "")) > 1:
                before = plain[max(at - 1, 0) : at]
                word = word.replace(before + folded, before + letter, 1)
        return word


def _is_lone_letter(sign: str) -> bool:
    """Whether it is a letter that never combines with the one before it. Korean's jamo do."""
    return unicodedata.category(sign) in _LETTERS and not "\u1100" <= sign <= "\u11ff"


def _places(letter: str, text: str) -> Iterator[int]:
    at = -1
    while (at := text.find(letter, at + 1)) >= 0:
        yield at


def dropping(signs: str) -> str:
    """The folds that drop these signs, or the marks that they carry, from any letter.

    >>> Normalization(folds=dropping("ā"))("Rēgīna")
    'regina'
    >>> Normalization(folds=dropping("а\u0301"))("дома\u0301")
    'дома'
    """
    dropped: dict[int, None] = {}
    for sign, following in pairwise(unicodedata.normalize("NFD", signs) + " "):
        # A letter only carries the mark after it, and so does the circle in tables of marks.
        carries = (
            unicodedata.category(sign) in _LETTERS and unicodedata.category(following)[0] == "M"
        )
        if not (carries or sign == "◌" or sign.isspace()):
            dropped[ord(sign)] = None
    folds = list(map(chr, dropped))
    for letter in map(chr, _PRECOMPOSED if dropped else ()):
        whole = unicodedata.normalize("NFD", letter)
        if letter.isalpha() and whole[1:] and (bare := whole.translate(dropped)) != whole:
            folds.append(letter + unicodedata.normalize("NFC", bare))
    return " ".join(folds)


@lru_cache(maxsize=8)
def _table(folds: str) -> dict[int, str]:
    return {ord(fold[0]): fold[1:] for fold in folds.split(" ") if fold}
