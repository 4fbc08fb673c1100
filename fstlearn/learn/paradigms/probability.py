"""The seven-step probability model of Snover, Jarosz and Brent (2002), in log space."""

from collections import Counter
from collections.abc import Mapping
from math import lgamma, log, pi

Suffixes = frozenset[str]
Changes = Mapping[str, Suffixes]
"""New suffix sets for some stems; an empty set removes the stem."""

NONE: Suffixes = frozenset()
BARE: Suffixes = frozenset([""])
_INVERSE_SQUARE = log(6 / pi**2)


class Hypothesis:
    """Stems with their suffixes. It keeps the totals that its probability depends on, so that
    a change is scored by what it alters rather than from scratch."""

    def __init__(self, stems: Changes | None = None) -> None:
        self.stems: dict[str, Suffixes] = {}
        self._paradigms: Counter[Suffixes] = Counter()
        """How many stems each has."""
        self._suffixes: Counter[str] = Counter()
        """How many paradigms each is in."""
        self._sizes: Counter[int] = Counter()
        """How many paradigms have each number of suffixes."""
        self._letters: Counter[str] = Counter()
        self._log_lengths = self._letter_term = self._paradigm_term = 0.0
        self.log_probability = 0.0
        if stems:
            self.apply(stems)

    def score(self, changes: Changes) -> float:
        """The log probability that the changes would give."""
        return self._evaluate(changes, keep=False)

    def apply(self, changes: Changes) -> None:
        self.log_probability = self._evaluate(changes, keep=True)
        for stem, suffixes in changes.items():
            if suffixes:
                self.stems[stem] = suffixes
            else:
                self.stems.pop(stem, None)

    def _evaluate(self, changes: Changes, keep: bool) -> float:
        moved: dict[Suffixes, int] = {}
        added, removed = [], []
        for stem, new in changes.items():
            if (old := self.stems.get(stem, NONE)) != new:
                moved[old], moved[new] = moved.get(old, 0) - 1, moved.get(new, 0) + 1
                added += [] if old else [stem]
                removed += [] if new else [stem]
        stems = len(self.stems) - moved.pop(NONE, 0)
        log_lengths = (
            self._log_lengths + sum(map(log, map(len, added))) - sum(map(log, map(len, removed)))
        )

        sizes, used = dict(self._sizes), Counter[str]()
        paradigm_term = self._paradigm_term
        for paradigm, change in moved.items():
            before = self._paradigms[paradigm]
            paradigm_term += _x_log_x(before + change) - _x_log_x(before)
            if step := bool(before + change) - bool(before):
                sizes[len(paradigm)] = sizes.get(len(paradigm), 0) + step
                used.update(dict.fromkeys(paradigm, step))
        suffixes = len(self._suffixes)
        for suffix in sorted(used):
            if step := bool(self._suffixes[suffix] + used[suffix]) - bool(self._suffixes[suffix]):
                suffixes += step
                log_lengths += step * log(len(suffix) + 1)
                (added if step > 0 else removed).append(suffix)

        letters = Counter("".join(added))
        letters.subtract(Counter("".join(removed)))
        letter_term, total = self._letter_term, self._letters.total() + letters.total()
        for letter, change in letters.items():
            letter_term += _x_log_x(self._letters[letter] + change) - _x_log_x(
                self._letters[letter]
            )
        if keep:
            self._paradigms.update(moved)
            self._suffixes += used
            self._letters += letters
            self._sizes = +Counter(sizes)
            self._log_lengths = log_lengths
            self._letter_term = letter_term
            self._paradigm_term = paradigm_term
        if not stems:
            return 0.0
        subsets = sum(n * _log_choose(suffixes, size) for size, n in sizes.items() if n)
        return sum(
            (
                2 * _INVERSE_SQUARE - 2 * log(stems) - 2 * log(suffixes),  # 1: how many of each
                (stems + suffixes) * _INVERSE_SQUARE - 2 * log_lengths,  # 2: their lengths
                lgamma(stems + 1)
                + lgamma(suffixes + 1)
                + letter_term
                - _x_log_x(total),  # 3: letters
                -log(stems),  # 4: how many paradigms
                -sum(sizes.values()) * log(suffixes),  # 5: how many suffixes in each
                -subsets,  # 6: which suffixes
                paradigm_term - _x_log_x(stems),  # 7: each stem's paradigm
            )
        )


def _x_log_x(x: int) -> float:
    return x * log(x) if x else 0.0


def _log_choose(n: int, k: int) -> float:
    return lgamma(n + 1) - lgamma(k + 1) - lgamma(n - k + 1)
