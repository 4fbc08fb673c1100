"""Counts as people write them: 1,234 or 1.234 or 1 234, 12.0, 3e-5, 0,5%."""

import re
from collections.abc import Collection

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
