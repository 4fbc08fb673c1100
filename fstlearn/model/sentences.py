"""Annotated running text, as it was written: nothing here is normalized."""

from collections.abc import Iterable
from typing import NamedTuple

from fstlearn.model.tags import NO_TAG


class Word(NamedTuple):
    """What a treebank tags. A lemma or a tag that it does not give is NO_TAG."""

    form: str
    lemma: str = NO_TAG
    tag: str = NO_TAG


class Token(NamedTuple):
    """What stands in the text: one word, or several if it is a multiword token."""

    text: str
    words: tuple[Word, ...]
    is_spaced: bool = True
    """Whether a space follows."""


Sentence = tuple[Token, ...]


def words_of(sentence: Sentence) -> list[Word]:
    return [word for token in sentence for word in token.words]


def tokens_of(rows: Iterable[tuple[str, Word, bool]]) -> Sentence:
    """From rows as CoNLL-U numbers them, each with whether a space follows.

    >>> rows = [("1-2", Word("du"), True), ("1", Word("de"), True), ("2", Word("le"), True)]
    >>> [(token.text, len(token.words)) for token in tokens_of(rows)]
    [('du', 2)]
    """
    tokens: list[Token] = []
    inside = 0
    for number, word, is_spaced in rows:
        if (size := range_size(number)) > 1:
            tokens.append(Token(word.form, (), is_spaced))
            inside = size
        elif inside:
            tokens[-1] = tokens[-1]._replace(words=(*tokens[-1].words, word))
            inside -= 1
        elif not size:
            tokens.append(Token(word.form, (word,), is_spaced))
    whole = (x if x.words[1:] else x._replace(text=x.words[0].form) for x in tokens if x.words)
    return tuple(whole)


def range_size(number: str) -> int:
    """How many words an ID such as 3-4 covers, or 0 if it is no range."""
    first, dash, last = (x[:9] for x in number.partition("-"))
    is_range = dash and first.isdecimal() and last.isdecimal()
    return max(int(last) - int(first) + 1, 1) if is_range else 0
