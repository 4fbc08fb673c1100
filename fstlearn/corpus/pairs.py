"""Files of words with an answer each: annotations, gold standards and other tools' predictions."""

import re
from collections.abc import Iterator

from fstlearn.corpus.headers import role
from fstlearn.corpus.layout import Row, is_comment, split_row
from fstlearn.corpus.ledger import Ledger
from fstlearn.corpus.source import Source
from fstlearn.corpus.table import Table, holds_lemmas
from fstlearn.errors import notice

_SAMPLE = 2000
_CUT = re.compile(r"\S(?: |\+|@@|-)+\S")


def read_pairs(source: Source, what: str, lemmas_last: bool = False) -> Iterator[Row]:
    """Word and `what`, then any other columns of text. With `lemmas_last`, words seldom repeat."""
    head = enumerate(source.head().split("\n")[:_SAMPLE])
    lines = [(n, line) for n, line in head if line.strip() and not is_comment(line)]
    delimiter = next((d for d in "\t;," if 2 * sum(d in x for _, x in lines) > len(lines)), "\t")
    table, ledger = Table(lines, delimiter), Ledger(source.name)
    word, answer = _columns(table, lemmas_last)
    if (word, answer) != (0, 1):
        notice(f"{source.name}: words are in column {word + 1}, and {what} in column {answer + 1}")
    start, number = _start(table, word, answer), 0
    for number, line in enumerate(source.lines(), 1):
        cells = split_row(line, delimiter)
        if not cells or is_comment(line) or number <= start:
            ledger.lines["no row"] += 1
        elif len(cells) <= max(word, answer) or not cells[word]:
            ledger.fault(number, f"expected a word, a tab and {what}")
        else:
            known = (
                word,
                answer,
                *table.numeric,
                *(range(len(table.roles)) if table.start else ()),
            )
            yield (
                number,
                [cells[word], cells[answer], *(c for n, c in enumerate(cells) if n not in known)],
            )
    ledger.settle(number)


def _columns(table: Table, lemmas_last: bool) -> tuple[int, int]:
    answers = [n for kind in ("analysis", "lemma") for n, r in enumerate(table.roles) if r == kind]
    if "word" in table.roles and answers:
        return table.roles.index("word"), answers[0]
    texts = [n for n in range(table.width) if n not in table.numeric and table.roles[n] != "other"]
    if len(texts) < 2:
        return 0, 1
    first, second = ([row[n] for row in table.rows] for n in texts[:2])
    cut, other = (sum(map(bool, map(_CUT.search, column))) for column in (first, second))
    plain = 10 * max(cut, other) <= len(first)
    backwards = lemmas_last and holds_lemmas(first, second) if plain else cut > 2 * other + 1
    return (texts[1], texts[0]) if backwards else (texts[0], texts[1])


def _start(table: Table, word: int, answer: int) -> int:
    """How many lines are title and header."""

    def is_row(cells: list[str]) -> bool:
        if len(cells) <= max(word, answer):
            return False
        return role(cells[word]) != "word" or cells[word][:4].lower() in cells[answer].lower()

    return table.start or next((n for n, cells in table.numbered[:8] if is_row(cells)), 0)
