"""Rules about a combining mark, such as a tone, which NFC may have joined to its letter.

Such a rule runs between two steps: one takes its marks off their letters, and one puts them back.
"""

import unicodedata
from collections.abc import Mapping
from functools import cache

from fstlearn.rules.syntax import Choice, Pattern, Rule, Sequence, Star, Text, walk

_ALPHABETS = (range(0xC0, 0x530), range(0x1E00, 0x2000))
"""Latin, Greek and Cyrillic, where letters with marks have code points of their own."""


def composed_letters(rule: Rule) -> dict[str, str]:
    """Each letter that hides a mark which the rule names alone, with its base and that mark."""
    marks = set()
    for part in (rule.source, rule.target, rule.left, rule.right):
        patterns = walk(part)
        # A mark that is written after its own letter is one that NFC leaves apart.
        attached = {
            id(mark)
            for pattern in patterns
            if isinstance(pattern, Sequence)
            for base, mark in zip(pattern.items, pattern.items[1:], strict=False)
            if isinstance(base, Text) and base.symbols.isalpha()
        }
        texts = (p.symbols for p in patterns if isinstance(p, Text) and id(p) not in attached)
        marks |= {text for text in texts if len(text) == 1 and unicodedata.combining(text)}
    return {letter: parts for mark in sorted(marks) for letter, parts in _hiding(mark).items()}


@cache
def _hiding(mark: str) -> dict[str, str]:
    found = {}
    for letter in (chr(code) for codes in _ALPHABETS for code in codes):
        base = unicodedata.normalize("NFC", unicodedata.normalize("NFD", letter).replace(mark, ""))
        if (
            len(base) == 1
            and base.isalpha()
            and unicodedata.normalize("NFC", base + mark) == letter
        ):
            found[letter] = base + mark
    return found


def taken_apart(rule: Rule, composed: Mapping[str, str]) -> Rule:
    table = str.maketrans(dict(composed))

    def apart(pattern: Pattern) -> Pattern:
        match pattern:
            case Text(symbols):
                return Text(symbols.translate(table))
            case Choice(options, variable):
                return Choice(tuple(map(apart, options)), variable)
            case Sequence(items):
                return Sequence(tuple(map(apart, items)))
            case Star(item):
                return Star(apart(item))
        return pattern

    source, target, left, right = (Sequence(tuple(map(apart, part.items))) for part in rule[2:6])
    return rule._replace(source=source, target=target, left=left, right=right)
