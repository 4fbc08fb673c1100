"""What glossed phrases have shown of morphemes and of whole words, whatever their context."""

from collections import Counter
from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import Any, NamedTuple

from fstlearn.context.tags import REMEMBERED
from fstlearn.model.glossed import UNKNOWN, Sense, is_prefix, is_suffix, marked, split
from fstlearn.model.orthography import Orthography


class Usage(NamedTuple):
    """An analysis that a word was given."""

    key: str
    forms: Sequence[str]
    glosses: Sequence[str]
    tokens: int


def place_of(keys: Sequence[str], place: int) -> tuple[str, int, int]:
    """A morpheme, and whether none, one or more stand before it, and after it."""
    return keys[place], min(place, 2), min(len(keys) - place - 1, 2)


class Morphemes:
    def __init__(
        self,
        senses: Iterable[Sequence[Any]],
        usages: Iterable[Sequence[Any]],
        spelling: Orthography,
    ) -> None:
        self.spelling, self.key = spelling, lru_cache(REMEMBERED)(spelling.morpheme_key)
        self.senses = sorted(map(Sense._make, senses), key=lambda sense: -sense.tokens)
        self.usages = list(map(Usage._make, usages))
        self.glosses: dict[str, Counter[str]] = {}
        """By key. UNKNOWN is there only for a morpheme that has no other."""
        self._forms: dict[tuple[str, str], str] = {}
        self._kinds: dict[tuple[str, str], set[str]] = {}
        for form, gloss, tokens, _ in self.senses:
            kind = "prefix" if is_prefix(form) else "suffix" if is_suffix(form) else "stem"
            self._kinds.setdefault((self.key(form), gloss), set()).add(kind)
            self.glosses.setdefault(self.key(form), Counter())[gloss] += tokens
            self._forms.setdefault((self.key(form), gloss), form)
        for own in self.glosses.values():
            if len(own) > 1:
                del own[UNKNOWN]
        self.by_word: dict[str, list[Usage]] = {}
        self.by_cut: dict[tuple[str, ...], list[Usage]] = {}
        self.by_place: dict[tuple[str, int, int], set[str]] = {}
        for usage in self.usages:
            keys = tuple(map(self.key, usage.forms))
            for place, gloss in enumerate(usage.glosses):
                self.by_place.setdefault(place_of(keys, place), set()).add(gloss)
            self.by_word.setdefault(usage.key, []).append(usage)
            self.by_cut.setdefault(keys, []).append(usage)
        self.in_texts = {(x[0], y) for x, own in self.by_place.items() for y in own - {UNKNOWN}}
        """Each key with each gloss that a phrase has given it."""

    def glosses_at(self, keys: Sequence[str], place: int) -> list[str]:
        """Those of one of a word's morphemes. A gloss that only a prefix has had needs a possible
        stem after it, and a suffix's needs one before it."""
        kinds = {"stem"}
        kinds |= {"prefix"} if any(map(self._may_be_stem, keys[place + 1 :])) else set()
        kinds |= {"suffix"} if any(map(self._may_be_stem, keys[:place])) else set()
        key, has_no_stem = keys[place], not any(map(self._may_be_stem, keys))
        return [x for x in self.glosses.get(key, ()) if has_no_stem or kinds & self._kinds[key, x]]

    def _may_be_stem(self, key: str) -> bool:
        return key not in self.glosses or any(
            "stem" in self._kinds[key, x] for x in self.glosses[key]
        )

    def pieces(self, cut: str) -> list[str]:
        """Morphemes and joiners by turns. A known morpheme may have = or ~ in it."""
        found: list[str] = []
        for part in split(cut, "-"):
            found += [part] if self.key(part) in self.glosses else split(part, "=~")
        return found

    def with_marks(self, pieces: Sequence[str], glosses: Sequence[str]) -> list[str]:
        """The stem is the first morpheme that is not known as a prefix."""
        known = (
            self._forms.get((self.key(x), y), x) for x, y in zip(pieces[::2], glosses, strict=True)
        )
        return marked(
            pieces, next((n for n, x in enumerate(known) if not is_prefix(x)), len(glosses) - 1)
        )
