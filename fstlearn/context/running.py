"""From running text, in pieces cut anywhere, to sentences of tokens."""

import re
from collections.abc import Iterable, Iterator
from itertools import chain
from typing import NamedTuple
from unicodedata import normalize

from fstlearn.context.gaps import STOPS, Cutter
from fstlearn.corpus.source import Source
from fstlearn.files import StrPath, each_path

LONGEST_SENTENCE = 500
"""In words. A longer one is cut up."""
_LONGEST_CHUNK = 500
"""A run of more characters than this with no space is cut up."""
_CHUNK = re.compile(rf"([^\s\0-\x20]{{1,{_LONGEST_CHUNK}}})([\s\0-\x20]*)")
_WRAPPED = range(50, 101)
"""The lengths of a line that may have been wrapped."""


class Written(NamedTuple):
    """A sentence's tokens, each with what space follows it."""

    start: int
    """In characters of the input."""
    tokens: list[str]
    spaces: list[str]
    leading: str = ""
    """Any space that the input began with."""

    @property
    def text(self) -> str:
        return "".join(map(str.__add__, self.tokens, [*self.spaces[:-1], ""]))


def sentences(
    pieces: Iterable[str], cutter: Cutter, by_line: bool = False
) -> Iterator[list[Written]]:
    """Those that each piece completes. A blank line ends one, and so does the end of a line,
    unless that looks like wrapping. With `by_line`, every line is one sentence."""
    pending, leading, before, start, line = "", "", "", 0, 0
    tokens: list[str] = []
    spaces: list[str] = []
    for piece in chain(pieces, [None]):
        text, done = pending + (piece or ""), list[Written]()
        if not start and not tokens:
            first = _CHUNK.search(text)
            leading += text[: first.start()] if first else text
            text = text[first.start() :] if first else ""
        chunks = _CHUNK.findall(text)
        # The last two may still grow, and a chunk is judged by the next.
        ready = chunks if piece is None else chunks[:-2]
        pending = "".join(chain(*chunks[len(ready) :]))
        for (chunk, space), (following, _) in zip(ready, [*chunks[1:], ("", "")], strict=False):
            line += len(chunk) + 1
            if chunk.isalpha():
                cut = [(chunk, False)]
            else:
                cut = cutter.cut(chunk, cutter.slots.place(before, chunk, following))
            before, cut = chunk[-1], [(token, False) for token, _ in cut] if by_line else cut
            if "\n" in space or "\r" in space or not following:
                (last, ends), opening = cut[-1], (tokens or [chunk])[0]
                goes_on = last not in set(STOPS) and _is_wrapped(opening, line, space, following)
                cut, line = [*cut[:-1], (last, by_line or ends or not goes_on)], 0
            for place, (token, ends) in enumerate(cut, 1):
                tokens.append(token)
                spaces.append(space if place == len(cut) else "")
                if ends or len(tokens) >= LONGEST_SENTENCE:
                    done.append(Written(start + len(leading), tokens, spaces, leading))
                    start += sum(map(len, (leading, *tokens, *spaces)))
                    tokens, spaces, leading = [], [], ""
        yield done


def vertical_sentences(runs: Iterable[list[str]]) -> Iterator[list[Written]]:
    """From lines that each have a token, before any tab. A blank line ends a sentence."""
    tokens: list[str] = []
    for lines in chain(runs, [[""]]):
        done = []
        for line in lines:
            tokens += [" ".join(line.strip().partition("\t")[0].split())] * bool(line.strip())
            if tokens and (not line.strip() or len(tokens) >= LONGEST_SENTENCE):
                done.append(Written(0, tokens, [" "] * len(tokens)))
                tokens = []
        yield done


def read_abbreviations(paths: StrPath | Iterable[StrPath] | None) -> frozenset[str]:
    """Each with its last full stop, which a file may leave out. A # begins a comment."""
    lines = (line for path in each_path(paths) for line in Source(path).lines())
    words = (word for line in lines for word in line.partition("#")[0].split())
    forms = (x for word in words for x in (normalize("NFC", word), normalize("NFD", word)))
    return frozenset(form.removesuffix(".") + "." for form in forms if form != ".")


def _is_wrapped(opening: str, length: int, space: str, following: str) -> bool:
    """Where sentences begin in lower case, as in much transcribed speech, each has its own line."""
    is_over = not following or opening[0].islower() or len(re.findall("\r\n?|\n", space)) > 1
    return not is_over and (following[0].islower() or length in _WRAPPED)
