"""XML, an element at a time."""

from collections.abc import Container, Iterator
from itertools import chain
from typing import cast
from xml.etree.ElementTree import Element, ParseError, XMLPullParser

from fstlearn.corpus.source import Source
from fstlearn.errors import FstlearnError


def elements(source: Source, tags: Container[str]) -> Iterator[Element]:
    """Each as it ends. It is emptied once it has been used, so that memory stays small."""
    parser: XMLPullParser[Element] = XMLPullParser(["end"])
    begun = False
    try:
        for chunk in chain(source.chunks(), [None]):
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
        cause = str(error).partition(":")[0]
        raise FstlearnError(f"{source.name}:{error.position[0]}: broken XML: {cause}") from None


def is_audio(writing_system: str | None) -> bool:
    """Its text is the name of a recording."""
    return any(sign in (writing_system or "").lower() for sign in ("audio", "-zxxx"))
