"""Hunspell's settings for what it is given: it should take every spelling that the archive takes.

Hunspell first rewrites a word by the ICONV table, and then drops the IGNORE characters. Both are
found by trying the normalization on every character that Hunspell can name.
"""

import unicodedata
from collections.abc import Collection, Iterator

from fstlearn.model.normalization import Normalization

_CHARACTERS = (range(0x21, 0xD800), range(0xF900, 0x10000))
"""The basic plane, less the surrogates and the private use area."""


def input_settings(normalize: Normalization, used: Collection[str]) -> Iterator[str]:
    """Lines of the affix file, given the characters that the dictionary's words have."""
    plain = normalize._replace(keep_case=True)
    signs = [chr(n) for own in _CHARACTERS for n in own if not chr(n).isspace()]
    # A digit on each side keeps a mark from joining a letter.
    tried = plain("\n".join([f"0{sign}0" for sign in signs])).split("\n")
    ignored = {sign for sign, found in zip(signs, tried, strict=True) if found == "00"}
    rows = dict(_conversions([x for x in signs if x not in ignored], normalize, used, ignored))
    inside = {x for x in (*used, *ignored, *"".join(rows), "-") if not x.isalpha()}
    yield f"WORDCHARS {''.join(sorted(inside))}"
    yield from [f"IGNORE {''.join(sorted(ignored))}"] * bool(ignored)
    yield from ["CHECKSHARPS"] * ("ß" in used)
    yield from [f"ICONV {len(rows)}"] * bool(rows)
    yield from (f"ICONV {typed} {normal}" for typed, normal in rows.items())


def _conversions(
    signs: list[str], normalize: Normalization, used: Collection[str], ignored: Collection[str]
) -> Iterator[tuple[str, str]]:
    """Hunspell deals with capitals itself, so they stay."""
    cased, unfolded = normalize._replace(keep_case=True), normalize._replace(folds="")
    decomposed = unicodedata.normalize("NFD", "\n".join(signs)).split("\n")
    typed = list(dict.fromkeys([*signs, *decomposed]))
    for text, normal in zip(typed, normalize("\n".join(typed)).split("\n"), strict=True):
        # Without its row, a letter with a wrong accent would pass, once the accent was dropped.
        is_wrong = text[-1] in ignored and normalize(text[0]) in used
        if normal and text != normal and (is_wrong or all(x in used for x in normal)):
            found = cased(text)
            if unfolded(found) != normal:  # A fold names only the small letter.
                found = normal if text.islower() else normal.capitalize()
            if found != text and "_" not in text + found:
                yield text, found
