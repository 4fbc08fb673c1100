r"""Backslash tiers, as Toolbox and SIGMORPHON write them, read record by record.

A field is a marker, such as \tx, with all that follows it up to the next marker. A record is the
fields of one sentence. Toolbox wraps a long sentence into stretches, each with its own text,
morphemes and glosses, and gives the translation once, before them or after.
"""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

TEXT, MORPHEMES, GLOSSES, TRANSLATION, REFERENCE = range(5)
NAMES = {
    TEXT: ("t", "tx", "txt", "text"),
    MORPHEMES: ("m", "mb", "mr", "mph", "morph"),
    GLOSSES: ("g", "ge", "gl", "gls", "gloss", "gn", "gr"),
    TRANSLATION: ("l", "f", "ft", "fe", "fte", "ftn", "free", "tr", "trans"),
    REFERENCE: ("ref", "rf", "reference", "segnum", "utt"),
}
KIND_OF = {name: kind for kind, names in NAMES.items() for name in names}
MARKER = re.compile(r"\\(\S+)")
STRAY = "the text before the first marker belongs to no tier, and is not read"
MOST_LINES = 1000
"""A longer record is cut up, so that memory stays small."""


class Field(NamedTuple):
    marker: str
    """As it is written, without the backslash. Lines before the first marker have none."""
    lines: list[str]
    """The first begins with the marker. Any blank lines that follow the field are among them."""
    number: int
    """Of the first line, in its file."""

    @property
    def kind(self) -> int | None:
        return KIND_OF.get(self.marker.lower())

    @property
    def text(self) -> str:
        """Its lines as one, with the marker blanked out, so that columns stay."""
        whole = " ".join([line.rstrip("\r") for line in self.lines if line.strip()])
        return MARKER.sub(lambda m: " " * m.end(), whole, 1) if whole[:1] == "\\" else whole


class Stretch(NamedTuple):
    """A line of text with the tiers under it. Each is a list of fields, mostly of just one."""

    text: list[Field]
    morphemes: list[Field]
    glosses: list[Field]
    others: list[Field]

    def tiers(self) -> tuple[str, str, str]:
        text, morphemes, glosses = (" ".join([x.text for x in own]) for own in self[:3])
        return text, morphemes, glosses


class Record(NamedTuple):
    fields: list[Field]
    stretches: list[Stretch]
    translation: str


def usual_markers(head: str) -> list[str]:
    """For each kind of field, the marker that these lines use most, or nothing."""
    used = Counter(re.findall(r"(?m)^\\(\S+)", head))
    found = [
        next((x for x, _ in used.most_common() if x.lower() in names), "")
        for names in NAMES.values()
    ]
    # Where there is no other, a tier of lexemes has the morphemes.
    found[MORPHEMES] = found[MORPHEMES] or next((x for x in used if x.lower() == "lx"), "")
    # Of two tiers of text, the one that counts stands just above the morphemes.
    texts = [x for x in used if x.lower() in NAMES[TEXT]]
    if texts[1:] and found[MORPHEMES]:
        order = [x for x in re.findall(r"(?m)^\\(\S+)", head) if x in (*texts, found[MORPHEMES])]
        above = Counter(a for a, b in pairwise(order) if b not in texts)
        found[TEXT] = max(texts, key=above.__getitem__)
    return found


def records(runs: Iterable[Iterable[str]], head: str) -> Iterator[list[Record]]:
    """Those that each run of lines completes. Together they have every line, in order."""
    usual, fields, size, number = usual_markers(head), list[Field](), 0, 0
    for lines in runs:
        done = []
        for line in lines:
            number, size = number + 1, size + 1
            marker = MARKER.match(line)
            if fields and not marker and size <= MOST_LINES:
                fields[-1].lines.append(line)
                continue
            field = Field(
                marker[1] if marker else fields[-1].marker if fields else "", [line], number
            )
            if end := len(fields) if size > MOST_LINES else _end_of_record(fields, field):
                done.append(_record(fields[:end], usual))
                fields = fields[end:]
                size = 1 + sum([len(x.lines) for x in fields])
            fields.append(field)
        yield done
    yield [_record(fields, usual)] if fields else []


def _end_of_record(fields: Sequence[Field], new: Field) -> int:
    """If the new field belongs to another sentence, how many of the fields are left behind."""
    if new.kind == REFERENCE or new.marker == "id":
        # A record may open with two such fields.
        return len(fields) * any(x.kind != REFERENCE or x.marker == new.marker for x in fields)
    texts = [n for n, x in enumerate(fields) if x.kind == TEXT] if new.kind == TEXT else []
    if not texts:
        return 0
    free = [n for n, x in enumerate(fields) if x.kind == TRANSLATION]
    free = [n for n in free if fields[n].marker == fields[free[0]].marker]
    own = [n for n in texts if fields[n].marker == new.marker]
    if any(x.kind == REFERENCE for x in fields):
        if not (own and free and free[-1] > own[-1]):
            return 0
    elif not own and fields[-1].lines[-1].strip():
        return 0
    else:
        whole = _letters([fields[n] for n in texts if n not in own])
        if whole and whole.startswith(_letters([*(fields[n] for n in own), new])):
            return 0  # It is the next stretch of a sentence that another marker gives whole.
    # The next record opens with its paragraph, or with its translation if those come first.
    last_tier = max(n for n, x in enumerate(fields) if x.kind in (TEXT, MORPHEMES, GLOSSES))
    starts = [n + 1 for n, x in enumerate(fields) if n >= last_tier and not x.lines[-1].strip()]
    if free and free[0] < texts[0] and free[-1] > last_tier:
        return max([n for n in starts if n <= free[-1]], default=free[-1])
    return max(starts, default=len(fields))


def _letters(fields: Iterable[Field]) -> str:
    text = unicodedata.normalize("NFD", "".join([field.text for field in fields]))
    return "".join(filter(str.isalpha, text.casefold()))


def _record(fields: list[Field], usual: Sequence[str]) -> Record:
    """Of several tiers of one kind, such as glosses in two languages, only one is read."""

    def chosen(kind: int) -> str:
        own = [x.marker for x in fields if x.kind == kind or x.marker == usual[kind] != ""]
        return usual[kind] if usual[kind] in own else next(iter(own), "\\")

    text, morphemes, glosses, free = map(chosen, (TEXT, MORPHEMES, GLOSSES, TRANSLATION))
    if usual[GLOSSES] and text == usual[TEXT] and glosses.lower() in ("gn", "gr"):
        glosses = usual[GLOSSES]  # A gloss in the national language does not fill a gap.
    stretches = [Stretch([], [], [], [])]
    for field in fields:
        if field.marker == text and stretches[-1].text:
            stretches.append(Stretch([], [], [], []))
        if field.marker in (text, morphemes, glosses):
            stretches[-1][(text, morphemes, glosses).index(field.marker)].append(field)
        elif field.kind not in (TEXT, TRANSLATION, REFERENCE) and stretches[-1].text:
            stretches[-1].others.append(field)
    translation = " ".join([word for x in fields if x.marker == free for word in x.text.split()])
    return Record(fields, [x for x in stretches if any(x)], translation)


def stray_line(record: Record) -> int:
    """The number of a line that has words but belongs to no field; or 0."""
    first = record.fields[0]
    lines = enumerate(first.lines if not first.marker else (), first.number)
    return next((n for n, line in lines if line.strip()[:1] not in ("", "#")), 0)
