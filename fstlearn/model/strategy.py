"""Word-formation strategies, and the forms that they produce."""

from typing import NamedTuple

from fstlearn.model.symbols import AGAIN, LETTER, NEXT, OPTIONAL

BASE = "base"
"""The tag of what an affix's strategy makes when it runs backwards."""
ENDED = "with its ending"
"""The source tag of the strategies that change how a stem begins. Where a stem has any, they take
what its other strategies make."""


class Frame(NamedTuple):
    """Constant letters before, between and after some variables."""

    constants: tuple[str, ...]
    sizes: tuple[int, ...]
    """Each variable's length. One is 0, and takes however many letters are left."""

    @property
    def ending(self) -> str:
        """The letters that every word that fits ends with."""
        return self.constants[-1].removeprefix(AGAIN)

    def match(self, word: str) -> list[str] | None:
        """The values of the variables in `word`."""
        constants, sizes = self
        if constants == ("", ""):
            return [word] if word else None
        spare = len(word) - sum(map(len, constants)) - sum(sizes)
        if spare < 1 or not word.endswith(ending := self.ending):
            return None
        if ending != constants[-1] and word[-len(ending) - 1] != word[-len(ending) - 2]:
            return None
        values, at = [], 0
        for constant, size in zip(constants, sizes, strict=False):
            if not word.startswith(constant, at):
                return None
            at += len(constant) + (size or spare)
            values.append(word[at - (size or spare) : at])
        return values


def fill(constants: tuple[str, ...], values: list[str]) -> str:
    ending = constants[-1].replace(AGAIN, values[-1][-1])
    if len(values) == 1:
        return constants[0] + values[0] + ending
    return "".join(map(str.__add__, constants, values)) + ending


class Strategy(NamedTuple):
    """A word that fits `frame` and has one tag gives a word with the other tag."""

    source_tag: str
    target_tag: str
    frame: Frame
    target: tuple[str, ...]
    """The constants that take the place of the frame's."""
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
            fill(tuple(constant.replace(AGAIN, ":") for constant in side), shapes)
            for side in (self.frame.constants, self.target)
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
