"""Hunspell's affix file, and the forms that it gives a stem. Compounding is left out."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import lru_cache
from typing import NamedTuple

from fstlearn.errors import FstlearnError

Flags = frozenset[str]

_SPECIAL = ("FORBIDDENWORD", "NEEDAFFIX", "ONLYINCOMPOUND", "CIRCUMFIX")
_CONDITION = re.compile(r"\[\^?[^\]]*\]|.")
_TAG_FIELD = re.compile(r"(?<!\S)(?:po|is|ip):(\S+)")


class Rule(NamedTuple):
    is_prefix: bool
    crosses: bool
    """Whether it may go with an affix of the other side."""
    strip: str
    add: str
    flags: Flags
    condition: re.Pattern[str]
    tags: tuple[str, ...]

    def apply(self, word: str) -> str:
        size = len(self.strip)
        return self.add + word[size:] if self.is_prefix else word[: len(word) - size] + self.add


class AffixFile:
    def __init__(self, lines: Iterable[str], name: str) -> None:
        self._rules: dict[str, list[Rule]] = defaultdict(list)
        self._reach: dict[str, int] = defaultdict(int)
        """By flag, the letters of a word that its rules look at."""
        self._crosses: dict[tuple[str, str], bool] = {}
        self._tables: dict[str, list[list[str]]] = defaultdict(list)
        """The other lines, by keyword. A table's first has just its size."""
        for number, line in enumerate(lines, 1):
            keyword, *fields = re.split(r"[ \t]+", line.strip())
            try:
                if keyword in ("PFX", "SFX"):
                    self._add_rule(keyword, *fields)
                else:
                    self._tables[keyword.replace("PSEUDOROOT", "NEEDAFFIX")].append(fields or [""])
            except (TypeError, re.error):
                cause = "expected a flag, the letters to strip, those to add, and a condition"
                raise FstlearnError(f"{name}:{number}: {cause}") from None
        self.forbidden, self._needy, self._bound, self._circumfix = map(self._setting, _SPECIAL)
        self._conversions = {row[0]: row[1] for row in self._tables["OCONV"][1:] if row[1:]}
        longest_first = sorted(self._conversions, key=len, reverse=True)
        self._convertible = re.compile("|".join(map(re.escape, longest_first)) or "(?!)")
        self._fitting = lru_cache(maxsize=1 << 18)(self._fitting_edge)

    def _setting(self, keyword: str) -> str:
        return self._tables[keyword][0][0] if self._tables[keyword] else ""

    def _add_rule(
        self, side: str, flag: str, strip: str, add: str, asked: str = ".", *rest: str
    ) -> None:
        if (side, flag) not in self._crosses or (strip in "YN" and add.isdecimal() and add != "0"):
            self._crosses[side, flag] = strip == "Y"
            return
        add, _, flags = add.partition("/")
        strip, add = ("" if letters == "0" else letters for letters in (strip, add))
        places = _CONDITION.findall(asked)
        pattern = "".join([_letter_class(place) for place in places])
        pattern = (
            f"^(?={re.escape(strip)}){pattern}"
            if side == "PFX"
            else f"{pattern}(?<={re.escape(strip)})$"
        )
        self._reach[flag] = max(self._reach[flag], len(places), len(strip) + 1)
        self._rules[flag].append(
            Rule(
                side == "PFX",
                self._crosses[side, flag],
                strip,
                add,
                self.flags(flags),
                re.compile(pattern),
                self.tags(" ".join(rest)),
            )
        )

    def flags(self, text: str) -> Flags:
        text, kind = self._aliased("AF", text).partition(" ")[0], self._setting("FLAG")
        found = (
            text.split(",") if kind == "num" else re.findall(".." if kind == "long" else ".", text)
        )
        return frozenset(filter(None, found))

    def fields(self, text: str) -> str:
        """A word's or a rule's morphological fields."""
        return self._aliased("AM", text.strip())

    def tags(self, text: str) -> tuple[str, ...]:
        return tuple(_TAG_FIELD.findall(self.fields(text)))

    def _aliased(self, keyword: str, text: str) -> str:
        table = self._tables[keyword]
        return (
            " ".join(table[int(text)])
            if text.isdecimal() and 0 < int(text[:9]) < len(table)
            else text
        )

    def written(self, word: str) -> str:
        """With OCONV applied."""
        if not self._conversions:
            return word
        return self._convertible.sub(lambda found: self._conversions[found[0]], word)

    def is_word(self, flags: Flags) -> bool:
        """Whether a stem with these flags stands alone."""
        return flags.isdisjoint((self._needy, self._bound))

    def forms(self, stem: str, flags: Flags) -> Iterator[tuple[str, tuple[Rule, ...]]]:
        """Each with its rules: up to two suffixes, and a prefix."""
        if self._bound in flags:
            return
        if self.is_word(flags):
            yield stem, ()
        prefixes = [
            rule
            for flag in sorted(flags)
            for rule in self._rules.get(flag, ())[:1]
            if rule.is_prefix
        ]
        # A prefix may call for a suffix that the stem has no flag for.
        called = (
            Flags().union(*(r.flags for r in self._fit(stem, flags, True))) if prefixes else Flags()
        )
        suffixed: list[tuple[str, tuple[Rule, ...], bool]] = [(stem, (), True)]
        for is_own, own in ((True, flags), (False, called - flags)):
            for first in self._fit(stem, own, False):
                suffixed.append((word := first.apply(stem), (first,), is_own))
                suffixed += [
                    (x.apply(word), (first, x), is_own) for x in self._fit(word, first.flags, False)
                ]
        for word, suffixes, is_own in suffixed:
            if suffixes and is_own and self._allows(suffixes):
                yield word, suffixes
            allowed = flags.union(*[rule.flags for rule in suffixes])
            for prefix in self._fit(word, allowed, True) if prefixes or allowed != flags else ():
                crosses = not suffixes or (prefix.crosses and suffixes[0].crosses)
                is_called = is_own or suffixes[0] in self._fit(stem, prefix.flags, False)
                if crosses and is_called and self._allows((prefix, *suffixes)):
                    yield prefix.apply(word), (prefix, *suffixes)

    def _allows(self, rules: tuple[Rule, ...]) -> bool:
        if not any(rule.flags for rule in rules):
            return True
        halves = {rule.is_prefix for rule in rules if self._circumfix in rule.flags}
        return (
            len(halves) != 1
            and not any(self._bound in rule.flags for rule in rules)
            and not all(self._needy in rule.flags for rule in rules)
        )

    def _fit(self, word: str, flags: Flags, is_prefix: bool) -> list[Rule]:
        return [
            rule
            for flag in sorted(flags)
            if (reach := self._reach.get(flag))
            for rule in self._fitting(flag, is_prefix, word[:reach] if is_prefix else word[-reach:])
        ]

    def _fitting_edge(self, flag: str, is_prefix: bool, edge: str) -> list[Rule]:
        least = 0 if "FULLSTRIP" in self._tables else 1
        rules = (rule for rule in self._rules[flag] if rule.is_prefix == is_prefix)
        return [x for x in rules if len(edge) - len(x.strip) >= least and x.condition.search(edge)]


def _letter_class(place: str) -> str:
    """Hunspell's brackets have no ranges."""
    if len(place) < 3:
        return place if place == "." else re.escape(place)
    return f"[^{re.escape(place[2:-1])}]" if place[1] == "^" else f"[{re.escape(place[1:-1])}]"
