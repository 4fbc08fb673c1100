"""The commands that answer from an archive."""

import sys
from collections.abc import Iterable
from itertools import chain, groupby, islice
from operator import attrgetter
from typing import Annotated

from typer import Argument, Exit, Option

from fstlearn.analyzer import Analyzer
from fstlearn.cli.answers import Format, print_analyses, print_text, query_blocks
from fstlearn.cli.options import Encoding, InputFormat
from fstlearn.cli.terminal import as_typed, print_fault, print_lines
from fstlearn.corpus.folders import expand
from fstlearn.corpus.queries import file_words
from fstlearn.corpus.source import Source
from fstlearn.errors import FstlearnError, UnknownTag

Archive = Annotated[str, Argument(metavar="X.far", help="An archive.")]


def analyze(
    archive: Archive,
    words: Annotated[
        list[str] | None, Argument(help="By default, standard input's, one a line.")
    ] = None,
    format: Annotated[Format, Option(help="What to print for each word.")] = Format.analysis,
    nbest: Annotated[int, Option(min=1, max=1000, help="Print up to this many alternatives.")] = 1,
    input: Annotated[
        list[str] | None, Option(metavar="FILE", help="Take the words from a file or folder.")
    ] = None,
    text: Annotated[
        bool, Option("--text", help="Replace each word of running text, in place.")
    ] = False,
    separator: Annotated[
        str, Option(help="What stands between a word's segments or morphemes, such as '@@ '.")
    ] = " ",
    jobs: Annotated[int, Option(min=1, max=256, help="Threads; the order of lines is kept.")] = 1,
    encoding: Encoding = None,
    input_format: InputFormat = None,
) -> None:
    """Analyze words, seen or unseen.

    Example: fstlearn analyze eng.far unhappiness --format segments
    """
    if words and input:
        raise FstlearnError("give words or --input, not both")
    if text and (format in (Format.jsonl, Format.tags) or nbest > 1):
        raise FstlearnError("--text has no room for --format jsonl, --format tags or --nbest")
    analyzer, separator = Analyzer(archive), as_typed(separator)
    if text:
        paths = [path for name in input or ["-"] for path in expand(name)]
        files = (Source(path, encoding, verbatim=True).chunks() for path in paths)
        for chunks in [query_blocks(words)] if words else files:
            print_text(analyzer, chunks, format, separator, jobs)
        return
    if not words and (input or input_format):
        blocks: Iterable[str] = chain.from_iterable(
            file_words(name, encoding, input_format, analyzer.normalize) for name in input or ["-"]
        )
    else:
        blocks = query_blocks(words, encoding)
    print_analyses(analyzer, blocks, format, nbest, separator, jobs)


def generate(
    archive: Archive,
    bases: Annotated[
        list[str] | None, Argument(help="By default, standard input's: base or base<TAB>tag.")
    ] = None,
    tag: Annotated[
        str | None, Option(help="Only forms with this tag, affix, or chain of affixes.")
    ] = None,
    top: Annotated[
        int | None, Option(min=1, help="At most this many forms of a base, or new words.")
    ] = None,
    new: Annotated[
        bool, Option("--new", help="List the likeliest words that the lexicon lacks.")
    ] = False,
    every: Annotated[
        bool, Option("--all", help="Expand the whole lexicon into its forms, seen and unseen.")
    ] = False,
    min_confidence: Annotated[
        float | None,
        Option(
            min=0,
            max=1,
            help="Leave out less certain forms; by default, the implausible. 0 gives all.",
        ),
    ] = None,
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
    if new + every + bool(bases) > 1:
        raise FstlearnError("--new and --all are for the whole lexicon: give one of them, or bases")
    if every:
        found = analyzer.all_forms(tag=tag, min_confidence=min_confidence or 0, blocking=blocking)
        for _, own in groupby(found, attrgetter("base")):
            sys.stdout.write("".join([f"{form}\n" for form in islice(own, top)]))
        return
    if new:
        print_lines(
            analyzer.new_words(top, tag=tag, min_confidence=min_confidence or 0, blocking=blocking)
        )
        return
    lines = map(as_typed, bases) if bases else Source("-", encoding).lines()
    has_failed = False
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
        except UnknownTag as error:
            if not own_tag:
                raise
            # The other lines have tags of their own, so they are still answered.
            print_fault(f"standard input:{number}: {error}")
            has_failed, forms = True, []
        print_lines(forms)
    if has_failed:
        raise Exit(1)
