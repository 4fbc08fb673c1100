"""The lemma and tag of each listed word, and how far each can be trusted."""

from typing import NamedTuple

from fstlearn.model.tags import NO_TAG

UNTAGGED = 0.6
"""The confidence in a lemma that comes with NO_TAG and that nobody gave: about the share of a word
list's own lemmas that are the dictionary's."""


class Reading(NamedTuple):
    """One way to read a word."""

    lemma: str
    tag: str
    confidence: float

    def __str__(self) -> str:
        return f"{self.lemma}\t{self.tag}\t{self.confidence:.2f}"


Lexemes = dict[str, tuple[Reading, ...]]
"""Each form's readings, best first. A word that has none here is its own lemma, with NO_TAG."""


def untagged(lemma: str) -> tuple[Reading, ...]:
    return (Reading(lemma, NO_TAG, UNTAGGED),)
