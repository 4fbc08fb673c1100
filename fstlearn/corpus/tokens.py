"""The words of running text, in any script that puts spaces between them."""

from collections.abc import Iterable, Iterator

import regex

from fstlearn.model.normalization import LONGEST_WORD

_LETTERS = r"\p{L}\p{M}\p{N}"
# Apostrophes, hyphens, the soft hyphen, zero-width joiners, the middle dot and Hebrew geresh.
_JOINERS = "'’\\-\u00ad\u200c\u200d·׳״"
WORD = regex.compile(rf"([\p{{L}}\p{{N}}][{_LETTERS}]*(?:[{_JOINERS}][{_LETTERS}]+)*)")
_LAST_GAP = regex.compile(rf"(?r)[^{_LETTERS}{_JOINERS}]")


def whole_words(chunks: Iterable[str], keep_long: bool) -> Iterator[str]:
    """The same text, cut only between words.

    Unless `keep_long`, the middle of an endless token is dropped, so memory stays bounded.
    """
    pending = ""
    for chunk in chunks:
        if gap := _LAST_GAP.search(chunk):
            yield pending + chunk[: gap.end()]
            pending = chunk[gap.end() :]
        elif keep_long or len(pending) <= 4 * LONGEST_WORD:
            pending += chunk
    yield pending
