"""Words that a user has cut, in whichever notation, with no marks for affixes."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from difflib import SequenceMatcher

from fstlearn.corpus.layout import is_comment, split_row
from fstlearn.corpus.ledger import Ledger
from fstlearn.corpus.source import Source
from fstlearn.errors import FstlearnError, notice
from fstlearn.files import StrPath
from fstlearn.model.analysis import Analysis
from fstlearn.model.given import Given
from fstlearn.model.normalization import LONGEST_WORD, Normalization

_CUT = re.compile(r"(?:@@|[\s+=~|‐‑-])+")
_TAG = re.compile(r"/(PRE|STM|SUF|ZZZ)\b")
NOTHING = ("0", "∅", "Ø")
_WORD_HEAD = re.compile(r"(word.?(form)?s?|forms?|tokens?|surface|wort|mot)$", re.I)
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
    ledger = Ledger(source.name)
    skipped = ledger.lines
    given: dict[str, Given] = {}
    unlike = []
    for number, typed, text in _rows(source, skipped):
        word = normalize(typed)
        try:
            if not 0 < len(word) <= LONGEST_WORD or " " in word:
                raise ValueError("expected one word, and then its segments")
            analysis = cut_as(word, re.split(r",\s", text)[0], normalize)
        except ValueError as error:
            raise FstlearnError(f"{source.name}:{number}: {error}") from None
        if (
            SequenceMatcher(None, word, analysis.underlying.lower().replace("+", "")).ratio()
            < _LIKENESS
        ):
            unlike.append((number, word, text))
        if given.setdefault(word, Given(analysis, False)).analysis is not analysis:
            skipped["repeated"] += 1
    if not given:
        raise FstlearnError(f"{source.name}: there are no segmented words in it")
    for number, word, text in unlike[:1]:
        where = f"{source.name}:{number}: {text!r}"
        if 2 * len(unlike) > len(given) + skipped["repeated"]:
            raise FstlearnError(f"{where} is not a way to cut {word!r}")
        notice(f"{where} is unlike {word!r}, but is taken for its underlying form", warning=True)
    respelled = sum(any(m.form != m.surface for m in analysis) for analysis, _ in given.values())
    kind = f"segments ({respelled:,} with underlying forms)" if respelled else "segments"
    skipped["blank or comment"] = source.lines_read - len(given) - skipped.total()
    ledger.announce(f"{kind}, {source.encoding}", len(given), list(given), source.lines_read)
    return given


def _rows(source: Source, skipped: Counter[str]) -> Iterator[tuple[int, str, str]]:
    """Line, word and segments. The word has a column of its own, or is the segments joined."""
    lines = [(n, line.strip()) for n, line in enumerate(source.lines(), 1) if line.strip(" \t;,")]
    lines = [(n, line) for n, line in lines if not is_comment(line)]
    delimiter = next((d for d in "\t;,| " if _leads_with_words(lines, d)), None)
    begun = False
    rows = (split_row(line, delimiter or "\t") for _, line in lines)
    cuts = Counter(n for cells in rows for n, cell in enumerate(cells[:2]) if _CUT.search(cell))
    backwards = cuts[0] > 2 * cuts[1] + 1
    for place, (number, line) in enumerate(lines):
        if delimiter is None:
            text = re.sub(r"^\d+ (?=\S)", "", line.strip('"'))
            word = _CUT.sub("", _TAG.sub("", re.split(r",\s", text)[0]))
        elif delimiter == " ":
            word, _, text = line.partition(" ")
        else:
            word, text, *_ = (*split_row(line, delimiter), "", "")
            word, text = (text, word) if backwards else (word, text)
        heading = not text or (_WORD_HEAD.match(word) and _joined(text) != word.lower())
        if heading and not begun and place + 1 < len(lines):
            skipped["title or header"] += 1
        elif not text:
            raise FstlearnError(f"{source.name}:{number}: expected a word, and then its segments")
        else:
            begun = True
            yield number, word, text


def _leads_with_words(lines: Sequence[tuple[int, str]], delimiter: str) -> bool:
    """A tab or a semicolon always parts columns. Other signs may be cuts, or part alternatives."""
    if delimiter in "\t;":
        return 2 * sum(delimiter in line for _, line in lines) >= len(lines) > 0
    halves = (line.partition(delimiter) for _, line in lines)
    return 2 * sum(_joined(rest).startswith(_joined(word)) for word, _, rest in halves) > len(lines)


def _joined(text: str) -> str:
    return _CUT.sub("", text.replace('"', "")).lower()
