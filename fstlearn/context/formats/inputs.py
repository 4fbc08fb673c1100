"""Text that arrives in pieces: what format it has, its lines, and its phrases."""

import re
from collections.abc import Iterable, Iterator
from io import IncrementalNewlineDecoder
from itertools import chain
from typing import NamedTuple

from fstlearn.context.formats.filling import text_words, with_gaps
from fstlearn.context.gaps import STOPS
from fstlearn.corpus.glossed import toolbox
from fstlearn.corpus.glossed.tiers import aligned
from fstlearn.corpus.sniff import is_numbered_row, structured_format
from fstlearn.errors import FstlearnError, notice
from fstlearn.model.glossed import Languages, Manner, Phrase

XML_FORMATS = ("flextext", "elan")
INPUT_FORMATS = (
    "text",
    "sentence-per-line",
    "token-per-line",
    "conllu",
    "interlinear",
    *XML_FORMATS,
)
GLANCE_CHARACTERS = 20_000
"""The most that a format is told by."""
GLANCE_LINES = 10
"""So many lines with no sign of another format are text."""
MOST_WARNINGS = 5
"""For each input, of tiers that do not line up."""


class Opened(NamedTuple):
    name: str
    format: str
    head: str
    """Its start, with plain newlines."""
    pieces: Iterator[str]
    """All of it, less a byte-order mark."""


def opened(name: str, text: Iterable[str], stated: str | None) -> Opened:
    """No more is read than it takes to tell the format, so that a pipe is not kept waiting."""
    start, pieces = "", iter(text)
    for piece in pieces if stated in (None, "interlinear") else ():
        start += piece
        ends_line = "\n" in piece or "\r" in piece
        if len(start) > GLANCE_CHARACTERS or (ends_line and not stated and _is_enough(start)):
            break
    start = (start or next(filter(None, pieces), "")).removeprefix("\ufeff")
    head = re.sub("\r\n?", "\n", start[:GLANCE_CHARACTERS])
    return Opened(name, stated or _format(head, name), head, chain([start], pieces))


def _is_enough(start: str) -> bool:
    """Whether the whole lines so far have a sentence of CoNLL-U, or are plainly prose."""
    whole = re.split("\r\n?|\n", start.lstrip("\ufeff"), maxsplit=50 * GLANCE_LINES)[:-1]
    if any(map(is_numbered_row, whole)):
        return not whole[-1].strip()
    if any(re.match(r"\\|\s*<|#.*=", line) for line in whole):
        return False
    plain = [line.strip() for line in whole if line.strip()[:1] not in ("", "#")]
    return len(plain) >= GLANCE_LINES or any(line[-1] in STOPS for line in plain)


def _format(head: str, name: str) -> str:
    if (found := structured_format(head, name)) in INPUT_FORMATS:
        return found
    if re.match(r"\s*<\?xml", head):
        raise FstlearnError(f"{name}:1: this is XML, but neither a FLEx text nor an ELAN file")
    # A treebank whose rows lack columns is to be refused, and not tagged as text.
    rows = [is_numbered_row(x) for x in head.split("\n") if x.strip()[:1] not in ("", "#")]
    return "conllu" if 2 * sum(rows) > len(rows) else "text"


def phrases(text: Opened, stated: Languages, manner: Manner) -> Iterator[list[Phrase]]:
    """The sentences of an input that has tiers, with what it gives of their analyses."""
    if text.format == "flextext":
        from fstlearn.context.formats import flextext
        from fstlearn.corpus.xml import Document

        file = Document("".join(text.pieces), text.name)
        own = flextext.languages_of(file, stated._replace(language=""), manner)
        yield list(flextext.phrases(file, Languages(own.language, own.gloss_language)))
    elif text.format == "elan":
        from fstlearn.corpus.glossed.elan import elan_phrases

        yield [_phrase(*utterance) for utterance in elan_phrases(text.pieces, text.name)]
    else:
        yield from _record_phrases(text)


def _record_phrases(text: Opened) -> Iterator[list[Phrase]]:
    warned = 0
    for run in toolbox.records(lines(text.pieces), text.head):
        for record in run:
            faults = [(n, toolbox.STRAY) for n in [toolbox.stray_line(record)] if n]
            faults += [
                (x.morphemes[0].number, "the morphemes do not line up with the text, which is kept")
                for x in record.stretches
                if x.text and aligned(*x.tiers()) is None
            ]
            for line, fault in faults[: MOST_WARNINGS - warned]:
                notice(f"{text.name}:{line}: {fault}", warning=True)
                warned += 1
        found = (_phrase(map(toolbox.Stretch.tiers, x.stretches), x.translation) for x in run)
        yield [phrase for phrase in found if phrase.words]


def _phrase(stretches: Iterable[tuple[str, str, str]], translation: str) -> Phrase:
    words = (word for tiers in stretches for word in text_words(*tiers))
    return Phrase(tuple(with_gaps(words)), translation)


def lines(pieces: Iterable[str], keep_returns: bool = False) -> Iterator[list[str]]:
    """Those that each piece completes; with `keep_returns`, as CRLF leaves them."""
    newlines, pending = IncrementalNewlineDecoder(None, translate=not keep_returns), list[str]()
    for piece in pieces:
        text = re.sub("\r(?!\n)", "\n", newlines.decode(piece)).replace("\ufeff", "")
        *whole, rest = text.split("\n")
        if whole:
            whole[0], pending = "".join([*pending, whole[0]]), []
        pending.append(rest)
        yield whole
    yield [last] if (last := "".join(pending)) else []
