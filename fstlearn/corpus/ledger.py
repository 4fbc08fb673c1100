"""An account of a file's lines, so that nothing is passed over in silence."""

from collections import Counter
from collections.abc import Sequence

from fstlearn.errors import FstlearnError, notice

MOST_EXAMPLES = 5
"""A notice names at most so many bad rows, or first words."""
MOST_BAD_SHARE = 0.1
"""Bad rows are skipped if there is just one, or they are at most this share of the good ones."""
LEAST_GOOD_ROWS = 2
"""With fewer good rows than this, a bad one is an error."""


class Ledger:
    def __init__(self, name: str) -> None:
        self.name = name
        self.lines: Counter[str] = Counter()
        """Those that gave nothing, by reason."""
        self.words: Counter[str] = Counter()
        """Those that were read and then dropped, by reason."""
        self.example = ""
        """One row, with each part named."""
        self._faults: list[str] = []

    def fault(self, line: int, cause: str) -> None:
        """A row that does not fit the others."""
        self.lines["bad"] += 1
        if len(self._faults) < MOST_EXAMPLES:
            self._faults.append(f"{self.name}:{line}: {cause}")

    def settle(self, lines: int, least: int = LEAST_GOOD_ROWS) -> None:
        """Name the bad rows. If they are more than a few, the first is an error."""
        good, bad = lines - self.lines.total(), self.lines["bad"]
        if bad and (good < least or bad > max(1, MOST_BAD_SHARE * good)):
            raise FstlearnError(self._faults[0])
        for fault in self._faults:
            notice(f"{fault}; the row is skipped", warning=True)

    def announce(
        self,
        description: str,
        words: int,
        first: Sequence[str],
        lines: int = 0,
        unused: Sequence[str] = (),
    ) -> None:
        reasons = ", ".join(f"{n:,} {why}" for why, n in (self.lines + self.words).items())
        text = f"{self.name}: {description}: {words:,} words kept; skipped {reasons or 'nothing'}"
        text += f"; read {lines - self.lines.total():,} of {lines:,} lines" if lines else ""
        text += f"; first words: {', '.join(w[:30] for w in first[:MOST_EXAMPLES])}" * bool(first)
        text += f"; {self.example}" * bool(self.example)
        notice(text + f"; left unused: {', '.join(unused)}" * bool(unused))
