"""From one stem of a lemma to another, by changing its edges and carrying over the rest.

Other lemmas that have both stems show the changes. The front and the back are chosen apart, each
by the longest beginning or ending that some of those lemmas share with this one.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable

from fstlearn.wholeword.differences import longest_shared

_CONTEXT = 3
"""Letters beyond a change that may tell it from others."""
_STRENGTH = 1.0

Change = tuple[int, str]
"""How many letters to drop, and what to put in their place."""


class Carrier:
    def __init__(self, pairs: Iterable[tuple[str, str]]) -> None:
        self._fronts, self._backs = _Edge(), _Edge()
        for a, b in pairs:
            i, j, size = longest_shared(a, b)
            self._fronts.add(a, (i, b[:j]))
            self._backs.add(a[::-1], (len(a) - i - size, b[j + size :]))

    def __call__(self, stem: str) -> dict[str, float]:
        """The likeliest few results, each with its chance."""
        return {
            front + stem[start : len(stem) - end] + back: first * second
            for (start, front), first in self._fronts.changes(stem)
            for (end, back), second in self._backs.changes(stem[::-1])
            if start + end < len(stem)
        }


class _Edge:
    """P(change | edge) = (count + s * P(change | shorter edge)) / (cases + s)"""

    def __init__(self) -> None:
        self._cases: Counter[str] = Counter()
        self._changes: dict[str, dict[Change, int]] = defaultdict(dict)

    def add(self, word: str, change: Change) -> None:
        self._cases.update([word[:size] for size in range(len(word) + 1)])
        for size in range(change[0], min(change[0] + _CONTEXT, len(word)) + 1):
            seen = self._changes[word[:size]]
            seen[change] = seen.get(change, 0) + 1

    def changes(self, word: str) -> list[tuple[Change, float]]:
        chances: dict[Change, float] = {}
        for size in range(len(word) + 1):
            if not (cases := self._cases.get(edge := word[:size])):
                break
            if seen := self._changes.get(edge):
                kept = _STRENGTH / (cases + _STRENGTH)
                chances = {c: p if c[0] + _CONTEXT < size else p * kept for c, p in chances.items()}
                for change, count in seen.items():
                    chances[change] = chances.get(change, 0) + count / (cases + _STRENGTH)
        return sorted(chances.items(), key=lambda item: -item[1])[:2]
