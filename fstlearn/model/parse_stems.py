"""Reading the rows of a model's [stems] and [shapes]. docs/grammars.md describes them."""

from collections.abc import Callable

from fstlearn.model.parse_texts import probability, whole_number
from fstlearn.model.stems import ShapeUse, Stem
from fstlearn.model.text import KNOWN_ONLY, stem_check

Checker = Callable[[str], Callable[[Stem | ShapeUse], None]]
"""From a grammar's text to a function that raises ValueError for a row which does not suit it."""


def read_stem(
    morphemes: str,
    word_class: str,
    rules: str = "",
    confidence: str = "",
    words: str = "",
    check: str = "",
) -> Stem:
    """A name without a sign is that of a rule which the stem undergoes. A learned row that
    someone has changed counts as given."""
    names = list(filter(None, map(str.strip, rules.split(","))))
    stem = Stem(
        " ".join(morphemes.split()),
        word_class.strip(),
        tuple([name.removeprefix("+") for name in names if name[0] != "-"]),
        tuple([name[1:] for name in names if name[0] == "-"]),
        probability(confidence) if confidence else 1.0,
        max(whole_number(words or "1"), 1),
    )
    return stem if check.strip() in ("", stem_check(stem)) else stem._replace(confidence=1.0)


def read_shape(word_class: str, labels: str, words: str, mark: str = "") -> ShapeUse:
    if mark not in ("", KNOWN_ONLY):
        raise ValueError(f"the fourth field is {KNOWN_ONLY!r} or nothing, not {mark!r}")
    return ShapeUse(word_class, tuple(labels.split()), whole_number(words), not mark)
