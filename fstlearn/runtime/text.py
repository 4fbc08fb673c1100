"""Running text, with its words replaced and every other character kept."""

import unicodedata
from collections.abc import Callable, Iterable, Iterator
from itertools import accumulate, pairwise

from fstlearn.errors import require
from fstlearn.model.normalization import Normalization

_REMEMBERED = 500_000
"""The answers for at most so many words are kept."""


def rewrite_text(
    chunks: Iterable[str],
    replace: Callable[[list[str]], Iterable[str]],
    normalize: Normalization,
    quick: Callable[[str], list[str] | None] = lambda _: None,
) -> Iterator[str]:
    """What stands between two spaces mostly stands there again, so each is worked out once.

    `quick` may do part of a text first: it gives what is done and what is left, by turns.
    """
    require("regex", "reading running text")
    from fstlearn.corpus.texts.tokens import Tokenizer

    tokenizer, known = Tokenizer(normalize), dict[str, str]()

    def rewritten(tokens: list[str]) -> Iterator[str]:
        if len(known) > _REMEMBERED:
            known.clear()
        new = [token for token in dict.fromkeys(tokens) if token not in known]
        split = [["", token, ""] if token.isalpha() else tokenizer.split(token) for token in new]
        words = list(dict.fromkeys(word for pieces in split for word in pieces[1::2]))
        written = dict(zip(words, replace(words), strict=True))
        for token, pieces in zip(new, split, strict=True):
            pieces[1::2] = map(written.__getitem__, pieces[1::2])
            known[token] = "".join(pieces)
        return map(known.__getitem__, tokens)

    for text in tokenizer.whole([chunks] if isinstance(chunks, str) else chunks, keep_long=True):
        if parts := quick(text):
            parts[1::2] = rewritten(parts[1::2])
        yield "".join(parts) if parts else " ".join(rewritten(text.split(" ")))


def as_typed(segments: list[str], typed: str, normalize: Normalization) -> list[str]:
    """The segments of a normalized word, in the letters that were typed.

    A cut is dropped where it falls inside one of those, such as an ß that was folded to ss.
    """
    ends = list(accumulate(map(len, segments[:-1])))
    if ends and not typed.isascii():
        places = {
            len(normalize(typed[:at])): at
            for at in range(1, len(typed))
            if not unicodedata.combining(typed[at])
        }
        ends = [places[end] for end in ends if end in places]
    return [typed[a:b] for a, b in pairwise((0, *ends, len(typed)))]
