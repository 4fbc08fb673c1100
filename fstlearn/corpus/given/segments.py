"""Words that a user has cut, in whichever notation, with no marks for affixes."""

import re
from collections.abc import Sequence
from difflib import SequenceMatcher

from fstlearn.corpus.layout import Columns, Layout
from fstlearn.corpus.ledger import Ledger
from fstlearn.corpus.notation import leipzig_pieces
from fstlearn.corpus.rows import read_rows
from fstlearn.corpus.source import Source
from fstlearn.corpus.tables.headers import role
from fstlearn.corpus.tables.roles import answer_layout
from fstlearn.corpus.tables.table import Table, sample
from fstlearn.errors import FstlearnError, notice
from fstlearn.files import StrPath
from fstlearn.model.analysis import Analysis, Kind
from fstlearn.model.given import Given
from fstlearn.model.normalization import LONGEST_WORD, Normalization

_CUT = re.compile(r"(?:@@|[\s+=~|‐‑-])+")
_TAG = re.compile(r"/(PRE|STM|SUF|ZZZ)\b")
NOTHING = ("0", "∅", "Ø")
_LIKENESS = 0.5
"""Pieces that have less than this in common with their word are either suppletive or misread."""


def cut_as(word: str, text: str, normalize: Normalization) -> Analysis:
    """Every piece stands as a root. Pieces that do not spell the word are its underlying forms."""
    text = _TAG.sub("", text)
    # In the Morpho Challenge's notation a colon and a label follow each piece.
    pieces, bare = (
        [piece for piece in _CUT.split(cuts) if piece and piece not in NOTHING]
        for cuts in (text, re.sub(r":\S*", "", text))
    )
    for found in (pieces, bare):
        if normalize("".join(found)) == word.replace("-", ""):
            return _spelled(word, [normalize(piece) for piece in found])
    if not pieces:
        raise ValueError("there are no segments")
    # Capitals in a label or an archiphoneme stay; one that only begins a name does not.
    kept = normalize._replace(keep_case=True)
    forms = [normalize(p) if p[1:] == p[1:].lower() and len(p) > 1 else kept(p) for p in pieces]
    return Analysis.parse(word, " ".join(forms))


def with_marks(analysis: Analysis, pieces: Sequence[str]) -> Given:
    """Toolbox and FLEx write each morpheme apart, with a hyphen on the side of its root."""
    kinds = [
        Kind.SUFFIX if piece[0] == "-" else Kind.PREFIX if piece[-1] == "-" else Kind.ROOT
        for piece in pieces
        if piece.strip("-") not in NOTHING
    ]
    if len(kinds) != len(analysis.morphemes) or Kind.ROOT not in kinds:
        return Given(analysis, False)
    rest = iter(kinds)
    marked = (m if m.kind is Kind.HYPHEN else m._replace(kind=next(rest)) for m in analysis)
    return Given(Analysis(marked), any(kind is not Kind.ROOT for kind in kinds))


def _spelled(word: str, pieces: Sequence[str]) -> Analysis:
    segments, at = [], 0
    for piece in pieces:
        if word[at] == "-":
            segments.append("-")
            at += 1
        segments.append(word[at : at + len(piece)])
        at += len(piece)
    return Analysis.parse(word, " ".join(s for s in segments if s != "-"), " ".join(segments))


def read_segments(
    path: StrPath, normalize: Normalization, encoding: str | None = None
) -> dict[str, Given]:
    """Of alternatives, and of lines for the same word, the first counts."""
    source = Source(path, encoding, fallback=True)
    ledger, layout = Ledger(source.name), _layout(source.head())
    skipped = ledger.lines
    given: dict[str, Given] = {}
    unlike = []
    for number, entry in read_rows(source, layout, ledger):
        text = re.split(
            r",\s", entry.segments if entry.form else re.sub(r"^\d+ (?=\S)", "", entry.segments)
        )[0]
        word = normalize(entry.form or _CUT.sub("", re.sub("[<>]", "", _TAG.sub("", text))))
        try:
            if not 0 < len(word) <= LONGEST_WORD or " " in word:
                raise ValueError("expected one word, and then its segments")
            pieces = leipzig_pieces(text) if " " not in text else [text]
            found = Given(cut_as(word, " ".join(pieces), normalize), False)
        except ValueError as error:
            ledger.fault(number, str(error))
            continue
        spelled = found.analysis.underlying.lower().replace("+", "")
        if SequenceMatcher(None, word, spelled).ratio() < _LIKENESS:
            unlike.append((number, word, text))
        skipped["repeated"] += word in given
        given.setdefault(word, with_marks(found.analysis, pieces) if pieces[1:] else found)
    ledger.settle(source.lines_read)
    if not given:
        raise FstlearnError(f"{source.name}: there are no segmented words in it")
    for number, word, text in unlike[:1]:
        where = f"{source.name}:{number}: {text!r}"
        if 2 * len(unlike) > len(given) + skipped["repeated"]:
            raise FstlearnError(f"{where} is not a way to cut {word!r}")
        notice(f"{where} is unlike {word!r}, but is taken for its underlying form", warning=True)
    respelled = sum(any(m.form != m.surface for m in x.analysis) for x in given.values())
    kind = f"segments ({respelled:,} with underlying forms)" if respelled else "segments"
    said = f"{kind}, {source.encoding}"
    ledger.announce(said, len(given), list(given), source.lines_read, layout.unused)
    return given


def _layout(head: str) -> Layout:
    """The word has a column of its own, or is the segments joined."""
    lines = [(n, line.strip()) for n, line in sample(head) if line.strip(" \t;,")]
    delimiter = next((d for d in "\t;,| " if _leads_with_words(lines, d)), None)
    if delimiter in (None, " "):
        is_heading = len(lines) > 1 and role(lines[0][1]) in ("form", "segments")
        columns = Columns(0, segments=1) if delimiter else Columns(segments=0)
        start = lines[0][0] + 1 if is_heading else 0
        return Layout("answers", delimiter or "\t", columns, 1 + bool(delimiter), start)
    layout = answer_layout(Table(lines, delimiter, {}))
    unused = [
        f"column {n + 1}" for n in layout.columns.tag if n < Table(lines, delimiter, {}).width
    ]
    return layout._replace(
        columns=layout.columns._replace(tag=()), unused=(*layout.unused, *unused)
    )


def _leads_with_words(lines: Sequence[tuple[int, str]], delimiter: str) -> bool:
    """A tab or a semicolon always parts columns. Other signs may be cuts, or part alternatives."""
    if delimiter in "\t;":
        return 2 * sum(delimiter in line for _, line in lines) >= len(lines) > 0
    halves = (line.partition(delimiter) for _, line in lines)
    return 2 * sum(_joined(rest).startswith(_joined(word)) for word, _, rest in halves) > len(lines)


def _joined(text: str) -> str:
    return _CUT.sub("", text.replace('"', "")).lower()
