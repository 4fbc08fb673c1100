"""Words inside records: pronouncing dictionaries, and JSON."""

import json
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import Any

from fstlearn.corpus.layout import Entry, Layout, Row, is_comment
from fstlearn.corpus.ledger import Ledger
from fstlearn.corpus.source import Source
from fstlearn.corpus.tables.headers import role
from fstlearn.corpus.tables.numbers import is_number
from fstlearn.errors import FstlearnError

_MOST = 0.8
"""This share of the rows must look like pronunciations."""
_PHONE = 2.7
"""Phones have at most so many characters, on average."""
_PHONES_A_LETTER = (0.3, 2.0)
"""A word has between so many phones for each letter."""


def is_pronouncing(lines: Sequence[str]) -> bool:
    """A word, and then a transcription in brackets, or about a phone for each of its letters."""
    rows = [
        [x for x in line.split() if not is_number(x)]
        for line in lines
        if not line.startswith(";;;")
    ]
    rows = [cells for cells in rows if cells]
    bracketed = sum(bool(re.fullmatch(r"[/\[].+[/\]]", " ".join(cells[1:]))) for cells in rows)
    phones = [phone for cells in rows for phone in cells[1:]]
    low, high = _PHONES_A_LETTER
    fitting = sum(
        max(1, low * len(cells[0])) < len(cells) - 1 <= high * len(cells[0]) + 1 for cells in rows
    )
    spelled = sum("".join(cells[1:]) == cells[0] and len(cells[1]) > 1 for cells in rows)
    short = len("".join(phones)) < _PHONE * len(phones) and len(set(phones)) < 30 + len(phones) / 4
    return len(rows) > 2 and (
        bracketed > _MOST * len(rows) or (short and fitting - spelled > _MOST * len(rows))
    )


def pronouncing_rows(source: Source, _: Layout, ledger: Ledger) -> Iterator[Row]:
    """A word counts once, however many ways it is said."""
    before = ""
    for number, line in enumerate(source.lines(), 1):
        word = re.sub(
            r"\(\d+\)$", "", (line.split("\t") if "\t" in line else [*line.split(), ""])[0].strip()
        )
        if not word or word.startswith((";;;", "#", "<", "!SIL")):
            ledger.lines["blank, comment or silence"] += 1
        elif word == before:
            ledger.lines["further pronunciations"] += 1
        else:
            yield number, Entry(before := word)


def json_layout(lines: Sequence[str], name: str, key: str | None) -> Layout | None:
    """The field is the one named like text or a word, or else the only one with strings."""
    records = []
    for line in lines:
        with suppress(ValueError, RecursionError):
            records.append(json.loads(line) if line.lstrip()[:1] == "{" else None)
    fields = Counter(k for r in records if r for k, v in _flat(r).items() if text_of(v))
    if key is None and (not fields or 2 * sum(map(bool, records)) <= len(lines)):
        return None
    named = [
        k for wanted in ("text", "form") for k in fields if role(k.rpartition(".")[2]) == wanted
    ]
    rest = [k for k in fields if role(k) not in ("gloss", "other")]
    if not key and not named and len(rest) != 1:
        known = ", ".join(fields) or "its records"
        raise FstlearnError(f"{name}:1: choose a field of {known} with --input-format jsonl:FIELD")
    key = key or (named or rest)[0]
    counted = role(key) == "form" and any(role(k) == "count" for r in records if r for k in r)
    return Layout("counts" if counted else "text", reader="jsonl", option=key)


def jsonl_rows(source: Source, layout: Layout, ledger: Ledger) -> Iterator[Row]:
    """The field, and the record's count if the layout has counts."""
    for number, line in enumerate(source.lines(), 1):
        try:
            empty = not line.strip() or is_comment(line)
            record = {layout.option: ""} if empty else _flat(json.loads(line))
            text = text_of(record[layout.option])
        except (ValueError, RecursionError, KeyError):
            ledger.fault(number, f"expected a JSON object with the field {layout.option!r}")
            continue
        if text:
            counts = (str(v) for k, v in record.items() if role(k) == "count")
            yield number, Entry(text, count=next(counts, "") if layout.kind == "counts" else "")
        else:
            ledger.lines["blank"] += 1


def json_rows(source: Source, layout: Layout, _: Ledger) -> Iterator[Row]:
    """One document: words to counts, or else its strings; of records, those of a text's field."""
    stack = [document := json_document(source)]
    if layout.kind == "counts":
        yield from ((1, Entry(text_of(word), count=str(count))) for word, count in document.items())
        return
    while stack:
        if isinstance(value := stack.pop(), dict):
            named = [v for k, v in value.items() if role(k) in ("text", "form")]
            stack += reversed(
                named or [v for k, v in value.items() if role(k) not in ("gloss", "other")]
            )
        elif isinstance(value, list):
            stack += reversed(value)
        elif isinstance(value, str):
            yield 1, Entry(text_of(value))


def json_document(source: Source) -> Any:
    try:
        return json.loads("".join(source.chunks()))
    except (ValueError, RecursionError) as error:
        raise FstlearnError(f"{source.name}:{getattr(error, 'lineno', 1)}: broken JSON") from None


def _flat(record: Any, prefix: str = "") -> dict[str, Any]:
    """Inner objects' fields are named with dots."""
    if not isinstance(record, dict):
        return {prefix[:-1]: record}
    return {
        k: v for key, value in record.items() for k, v in _flat(value, f"{prefix}{key}.").items()
    }


def text_of(value: object) -> str:
    """JSON can spell half a surrogate pair, which is no letter."""
    strings = value if isinstance(value, list) else [value]
    return re.sub(
        r"[\x00-\x1f\ud800-\udfff]", " ", " ".join([s for s in strings if isinstance(s, str)])
    ).strip()
