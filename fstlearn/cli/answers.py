"""What `analyze` reads and prints. It does without Typer."""

import json
from collections.abc import Callable, Iterable, Iterator, Sequence
from enum import StrEnum

from fstlearn.cli.terminal import as_typed, print_bytes, print_lines
from fstlearn.corpus.queries import typed_lines
from fstlearn.corpus.source import Source
from fstlearn.model.analysis import Analysis
from fstlearn.runtime.analyzer import Analyzer


class Format(StrEnum):
    analysis = "analysis"
    segments = "segments"
    stem = "stem"
    lemma = "lemma"
    tags = "tags"
    morsel = "morsel"
    jsonl = "jsonl"


WRITERS: dict[Format, Callable[[Analysis], str]] = {
    Format.analysis: str,
    Format.segments: lambda analysis: " ".join(analysis.segments),
    Format.stem: lambda analysis: analysis.stem,
    Format.morsel: lambda analysis: analysis.morsel,
}


def replacer(analyzer: Analyzer, format: Format) -> Callable[[list[str]], Iterable[str]]:
    """From words to the one answer for each."""
    if format is Format.lemma:
        return analyzer.lemma_many
    return lambda words: map(WRITERS[format], analyzer.analyze_many(words))


def query_blocks(words: Sequence[str] | None, encoding: str | None = None) -> Iterable[str]:
    """The arguments, or else standard input, as blocks of lines."""
    if words:
        return ["".join([as_typed(word).replace("\n", " ") + "\n" for word in words])]
    return typed_lines(Source("-", encoding))


def print_analyses(
    analyzer: Analyzer, blocks: Iterable[str], format: Format = Format.analysis, nbest: int = 1
) -> None:
    if format is Format.tags:
        analyzer.readings("")  # An archive without tags says so before any input arrives.
    for block in blocks:
        if format is Format.lemma and not (nbest > 1 and analyzer.has_tags):
            print_bytes(analyzer.lemma_lines(block))
        elif nbest == 1 and format in (Format.analysis, Format.segments):
            print_bytes(analyzer.lookup_lines(block, segments=format is Format.segments))
        elif format in (Format.tags, Format.lemma):
            print_lines(_readings(analyzer, block.split("\n")[:-1], format, nbest))
        else:
            print_lines(_answers(analyzer, block.split("\n")[:-1], format, nbest))


def _readings(analyzer: Analyzer, words: list[str], format: Format, nbest: int) -> Iterator[str]:
    for word in words:
        if format is Format.tags:
            yield from (f"{word}\t{reading}" for reading in analyzer.readings(word, nbest))
        else:
            lemmas = dict.fromkeys(reading.lemma for reading in analyzer.readings(word))
            yield f"{word}\t{', '.join(list(lemmas)[:nbest])}"


def _answers(analyzer: Analyzer, words: list[str], format: Format, nbest: int) -> Iterator[str]:
    best = ([analysis] for analysis in analyzer.analyze_many(words))
    for word, found in zip(
        words, best if nbest == 1 else (analyzer.nbest(w, nbest) for w in words), strict=True
    ):
        if format is Format.jsonl:
            record = {"word": word} | _record(found[0])
            if nbest > 1:
                record["alternatives"] = list(map(_record, found[1:]))
            if analyzer.meta["format"] > 1:
                record["lemma"] = analyzer.lemma(word)
            if analyzer.has_tags:
                record["readings"] = [r._asdict() for r in analyzer.readings(word, nbest)]
            yield json.dumps(record, ensure_ascii=False)
        else:
            yield f"{word}\t{', '.join(dict.fromkeys(map(WRITERS[format], found)))}"


def _record(analysis: Analysis) -> dict[str, object]:
    morphemes = [
        piece._asdict() | {"start": start, "end": end}
        for piece, (start, end) in zip(analysis.morphemes, analysis.spans, strict=True)
    ]
    return {
        "analysis": str(analysis),
        "segments": analysis.segments,
        "stem": analysis.stem,
        "morphemes": morphemes,
    }
