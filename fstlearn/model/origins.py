"""Which of the user's files each given analysis and row came from."""

import os
from collections import defaultdict
from collections.abc import Iterable, Mapping
from typing import NamedTuple

ANALYSES, ROWS = "analyses", "rows"


class Origin(NamedTuple):
    kind: str
    """It is ANALYSES or ROWS."""
    file: str
    words: tuple[str, ...]
    """The file that gave the most of its kind lists none, and stands for all that no other has."""


def file_name(path: str | os.PathLike[str]) -> str:
    """It has no folder, so that a model is the same wherever it is learned."""
    return " ".join(os.path.basename(path).encode(errors="replace").decode().split()) or "-"


def origins(kind: str, files: Mapping[str, str]) -> tuple[Origin, ...]:
    """`files` has a path for each word."""
    words = defaultdict[str, list[str]](list)
    for word, path in files.items():
        words[path].append(word)
    largest = max(words, key=lambda path: len(words[path]), default="")
    return tuple(
        [Origin(kind, file_name(x), () if x == largest else tuple(words[x])) for x in words]
    )


def origin_of(known: Iterable[Origin], kind: str, word: str) -> str:
    """The file's name; or nothing, if the model does not say."""
    own = [x for x in known if x.kind == kind and (word in x.words or not x.words)]
    return max(own, key=lambda origin: bool(origin.words)).file if own else ""
