"""Files of analyses: a user's annotations, or another tool's segmentation."""

import math
import re
from collections import Counter
from collections.abc import Iterable, Sequence
from contextlib import suppress

from fstlearn.corpus.interlinear import Token
from fstlearn.corpus.pairs import read_pairs
from fstlearn.corpus.segments import NOTHING, cut_as
from fstlearn.corpus.source import Source
from fstlearn.errors import FstlearnError, notice
from fstlearn.files import StrPath
from fstlearn.model.analysis import Analysis, Kind
from fstlearn.model.given import Given
from fstlearn.model.normalization import LONGEST_WORD, Normalization

_UNMARKED = re.compile(r"@@|[^\s+]\+[^\s+]")


def read_annotations(
    path: StrPath, normalize: Normalization, encoding: str | None = None
) -> dict[str, Given]:
    """Lines as `analyze` prints them. Labels keep their case; of alternatives, the first counts."""
    source = Source(path, encoding, fallback=True)
    labels = normalize._replace(keep_case=True)
    given: dict[str, Given] = {}
    for number, (typed, text, *rest) in read_pairs(source, "its analysis"):
        word = normalize(typed)
        try:
            if rest or not 0 < len(word) <= LONGEST_WORD:
                raise ValueError("expected just a word, a tab and its analysis")
            text = labels(text.replace("\u00a0", " ")).split(", ")[0]
            # Cuts in another notation would otherwise become letters of a root.
            marked = not _UNMARKED.search(text.replace(word, "")) and text.count("-") <= word.count(
                "-"
            )
            analysis = Analysis.parse(word, text) if marked else cut_as(word, text, normalize)
            if not any(piece.kind is Kind.ROOT for piece in analysis):
                raise ValueError(f"{text!r} has no root")
            if given.setdefault(word, Given(analysis, marked)).analysis != analysis:
                raise ValueError(f"{typed!r} was already given as {str(given[word].analysis)!r}")
        except ValueError as error:
            raise FstlearnError(f"{source.name}:{number}: {error}") from None
    notice(f"{source.name}: annotations, {source.encoding}: {len(given):,} words")
    return given


def read_segmentation(
    path: StrPath, normalize: Normalization, encoding: str | None = None
) -> dict[str, list[str]]:
    """`word<TAB>seg ments`, `seg ments` alone, or Morfessor's `count seg + ments`.

    Of several lines for a word the first counts, unless a last column scores another better.
    """
    source = Source(path, encoding, fallback=True)
    found: dict[str, list[str]] = {}
    costs: dict[str, float] = {}
    for number, line in enumerate(source.lines(), 1):
        if not line.strip() or line[0] == "#":
            continue
        cost = 0.0
        if scored := re.fullmatch(r"(.+?)\s(-?\d+\.\d+(?:e-?\d+)?)", line.strip()):
            # It is a log probability, with either sign.
            line, cost = scored[1], abs(float(scored[2]))
        word, _, text = line.strip().rpartition("\t")
        text = re.sub(r"/(PRE|STM|SUF|ZZZ)\b|@@", "", text.split(", ")[0])
        if not word:
            text = re.sub(r"^\d+ (?=\S)", "", text)
        segments = [piece for piece in normalize(text).split(" ") if piece.strip("+")]
        if word and "".join(segments) != (word := normalize(word)).replace("+", ""):
            segments = [piece for piece in segments if piece != "-"]
            if "".join(segments) != word.replace("-", "") and "+" not in word:
                raise FstlearnError(f"{source.name}:{number}: the segments do not spell {word!r}")
        if cost < costs.get(word := "".join(segments), math.inf):
            found[word], costs[word] = segments, cost
    if not found:
        raise FstlearnError(f"{source.name}: there are no segmentations in it")
    notice(f"{source.name}: segmentations, {source.encoding}: {len(found):,} words")
    return found


def glossed_words(
    tokens: Iterable[Token], normalize: Normalization
) -> tuple[Counter[str], dict[str, Given]]:
    """The words of an interlinear text, and the commonest analysis of each that has one."""
    counts: Counter[str] = Counter()
    given: dict[str, Given] = {}
    for (typed, pieces), count in Counter((w, tuple(pieces)) for w, pieces in tokens).most_common():
        counts[typed] += count
        word = normalize(typed)
        if pieces and word not in given and 0 < len(word) <= LONGEST_WORD:
            with suppress(ValueError):
                given[word] = _with_marks(cut_as(word, " ".join(pieces), normalize), pieces)
    return counts, given


def _with_marks(analysis: Analysis, pieces: Sequence[str]) -> Given:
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
