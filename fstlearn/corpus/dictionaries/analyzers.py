"""What other analyzers print, and what dictionaries export, as rows of a table."""

import json
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import Any

from fstlearn.corpus.dictionaries.records import json_document, text_of
from fstlearn.corpus.layout import Entry, Layout, Row, is_comment
from fstlearn.corpus.ledger import Ledger
from fstlearn.corpus.source import Source
from fstlearn.corpus.tables.headers import role
from fstlearn.corpus.tables.table import are_alike, holds_lemmas, most
from fstlearn.errors import FstlearnError, notice

_UNIT = re.compile(r"\\.|\[(?:\\.|[^\[\]\\])*\]|\^((?:\\.|[^^$\\])*)\$")
"""In Apertium's stream: an escape, a blank in brackets, or a word with its analyses."""
_EXPANDED = re.compile(r"([^:<>\t]+):(?:[<>]:)?([^:<>\t]+<\w.*)")
"""A line of lt-expand."""
_SYMBOL = re.compile(r"\+([^+#<\[\s]+)|<([^<>]+)>|\[([^\[\]]+)\]")
"""A tag, in any of the usual notations."""
_FLAG = re.compile(r"@[A-Z]\.[^@]*@|@_\w+_@|@0@")
_LOOKED_UP = re.compile(
    r"[^\t]+\t(?:(?:[^\t]*\t|[^\t+]*)\+[^\t]++|[^\t]*\t?[>\]])(?:\t(?:-?[\d.,]+|inf))?"
)
_PAIR = re.compile(r'\s*[{,]\s*"([^"]*)"\s*:\s*(?:\[\s*"([^"]*)"[^\]]*\]|"([^"]*)")')
_NO_FORM = frozenset(
    [
        "table-tags",
        "inflection-template",
        "class",
        "auxiliary",
        "romanization",
        "transliteration",
        "canonical",
        "alternative",
        "abbreviation",
        "diminutive",
        "augmentative",
        "error-unrecognized-form",
    ]
)
"""Wiktionary's tags for what stands among a word's forms, but is none."""


def is_apertium(lines: Sequence[str]) -> bool:
    streamed = (re.search(r"\^[^^$<]+/(\*|[^/^$]*[<+]\w)", line) for line in lines[:50])
    return most(map(bool, streamed), 0.3) or most(map(bool, map(_EXPANDED.fullmatch, lines)), 0.8)


def apertium_rows(source: Source, _: Layout, ledger: Ledger) -> Iterator[Row]:
    for number, line in enumerate(source.lines(), 1):
        units = [re.split(r"(?<!\\)/", unit) for unit in _UNIT.findall(line) if unit]
        if not units and (expanded := _EXPANDED.fullmatch(line)) and "__REGEXP__" not in line:
            units = [list(expanded.groups())]
        ledger.lines["blank"] += not units
        for form, *analyses in units:
            form = re.sub(r"\\(.)|~", r"\1", form)
            for analysis in analyses:
                yield number, Entry(form) if analysis[:1] == "*" else _apertium(form, analysis)


def _apertium(form: str, analysis: str) -> Entry:
    """Of words joined by +, the first; but the last, if they are a compound. The others' tags are
    left out. What follows a # belongs to the lemma."""
    if "<" not in analysis:  # HFST can write the stream with its own tags.
        return _looked_up(form, analysis)
    analysis, _, queue = re.sub(r"\\(.)", r"\1", analysis).partition("#")
    words = [
        (x.partition("<")[0], re.findall("<([^<>]+)>", x)) for x in re.split(r"(?<=>)\+", analysis)
    ]
    if len(words) > 1 and any(re.match("cmp|compound", tag) for tag in words[0][1]):
        last, tags = words[-1]
        at = form.lower().rfind(last.lower()[:3])
        return Entry(form, form[:at] + last.lower(), ";".join(tags)) if at > 0 else Entry(form)
    lemma, tags = words[0]
    return Entry(
        form, lemma + queue.partition("<")[0], ";".join(tags or re.findall("<([^<>]+)>", queue))
    )


def is_lookup(head: str) -> bool:
    """Each word's analyses end in a blank line, or else each has a weight."""
    lines = [line for line in head.split("\n")[:200] if line.strip("> ")]
    is_parted = "\n\n" in head.strip("\n") or most(
        (re.search(r"\t(\d+[.,]\d+|inf)$", x) is not None for x in lines), 0.9
    )
    tagged = (bool(re.search(r"\t[^\t]*\t?(\+[A-Z?]|\+\w+\+|<\w+>|\[\w+=)", x)) for x in lines)
    is_table = most(
        (bool(re.fullmatch(r"[^\t]+\t[^\t +]+(\+[A-Z1-3][^\t +]*)+", x)) for x in lines), 0.9
    )
    return is_table or (
        is_parted and most(tagged, 0.7) and most(map(bool, map(_LOOKED_UP.fullmatch, lines)), 0.7)
    )


def lookup_rows(source: Source, _: Layout, ledger: Ledger) -> Iterator[Row]:
    for number, line in enumerate(source.lines(), 1):
        form, *cells = map(str.strip, re.sub(r"^(> )+", "", line).split("\t"))
        if not line.strip("> ") or is_comment(line):
            ledger.lines["blank"] += 1
        elif not cells:
            ledger.fault(number, "expected a word, a tab and its analysis")
        else:
            analysis = _FLAG.sub("", "".join([cells[0], *(x for x in cells[1:] if x[:1] == "+")]))
            yield number, Entry(form) if "+?" in analysis else _looked_up(form, analysis)


def _looked_up(form: str, analysis: str) -> Entry:
    """A compound has the tags of its last part. Tags may stand before the lemma too."""
    *firsts, last = re.split(r"#|\[BOUNDARY=COMPOUND\]", analysis)
    last = re.sub(r"\[WORD_ID=([^\]]*)\]", r"\1", last)
    lemma, tags = _SYMBOL.sub("", last), ["".join(found) for found in _SYMBOL.findall(last)]
    likelier = [x for x in tags if x.islower() and are_alike(x, form) and len(x) > 2]
    if likelier and not (lemma.islower() and are_alike(lemma, form)):
        lemma, tags = likelier[0], [lemma, *(tag for tag in tags if tag != likelier[0])]
    if firsts:
        at = form.lower().rfind(lemma.lower()[:3])
        start = "".join(_SYMBOL.sub("", re.sub(r"\[WORD_ID=([^\]]*)\]", r"\1", x)) for x in firsts)
        lemma = (form[:at] if at > 0 else start) + lemma.lower()
    return Entry(form, lemma, ";".join(filter(None, tags)))


def is_lemma_map(head: str) -> bool:
    """One object of single words, whose values are like their keys, or repeat."""
    pairs, at = list[tuple[str, str]](), 0
    while len(pairs) < 500 and (found := _PAIR.match(head, at)):
        pairs.append((found[1], found[2] or found[3] or ""))
        at = found.end()
    keys, values = [key for key, _ in pairs], [value for _, value in pairs]
    if len(pairs) < 2 or re.match(r"\s*}\s*{", head[at:]) or most(map(bool, map(role, keys)), 0.5):
        return False
    are_words = most((" " not in a + b and b[-1:] not in ".!?" for a, b in pairs), 0.8)
    return are_words and (holds_lemmas(values, keys) or most(map(are_alike, values, keys), 0.5))


def lemma_map_rows(source: Source, _: Layout, ledger: Ledger) -> Iterator[Row]:
    """From form to lemma, or to several. If most keys have several, they are the lemmas."""
    if not isinstance(document := json_document(source), dict):
        raise FstlearnError(f"{source.name}:1: expected a JSON object from forms to lemmas")
    lists = {key: x if isinstance(x, list) else [x] for key, x in document.items()}
    keys_are_lemmas = most((len(own) > 1 for own in lists.values()), 0.5)
    for key, own in lists.items():
        ledger.words["without a lemma"] += not any(map(text_of, own))
        for value in filter(None, map(text_of, own)):
            yield 1, Entry(value, text_of(key)) if keys_are_lemmas else Entry(text_of(key), value)


def is_wiktionary(lines: Sequence[str]) -> bool:
    records = []
    for line in lines[:200] if lines and lines[0].lstrip()[:1] == "{" else ():
        with suppress(ValueError, RecursionError):
            records.append(json.loads(line))
    words = [record for record in records if isinstance(record, dict) and "word" in record]
    return any("forms" in word or {"pos", "senses"} <= word.keys() for word in words)


def wiktionary_rows(source: Source, _: Layout, ledger: Ledger) -> Iterator[Row]:
    """As wiktextract writes it: a word's `forms`, and the words that its senses are forms of."""
    languages: dict[str, None] = {}
    for number, line in enumerate(source.lines(), 1):
        try:
            record = json.loads(line) if line.strip() else {}
            entries = list(_wiktionary(record))
        except (ValueError, RecursionError, AttributeError, TypeError):
            ledger.fault(number, "expected a JSON object with a word and its forms")
            continue
        ledger.lines["blank, affixes or redirects"] += not entries
        languages[text_of(record.get("lang_code"))] = None
        yield from ((number, entry) for entry in entries)
    if len(codes := list(filter(None, languages))) > 1:
        notice(
            f"{source.name}: it mixes languages, such as {codes[0]} and {codes[1]}", warning=True
        )


def _wiktionary(record: Any) -> Iterator[Entry]:
    word, part = text_of(record.get("word")), text_of(record.get("pos"))
    if not word or part.endswith("fix") or "redirect" in part:
        return

    def tag(said: Any) -> str:
        tags = (part, *map(text_of, said.get("tags", ())))
        return ";".join([x for x in tags if x not in ("", "form-of")])

    senses = record.get("senses", ())
    inflected = [sense for sense in senses if sense.get("form_of")]
    for sense in (sense for sense in inflected if _NO_FORM.isdisjoint(sense.get("tags", ()))):
        yield Entry(word, text_of(sense["form_of"][0].get("word")), tag(sense))
    if not inflected or len(inflected) < len(senses):
        forms = [x for x in record.get("forms", ()) if _NO_FORM.isdisjoint(x.get("tags", ()))]
        yield from (Entry(text_of(x.get("form")), word, tag(x)) for x in forms)
        if not forms:
            yield Entry(word)
