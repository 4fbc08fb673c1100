"""What the metadata of a CLDF dataset says of its tables."""

import glob
import json
import os
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

_WORD_TABLES = {
    "FormTable": "forms.csv",
    "EntryTable": "entries.csv",
    "ExampleTable": "examples.csv",
}
"""By type, with their usual names."""
_OTHER_TABLES = {"SenseTable": "senses.csv"}
_HEADINGS = {
    "id": "ID",
    "languageReference": "Language_ID",
    "form": "Form",
    "headword": "Headword",
    "partOfSpeech": "Part_Of_Speech",
    "primaryText": "Primary_Text",
    "analyzedWord": "Analyzed_Word",
    "gloss": "Gloss",
    "description": "Description",
    "entryReference": "Entry_ID",
    "translatedText": "Translated_Text",
}
"""By property."""


def word_tables(folder: str) -> set[str]:
    """The names of the files that hold words, if the folder is a dataset."""
    if not _metadata(folder):
        return set()
    named = {t.get("url") for t in _tables(folder) if _term(t, "dc:conformsTo") in _WORD_TABLES}
    files = named or _WORD_TABLES.values()
    return {x for x in files if isinstance(x, str) and os.path.isfile(os.path.join(folder, x))}


def table_path(path: str, kind: str) -> str:
    """That of a table of this type, given a dataset's folder or metadata. Any other path stays."""
    if not (os.path.isdir(path) or path.endswith("-metadata.json")):
        return path
    folder = path if os.path.isdir(path) else os.path.dirname(path)
    named = (str(t.get("url")) for t in _tables(folder) if _term(t, "dc:conformsTo") == kind)
    return os.path.join(folder, next(named, (_WORD_TABLES | _OTHER_TABLES)[kind]))


def usual_headings(path: str) -> dict[str, str]:
    """For the headings that a table has, where metadata beside it says what they mean."""
    terms = {str(x.get("name")): _term(x, "propertyUrl") for x in _columns(path)}
    return {heading: _HEADINGS[x] for heading, x in terms.items() if x in _HEADINGS}


def word_separator(path: str) -> str:
    """What parts the analyzed words of an example: by default, a backslash and a t."""
    own = (x for x in _columns(path) if _term(x, "propertyUrl") == "analyzedWord")
    return str(next((x.get("separator") for x in own), None) or "\\t")


def _columns(path: str) -> list[dict[str, Any]]:
    folder, name = os.path.split(path)
    with suppress(KeyError, TypeError):
        for table in (table for table in _tables(folder) if table.get("url") == name):
            return [x for x in table["tableSchema"]["columns"] if isinstance(x, dict)]
    return []


def _metadata(folder: str) -> list[str]:
    return sorted(glob.glob(os.path.join(glob.escape(folder), "*-metadata.json")))


def _tables(folder: str) -> Iterator[dict[str, Any]]:
    for path in _metadata(folder):
        with suppress(OSError, ValueError, KeyError, TypeError), open(path, "rb") as file:
            yield from (table for table in json.load(file)["tables"] if isinstance(table, dict))


def _term(described: dict[str, Any], key: str) -> str:
    return str(described.get(key, "")).rpartition("#")[2]
