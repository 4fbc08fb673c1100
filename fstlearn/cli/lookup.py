"""The commands that answer from an archive."""

import json
import sys
from collections.abc import Callable, Iterable, Iterator
from enum import StrEnum
from typing import Annotated

from typer import Argument, Option

from fstlearn.cli.terminal import Encoding, InputFormat, as_typed, print_lines
from fstlearn.corpus.queries import file_words, typed_lines
from fstlearn.corpus.source import Source, expand
from fstlearn.errors import FstlearnError
from fstlearn.model.analysis import Analysis
from fstlearn.runtime.analyzer import Analyzer

Archive = Annotated[str, Argument(metavar="X.far", help="An archive.")]


class Format(StrEnum):
    analysis = "analysis"
    segments = "segments"
    stem = "stem"
    morsel = "morsel"
    jsonl = "jsonl"


_WRITERS: dict[Format, Callable[[Analysis], str]] = {
    Format.analysis: str,
    Format.segments: lambda analysis: " ".join(analysis.segments),
    Format.stem: lambda analysis: analysis.stem,
    Format.morsel: lambda analysis: analysis.morsel,
}


def analyze(
    archive: Archive,
    words: Annotated[
        list[str] | None, Argument(help="By default, standard input's, one a line.")
    ] = None,
    format: Annotated[Format, Option(help="What to print for each word.")] = Format.analysis,
    nbest: Annotated[int, Option(min=1, max=1000, help="Print up to this many alternatives.")] = 1,
    input: Annotated[
        str | None, Option(metavar="FILE", help="Take the words from a file or folder.")
    ] = None,
    text: Annotated[
        bool, Option("--text", help="Replace each word of running text, in place.")
    ] = False,
    encoding: Encoding = None,
    input_format: InputFormat = None,
) -> None:
    """Analyze words, seen or unseen.

    Example: fstlearn analyze eng.far unhappiness --format segments
    """
    if words and input:
        raise FstlearnError("give words or --input, not both")
    if text and (format is Format.jsonl or nbest > 1):
        raise FstlearnError("--text has room for neither --format jsonl nor --nbest")
    analyzer = Analyzer(archive)
    typed = ["".join([as_typed(word).replace("\n", " ") + "\n" for word in words])] if words else []
    if text:
        sources = (Source(path, encoding).chunks() for path in expand(input or "-"))
        for piece in (
            p
            for chunks in ([typed] if typed else sources)
            for p in analyzer.rewrite(chunks, _WRITERS[format])
        ):
            print(piece, end="", flush=True)
        return
    blocks: Iterable[str] = typed or typed_lines(Source("-", encoding))
    if not typed and (input or input_format):
        blocks = file_words(input or "-", encoding, input_format)
    for block in blocks:
        if nbest == 1 and format in (Format.analysis, Format.segments):
            sys.stdout.buffer.write(
                analyzer.lookup_lines(block, segments=format is Format.segments)
            )
            sys.stdout.buffer.flush()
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
            yield f"{word}\t{', '.join(dict.fromkeys(map(_WRITERS[format], found)))}"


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


def generate(
    archive: Archive,
    bases: Annotated[
        list[str] | None, Argument(help="By default, standard input's: base or base<TAB>tag.")
    ] = None,
    tag: Annotated[str | None, Option(help="Only forms with this tag or affix.")] = None,
    top: Annotated[
        int | None, Option(min=1, help="At most this many forms of a base, or new words.")
    ] = None,
    new: Annotated[
        bool, Option("--new", help="List the likeliest words that the lexicon lacks.")
    ] = False,
    min_confidence: Annotated[
        float, Option(min=0, max=1, help="Leave out less certain forms.")
    ] = 0.0,
    blocking: Annotated[
        bool | None,
        Option("--blocking/--no-blocking", help="Whether a filled cell shuts out other forms."),
    ] = None,
    encoding: Encoding = None,
) -> None:
    """Print base, form, tag, confidence, and seen or new, best first.

    Example: fstlearn generate eng.far stop --top 5
    """
    analyzer = Analyzer(archive)
    tag = tag and as_typed(tag)
    if new and bases:
        raise FstlearnError("--new lists words for the whole lexicon, and takes no bases")
    if new:
        print_lines(
            analyzer.new_words(top, tag=tag, min_confidence=min_confidence, blocking=blocking)
        )
        return
    lines = map(as_typed, bases) if bases else Source("-", encoding).lines()
    for number, line in enumerate(lines, 1):
        base, own_tag, *_ = (*map(str.strip, line.split("\t")), "")
        try:
            forms = (
                analyzer.generate(
                    base, own_tag or tag, top=top, min_confidence=min_confidence, blocking=blocking
                )
                if base
                else []
            )
        except FstlearnError as error:
            raise FstlearnError(f"standard input:{number}: {error}" if own_tag else error) from None
        print_lines(forms)
