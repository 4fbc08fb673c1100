"""What was learned with a grammar: its stems, how its affixes are used, and which words it fits."""

from dataclasses import dataclass, field
from typing import NamedTuple

from fstlearn.model.lexemes import Lexemes


class Stem(NamedTuple):
    morphemes: str
    """As `analyze` prints them: a root, or a derived stem such as `un+ happy +ness`."""
    word_class: str
    undergoes: tuple[str, ...] = ()
    resists: tuple[str, ...] = ()
    """These two are names of optional rules. No listed word shows what it does about the others."""
    confidence: float = 1.0
    """Only a stem that the user gave has 1."""
    words: int = 1
    """How many listed words it explains."""


class ShapeUse(NamedTuple):
    """How many listed words have just these affixes, whatever their features."""

    word_class: str
    labels: tuple[str, ...]
    """STEM stands among them."""
    words: int
    takes_new_stems: bool = True
    """If not, most words that only look like this are not the grammar's."""


@dataclass(frozen=True)
class Fitted:
    text: str = ""
    """That of the grammar file."""
    stems: tuple[Stem, ...] = ()
    shapes: tuple[ShapeUse, ...] = ()
    words: frozenset[str] = frozenset()
    """Those whose readings are the grammar's."""
    set_aside: Lexemes = field(default_factory=dict)
    """The readings that the user's rows suggest for those words, which `annotate` also weighs."""
