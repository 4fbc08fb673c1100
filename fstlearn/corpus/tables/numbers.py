"""Counts as people write them: 1,234 or 1.234 or 1 234, 12.0, 3e-5, 0,5%."""

import math
import re
from collections import Counter
from collections.abc import Collection, Iterable
from typing import TypeVar

from fstlearn.corpus.ledger import Ledger
from fstlearn.errors import FstlearnError

T = TypeVar("T")
_SPACING = str.maketrans("", "", " '’_\u00a0\u202f\u2009%+")
_NUMBER = re.compile(r"-?(\d+([.,]\d+)*\.?|[.,]\d+)([eE]-?\d{1,2})?")
_GROUPED = re.compile(r"[1-9]\d{0,2}([.,])(\d{2,3}\1)*\d{3}")


def is_number(text: str) -> bool:
    return text.isdecimal() or bool(_NUMBER.fullmatch(text.translate(_SPACING)))


def decimal_mark(texts: Collection[str], plain: bool) -> str:
    """Which of . and , is the decimal mark in a column, or "" if both only group digits.

    `plain` says that the column also has whole numbers without any mark. If it has none and
    every value has three places, the two readings differ only in scale.
    """
    values = [text.translate(_SPACING) for text in texts]
    for value in values:
        if (marks := re.findall("[.,]", value)) and not _GROUPED.fullmatch(value):
            return str(marks[-1])
    if values and not plain and all(re.fullmatch(r"\d+[.,]000", value) for value in values):
        return values[0][-4]
    return ""


def to_number(text: str, mark: str) -> float:
    """Raises ValueError if the text does not fit a column with this decimal mark."""
    digits = text.translate(_SPACING)
    for grouping in {".", ","} - {mark}:
        if re.search(rf"\{grouping}(?!\d{{2,3}}\b)", digits):
            raise ValueError(text)
        digits = digits.replace(grouping, "")
    return float(digits.replace(",", "."))


def sum_counts(rows: Iterable[tuple[int, T, str]], ledger: Ledger) -> dict[T, float]:
    """From lines, each with a word and its count. A last row of totals is left out."""
    counts: dict[T, float] = {}
    marked: Counter[tuple[T, str]] = Counter()
    lines: dict[str, int] = {}
    last = None
    for number, word, text in rows:
        last = word, text
        if text.isdecimal() and len(text) < 20:
            counts[word] = counts.get(word, 0) + int(text)
        elif is_number(text) and text[0] != "-" and len(text) < 40:
            marked[word, text] += 1
            lines.setdefault(text, number)
        else:
            ledger.fault(number, f"{text[:40]!r} is not a count (see --input-format)")
    mark = decimal_mark(lines, plain=bool(counts))
    for (word, text), times in marked.items():
        try:
            counts[word] = counts.get(word, 0) + times * to_number(text, mark)
        except ValueError:
            cause = f"{text!r} does not fit a column whose decimal mark is {mark!r}"
            raise FstlearnError(f"{ledger.name}:{lines[text]}: {cause}") from None
    if not last or len(counts) < 5 or last[0] not in counts or not is_number(last[1]):
        return counts
    total = to_number(last[1], mark)
    if total and math.isclose(2 * total, sum(counts.values())):
        ledger.lines["row of totals"] += 1
        counts[last[0]] -= total
        return {word: count for word, count in counts.items() if count or word != last[0]}
    return counts
