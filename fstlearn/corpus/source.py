"""One file, or standard input, as a stream of text, whatever its compression and encoding."""

import codecs
import io
import os
import re
import sys
from collections.abc import Iterator
from contextlib import ExitStack
from itertools import chain

from fstlearn.compression import decompressing
from fstlearn.errors import FstlearnError
from fstlearn.files import StrPath

_CHUNK = 1 << 18
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
    codecs.BOM_UTF8: "utf-8",
}
_CONTROLS = "".join(map(chr, (*range(9), *range(14, 26), *range(28, 32))))
_WESTERN = "cp1252"


class Source:
    """Reads once. Each chunk is handed on as soon as it arrives, so pipes do not stall."""

    def __init__(
        self,
        path: StrPath,
        encoding: str | None = None,
        fallback: bool = False,
        verbatim: bool = False,
    ) -> None:
        """With `fallback`, a file that is valid UTF-8 is read as that: the stated encoding is
        for the word list, and rules or annotations are seldom as old. With `verbatim`, line ends
        and control characters stay as they are."""
        self._fallback, self._verbatim, self._open_line = fallback, verbatim, False
        self._path = os.fspath(path)
        self.name = "standard input" if self._path == "-" else self._path
        self._stated = encoding is not None
        self._all_ascii = True
        self._line = 1
        try:
            "".encode(encoding or "utf-8")
        except (LookupError, ValueError):
            raise FstlearnError(f"{self.name}: --encoding {encoding} is not known") from None
        self.encoding = encoding or "utf-8"
        self._chunks = self._read()

    @property
    def lines_read(self) -> int:
        return self._line - 1 + self._open_line

    def head(self) -> str:
        """The first chunks, which are still there to be read."""
        text = ""
        while len(text) < _CHUNK and (chunk := next(self._chunks, None)) is not None:
            text += chunk
        self._chunks = chain([text], self._chunks)
        return text

    def chunks(self) -> Iterator[str]:
        """Text cut anywhere, with every line ending as a newline."""
        return self._chunks

    def blocks(self) -> Iterator[str]:
        """Text cut into runs of whole lines, each with its newline."""
        pending: list[str] = []
        for chunk in self._chunks:
            whole, newline, rest = chunk.rpartition("\n")
            if newline:
                yield "".join([*pending, whole, newline])
                pending.clear()
            pending.append(rest)
        if last := "".join(pending):
            yield last + "\n"

    def lines(self) -> Iterator[str]:
        return chain.from_iterable(block[:-1].split("\n") for block in self.blocks())

    def _read(self) -> Iterator[str]:
        with ExitStack() as stack:
            try:
                file = sys.stdin.buffer if self._path == "-" else open(self._path, "rb")  # noqa: SIM115
                assert isinstance(file, io.BufferedIOBase)
                stream = file if self._path == "-" else stack.enter_context(file)
                yield from self._unpack(stream, stack)
            except FstlearnError:
                raise
            except OSError as error:
                raise FstlearnError(f"{self.name}: {error.strerror or error}") from None
            except Exception as error:  # Each decompressor has error classes of its own.
                raise FstlearnError(f"{self.name}: it is damaged or cut short: {error}") from None

    def _unpack(self, stream: io.BufferedIOBase, stack: ExitStack) -> Iterator[str]:
        if not isinstance(stream, io.BufferedReader):
            stream = io.BufferedReader(stream)
            stack.callback(stream.detach)
        if stream.peek(4).startswith(b"PK\x03\x04"):
            from fstlearn.corpus.tables.spreadsheet import sheet_lines

            self.encoding = "xlsx"
            yield from map(self._counted, sheet_lines(stream.read(), self.name))
            return
        reader = stack.enter_context(x) if (x := decompressing(stream)) else stream
        yield from self._decode(iter(lambda: reader.read1(_CHUNK), b""))

    def _decode(self, data: Iterator[bytes]) -> Iterator[str]:
        first = next(data, b"")
        self._detect(first)
        decoder = codecs.getincrementaldecoder(self.encoding)()
        newlines = io.IncrementalNewlineDecoder(None, translate=True)
        for chunk in chain([first] if first else [], data, [b""]):
            try:
                text = decoder.decode(chunk, not chunk)
            except UnicodeDecodeError as error:
                self._fall_back(error)
                decoder = codecs.getincrementaldecoder(_WESTERN)("replace")
                chunk = error.object
                text = decoder.decode(chunk)
            if self.encoding == _WESTERN and not self._stated:
                self._check_unambiguous(chunk)
            if not self._verbatim:
                # Files joined with cat carry byte-order marks in the middle; old ones end in ^Z.
                text = newlines.decode(text.replace("\ufeff", "").replace("\x1a", ""), not chunk)
            self._refuse_binary(text, "\0" if self._verbatim else _CONTROLS)
            self._all_ascii &= chunk.isascii()
            yield self._counted(text)

    def _counted(self, text: str) -> str:
        self._line += text.count("\n")
        self._open_line = text[-1] != "\n" if text else self._open_line
        return text

    def _detect(self, start: bytes) -> None:
        for mark, encoding in _MARKS.items():
            if start.startswith(mark):
                self.encoding, self._stated = encoding, True
                return
        if self._fallback and b"\0" not in start and _is_utf8(start):
            self.encoding = "utf-8"
        # Without a mark, UTF-16 shows in the zero half of each space, digit and newline.
        for encoding in ("utf-16-le", "utf-16-be") if b"\0" in start and not self._stated else ():
            text = start[:4096].decode(encoding, "ignore")
            plain = sum(map(text.count, " \n\t")) * 40 > len(text) > 1
            if plain and not any(control in text for control in _CONTROLS):
                self.encoding, self._stated = encoding, True

    def _fall_back(self, error: UnicodeDecodeError) -> None:
        before = error.object[: error.start]
        if not self._stated:
            self._refuse_binary(error.object.decode("latin-1"))
        if self._stated or not (self._all_ascii and before.isascii()):
            raise self._encoding_error(error.object, error.start, f"is not {self.encoding}")
        self.encoding = _WESTERN

    def _check_unambiguous(self, chunk: bytes) -> None:
        """A code page is assumed only while every byte is one letter in all the Latin ones."""
        for match in re.finditer(rb"[\x80-\xff]", chunk):
            readings = {match[0].decode(page, "replace") for page in ("cp1250", _WESTERN, "cp1254")}
            letter = readings.pop()
            alone = not re.search(rb"[A-Za-z]", chunk[max(match.start() - 3, 0) : match.end() + 3])
            if readings or alone or not (letter.isalpha() or letter == "’") or letter in "Šš":
                cause = "is not UTF-8, and code pages disagree about it"
                raise self._encoding_error(chunk, match.start(), cause)

    def _encoding_error(self, data: bytes, at: int, cause: str) -> FstlearnError:
        line = self._line + data.count(b"\n", 0, at)
        return FstlearnError(
            f"{self.name}:{line}: byte 0x{data[at]:02X} {cause}; "
            "name the encoding with --encoding (latin-1, cp1250, cp1251, ...)"
        )

    def _refuse_binary(self, text: str, controls: str = _CONTROLS) -> None:
        if found := [text.index(control) for control in controls if control in text]:
            line = self._line + text.count("\n", 0, min(found))
            raise FstlearnError(
                f"{self.name}:{line}: this is a binary file, not text (or it needs --encoding)"
            )


def _is_utf8(start: bytes) -> bool:
    try:
        codecs.getincrementaldecoder("utf-8")().decode(start)
    except UnicodeDecodeError:
        return False
    return True
