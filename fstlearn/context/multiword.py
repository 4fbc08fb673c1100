"""The words of a token that stands for several, such as French du or Turkish vardı."""

from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache
from typing import Any, NamedTuple

from fstlearn.alignment import edges, longest_run
from fstlearn.context.chooser import Field, Slot
from fstlearn.context.tags import REMEMBERED

_SHORTEST_HOST = 2
"""Letters that a token must have besides, to be split as others were."""


class Split(NamedTuple):
    """In lower case: a token's edges, and what takes their place. Tabs part the words."""

    start: str
    end: str
    before: str
    after: str

    @classmethod
    def of(cls, token: str, words: Sequence[str]) -> "Split":
        """What stays is the longest stretch that the token shares with one of its words.

        >>> Split.of("Vardı", ["Var", "dı"])
        Split(start='', end='dı', before='', after='\\tdı')
        """
        token, words = lowered(token), list(map(lowered, words))
        host = max(range(len(words)), key=lambda n: longest_run(token, words[n]).size)
        start, before, end, after = edges(token, words[host])
        return cls(
            start, end, "\t".join([*words[:host], before]), "\t".join([after, *words[host + 1 :]])
        )

    def fits(self, lower: str) -> bool:
        is_long = len(lower) >= len(self.start) + len(self.end) + _SHORTEST_HOST
        return is_long and lower.startswith(self.start) and lower.endswith(self.end)

    def __call__(self, token: str) -> list[str]:
        """With the token's capitals."""
        text = self.before + token[len(self.start) : len(token) - len(self.end)] + self.after
        if token.isupper() and token[1:]:
            text = text.upper()
        elif token[0].isupper() and self.before:
            text = text[0].upper() + lowered(text[1:])
        return text.split("\t")


def lowered(text: str) -> str:
    """Letter for letter."""
    return text.replace("İ", "i").lower()


class SplitSlots:
    def __init__(
        self,
        rows: Iterable[Sequence[Any]],
        parts: Callable[[str], str],
    ) -> None:
        """A row has a token, how often it was split, and its Split. `parts` gives a known word's
        parts of speech."""
        self._parts, self._seen = parts, dict[str, dict[Split, int]]()
        tokens: dict[Split, int] = {}
        for token, times, *fields in rows:
            self._seen.setdefault(token, {})[split := Split(*fields)] = times
            tokens[split] = tokens.get(split, 0) + 1
        self._general = [x for x, count in tokens.items() if count > 1 and x.start + x.end]
        self._starts = tuple({x.start for x in self._general if not x.end})
        self._ends = tuple({x.end for x in self._general if x.end})

    def __call__(self, token: str) -> tuple[list[list[str]], Slot] | None:
        """The ways to split it, the first not at all unless it always was; or else nothing."""
        lower = lowered(token)
        seen = self._seen.get(lower, {})
        if not (seen or lower.endswith(self._ends) or lower.startswith(self._starts)):
            return None
        whole = self._parts(token)
        ways, lines = ([[token]], ["0"]) if whole or not seen else ([], [])
        for split in seen or [x for x in self._general if x.fits(lower)]:
            if all(words := split(token)):
                host, name = max(words, key=len), " ".join(split).replace("\t", "+")
                times, parts = min(seen.get(split, 0).bit_length(), 4), self._parts(host)
                stem = lower[: len(lower) - len(split.end)]
                ways.append(words)
                lines.append(
                    f"0\t{name}\tn{times}{bool(whole)}\tt{lower} {name}\th{parts}\tw{whole}"
                    f"\th{parts} {name}\tk{bool(parts)}{bool(whole)}{bool(seen)}\ts{len(stem)}"
                    f"\tk{bool(parts)}{bool(whole)}{name}\tc{token.islower()}{name}"
                    + "".join([f"\te{stem[-n:]} {name}\tf{stem[-n:]}" for n in (1, 2, 3, 4)])
                )
        return (ways, ("", "\n".join(lines), False)) if ways else None


def splitter(slots: SplitSlots, chooser: Field) -> Callable[[str], list[str]]:
    @lru_cache(REMEMBERED)
    def words(token: str) -> list[str]:
        found = slots(token)
        return found[0][chooser.best([found[1]])[0]] if found else [token]

    return words
