"""The written words of a treebank in CoNLL-U, or CoNLL-U Plus."""

import re
from collections.abc import Iterator
from itertools import chain
from typing import NamedTuple

from fstlearn.corpus.layout import Entry, Layout, Row
from fstlearn.corpus.ledger import Ledger
from fstlearn.corpus.source import Source
from fstlearn.model.tags import NO_TAG, TYPO

_COLUMNS = ["ID", "FORM", "LEMMA", "UPOS", "XPOS", "FEATS", "HEAD", "DEPREL", "DEPS", "MISC"]
_OPEN_CLASSES = ("NOUN", "PROPN", "VERB", "ADJ", "ADV")
_LONGEST_SENTENCE = 10_000


class Word(NamedTuple):
    line: int
    id: str
    form: str
    lemma: str
    upos: str
    xpos: str
    feats: str
    deprel: str
    misc: str

    @property
    def tag(self) -> str:
        part = self.xpos if self.upos == NO_TAG else self.upos
        return "|".join([x for x in (part, self.feats) if x != NO_TAG])


def conllu_rows(source: Source, _: Layout, ledger: Ledger) -> Iterator[Row]:
    """A tag is the part of speech with the features. That of a misspelled word has TYPO, and its
    right spelling follows it, where the treebank gives one."""
    for word in chain.from_iterable(map(_written, _sentences(source, ledger))):
        if word.upos in ("PUNCT", "SYM"):
            ledger.lines["punctuation or empty nodes"] += 1
            continue
        yield word.line, Entry(word.form, word.lemma, word.tag)
        if TYPO in word.feats and (right := re.search(r"(?:^|\|)CorrectForm=([^|]+)", word.misc)):
            yield word.line, Entry(right[1], word.lemma, _corrected(word).tag)


def _sentences(source: Source, ledger: Ledger) -> Iterator[list[Word]]:
    columns, sentence = _COLUMNS, list[Word]()
    places = [_COLUMNS.index(name.upper()) for name in Word._fields[1:]]
    for number, line in enumerate(source.lines(), 1):
        cells = line.split("\t")
        if not line.strip() or line[0] == "#":
            ledger.lines["comment" if line.strip() else "blank"] += 1
            if declared := re.match(r"#\s*global\.columns\s*=(.*)", line):
                columns = declared[1].upper().split()
                places = [
                    columns.index(x) if x in columns else -1
                    for x in map(str.upper, Word._fields[1:])
                ]
        elif len(cells) < len(columns):
            ledger.fault(number, f"a CoNLL-U line has {len(columns)} columns")
        elif "." in (word := Word(number, *map([*cells, NO_TAG].__getitem__, places))).id:
            ledger.lines["punctuation or empty nodes"] += 1
        else:
            sentence.append(word)
        if not line.strip() or len(sentence) > _LONGEST_SENTENCE:
            yield sentence
            sentence = []
    yield sentence


def _written(sentence: list[Word]) -> list[Word]:
    """A multiword token is one word, with the reading of its first open-class part. So are the
    pieces of a word that was typed with spaces in it."""
    words: list[Word] = []
    inside = 0
    for word in sentence:
        first, dash, last = (x[:9] for x in word.id.partition("-"))
        if dash and first.isdecimal() and last.isdecimal():
            words.append(word._replace(lemma=NO_TAG, upos=NO_TAG))
            inside = int(last) - int(first) + 1
        elif inside > 0:
            inside -= 1
            if words[-1].upos == NO_TAG and word.upos in _OPEN_CLASSES:
                words[-1] = word._replace(
                    line=words[-1].line, form=words[-1].form, misc=words[-1].misc
                )
        elif word.deprel == "goeswith" and words:
            words[-1] = _corrected(words[-1])._replace(form=words[-1].form + word.form)
        else:
            words.append(word)
    return words


def _corrected(word: Word) -> Word:
    return word._replace(feats="|".join([x for x in word.feats.split("|") if x != TYPO]) or NO_TAG)
