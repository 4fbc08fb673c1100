"""Where tokens and sentences end.

What stands between two spaces is a chunk. Its atoms are its runs of letters and digits, and its
other signs one by one. After each atom the token goes on, or ends, or the sentence does. Plain
rules have a say, and decide alone if there is no treebank.
"""

import re
import unicodedata
from collections.abc import Callable
from functools import lru_cache
from itertools import accumulate, groupby
from typing import NamedTuple

from fstlearn.context.chooser import Field, Slot
from fstlearn.context.tags import REMEMBERED, shape
from fstlearn.model.normalization import ADDRESS

JOIN, PART, END = GAPS = range(3)
OUTCOMES = [[f"{rule}{gap}"] for rule in GAPS for gap in GAPS]
"""What the rules say, with what is chosen. So they stand wherever no treebank gainsays them."""
STOPS, _UNSPACED_STOPS = ".!?…؟।॥։።፧۔", "。！？"
_CLOSERS, _INNER = "\"'’”»«“)]}", "-'’\u2010\u2011·"
_IN_WORDS = ("Mn", "Mc", "Me", "Cf", "Cs")
_INITIALS = re.compile(r"(?:[^\W\d_]\.)*[^\W\d_]")


class Place(NamedTuple):
    """What surrounds a chunk."""

    before: str
    """The last sign before it, if it has no letter itself."""
    after: str
    """How the next chunk opens."""


class GapSlots:
    def __init__(self, letters: str, is_common: Callable[[str], bool]) -> None:
        """`is_common` says whether a word is known in lower case."""
        self._letters, self._is_common = letters, is_common
        self._opening = lru_cache(REMEMBERED)(self._opening_of)

    def is_letter(self, sign: str) -> bool:
        return sign.isalnum() or sign in self._letters or unicodedata.category(sign) in _IN_WORDS

    def atoms(self, chunk: str) -> list[str]:
        if address := ("/" in chunk or "@" in chunk or "www." in chunk) and re.search(
            ADDRESS, chunk
        ):
            start, text = address.start(), address[0].rstrip(".,;:!?)]}'’”»")
            return [*self._signs(chunk[:start]), text, *self._signs(chunk[start + len(text) :])]
        return self._signs(chunk)

    def _signs(self, text: str) -> list[str]:
        runs = groupby(text, self.is_letter)
        return [x for is_word, run in runs for x in (["".join(run)] if is_word else run)]

    def place(self, before: str, chunk: str, following: str) -> Place:
        return Place("" if any(map(str.isalnum, chunk)) else before, self._opening(following))

    def _opening_of(self, chunk: str) -> str:
        """a, 0 or a sign; for a capital, A if the word is known in lower case too, or else N."""
        if not chunk[:1].isupper():
            return (
                "a"
                if chunk[:1].islower()
                else "0"
                if chunk[:1].isdigit()
                else shape(chunk[:1]).upper()
            )
        return "A" if self._is_common(self._signs(chunk[:40])[0]) else "N"

    def __call__(self, atoms: list[str], place: Place) -> list[tuple[list[int], Slot]]:
        """After each atom: what may follow, first by the rules, and the slot to choose that in."""
        found, shapes = [], ["", *map(shape, atoms), " " + place.after, ""]
        texts = [place.before, *(atom.lower() for atom in atoms), " ", ""]
        for n, atom in enumerate(atoms):
            is_last, rule = n + 1 == len(atoms), self._rule(atoms, n, place)
            may_end = not self.is_letter(atom[-1]) and (is_last or atom in _UNSPACED_STOPS)
            gaps = [*dict.fromkeys([rule, PART, *[JOIN] * (not is_last), *[END] * may_end])]
            (a, b, c, d), (w, x, y, z) = shapes[n : n + 4], texts[n : n + 4]
            context = (
                f"r{rule}{is_last}\t{b} {c}\t{a} {b} {c}\t{b} {c} {d}\t{a} {b} {c} {d}\tx{x} {c}"
                f"\ty{b} {y}\tw{w} {x} {is_last}\tv{x} {y}\tz{y} {z}\tu{b} {c} {rule}"
                f"\tl{min(len(x), 5)}{b} {y} {d}\tk{min(len(w), 5)}{a} {x} {c}\te{x[-1:]} {y}"
                f"\tc{self._is_common(x)} {y} {d}\td{self._is_common(w)} {x} {c}"
            )
            options = "\n".join([str(len(GAPS) * rule + gap) for gap in gaps])
            found.append((gaps, (context, options, False)))
        return found

    def _rule(self, atoms: list[str], n: int, place: Place) -> int:
        done, (this, sign, following) = "".join(atoms[: n + 1]), [*atoms, "", ""][n : n + 3]
        if not sign:
            is_stop = (place.before + done).rstrip(_CLOSERS)[-1:] in set(STOPS + _UNSPACED_STOPS)
            goes_on = place.after in ("a", ",", ";", ")", "»", *STOPS) or (
                this == "." and _is_abbreviation(done[:-1])
            )
            return END if is_stop and not goes_on and not self.is_letter(this[-1]) else PART
        if this in _UNSPACED_STOPS and sign not in _CLOSERS:
            return END
        previous = atoms[n - 1] if n else ""
        is_inner = self._joins(this, sign, following) or self._joins(previous, this, sign)
        is_repeated = this + sign in ("..", "--", "!!", "??", "!?", "?!")
        return JOIN if is_inner or is_repeated or (sign == "." and _is_abbreviation(done)) else PART

    def _joins(self, before: str, sign: str, after: str) -> bool:
        if not (before and after and self.is_letter(before[-1]) and self.is_letter(after[0])):
            return False
        is_number = before[-1].isdigit() and after[0].isdigit()
        return (
            sign in _INNER
            or (sign in ".,:/" and is_number)
            or (sign == "." and not before[1:] + after[1:])
        )


def _is_abbreviation(text: str) -> bool:
    """Such as the J of J. Smith, the e.g of e.g., or a title with no vowel."""
    text = text.lstrip("([\"'“«")
    is_title = re.fullmatch("[B-DF-HJ-NP-TV-XZ][b-df-hj-np-tv-xz]{1,2}", text)
    return bool(is_title or (_INITIALS.fullmatch(text) and (text.isupper() or "." in text)))


class Cutter:
    def __init__(
        self, slots: GapSlots, chooser: Field | None, abbreviations: frozenset[str] = frozenset()
    ) -> None:
        """Each of the `abbreviations` has its full stop. It is a token, and ends no sentence."""
        self.slots, self._chooser, self._abbreviations = slots, chooser, abbreviations
        self.cut = lru_cache(REMEMBERED)(self._cut)

    def knowing(self, abbreviations: frozenset[str]) -> "Cutter":
        return Cutter(self.slots, self._chooser, abbreviations) if abbreviations else self

    def _cut(self, chunk: str, place: Place) -> list[tuple[str, bool]]:
        """Its tokens, each with whether it ends a sentence."""
        atoms = self.slots.atoms(chunk)
        found = self.slots(atoms, place)
        chosen = self._chooser.best([x for _, x in found]) if self._chooser else [0] * len(found)
        gaps = [own[choice] for (own, _), choice in zip(found, chosen, strict=True)]
        first = next((n for n, atom in enumerate(atoms) if self.slots.is_letter(atom[0])), 0)
        for last in reversed(range(first, len(atoms) if self._abbreviations else 0)):
            text = "".join(atoms[first : last + 1]) if atoms[last] == "." else ""
            if not self._abbreviations.isdisjoint([text, text[:1].lower() + text[1:]]):
                gaps[first : last + 1] = [*[JOIN] * (last - first), PART]
                break
        tokens, start = [], 0
        for end, gap in zip(accumulate(map(len, atoms)), gaps, strict=True):
            if gap != JOIN:
                tokens.append((chunk[start:end], gap == END))
                start = end
        return tokens
