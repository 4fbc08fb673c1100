"""Running text inside other matter: Scripture, subtitles and unknown markup."""

import html
import re
from collections.abc import Iterator

from fstlearn.corpus.layout import Layout
from fstlearn.corpus.ledger import Ledger
from fstlearn.corpus.sniff import TIMES
from fstlearn.corpus.source import Source
from fstlearn.errors import notice

OTHER_MARKUP = {
    "RTF": (r"\A\{\\rtf", r"\{\\(?:fonttbl|colortbl|\*)[^\n]*|\\'..|\\[a-z]+-?\d* ?"),
    "LaTeX": (
        r"\\(?:documentclass|begin|usepackage|section)\b[\[{*]",
        r"(?<!\\)%.*|\\(?:begin|end|usepackage|documentclass|label|ref|cite\w*)(?:\[.*?\])?\{.*?\}|\\\w+|\$.*?\$",
    ),
    "XML or HTML": (
        r"\A\s*<[?!A-Za-z]|</\w+>(?s:.*?)</\w+>",
        r"(?s)<!--.*?(?:-->|\Z)|<(script|style)\b.*?(?:</\1>|\Z)|<[^<>]*>",
    ),
    "a Praat TextGrid": (
        r'\AFile type = "ooTextFile',
        r"(?m)^(?![ \t]*(?:text|mark) = ).*|^[ \t]*(?:text|mark) = ",
    ),
    "CHAT": (r"(?m)^@Begin\s*$", r"(?m)^[@%].*|^\*\w+:|\[[^][\n]*\]"),
    "gettext": (r'(?m)^msgid ".*\n(?:".*\n)*msgstr', r"(?m)^(?:#|msgid|msgctxt).*|^msgstr\S*|\\."),
    "SubStation subtitles": (
        r"(?m)^\[Script Info\]",
        r"(?m)^(?!Dialogue:).*|^Dialogue:(?:[^,]*,){9}|\{[^{}\n]*\}|\\[Nnh]",
    ),
    "wiki markup": (
        r"\[\[[^][\n]+\]\](?s:.*?)(?:\[\[|\{\{)",
        r"\{\{[^{}]*\}\}|\[\[[^][|]*\||<[^<>]*>",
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

_USFM_OTHER = r"(?m)^\\(?:id|ide|usfm|sts|rem|h\d?|toca?\d|cl|cp|r|mr|sr)\b(?!.*\\v ).*"
_USFM_NOTES = r"\\(f|fe|ef|x|ex|fig|rq|va|vp|ca)\s"
_USFM_UNSEEN = r"\|[^\\]{0,1000}+(?=\\\+?[\w-]*\*)|\\\+?[\w-]*\*"
"""Attributes, and the markers that close; a word may go on after those."""
_USFM_GAPS = r"\\[cv]\s+\S+|\\\+?[\w-]+|//|~"
_RUBY = r"<(r[tp])\b[^<>]*>.*?(?:</\1>|(?=</ruby>)|$)"


def usfm_text(source: Source, _: Layout, ledger: Ledger) -> Iterator[str]:
    """Without identification, running heads, notes, references and attributes."""
    closing = ""
    for line in source.lines():
        text = ""
        while line:
            if closing:
                # A note may wrap. One that is never closed ends with its verse.
                end = re.search(rf"\\{closing}\*|(?=\\[cv]\s)", line)
                line, closing = (line[end.end() :], "") if end else ("", closing)
            elif note := re.search(_USFM_NOTES, line + " "):
                text, line, closing = f"{text}{line[: note.start()]} ", line[note.end() :], note[1]
            else:
                text, line = text + line, ""
        text = re.sub(_USFM_GAPS, " ", re.sub(_USFM_UNSEEN, "", re.sub(_USFM_OTHER, "", text)))
        ledger.lines["blank or only markers"] += not text.strip()
        yield text + "\n"


def subtitle_text(source: Source, _: Layout, ledger: Ledger) -> Iterator[str]:
    """SRT or WebVTT: the lines between a cue's times and the next blank line."""
    inside = False
    for line in source.lines():
        inside &= bool(line.strip())
        if inside and not TIMES.match(line) and not line.strip().isdecimal():
            yield html.unescape(re.sub(_RUBY + r"|<[^<>]*>|\{\\[^{}]*\}", "", line)) + "\n"
        else:
            ledger.lines["blank, numbers or times"] += 1
            inside |= bool(TIMES.match(line))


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
