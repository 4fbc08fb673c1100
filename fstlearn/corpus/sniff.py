"""Telling the formats that have a structure of their own, for `learn` and `annotate` alike.

No single line decides. A format must account for a fair share of a sample of the lines, and less is
asked of a file whose extension names it.
"""

import os
import re
from collections import Counter
from collections.abc import Sequence

from fstlearn.compression import SUFFIX
from fstlearn.corpus.glossed.toolbox import GLOSSES, KIND_OF, MARKER, MORPHEMES, TEXT
from fstlearn.corpus.layout import is_comment

TIMES = re.compile(r"\s*(?:\d+:)?\d+:\d+[,.]\d+\s*-->")
"""The line that opens a cue of subtitles."""
SAMPLE_LINES = 2000
"""A format is decided from so many lines."""
MOST_LINES_A_SIGN = 10
"""A file has a marker, or a cue of subtitles, at least once in so many lines."""
LEAST_CELLS = 5
"""A numbered line with so many cells is meant for a row of CoNLL-U, even if it lacks some."""

_XML = {
    "flextext": ("<interlinear-text", ".flextext"),
    "elan": ("<ANNOTATION_DOCUMENT", ".eaf"),
    "lift": ("<lift", ".lift"),
}
_ID = re.compile(r"\d+([-.]\d+)?")
_CONLLU_COMMENT = re.compile(r"#\s*(sent_id|text|newdoc id|global\.columns)\s*=")


def extension(name: str) -> str:
    """
    >>> extension("news.CoNLLU.gz")
    '.conllu'
    """
    return os.path.splitext(SUFFIX.sub("", name))[1].lower()


def structured_format(head: str, name: str) -> str:
    """flextext, elan, lift, conllu, toolbox (a lexicon), interlinear, usfm or srt; or nothing."""
    ending = extension(name)
    if head.lstrip().startswith("<"):
        for format, (tag, own_ending) in _XML.items():
            if re.search(tag + r"[\s>/]", head) or ending == own_ending:
                return format
    everything = list(filter(str.strip, head.split("\n", SAMPLE_LINES)[:SAMPLE_LINES]))
    lines = [line for line in everything if not is_comment(line)]
    is_announced = ending in (".conllu", ".conllup") or any(map(_CONLLU_COMMENT.match, everything))
    if _is_conllu(lines, is_announced) or re.match(r"\s*#\s*global\.columns\s*=", head):
        return "conllu"
    cues = sum(map(bool, map(TIMES.match, lines)))
    if cues and (MOST_LINES_A_SIGN * cues > len(lines) or ending in (".srt", ".vtt")):
        return "srt"
    return _marked_format(lines, ending)


def is_numbered_row(line: str) -> bool:
    cells = line.split("\t")
    return len(cells) >= LEAST_CELLS and bool(_ID.fullmatch(cells[0]))


def _is_conllu(lines: Sequence[str], is_announced: bool) -> bool:
    rows = [line.rstrip().split("\t") for line in lines if is_numbered_row(line)]
    whole = [x for x in rows if len(x) == 10 and (x[6].isdecimal() or x[6] in ("_", ""))]
    if is_announced:
        return bool(whole) or 2 * len(rows) >= len(lines)
    # A spreadsheet may have ten columns too, with the rows' numbers in the first.
    has_headings = bool(lines) and lines[0].count("\t") == 9 and not is_numbered_row(lines[0])
    return 2 * len(whole) >= len(lines) > 0 and not (has_headings and "UPOS" not in lines[0])


def _marked_format(lines: Sequence[str], ending: str) -> str:
    """Of lines that begin with backslash markers."""
    found = list(map(MARKER.match, lines))
    markers = [marker[1].lower() for marker in found if marker]
    if not markers:
        return ""
    is_named = ending in (".sfm", ".usfm", ".tbt", ".itx", ".db")
    if not is_named and MOST_LINES_A_SIGN * len(markers) <= len(lines):
        return ""
    kinds = Counter(KIND_OF.get(marker) for marker in markers if marker in KIND_OF)
    texts, entries = kinds[TEXT], markers.count("lx")
    # A lexicon opens each entry with \lx, and a glossed text may have it as a tier under the text.
    first = next((x for x in markers if x == "lx" or KIND_OF.get(x) == TEXT), "")
    is_lexicon = first == "lx" or entries > 2 * texts
    # Prose may have a line that begins with a backslash. Then few lines do, and most come before.
    before = next(n for n, marker in enumerate(found) if marker)
    leading = len(markers) if is_lexicon else kinds.total()
    is_plain = leading > before and (leading > 1 or 3 * len(markers) > len(lines))
    if first and (is_named or is_plain or (texts and (kinds[MORPHEMES] or kinds[GLOSSES]))):
        return "toolbox" if is_lexicon and 4 * entries >= texts else "interlinear"
    has_verses = any(re.search(r"\\v\s+\d", line) for line in lines)
    return "usfm" if ending == ".usfm" or (has_verses and len(markers) > before) else ""
