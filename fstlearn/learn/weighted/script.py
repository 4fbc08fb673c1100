"""Scripts that pack several sounds into a letter, and letters that cannot begin a morph."""

import re
import unicodedata

_SYLLABLES = range(0xAC00, 0xD7A4)
_SYLLABLE = re.compile(f"[{chr(_SYLLABLES[0])}-{chr(_SYLLABLES[-1])}]")
_LATER_JAMO = range(0x1160, 0x1200)
_JAMO = {code: unicodedata.normalize("NFD", chr(code)) for code in _SYLLABLES}
_JOINERS = "\u200c\u200d"


def unpack(word: str) -> str:
    """Hangul syllables as jamo. The same word is its own unpacking in any other script."""
    return word.translate(_JAMO) if _SYLLABLE.search(word) else word


def pack(parts: str) -> str:
    return unicodedata.normalize("NFC", parts)


def clings(letter: str) -> bool:
    """Whether it belongs with the letter before. Indic vowel signs do not: many are suffixes."""
    return bool(unicodedata.combining(letter)) or ord(letter) in _LATER_JAMO or letter in _JOINERS
