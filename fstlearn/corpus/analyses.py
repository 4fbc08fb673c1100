"""Files of analyses: a user's annotations, or another tool's segmentation."""

import re

from fstlearn.corpus.rows import read_pairs
from fstlearn.corpus.source import Source
from fstlearn.errors import FstlearnError, notice
from fstlearn.files import StrPath
from fstlearn.model.analysis import Analysis, Kind
from fstlearn.model.normalization import LONGEST_WORD, Normalization


def read_annotations(
    path: StrPath, normalize: Normalization, encoding: str | None = None
) -> dict[str, Analysis]:
    """Lines as `analyze` prints them. Labels keep their case; of alternatives, the first counts."""
    source = Source(path, encoding, fallback=True)
    labels = normalize._replace(keep_case=True)
    given: dict[str, Analysis] = {}
    for number, (typed, text, *rest) in read_pairs(source, "its analysis"):
        word = normalize(typed)
        try:
            if rest or not 0 < len(word) <= LONGEST_WORD:
                raise ValueError("expected just a word, a tab and its analysis")
            analysis = Analysis.parse(word, labels(text).split(", ")[0])
            if not any(piece.kind is Kind.ROOT for piece in analysis):
                raise ValueError(f"{text!r} has no root")
            if given.setdefault(word, analysis) != analysis:
                raise ValueError(f"{typed!r} was already given as {str(given[word])!r}")
        except ValueError as error:
            raise FstlearnError(f"{source.name}:{number}: {error}") from None
    notice(f"{source.name}: annotations, {source.encoding}: {len(given):,} words")
    return given


def read_segmentation(
    path: StrPath, normalize: Normalization, encoding: str | None = None
) -> dict[str, list[str]]:
    """`word<TAB>seg ments`, `seg ments` alone, or Morfessor's `count seg + ments`."""
    source = Source(path, encoding, fallback=True)
    found = {}
    for number, line in enumerate(source.lines(), 1):
        if not line.strip() or line[0] == "#":
            continue
        word, _, text = line.strip().rpartition("\t")
        text = re.sub(r"/(PRE|STM|SUF|ZZZ)\b|@@", "", text.split(", ")[0])
        if not word:
            text = re.sub(r"^\d+ (?=\S)", "", text)
        segments = [piece for piece in normalize(text).split(" ") if piece.strip("+")]
        if word and "".join(segments) != (word := normalize(word)).replace("+", ""):
            segments = [piece for piece in segments if piece != "-"]
            if "".join(segments) != word.replace("-", "") and "+" not in word:
                raise FstlearnError(f"{source.name}:{number}: the segments do not spell {word!r}")
        found["".join(segments)] = segments
    if not found:
        raise FstlearnError(f"{source.name}: there are no segmentations in it")
    notice(f"{source.name}: segmentations, {source.encoding}: {len(found):,} words")
    return found
