"""Every span and every gap of some words, laid out so that all words are worked on at once."""

from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import accumulate

import numpy as np

from fstlearn.arrays import Bools, Floats, Ints, distinct_keys, numbered
from fstlearn.learn.weighted.script import clings


class Lattice:
    """Words stand longest first, so those with at least j letters are the first `alive[j]`.

    An array over spans holds a block for each end j, of shape (j starts, alive[j] words).
    An array over gaps holds, for each place from 1 up, the words that go on after it.
    Equal substrings have equal numbers, shorter before longer; 0 is the empty string.
    """

    def __init__(self, words: Sequence[str]) -> None:
        self.rank = np.argsort([-len(word) for word in words], kind="stable")
        """Each word's place among those given."""
        self.words = [words[n] for n in self.rank.tolist()]
        self.lengths = np.array([len(word) for word in self.words])
        self.size, self.longest = len(words), len(self.words[0])
        ends = np.arange(self.longest + 2)
        self.alive = np.searchsorted(-self.lengths, -ends, "right")
        self.blocks = np.append(0, np.cumsum(ends * self.alive))
        self.rows = np.append([0, 0], np.cumsum(self.alive[2:]))

        self.place = np.repeat(ends[1:-1], self.alive[2:])
        self.word = np.arange(len(self.place)) - self.rows[self.place]
        """For each gap: the letters before it, and its word."""
        self.rest = self.lengths[self.word] - self.place

        codes = np.array(self.words).view("<u4").reshape(self.size, -1).T
        self.alphabet = np.flatnonzero(np.bincount(np.append(codes, 0)))
        self.letters = np.searchsorted(self.alphabet, codes).astype(np.int32)
        """Shape (longest, words), with 0 past a word's end."""
        self.before = self.letters[self.place - 1, self.word]
        self.after = self.letters[self.place, self.word]
        self.open: Bools = ~np.array([clings(chr(code)) for code in self.alphabet])[self.after]
        """The gaps at which a word may be cut in ordinary spelling."""
        self._number_substrings()

    def _number_substrings(self) -> None:
        self.spans = np.zeros(self.blocks[-1], np.int32)
        kinds, keys, count = len(self.alphabet), [np.zeros(1, np.int64)], 1
        for size in range(1, self.longest + 1):
            ends = range(size, self.longest + 1)
            grown = [self.letters[j - 1, : self.alive[j]].astype(np.int64) for j in ends]
            for j, key in zip(ends, grown if size > 1 else (), strict=False):
                key += self.block(self.spans, j - 1)[j - size, : len(key)] * np.int64(kinds)
            distinct, numbers = distinct_keys(np.concatenate(grown))
            rows = np.split(numbers + count, np.cumsum(self.alive[size:-2]))
            for j, row in zip(ends, rows, strict=True):
                self.block(self.spans, j)[j - size] = row
            keys.append(distinct)
            count += len(distinct)
        self.substrings = count
        self.sizes = np.repeat(np.arange(len(keys), dtype=np.int16), [len(key) for key in keys])
        self.shorter, self.last = np.divmod(np.concatenate(keys), kinds)
        """For each substring: the same without its last letter, and that letter."""

    def block(self, spans: Floats, end: int) -> Floats:
        """A view of the spans that end here: shape (..., starts, words)."""
        flat = spans[..., self.blocks[end] : self.blocks[end + 1]]
        return flat.reshape(*spans.shape[:-1], end, self.alive[end])

    def row(self, place: int) -> slice:
        """The gaps after this many letters."""
        return slice(self.rows[place], self.rows[place] + self.alive[place + 1])

    def span(self, word: Ints | int, start: Ints | int, end: Ints) -> Ints:
        found: Ints = self.blocks[end] + start * self.alive[end] + word
        return found

    def gap(self, word: Ints, place: Ints) -> Ints:
        found: Ints = self.rows[place] + word
        return found

    def extents(self) -> tuple[Ints, Ints, Ints]:
        """For each span: its word, its start and its end."""
        end = np.repeat(np.arange(len(self.alive), dtype=np.int32), np.diff(self.blocks))
        start, word = np.divmod(np.arange(len(end)) - self.blocks[end], self.alive[end])
        return word.astype(np.int32), start.astype(np.int32), end

    @cached_property
    def numbers(self) -> dict[str, int]:
        return {word: number for number, word in enumerate(self.words)}

    @cached_property
    def whole(self) -> Ints:
        """Each word's own number as a substring."""
        return self.spans[self.span(np.arange(self.size), 0, self.lengths)]

    def left(self, most: int | None = None) -> Ints:
        """For each gap, the substring before it, of at most so many letters."""
        start = 0 if most is None else np.maximum(self.place - most, 0)
        return self.spans[self.span(self.word, start, self.place)]

    def right(self, most: int | None = None) -> Ints:
        size = self.rest if most is None else np.minimum(self.rest, most)
        return self.spans[self.span(self.word, self.place, self.place + size)]

    def context(self, before: int, after: int) -> Ints:
        """Equal numbers for gaps between the same letters. A word's edge counts as a letter."""
        if not (before and after):
            return self.left(before) if before else self.right(after)
        return numbered(self.left(before) * np.int64(self.substrings) + self.right(after))

    def beside(self, values: Floats, step: int) -> Floats:
        """For each gap, the value at the gap `step` letters on, or 0 if the word has none."""
        inside = (self.place + step > 0) & (self.rest > step)
        return np.where(inside, values[self.gap(self.word, self.place + step * inside)], 0)

    def mark(self, segmented: Iterable[Sequence[str]]) -> tuple[Bools, Bools]:
        """The gaps of these words, where the lattice has them; and those between their segments."""
        named, cut = np.zeros(self.size, bool), np.zeros(len(self.place), bool)
        for segments in segmented:
            if (number := self.numbers.get("".join(segments))) is not None:
                named[number] = True
                cut[self.rows[list(accumulate(map(len, segments[:-1])))] + number] = True
        return named[self.word], cut
