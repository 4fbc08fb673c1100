"""The symbols of the relation's lexical side, beside letters and BOUNDARY.

Swahili *nitakupigisha* is, with a space between symbols:

    ni+ ta+ ku+ OPEN p i g +ish CLOSE flags V +a

Here `ni+`, `ta+`, `ku+` and `+a` are each one symbol of the sort INFLECTION, `+ish` is of the sort
DERIVATION, and `V` is a CLASS. There is a flag for each optional rule. All of them are characters
of Unicode's private planes, so that they pass through the lookup engine as text.
"""

from enum import IntEnum

SYMBOLS_OF_A_SORT = 0x1000
"""A grammar may have so many affixes, and as many classes."""
_PRIVATE = 0xF0000

OPEN, CLOSE = chr(_PRIVATE), chr(_PRIVATE + 1)
"""These are the edges of a stem."""
ROOT = chr(_PRIVATE + 2)
"""In a pattern or a shape, this stands for a root's letters."""
NEW = chr(_PRIVATE + 3)
"""This stands for the letters of a root that is not known, where the two must be told apart."""
END = chr(_PRIVATE + 4)
"""This ends a word."""
CUT = chr(_PRIVATE + 5)
"""On the surface side, this is a boundary that a rule has moved. No later rule sees it."""


class Sort(IntEnum):
    """A symbol is a sort and a number: that of an affix, a class or an optional rule."""

    INFLECTION = 1
    DERIVATION = 2
    CLASS = 3
    BASE = 4
    """It follows a root, and gives the class that the root has on its own."""
    CITED = 5
    """It ends the form in which a class's lemmas are cited."""
    APPLIED = 6
    """This flag says that the rule has changed the word, or that the stem undergoes it."""
    RESISTED = 7
    """This one says that the rule could have changed the word, but did not."""
    IDLE = 8
    """This one says that the rule found nothing to change."""

    def __call__(self, number: int) -> str:
        return chr(_PRIVATE + self * SYMBOLS_OF_A_SORT + number)

    def numbers(self, text: str) -> list[int]:
        """Those of a text's symbols of this sort.

        >>> Sort.CLASS.numbers("a" + Sort.CLASS(7) + Sort.BASE(2))
        [7]
        """
        first = ord(self(0))
        return [n - first for n in map(ord, text) if first <= n < first + SYMBOLS_OF_A_SORT]


def is_letter(symbol: str) -> bool:
    return ord(symbol) < _PRIVATE and not "\ud800" <= symbol <= "\udfff"
