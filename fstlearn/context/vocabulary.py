"""What annotated sentences have shown of words and lemmas, whatever their context."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from functools import cached_property
from typing import NamedTuple

from fstlearn.model.tags import LEMMA_MARK, first_part


class Seen(NamedTuple):
    """A reading that a word was given. Keys are normalized, and in lower case."""

    key: str
    form: str
    tag: int
    lemma: str
    lemma_key: str
    tokens: int


class Vocabulary:
    def __init__(self, rows: Iterable[Sequence[object]]) -> None:
        """Each row is a Seen, and the commonest come first."""
        self.words: dict[str, list[Seen]] = {}
        self.lemmas: dict[str, list[Seen]] = {}
        for seen in map(Seen._make, rows):
            self.words.setdefault(seen.key, []).append(seen)
            self.lemmas.setdefault(seen.lemma_key, []).append(seen)

    def is_common(self, key: Callable[[str], str], form: str) -> bool:
        """Whether it was seen in lower case."""
        return any(x.form.islower() for x in self.words.get(key(form), ()))

    def parts(self, key: Callable[[str], str], tags: Sequence[str], form: str) -> str:
        """The part of speech that it most often had, or nothing."""
        seen = self.words.get(key(form))
        return first_part(tags[seen[0].tag]) if seen else ""

    @cached_property
    def marked(self) -> tuple[dict[str, str], dict[str, str]]:
        """The first parts, and the last, that a mark most often parts from the rest of a lemma."""
        firsts: Counter[tuple[str, str]] = Counter()
        lasts: Counter[tuple[str, str]] = Counter()
        for lemma in (own[0].lemma.lower() for own in self.lemmas.values()):
            if not lemma.isalpha() and (marks := LEMMA_MARK.findall(lemma)):
                parts = LEMMA_MARK.split(lemma)
                firsts[parts[0], marks[0]] += 1
                lasts[parts[-1], marks[-1]] += 1
        first, last = (dict(x for x, _ in own.most_common()[::-1]) for own in (firsts, lasts))
        return first, last
