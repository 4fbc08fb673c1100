"""Text that arrives in pieces: what format it has, and its lines."""

import re
from collections.abc import Iterable, Iterator
from io import IncrementalNewlineDecoder
from itertools import chain

from fstlearn.corpus.tiers import TEXT, markers
from fstlearn.errors import FstlearnError
from fstlearn.runtime.context.conllu import is_conllu

INPUT_FORMATS = ("text", "conllu", "interlinear")
_GLANCE = 20_000
"""The most characters that a format is told by."""


def glance(text: Iterable[str], name: str, stated: str | None) -> tuple[str, str, Iterator[str]]:
    """Its format, its start, and all its pieces, less a byte-order mark. One line that is no
    comment is enough to go by, unless it has a marker, so that a pipe is not kept waiting."""
    start, pieces = "", iter(text)
    for piece in pieces:
        start = (start + piece).removeprefix("\ufeff")
        if len(start) > _GLANCE or re.match(r"(?:#.*[\r\n]|\s)*[^#\s\\].*[\r\n]", start):
            break
    head, pieces = re.sub("\r\n?", "\n", start[:_GLANCE]), chain([start], pieces)
    if not stated and re.match(r"\s*<\?xml", head):
        raise FstlearnError(f"{name}:1: this is XML; give plain text, CoNLL-U or backslash tiers")
    found = "conllu" if is_conllu(head, name) else "interlinear" if markers(head)[TEXT] else "text"
    return stated or found, head, pieces


def lines(pieces: Iterable[str], keep_returns: bool = False) -> Iterator[list[str]]:
    """Those that each piece completes; with `keep_returns`, as CRLF leaves them."""
    newlines, pending = IncrementalNewlineDecoder(None, translate=not keep_returns), ""
    for piece in pieces:
        text = re.sub("\r(?!\n)", "\n", newlines.decode(piece)).replace("\ufeff", "")
        *whole, pending = (pending + text).split("\n")
        yield whole
    yield [pending] if pending else []
