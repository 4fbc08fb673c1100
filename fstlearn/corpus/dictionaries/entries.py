"""A dictionary's stems and affixes, from LIFT, Toolbox, CLDF or a spreadsheet."""

import os
import re
from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

from fstlearn.corpus.layout import is_comment, split_row, whole_rows
from fstlearn.corpus.source import Source
from fstlearn.corpus.tables.cldf import table_path, usual_headings
from fstlearn.corpus.xml import elements, is_audio
from fstlearn.errors import FstlearnError, notice
from fstlearn.files import StrPath
from fstlearn.model.analysis import Kind
from fstlearn.model.dictionary import Entry, class_name, is_usual_class
from fstlearn.model.glossed import JOINERS, is_lexical
from fstlearn.model.normalization import LONGEST_WORD

_FIELDS = {
    "form": r"lx|se|(head|lexeme.?)?(word|form)s?|lexemes?|lemmas?|entry|(stem|root|morph(eme)?)s?"
    r"|(af|pre|suf)fix(es)?",
    "gloss": r"ge|g|gl|(.*[_ .])?(gloss(es)?|meaning|translation|description)([_ .].*)?|english",
    "part_of_speech": r"ps|pos|part.?of.?speech|(word.?)?class|category",
    "slot": r"slots?|position|order",
    "type": r"(morph(eme)?.?)?type|kind",
    "variant": r"a|va|(variant|allomorph)s?(.?forms?)?",
    "id": r"id",
    "entry_id": r"entry.?id",
}
"""The markers and headings of each."""
MOST_TITLES = 8
"""A table's headings are sought in so many of its first rows."""
_PREFIX, _SUFFIX = r"pre?fi?x|pfx|proclitic", r"suff?i?x|sfx|enclitic"


class _Record(NamedTuple):
    """One sense, as the file has it."""

    form: str
    gloss: str = ""
    part_of_speech: str = ""
    slot: str = ""
    type: str = ""


def read_entries(path: StrPath, encoding: str | None, gloss_language: str = "") -> list[Entry]:
    source = Source(table_path(os.fspath(path), "EntryTable"), encoding, fallback=True)
    if source.head().lstrip().startswith("<"):
        kind, records = "LIFT", list(_lift(source, gloss_language))
    elif re.search(r"^\\lx\s", source.head(), re.M):
        kind, records = "Toolbox", list(_toolbox(source))
    else:
        kind, records = "a table", list(_table(source, encoding))
    found = [_entry(record, source.name) for record in records]
    if not (entries := list(dict.fromkeys(filter(None, found)))):
        raise FstlearnError(f"{source.name}:1: there are no stems or affixes in it")
    stems = sum(entry.kind is Kind.ROOT for entry in entries)
    text = f"{source.name}: a dictionary in {kind}, {source.encoding}: {stems:,} stems and "
    text += f"{len(entries) - stems:,} affixes; {sum(bool(x.gloss) for x in entries):,} are glossed"
    if skipped := [record.form for record, entry in zip(records, found, strict=True) if not entry]:
        text += f"; skipped {len(skipped):,} phrases, infixes or signs, such as {skipped[0][:30]!r}"
    notice(text)
    return entries


def _entry(record: _Record, file: str) -> Entry | None:
    """A stated type says what it is, or else a hyphen does. But with a usual part of speech and a
    lexical gloss, as in `-sem`, v, *say*, a hyphen marks a bound stem."""
    typed, gloss, part_of_speech, slot, stated = (" ".join(x.split()) for x in record)
    form, name = typed.strip(JOINERS + "+*‐‑–"), class_name(part_of_speech)
    if not re.fullmatch(r'[^\s+>→",]+', form) or not form.isprintable() or len(form) > LONGEST_WORD:
        return None
    before, _, after = typed.lstrip("*").partition(form)
    says, is_bound = f"{stated} {part_of_speech}".lower(), typed != form or "bound" in stated
    is_stem = is_usual_class(name) and gloss and is_lexical(gloss) and not slot
    if re.search(_PREFIX, says) or re.search(_SUFFIX, says):
        kind = Kind.PREFIX if re.search(_PREFIX, says) else Kind.SUFFIX
    elif re.search("root|stem", says) or (is_stem and "fix" not in says) or not (before or after):
        kind = Kind.ROOT
    else:
        kind = Kind.SUFFIX if before else Kind.PREFIX
    is_inside = re.search("(in|circum|inter)fix", says) or (
        before and after and kind is not Kind.ROOT
    )
    if is_inside or form in ("0", "∅") or (kind is not Kind.ROOT and form in "øØ"):
        return None
    name = name if kind is Kind.ROOT or is_usual_class(name) else ""
    return Entry(form, kind, is_bound or kind is not Kind.ROOT, gloss, name, slot, file)


def _field(name: str) -> str:
    return next((x for x, names in _FIELDS.items() if re.fullmatch(names, name.strip(), re.I)), "")


def _records(fields: dict[str, str]) -> Iterator[_Record]:
    """One for each variant and each gloss. A variant has its headword's hyphens."""
    form, own = fields.get("form", "").strip(), {x: fields.get(x, "") for x in _Record._fields[2:]}
    variants = (x.strip(JOINERS + " ") for x in re.split("[,;]", fields.get("variant", "")))
    forms = [form, *(form.replace(form.strip(JOINERS), x) for x in variants if x)] * bool(form)
    glosses = list(filter(str.strip, fields.get("gloss", "").split(";"))) or [""]
    return (_Record(text, gloss, **own) for text, gloss in product(forms, glosses))


def _lift(source: Source, gloss_language: str) -> Iterator[_Record]:
    """Forms are in the first writing system that is met. So are glosses, unless one is named."""
    language = ""
    for entry in elements(source.chunks(), source.name, ["entry"]):
        forms = [*entry.findall("lexical-unit/form"), *entry.findall("variant/form")]
        language = language or next(
            (x.get("lang", "") for x in forms if not is_audio(x.get("lang"))), ""
        )
        texts = ["".join(x.itertext()) for x in forms if x.get("lang", "") == language]
        stated = "".join([x.get("value", "") for x in entry.findall("trait[@name='morph-type']")])
        for sense in (entry.findall("sense") or [entry]) * (not entry.get("dateDeleted")):
            glosses, info = sense.findall("gloss"), sense.findall("grammatical-info")
            gloss_language = gloss_language or next((x.get("lang", "") for x in glosses), "")
            own = ["".join(x.itertext()) for x in glosses if x.get("lang", "") == gloss_language]
            traits = (x for x in sense.iter("trait") if x.get("name", "").lower().endswith("slot"))
            slot, part = (next((x.get("value", "") for x in found), "") for found in (traits, info))
            yield from (_Record(x, y, part, slot, stated) for x, y in product(texts, own or [""]))


def _toolbox(source: Source) -> Iterator[_Record]:
    """A gloss goes with the last part of speech before it, or else with the first after it."""
    for record in re.split(r"^(?=\\(?:lx|se)\s)", "".join(source.chunks()), flags=re.M)[1:]:
        found = re.findall(r"^\\(\S+)(.*(?:\n(?!\\).*)*)", record, re.M)
        marked = [
            (_field(x) if x in ("lx", "se") or _field(x) != "form" else "", y) for x, y in found
        ]
        fields = dict(marked[::-1]) | {
            "variant": ",".join([y for x, y in marked if x == "variant"])
        }
        for name, text in marked:
            fields[name] = fields[name] if name == "variant" else text
            yield from _records(fields) if name == "gloss" or "gloss" not in fields else ()


def _table(source: Source, encoding: str | None) -> Iterator[_Record]:
    """Slots that have names are numbered as they come. CLDF's glosses are in a table of senses."""
    rows, senses, slots = list(_rows(source)), dict[str, str](), dict[str, int]()
    if rows and "form" not in rows[0]:
        raise FstlearnError(f"{source.name}:1: a dictionary's table needs a heading, such as form")
    beside = table_path(os.path.dirname(source.name) or ".", "SenseTable")
    if rows and "id" in rows[0] and "gloss" not in rows[0] and os.path.isfile(beside):
        for row in _rows(Source(beside, encoding, fallback=True)):
            key = row.get("entry_id", "")
            senses[key] = f"{senses.get(key, '')};{row.get('gloss', '')}"
    for row in rows:
        slot = row["slot"] = re.sub(r"(?<=\d)(\.0+|E\+00)$", "", row.get("slot", "").strip())
        if slot and not re.fullmatch(r"[-+]?\d+", slot):
            row["slot"] = f"{slots.setdefault(slot, len(slots) + 1)} {slot}"
        yield from _records({"gloss": senses.get(row.get("id", ""), "")} | row)


def _rows(source: Source) -> Iterator[dict[str, str]]:
    """Titles and a last row of totals are skipped. With no headings, the columns are the form and
    its gloss."""
    lines = [line for line in source.lines() if line.strip() and not is_comment(line)]
    delimiter = max("\t,;", key=lambda sign: sum(sign in x for x in lines[:MOST_TITLES]))
    rows = [split_row(line, delimiter) for _, line in whole_rows(enumerate(lines), delimiter)]
    renamed, names, stated = usual_headings(source.name), ["form", "gloss"], ""
    for number, row in enumerate(rows[:MOST_TITLES]):
        own = [_field(renamed.get(x, x)) if x[2:] or x.lower() == "id" else "" for x in row]
        if len(set(own) - {""}) > 1 or (not number and "form" in own):
            stated = next((x for x, y in zip(row, own, strict=True) if y == "form"), "")
            names, rows = own, rows[number + 1 :]
            break
    for cells in rows:
        found = dict(list(zip(names, cells, strict=False))[::-1])
        if cells is not rows[-1] or found.get("form") != "Total" or found.get("gloss"):
            yield {"type": stated * stated.lower().startswith(("pre", "suf"))} | found
