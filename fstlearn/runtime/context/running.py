"""From running text, in pieces cut anywhere, to sentences of tokens."""

import re
from collections.abc import Iterable, Iterator
from itertools import chain
from typing import NamedTuple

from fstlearn.runtime.context.gaps import STOPS, Cutter

LONGEST_SENTENCE = 500
"""In words. A longer one is cut up."""
_LONGEST_CHUNK = 500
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


def sentences(pieces: Iterable[str], cutter: Cutter) -> Iterator[list[Written]]:
    """Those that each piece completes. A blank line ends one, and so does the end of a line,
    unless that looks like wrapping."""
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
            before = chunk[-1]
            if "\n" in space or "\r" in space or not following:
                (last, ends), opening = cut[-1], (tokens or [chunk])[0]
                goes_on = last not in set(STOPS) and _is_wrapped(opening, line, space, following)
                cut, line = [*cut[:-1], (last, ends or not goes_on)], 0
            for place, (token, ends) in enumerate(cut, 1):
                tokens.append(token)
                spaces.append(space if place == len(cut) else "")
                if ends or len(tokens) >= LONGEST_SENTENCE:
                    done.append(Written(start + len(leading), tokens, spaces, leading))
                    start += sum(map(len, (leading, *tokens, *spaces)))
                    tokens, spaces, leading = [], [], ""
        yield done


def _is_wrapped(opening: str, length: int, space: str, following: str) -> bool:
    """Where sentences begin in lower case, as in much transcribed speech, each has its own line."""
    is_over = not following or opening[0].islower() or len(re.findall("\r\n?|\n", space)) > 1
    return not is_over and (following[0].islower() or length in _WRAPPED)
