"""Running text inside other matter: Scripture, subtitles, lexicons and unknown markup."""

import html
import re
from collections.abc import Iterator
from xml.etree import ElementTree

from fstlearn.corpus.layout import Layout
from fstlearn.corpus.ledger import Ledger
from fstlearn.corpus.source import Source
from fstlearn.errors import FstlearnError, notice

TIMES = r"\s*(?:\d+:)?\d+:\d+[,.]\d+\s*-->"
OTHER_MARKUP = {
    "RTF": (r"\A\{\\rtf", r"\{\\(?:fonttbl|colortbl|\*)[^\n]*|\\'..|\\[a-z]+-?\d* ?"),
    "LaTeX": (
        r"\\(?:documentclass|begin|usepackage|section)\b[\[{*]",
        r"(?<!\\)%.*|\\(?:begin|end|usepackage|documentclass|label|ref|cite\w*)(?:\[.*?\])?\{.*?\}|\\\w+|\$.*?\$",
    ),
    "XML or HTML": (
        r"\A\s*<[?!A-Za-z]|</\w+>(?s:.*?)</\w+>",
        r"(?s)<!--.*?-->|<(script|style)\b.*?</\1>|<[^<>]*>",
    ),
    "a Praat TextGrid": (
        r'\AFile type = "ooTextFile',
        r"(?m)^(?!\s*(?:text|mark) = ).*|^\s*(?:text|mark) = ",
    ),
    "CHAT": (r"(?m)^@Begin\s*$", r"(?m)^[@%].*|^\*\w+:|\[.*?\]"),
    "gettext": (r'(?m)^msgid ".*\n(?:".*\n)*msgstr', r"(?m)^(?:#|msgid|msgctxt).*|^msgstr\S*|\\."),
    "SubStation subtitles": (
        r"(?m)^\[Script Info\]",
        r"(?m)^(?!Dialogue:).*|^Dialogue:(?:[^,]*,){9}|\{.*?\}|\\[Nnh]",
    ),
    "wiki markup": (
        r"\[\[[^\]\n]+\]\](?s:.*?)(?:\[\[|\{\{)",
        r"\{\{[^{}]*\}\}|\[\[[^\]|]*\||<[^<>]*>",
    ),
    "Markdown": (
        r"(?m)\]\(\S+\)|^#{1,6} \w.*\n(?s:.*?)^(?:#{2,6} |```)",
        r"(?s)```.*?```|\]\(\S+\)",
    ),
    "YAML": (
        r"\A(?:#.*\n)*(?:---\s*\n)?(?:(?: *(?:- )?[a-z_]+:(?: .*)?| *- .*)\n){3}(?: +|- )[a-z_]+: ",
        r"(?m)^ *(?:- )?[a-z_]+:(?: *[\d.]+$)?|#.*",
    ),
    "lexc": (
        r"(?m)^(?:LEXICON \w+|Multichar_Symbols)\s*$",
        r"(?m)!.*|^[^;\n]*$|^ *\S+ *;|[ \t:+].*",
    ),
    "bracketed trees": (r"\A\s*\((?:[A-Z]+)?\s*\([A-Z]\S*\s+\(", r"\([^\s()]*"),
    "word/TAG text": (r"\A\s*(?:[^\s/]+[/_][^\s/_]{1,12}\s+){8}", r"[/_][^\s/_]+(?!\S)"),
    "backslash markers": (r"(?m)(?:^\\\w+\b.*\n(?:[^\\\n].*\n|\n)*){3}", r"\\\S+"),
}
"""By name: a sign of it, and what in it is not text."""

_USFM_OTHER = r"\\(?:id|ide|usfm|sts|rem|h\d?|toca?\d|c|cl|cp|r|mr|sr)\b"
_USFM_MARKERS = (
    r"\\(f|fe|ef|x|ex|fig|rq|va|vp|ca)\s.*?\\\1\*"
    r"|\|[^\\]*(?=\\)|\\v\s+\S+|\\\+?[\w-]*\*|\\\+?[\w-]+ ?"
)
_VERNACULAR = ("lx", "lc", "se", "va", "xv", "pl", "sg", "pdv")
"""The fields of a Toolbox lexicon that are in the language described."""


def usfm_text(source: Source, _: Layout, ledger: Ledger) -> Iterator[str]:
    """Without identification, running heads, notes, references and attributes."""
    for line in source.lines():
        text = (
            ""
            if re.match(_USFM_OTHER, line) and "\\v " not in line
            else re.sub(r"\\c \d+|" + _USFM_MARKERS, "", line)
        )
        ledger.lines["blank or only markers"] += not text.strip()
        yield text + "\n"


def subtitle_text(source: Source, _: Layout, ledger: Ledger) -> Iterator[str]:
    """SRT or WebVTT: the lines between a cue's times and the next blank line."""
    inside = False
    for line in source.lines():
        inside &= bool(line.strip())
        if inside and not re.match(TIMES, line) and not line.strip().isdecimal():
            yield html.unescape(re.sub(r"<[^<>]*>|\{\\.*?\}", "", line)) + "\n"
        else:
            ledger.lines["blank, numbers or times"] += 1
            inside |= bool(re.match(TIMES, line))


def toolbox_text(source: Source, _: Layout, ledger: Ledger) -> Iterator[str]:
    wanted = False
    for line in source.lines():
        if marker := re.match(r"\\(\S+)\s*", line):
            line = line[marker.end() :]
            wanted = marker[1].lower() in _VERNACULAR and not _is_affix(line)
        if wanted and line.strip():
            yield line + "\n"
        else:
            ledger.lines["blank, affixes or other fields"] += 1


def lift_text(source: Source, _: Layout, ledger: Ledger) -> Iterator[str]:
    """Headwords, variants and examples, in the writing system of the first headword."""
    document, places = parse_xml(source), ("lexical-unit", "citation", "variant", ".//example")
    first = document.find("entry/lexical-unit/form")
    language = None if first is None else first.get("lang")
    for entry in document.iter("entry"):
        kind = entry.find("trait[@name='morph-type']")
        if entry.get("dateDeleted") or (kind is not None and kind.get("value", "").endswith("fix")):
            ledger.words["affixes or deleted entries"] += 1
            continue
        forms = (form for place in places for form in entry.findall(f"{place}/form"))
        texts = (
            "".join(t.itertext())
            for f in forms
            if f.get("lang") == language
            for t in f.findall("text")
        )
        yield from (text + "\n" for text in texts if not _is_affix(text))


def other_text(source: Source, layout: Layout, _: Ledger) -> Iterator[str]:
    notice(
        f"{source.name}: this looks like {layout.option}, which has no reader of its own. Its "
        "plainest markup is left out, and the rest is taken for words: check them, or convert it",
        warning=True,
    )
    unwanted = OTHER_MARKUP[layout.option][1]
    for block in source.blocks():
        yield html.unescape(
            re.sub(unwanted, " ", re.sub(r"</?(?:[biu]|em|strong|span|hi)\b[^<>]*>", "", block))
        )


def parse_xml(source: Source) -> ElementTree.Element:
    try:
        return ElementTree.fromstring("".join(source.chunks()).lstrip())
    except ElementTree.ParseError as error:
        cause = str(error).partition(":")[0]
        raise FstlearnError(f"{source.name}:{error.position[0]}: broken XML: {cause}") from None


def _is_affix(form: str) -> bool:
    return " " not in (form := form.strip()) and form.strip("-=") != form
