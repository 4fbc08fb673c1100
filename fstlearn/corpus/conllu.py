"""The written words of a CoNLL-U treebank."""

from collections.abc import Iterator

from fstlearn.corpus.layout import Layout, Row
from fstlearn.corpus.ledger import Ledger
from fstlearn.corpus.source import Source
from fstlearn.model.tags import NO_TAG

_OPEN_CLASSES = ("NOUN", "PROPN", "VERB", "ADJ", "ADV")


def conllu_rows(source: Source, _: Layout, ledger: Ledger) -> Iterator[Row]:
    """Lemma, form, and a tag of the part of speech with the features.

    A multiword token is one written word. It takes the reading of its first open-class part.
    """
    token: list[str] = []
    start = last = 0
    for number, line in enumerate(source.lines(), 1):
        cells = line.split("\t")
        inside = cells[0].isdecimal() and len(cells[0]) < 9 and int(cells[0]) <= last
        if token and not inside and "." not in cells[0]:
            yield start, token
            token, last = [], 0
        if not line.strip() or line[0] == "#":
            ledger.lines["comment" if line.strip() else "blank"] += 1
        elif len(cells) < 10:
            ledger.fault(number, "a CoNLL-U line has 10 columns")
        elif "-" in cells[0] and (end := cells[0].partition("-")[2][:9]).isdecimal():
            token, start, last = [NO_TAG, cells[1], NO_TAG], number, int(end)
        elif not cells[0].isdecimal() or cells[3] in ("PUNCT", "SYM"):
            ledger.lines["punctuation or empty nodes"] += 1
        elif not token:
            yield number, [cells[2], cells[1], _tag(cells)]
        elif token[2] == NO_TAG and cells[3] in _OPEN_CLASSES:
            token = [cells[2], token[1], _tag(cells)]
    if token:
        yield start, token


def _tag(cells: list[str]) -> str:
    part = cells[4] if cells[3] == NO_TAG else cells[3]
    return part if cells[5] == NO_TAG else f"{part}|{cells[5]}"
