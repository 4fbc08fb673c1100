"""The entries of a grammar file's statements, written so that the parser reads them back."""

import re

from fstlearn.model.cells import Affix


def escaped(letters: str) -> str:
    return re.sub(r'([\\",;()|?*=])', r"\\\1", letters)


def feature(gloss: str) -> str:
    """The gloss without the signs that a grammar or a tag would take for its own."""
    return re.sub(r'[\s|"\\;,+=>→]+', "_", gloss).strip("_") or "_"


def affix_entry(affix: Affix) -> str:
    return " ".join([escaped(affix.label) or "0", *affix.features])


def stem_entry(letters: str, gloss: str) -> str:
    """
    >>> stem_entry("som", 'read,  "study"')
    'som "read, \\'study\\'"'
    """
    gloss = " ".join(gloss.replace('"', "'").split())
    return escaped(letters) + f' "{gloss}"' * bool(gloss)
