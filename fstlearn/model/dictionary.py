"""The entries of a linguist's dictionary."""

import re
from typing import NamedTuple

from fstlearn.model.analysis import Kind

_PARTS_OF_SPEECH = {
    "PROPN": "propn|nprop|npr|proper",
    "N": "n|noun",
    "V": "v|vb|verb|vt|vi|vtr|vintr",
    "ADJ": "adj|adjective",
    "ADV": "adv|adverb",
    "PRO": "pro|pron|pronoun",
    "NUM": "num|numeral",
    "CONJ": "conj|cconj|conjunction",
    "ADP": "adp|prep|postp|adposition|preposition|postposition",
}
"""By UniMorph's names."""


class Entry(NamedTuple):
    """One sense of a stem or an affix."""

    form: str
    kind: Kind
    is_bound: bool
    """Whether it is never a word by itself."""
    gloss: str
    word_class: str
    """An affix has the class of the stems that it goes on."""
    slot: str
    file: str


def class_name(part_of_speech: str) -> str:
    """
    >>> list(map(class_name, ["Transitive verb", "n.", "ideophone", "?"]))
    ['V', 'N', 'IDEOPHONE', '']
    """
    words = re.findall(r"[^\W\d_]+", part_of_speech.lower())
    usual = (x for x, names in _PARTS_OF_SPEECH.items() if set(words) & set(names.split("|")))
    return next(usual, "_".join(words).upper())


def is_usual_class(name: str) -> bool:
    return name in _PARTS_OF_SPEECH
