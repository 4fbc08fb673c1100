"""The choice between the C kernel and its Pynini fallback."""

from collections.abc import Sequence
from functools import cache
from typing import Protocol, Self

from fstlearn.errors import FstlearnError, notice, require
from fstlearn.model.analysis import Analysis
from fstlearn.model.lexemes import Reading
from fstlearn.model.strategy import Form
from fstlearn.runtime.openfst import StoredFst

try:
    from fstlearn.runtime._kernel import Machine as _Kernel

    ENGINE = "kernel"
except ImportError:
    ENGINE = "pynini"

ALL = 1 << 20
"""To ask for so many outputs is to ask for all."""


class Machine(Protocol):
    """A transducer over bytes, ready to be searched from any thread."""

    def best(
        self, lines: bytes, longest: int, typed: bytes | None = None, segmenter: Self = ..., /
    ) -> bytes:
        """For each line its best output, or itself if it has none or over `longest` letters.

        If `typed` is given, its matching line and a tab go first, and it stands for the line.
        With a `segmenter`, this is an aligned analyzer that finds the same answers sooner.
        """

    def nbest(self, word: bytes, n: int, bound: float = ..., /) -> list[tuple[bytes, float]]:
        """Up to `n` distinct outputs that cost less than `bound`, with costs, cheapest first."""

    def within(self, word: bytes, acceptor: Self, /) -> list[tuple[bytes, float]]:
        """All outputs that have a tab after a word of the deterministic `acceptor`, likewise."""

    # Shortcuts. Each may answer None for a word, which leaves it to the searches above.

    def listed(self, word: str, /) -> str | None:
        """The output of a path that costs nothing, or the empty string."""

    def stem(self, word: str, typed: bool, /) -> str | None:
        """The roots of the best output, which is an analysis. A `typed` word is lowered, and left
        unless it is ASCII with no sign of an address or elision; any other has been normalized."""

    def lemma(self, word: str, typed: bool, /) -> str | None:
        """The best output, of a word that is `typed` or not as for `stem`."""

    def forms(
        self, query: bytes, shown: str, bound: float, kept: float, reader: tuple[object, ...], /
    ) -> tuple[list[Form], dict[tuple[str, str], float]] | None:
        """What `CellReader` makes of all the paths."""

    def readings(self, word: str, n: int, reading: type[Reading], /) -> list[Reading] | None:
        """What `quick_readings` makes of the `n` best paths."""

    def unusual(self, words: list[str] | str, minds_case: bool, /) -> list[tuple[int, str]] | None:
        """Of some words or lines, with their numbers: at least those that have `Parts`."""

    def text(self, text: bytes, stems: bool, /) -> list[str] | None:
        """By turns: text with its plain ASCII words as `stem` or `listed`, and a token left."""

    def stems(self, words: Sequence[str], /) -> list[str | None]:
        """The same for many words."""

    def analyses(
        self,
        words: Sequence[str],
        notation: tuple[object, ...],
        /,
    ) -> list[Analysis | None]:
        """From one search each, if every space is written just where its segment ends."""


def load_machine(fst: StoredFst) -> Machine:
    """Raises ValueError, with the reason, for an FST that is not safe to search."""
    if ENGINE == "kernel":
        return _Kernel(*fst)
    _announce_fallback()
    from fstlearn.runtime.fallback import PyniniMachine

    return PyniniMachine(fst)


def encoded(text: str) -> bytes:
    """Bytes that were not UTF-8 pass through, as Python's surrogate escapes."""
    try:
        return text.encode("utf-8", "surrogateescape")
    except UnicodeEncodeError as error:
        code = ord(text[error.start])
        raise FstlearnError(f"a word has U+{code:X}, which is half of a surrogate pair") from None


def best_outputs(machine: Machine, words: Sequence[str], longest: int = 1 << 30) -> list[str]:
    """`Machine.best` for a list of words, none of which holds a newline."""
    lines = encoded("\n".join([*words, ""]))
    return machine.best(lines, longest).decode("utf-8", "surrogateescape").split("\n")[:-1]


@cache
def _announce_fallback() -> None:
    require("pynini", "without its C kernel, lookup")
    notice("the C kernel is not built, so lookup uses Pynini, which is slower", warning=True)
