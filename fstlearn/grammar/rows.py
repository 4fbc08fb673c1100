"""Whether a model's [stems] and [shapes], which a person may have edited, suit its grammar."""

from collections.abc import Callable, Collection

from fstlearn.errors import FstlearnError, nearest
from fstlearn.grammar.parser import model_file
from fstlearn.grammar.symbols import is_letter
from fstlearn.model.analysis import Analysis
from fstlearn.model.cells import STEM
from fstlearn.model.stems import ShapeUse, Stem


def row_checker(text: str) -> Callable[[Stem | ShapeUse], None]:
    """Both raise ValueError, with the cause."""
    try:
        file = model_file(text)
    except FstlearnError as error:
        raise ValueError(error) from None
    labels, rules = {affix.label for affix in file.affixes}, file.optional_rules

    def check(row: Stem | ShapeUse) -> None:
        _among([row.word_class], file.classes, "class")
        if isinstance(row, ShapeUse):
            _among([x for x in row.labels if x != STEM.label], labels, "affix")
            if row.labels.count(STEM.label) != 1:
                raise ValueError("a shape has STEM once")
        elif not row.morphemes.isalpha() or row.undergoes or row.resists:
            _among([*row.undergoes, *row.resists], rules, "optional rule")
            _among([x for x in row.morphemes.split() if "+" in x], labels, "affix")
            if not (
                Analysis.parse("", row.morphemes or " ").has_roots
                and all(map(is_letter, row.morphemes))
            ):
                raise ValueError("a stem needs a root")

    return check


def _among(names: list[str], known: Collection[str], what: str) -> None:
    for name in names:
        if name not in known:
            raise ValueError(
                f"the grammar has no {what} {name}; nearest: {nearest(name, sorted(known))}"
            )
