"""An edit rewrites a word: constant letters round some variables give way to other letters."""

from collections.abc import Sequence
from typing import NamedTuple

from fstlearn.model.symbols import AGAIN, LETTER

Pieces = tuple[tuple[str, str], ...]
"""What is read and what is written, in turn. LETTER stands for a letter that is kept."""


class Edit(NamedTuple):
    """
    >>> participle = Edit(("", "en"), ("ge", "t"), (0,))
    >>> participle.apply("machen"), participle.reversed().apply("gesagt")
    ('gemacht', 'sagen')
    """

    old: tuple[str, ...]
    """The constants before, between and after the variables."""
    new: tuple[str, ...]
    sizes: tuple[int, ...]
    """Each variable's length. One is 0: that one is free, and takes whatever letters are left."""

    def __str__(self) -> str:
        """
        >>> str(Edit(("", "en"), ("ge", "t"), (0,)))
        'Xen → geXt'
        """
        names = "XYZUVW"[: len(self.sizes)]
        sides = (map(str.__add__, side, [*names, ""]) for side in self[:2])
        return " → ".join(map("".join, sides)).replace(AGAIN, ":")

    def apply(self, word: str) -> str | None:
        values = self.match(word)
        return self.fill(values) if values else None

    def reversed(self) -> "Edit":
        return Edit(self.new, self.old, self.sizes)

    def match(self, word: str) -> list[str] | None:
        """The values of the variables in a word, if it fits."""
        old, _, sizes = self
        ending = old[-1].removeprefix(AGAIN)
        spare = len(word) - len("".join(old)) - sum(sizes)
        if spare < 1 or not word.endswith(ending):
            return None
        if ending != old[-1] and word[-len(ending) - 1] != word[-len(ending) - 2]:
            return None
        if not sizes[1:]:
            return [word[len(old[0]) :][:spare]] if word.startswith(old[0]) else None
        values, at = [], 0
        for constant, size in zip(old, sizes, strict=False):
            if not word.startswith(constant, at):
                return None
            at += len(constant) + (size or spare)
            values.append(word[at - (size or spare) : at])
        return values

    def fill(self, values: Sequence[str]) -> str:
        """The new constants round these values."""
        ending = self.new[-1].replace(AGAIN, values[-1][-1])
        if len(values) == 1:
            return self.new[0] + values[0] + ending
        return "".join(map(str.__add__, self.new, values)) + ending

    @property
    def pattern(self) -> "Edit":
        """What a word must look like. Edits with the same pattern fit the same words."""
        return Edit(self.old, self.old, self.sizes)

    @property
    def head(self) -> Pieces:
        """What it does before its free variable; nothing, for an edit of the ending alone."""
        return self._pieces(range(self.sizes.index(0) + 1))

    @property
    def tail(self) -> Pieces:
        """What it does after its free variable."""
        return self._pieces(range(self.sizes.index(0) + 1, len(self.old)))

    def _pieces(self, constants: range) -> Pieces:
        pieces = []
        for n in constants:
            pieces += [(self.old[n], self.new[n]), *[(LETTER, LETTER)] * sum(self.sizes[n : n + 1])]
        return tuple(filter(any, pieces))
