"""Gold files, and the predictions to set beside them."""

import unicodedata
from typing import NamedTuple

from fstlearn.analyzer import Analyzer
from fstlearn.corpus.given.analyses import read_answers
from fstlearn.corpus.source import Source
from fstlearn.errors import FstlearnError, notice
from fstlearn.files import StrPath
from fstlearn.runtime.archive import is_archive

GOLD_FORMATS = ("labels", "segments", "lemmas", "conllu", "unimorph")
Analyses = dict[str, list[list[str]]]
"""Each word's alternatives, each a list of morphemes."""


class Gold(NamedTuple):
    kind: str
    analyses: Analyses


def read_gold(source: Source, kind: str | None) -> Gold:
    """Morpho Challenge labels or segments, SIGMORPHON 2022 morphemes, or a list of lemmas."""
    if kind not in (None, *GOLD_FORMATS):
        raise FstlearnError(f"{source.name}: the gold format is one of {', '.join(GOLD_FORMATS)}")
    analyses, canonical = _read(source, is_gold=True)
    if not analyses:
        raise FstlearnError(f"{source.name}: there are no gold words in it")
    spelled = [w for w, found in analyses.items() if all(len("".join(a)) == len(w) for a in found)]
    split = sum(len(found[0]) > 1 for found in analyses.values())
    if kind is None:
        segments = len(spelled) == len(analyses) and not canonical
        kind = "lemmas" if 20 * split < len(analyses) else "segments" if segments else "labels"
    if kind == "segments" and len(spelled) < len(analyses):
        word = next(iter(analyses.keys() - set(spelled)))
        raise FstlearnError(f"{source.name}: the segments of {word!r} do not spell it")
    notice(f"{source.name}: gold {kind}, {source.encoding}: {len(analyses):,} words")
    return Gold(kind, analyses)


def read_predictions(
    predicted: StrPath | Analyzer, gold: Gold, encoding: str | None
) -> dict[str, list[str]]:
    """One analysis for each gold word. A word that a file lacks counts as unsplit."""
    words = list(gold.analyses)
    if not isinstance(predicted, Analyzer) and not is_archive(predicted):
        source = Source(predicted, encoding, fallback=True)
        given = _read(source)[0]
        if given.keys().isdisjoint(words):
            raise FstlearnError(f"{source.name}: it has none of the gold words")
        if missing := sum(word not in given for word in words):
            notice(f"{source.name}: {missing:,} gold words are missing, and count as unsplit")
        found = {word: given[word][0] if word in given else [word] for word in words}
        for word, segments in found.items() if gold.kind == "segments" else ():
            if len("".join(segments)) != len(word):
                raise FstlearnError(f"{source.name}: the segments of {word!r} do not spell it")
        return found
    analyzer = predicted if isinstance(predicted, Analyzer) else Analyzer(predicted)
    found = {}
    for word, analysis in zip(words, analyzer.analyze_many(words), strict=True):
        segments = analysis.segments if len(analysis.word) == len(word) else [word]
        found[word] = {
            "labels": str(analysis).split(),
            "segments": segments,
            "lemmas": [analysis.stem],
        }[gold.kind]
    return found


def _read(source: Source, is_gold: bool = False) -> tuple[Analyses, bool]:
    """The analyses, and whether they are in SIGMORPHON's notation, which is not of segments."""
    analyses: Analyses = {}
    canonical = False
    for _, entry in read_answers(source, lemmas_last=is_gold):
        word, text = (unicodedata.normalize("NFC", cell) for cell in (entry.form, entry.segments))
        canonical |= " @@" in text
        alternatives = [alternative.replace(" @@", " ").split() for alternative in text.split(", ")]
        analyses.setdefault(word, []).extend(alternative or [word] for alternative in alternatives)
    return analyses, canonical
