"""Letters of an ending that agree with an earlier letter, as in vowel harmony."""

from collections.abc import Mapping
from typing import NamedTuple


class Alternation(NamedTuple):
    symbol: str
    """The archiphoneme: it stands for whichever letter is called for."""
    default: str
    """What is called for at the start of a word."""
    after: Mapping[str, str]
    """What each letter calls for from there on. Any other letter changes nothing."""


Expected = tuple[str, ...]
"""What each alternation calls for at some place in a word."""


class Harmony(tuple[Alternation, ...]):
    __slots__ = ()

    def expected(self, text: str = "") -> Expected:
        """At the end of this text."""
        spelled = self.spell(text)
        return tuple([_called_for(alternation, spelled) for alternation in self])

    def step(self, expected: Expected, letter: str) -> tuple[Expected, str]:
        """What is expected after a letter or an archiphoneme, and how that is spelled."""
        for (symbol, _, _), called_for in zip(self, expected, strict=True):
            letter = called_for if letter == symbol else letter
        return tuple([a.after.get(letter, x) for a, x in zip(self, expected, strict=True)]), letter

    def spell(self, text: str) -> str:
        """With a letter for each archiphoneme."""
        while places := [(text.index(a.symbol), n) for n, a in enumerate(self) if a.symbol in text]:
            at, number = min(places)
            text = text[:at] + _called_for(self[number], text[:at]) + text[at + 1 :]
        return text

    def spell_after(self, expected: Expected, text: str) -> str:
        return Harmony(a._replace(default=x) for a, x in zip(self, expected, strict=True)).spell(
            text
        )

    def abstract(self, word: str, kept: int = 0) -> str:
        """With an archiphoneme for each letter that agrees, after the first `kept`."""
        letters = list(word)
        for symbol, expected, after in self:
            for at, letter in enumerate(word):
                if letter == expected and at >= kept:
                    letters[at] = symbol
                expected = after.get(letter, expected)
        return "".join(letters)


def _called_for(alternation: Alternation, before: str) -> str:
    _, default, after = alternation
    for letter in reversed(before):
        if letter in after:
            return after[letter]
    return default
