"""The words of running text, in any script that puts spaces between them."""

from collections.abc import Iterable, Iterator

import regex

from fstlearn.model.normalization import ADDRESS, LONGEST_WORD, Normalization

# Apostrophes, hyphens, the soft hyphen, zero-width joiners, the middle dot and Hebrew geresh.
_JOINERS = "'’\\-\u00ad\u200c\u200d·׳״"
# What else Unicode's word boundaries (UAX 29) leave inside a word, but for full stops.
_LATER_JOINERS = "‘\u2010\u2011\u202f\u180e" + r"\p{WB=Format}"
_BETWEEN_LETTERS = (
    r"""(?<=[\p{L}\p{M}])\p{WB=MidLetter}(?=\p{L})|(?<=\p{Hebrew})"(?=\p{WB=Hebrew_Letter})"""
)
_LAST_SPACE = regex.compile(r"(?r)[ \t\r\n]")
_LONGEST_ADDRESS = 20 * LONGEST_WORD


class Tokenizer:
    def __init__(self, normalization: Normalization) -> None:
        declared = regex.escape(normalization.letters + "’" * ("'" in normalization.letters), False)
        letters, joiner = rf"\p{{L}}\p{{M}}\p{{N}}{declared}", f"[{_JOINERS}]"
        if normalization.revision > 1:
            letters += r"\p{WB=ALetter}"
            joiner = f"(?:[{_JOINERS}{_LATER_JOINERS}]|{_BETWEEN_LETTERS})"
        opening = f"[{declared}]{{0,3}}" if declared else ""
        word = rf"{opening}[\p{{L}}\p{{N}}][{letters}]*(?:{joiner}[{letters}]+)*"
        self.word = regex.compile(f"({word})")
        self._beside_addresses = regex.compile(f"(?:{ADDRESS})(*SKIP)(*FAIL)|({word})")
        self._last_gap = regex.compile(f'(?r)[^{letters}{_JOINERS}{_LATER_JOINERS}:"]')

    def split(self, text: str) -> list[str]:
        """What stands between words, and words, by turns. A URL or an e-mail address is no word."""
        has_address = "/" in text or "@" in text or "www." in text
        pieces: list[str] = (self._beside_addresses if has_address else self.word).split(text)
        return pieces

    def whole(self, chunks: Iterable[str], keep_long: bool) -> Iterator[str]:
        """The same text, cut at spaces, or between words where there is none for very long.

        Unless `keep_long`, the middle of an endless token is dropped, so memory stays bounded.
        """
        pending = ""
        for chunk in chunks:
            endless = len(pending) + len(chunk) > _LONGEST_ADDRESS
            if gap := _LAST_SPACE.search(chunk) or (endless and self._last_gap.search(chunk)):
                yield pending + chunk[: gap.end()]
                pending = chunk[gap.end() :]
            elif keep_long or len(pending) <= _LONGEST_ADDRESS:
                pending += chunk
        yield pending

    def words(self, chunks: Iterable[str], keep_long: bool) -> Iterator[str]:
        for text in self.whole(chunks, keep_long):
            yield from self.split(text)[1::2]
