"""XML, an element at a time for reading, or as a whole for editing."""

import re
from collections.abc import Container, Iterable, Iterator
from itertools import chain
from typing import cast
from xml.etree import ElementTree
from xml.etree.ElementTree import Element, ParseError, TreeBuilder, XMLPullParser
from xml.parsers import expat

from fstlearn.errors import FstlearnError

_NOT_XML = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def elements(chunks: Iterable[str], name: str, tags: Container[str]) -> Iterator[Element]:
    """Each as it ends. It is emptied once it has been used, so that memory stays small."""
    parser: XMLPullParser[Element] = XMLPullParser(["end"])
    begun = False
    try:
        for chunk in chain(chunks, [None]):
            if chunk is None:
                parser.close()
            else:
                parser.feed(chunk if begun else chunk.lstrip())
                begun = begun or bool(chunk.strip())
            for _, element in cast("Iterator[tuple[str, Element]]", parser.read_events()):
                if element.tag in tags:
                    yield element
                    element.clear()
    except ParseError as error:
        raise _broken(name, error.position[0], error) from None


class Document:
    """A whole file, which is written back with its comments, its prefixes and its line ends."""

    def __init__(self, text: str, name: str) -> None:
        self.name, data = name, text.lstrip().encode("utf-8", "replace")
        builder = TreeBuilder(insert_comments=True, insert_pis=True)
        parser = expat.ParserCreate("utf-8")
        root_starts = root_ends = -1

        def start(tag: str, attributes: dict[str, str]) -> None:
            nonlocal root_starts
            root_starts = parser.CurrentByteIndex if root_starts < 0 else root_starts
            builder.start(tag, attributes)

        def end(tag: str) -> None:
            nonlocal root_ends
            root_ends = parser.CurrentByteIndex
            builder.end(tag)

        parser.StartElementHandler, parser.EndElementHandler = start, end
        parser.CharacterDataHandler, parser.CommentHandler = builder.data, builder.comment
        parser.ProcessingInstructionHandler = builder.pi
        try:
            parser.Parse(data, True)
        except expat.ExpatError as error:
            raise _broken(name, error.lineno, error) from None
        self.root = builder.close()
        self._newline = "\r\n" if "\r\n" in text else "\n"
        prolog, rest = data[:root_starts].decode(), data[root_ends:].decode()
        self._before = re.sub(
            r"""\A(<\?xml[^>]*encoding=.)(?!(?i:utf-8))[\w-]+""", r"\1UTF-8", prolog
        )
        self._after = rest.partition(">")[2] if rest.startswith("</") else rest

    def __str__(self) -> str:
        try:
            body = ElementTree.tostring(self.root, "unicode")
        except RecursionError:
            raise FstlearnError(f"{self.name}:1: its elements are nested too deeply") from None
        return self._before + body.replace("\n", self._newline) + self._after


def insert(parent: Element, place: int, child: Element) -> Element:
    """Add a child, indented as the others are, and return it."""
    indent = parent.text if len(parent) and (parent.text or "").isspace() else None
    if place < len(parent) or not len(parent):
        child.tail = indent
    else:
        child.tail, parent[-1].tail = parent[-1].tail, indent
    parent.insert(place, child)
    return child


def writable(text: str) -> str:
    """With U+FFFD for each character that XML cannot hold."""
    return _NOT_XML.sub("\ufffd", text)


def is_audio(writing_system: str | None) -> bool:
    """Its text is the name of a recording."""
    return any(sign in (writing_system or "").lower() for sign in ("audio", "-zxxx"))


def _broken(name: str, line: int, error: Exception) -> FstlearnError:
    return FstlearnError(f"{name}:{line}: broken XML: {str(error).partition(':')[0]}")
