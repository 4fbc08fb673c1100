"""What `analyze` reads and prints. It does without Typer."""

import json
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from enum import StrEnum

from fstlearn.cli.terminal import as_typed, print_lines
from fstlearn.corpus.queries import typed_lines
from fstlearn.corpus.source import Source
from fstlearn.model.analysis import Analysis
from fstlearn.runtime.analyzer import Analyzer


class Format(StrEnum):
    analysis = "analysis"
    segments = "segments"
    stem = "stem"
    lemma = "lemma"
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
    for block in blocks:
        if nbest == 1 and format in (Format.analysis, Format.segments):
            sys.stdout.buffer.write(
                analyzer.lookup_lines(block, segments=format is Format.segments)
            )
            sys.stdout.buffer.flush()
        elif format is Format.lemma:
            words = block.split("\n")[:-1]
            print_lines(map("\t".join, zip(words, analyzer.lemma_many(words), strict=True)))
        else:
            print_lines(_answers(analyzer, block.split("\n")[:-1], format, nbest))


def _answers(analyzer: Analyzer, words: list[str], format: Format, nbest: int) -> Iterator[str]:
    best = ([analysis] for analysis in analyzer.analyze_many(words))
    for word, found in zip(
        words, best if nbest == 1 else (analyzer.nbest(w, nbest) for w in words), strict=True
    ):
        if format is Format.jsonl:
            others = {"alternatives": list(map(_record, found[1:]))} if nbest > 1 else {}
            yield json.dumps({"word": word} | _record(found[0]) | others, ensure_ascii=False)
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
