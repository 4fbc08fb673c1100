"""What `analyze` reads and prints. It does without Typer."""

import json
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from enum import StrEnum
from functools import partial
from itertools import chain, pairwise
from operator import attrgetter
from typing import Any

from fstlearn.analyzer import Analyzer
from fstlearn.cli.terminal import as_typed, print_bytes
from fstlearn.corpus.queries import typed_lines
from fstlearn.corpus.source import Source
from fstlearn.errors import notice
from fstlearn.model.analysis import Analysis
from fstlearn.runtime.engine import encoded


class Format(StrEnum):
    analysis = "analysis"
    segments = "segments"
    stem = "stem"
    lemma = "lemma"
    tags = "tags"
    morsel = "morsel"
    jsonl = "jsonl"


def writer(format: Format, separator: str) -> Callable[[Analysis], str]:
    if format is Format.stem:
        return attrgetter("stem")
    if format is Format.segments:
        return lambda analysis: separator.join(analysis.segments)
    write = attrgetter("morsel") if format is Format.morsel else str
    return lambda found: write(found).replace(" ", separator) if len(found) > 1 else write(found)


def replacer(
    analyzer: Analyzer, format: Format, separator: str
) -> Callable[[list[str]], Iterable[str]]:
    """From the words of a text to the one answer for each."""
    if format is Format.lemma:
        return analyzer.lemma_many
    if format is Format.stem:
        return analyzer.stem_many
    if format is Format.segments:
        return partial(analyzer.cut_many, separator=separator)
    return lambda words: map(writer(format, separator), analyzer.analyze_many(words))


def query_blocks(words: Sequence[str] | None, encoding: str | None = None) -> Iterable[str]:
    """The arguments, or else standard input, as blocks of lines."""
    if words:
        return ["".join([as_typed(word).replace("\n", " ") + "\n" for word in words])]
    return typed_lines(Source("-", encoding))


def print_analyses(
    analyzer: Analyzer,
    blocks: Iterable[str],
    format: Format = Format.analysis,
    nbest: int = 1,
    separator: str = " ",
    jobs: int = 1,
) -> None:
    if format is Format.tags:
        analyzer.readings("")  # An old archive without tags says so before any input arrives.

    def answer(block: str) -> bytes:
        if format is Format.lemma and (nbest == 1 or not analyzer.has_tags):
            return analyzer.lemma_lines(block)
        if nbest == 1 and separator == " " and format in (Format.analysis, Format.segments):
            return analyzer.lookup_lines(block, segments=format is Format.segments)
        words = block.split("\n")[:-1]
        if format in (Format.tags, Format.lemma):
            lines = _readings(analyzer, words, format, nbest)
        elif nbest == 1 and format is Format.stem:
            lines = map("\t".join, zip(words, analyzer.stem_many(words), strict=True))
        elif nbest == 1 and format is Format.segments:
            cuts = map(separator.join, analyzer.segment_many(words))
            lines = map("\t".join, zip(words, cuts, strict=True))
        else:
            lines = _answers(analyzer, words, format, nbest, separator)
        return encoded("\n".join([*lines, ""]))

    with _workers(jobs) as spread:
        for block in blocks:
            print_bytes(b"".join(spread(answer, _divided(block, jobs))))


@contextmanager
def _workers(jobs: int) -> Iterator[Callable[..., Iterator[Any]]]:
    """A `map` that keeps the order. Searches release the GIL, so threads will do."""
    if jobs == 1:
        yield map
        return
    from concurrent.futures import ThreadPoolExecutor

    with ThreadPoolExecutor(jobs) as pool:
        yield pool.map


def _divided(block: str, parts: int) -> list[str]:
    """Each block is shared out by itself, so that a pipe still gets its answers at once."""
    ends = [block.find("\n", len(block) * n // parts) + 1 for n in range(1, parts)]
    return [block[a:b] for a, b in pairwise((0, *ends, len(block))) if a < b]


def _readings(analyzer: Analyzer, words: list[str], format: Format, nbest: int) -> Iterator[str]:
    for word in words:
        if format is Format.tags:
            yield from (f"{word}\t{reading}" for reading in analyzer.readings(word, nbest))
        else:
            lemmas = dict.fromkeys(reading.lemma for reading in analyzer.readings(word))
            yield f"{word}\t{', '.join(list(lemmas)[:nbest])}"


def _answers(
    analyzer: Analyzer, words: list[str], format: Format, nbest: int, separator: str
) -> Iterator[str]:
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
            yield f"{word}\t{', '.join(dict.fromkeys(map(writer(format, separator), found)))}"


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


def print_text(
    analyzer: Analyzer, chunks: Iterable[str], format: Format, separator: str = " ", jobs: int = 1
) -> None:
    if format is Format.segments and separator.strip():
        chunks = _watching_for(separator, chunks)
    replace = replacer(analyzer, format, separator)
    with _workers(jobs) as spread:

        def shared(words: list[str]) -> Iterator[str]:
            parts = [
                words[len(words) * n // jobs : len(words) * (n + 1) // jobs] for n in range(jobs)
            ]
            return chain.from_iterable(spread(replace, parts))

        for piece in analyzer.rewrite_words(chunks, replace if jobs == 1 else shared):
            print_bytes(encoded(piece))


def _watching_for(separator: str, chunks: Iterable[str]) -> Iterator[str]:
    tail, warned = "", False
    for chunk in chunks:
        if not warned and (warned := separator in tail + chunk):
            notice(
                f"the text itself has {separator!r}, so deleting that will not restore it",
                warning=True,
            )
        tail = chunk[-len(separator) :]
        yield chunk
