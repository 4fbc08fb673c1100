"""Word-formation strategies, and the forms that they produce."""

from typing import NamedTuple

from fstlearn.model.edit import Edit
from fstlearn.model.symbols import AGAIN, LETTER, NEXT, OPTIONAL

BASE = "base"
"""The tag of what an affix's strategy makes when it runs backwards."""
ENDED = "with its ending"
"""The source tag of the strategies that change how a stem begins. Where a stem has any, they take
what its other strategies make."""


class Strategy(NamedTuple):
    """A word that fits the edit and has one tag gives a word with the other tag."""

    source_tag: str
    target_tag: str
    edit: Edit
    restriction: str
    """The narrowest description of the variables that fits every pair."""
    pairs: int
    example: str
    prior: float
    """How likely it is that a word about which nothing is known has such a form at all."""
    environments: dict[str, float]
    """Descriptions of the variables, and how reliable the strategy is where each holds."""

    def __str__(self) -> str:
        """In the notation of Neuvel and Fulop: |*##ceive|V ↔ |*##ception|Ns; : doubles."""
        shapes = self.restriction.replace(LETTER, "#").replace(OPTIONAL, "*").split(NEXT)
        source, target = (
            self.edit._replace(new=tuple([x.replace(AGAIN, ":") for x in side])).fill(shapes)
            for side in self.edit[:2]
        )
        return f"|{source}|{self.source_tag} ↔ |{target}|{self.target_tag}"


class Affixation(NamedTuple):
    """The forms with this tag are one of the lemma's stems, between two affixes."""

    tag: str
    stem: str
    """The target tag of the strategies that make it. Other cells may share it."""
    prefix: str = ""
    suffix: str = ""


class Form(NamedTuple):
    """One line of `generate`."""

    base: str
    form: str
    tag: str
    confidence: float
    seen: bool

    def __str__(self) -> str:
        status = "seen" if self.seen else "new"
        return f"{self.base}\t{self.form}\t{self.tag}\t{self.confidence:.2f}\t{status}"
