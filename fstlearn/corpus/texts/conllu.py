"""The written words of a treebank in CoNLL-U, or CoNLL-U Plus."""

import re
from collections.abc import Iterator
from itertools import chain
from typing import NamedTuple

from fstlearn.corpus.layout import Entry, Row
from fstlearn.corpus.ledger import Ledger
from fstlearn.corpus.source import Source
from fstlearn.model.sentences import Sentence, Token, Word, range_size, tokens_of
from fstlearn.model.tags import NO_TAG, TYPO

_COLUMNS = ["ID", "FORM", "LEMMA", "UPOS", "XPOS", "FEATS", "HEAD", "DEPREL", "DEPS", "MISC"]
_OPEN_CLASSES = ("NOUN", "PROPN", "VERB", "ADJ", "ADV")
_LONGEST_SENTENCE = 10_000
"""A sentence is ended after so many lines, so that a file with no blank line fits in memory."""


class Line(NamedTuple):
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


def treebank_sentences(source: Source, ledger: Ledger) -> Iterator[Sentence]:
    return filter(None, map(_tokens, _sentences(source, ledger)))


def conllu_rows(source: Source, ledger: Ledger, kept: list[Sentence] | None) -> Iterator[Row]:
    """A tag is the part of speech with the features. That of a misspelled word has TYPO, and its
    right spelling follows it, where the treebank gives one. The sentences are added to `kept`."""
    shared: dict[Token, Token] = {}

    def written(sentence: list[Line]) -> list[Line]:
        if kept is not None and any(word.tag for word in sentence):
            kept.append(tuple([shared.setdefault(token, token) for token in _tokens(sentence)]))
        return _written(sentence)

    for word in chain.from_iterable(map(written, _sentences(source, ledger))):
        if word.upos in ("PUNCT", "SYM"):
            ledger.lines["punctuation or empty nodes"] += 1
            continue
        yield word.line, Entry(word.form, word.lemma, word.tag)
        if TYPO in word.feats and (right := re.search(r"(?:^|\|)CorrectForm=([^|]+)", word.misc)):
            yield word.line, Entry(right[1], word.lemma, _corrected(word).tag)


def _sentences(source: Source, ledger: Ledger) -> Iterator[list[Line]]:
    columns, sentence = _COLUMNS, list[Line]()
    places = [_COLUMNS.index(name.upper()) for name in Line._fields[1:]]
    for number, line in enumerate(source.lines(), 1):
        cells = [cell.strip(" ") or NO_TAG for cell in line.split("\t")]
        if not line.strip() or line[0] == "#":
            ledger.lines["comment" if line.strip() else "blank"] += 1
            if declared := re.match(r"#\s*global\.columns\s*=(.*)", line):
                columns = declared[1].upper().split()
                places = [
                    columns.index(x) if x in columns else -1
                    for x in map(str.upper, Line._fields[1:])
                ]
        elif len(cells) < len(columns):
            ledger.fault(number, f"a CoNLL-U line has {len(columns)} columns")
        elif not line.split("\t")[places[1]].strip():
            ledger.lines["without a word"] += 1
        elif "." in (word := Line(number, *map([*cells, NO_TAG].__getitem__, places))).id:
            ledger.lines["punctuation or empty nodes"] += 1
        else:
            sentence.append(word)
        if not line.strip() or len(sentence) > _LONGEST_SENTENCE:
            yield sentence
            sentence = []
    yield sentence


def _tokens(sentence: list[Line]) -> Sentence:
    return tokens_of(
        (x.id, Word(x.form, x.lemma or NO_TAG, x.tag or NO_TAG), "SpaceAfter=No" not in x.misc)
        for x in sentence
        if x.form
    )


def _written(sentence: list[Line]) -> list[Line]:
    """A multiword token is one word, with the reading of its first open-class part. So are the
    pieces of a word that was typed with spaces in it."""
    words: list[Line] = []
    inside = 0
    for word in sentence:
        if size := range_size(word.id):
            words.append(word._replace(lemma=NO_TAG, upos=NO_TAG))
            inside = size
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


def _corrected(word: Line) -> Line:
    return word._replace(feats="|".join([x for x in word.feats.split("|") if x != TYPO]) or NO_TAG)
