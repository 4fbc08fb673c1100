"""The `annotate` command."""

from typing import Annotated

from typer import Argument, Option

from fstlearn.analyzer import Analyzer
from fstlearn.cli.lookup import Archive
from fstlearn.cli.options import Encoding, GlossLanguage, Language
from fstlearn.cli.terminal import print_bytes
from fstlearn.corpus.folders import expand
from fstlearn.corpus.source import Source
from fstlearn.errors import notice
from fstlearn.files import Output, check_writable, is_same_file, write_files
from fstlearn.processes import unwinding_on_signals
from fstlearn.runtime.engine import encoded


def annotate(
    archive: Archive,
    inputs: Annotated[
        list[str] | None,
        Argument(metavar="[INPUT]...", help="Files or folders; by default, standard input."),
    ] = None,
    format: Annotated[
        str | None,
        Option(
            help="conllu, jsonl, interlinear, flextext or elan. By default a FLEx or ELAN file "
            "keeps its own, and others give conllu."
        ),
    ] = None,
    output: Annotated[
        str | None, Option("--output", "-o", metavar="FILE", help="In place of standard output.")
    ] = None,
    jobs: Annotated[int, Option(min=1, max=256, help="Processes; the order is kept.")] = 1,
    encoding: Encoding = None,
    input_format: Annotated[
        str | None,
        Option(
            help="text, sentence-per-line, token-per-line, conllu, interlinear, flextext or elan. "
            "By default the contents decide."
        ),
    ] = None,
    abbreviations: Annotated[
        list[str] | None,
        Option(metavar="FILE", help="More abbreviations, one a line. It may recur."),
    ] = None,
    language: Language = None,
    gloss_language: GlossLanguage = None,
    approve: Annotated[
        bool, Option("--approve", help="Mark guesses as approved, so that FLEx imports them.")
    ] = False,
) -> None:
    """Give each word of a text the lemma and tag, or the gloss, that fits its context.

    Example: fstlearn annotate hun.far news.txt -o news.conllu
    """
    analyzer, paths = Analyzer(archive), []
    for name in inputs or ["-"]:
        for path in expand(name):
            # Otherwise a second run would annotate what the first one wrote.
            if output and path != name and is_same_file(path, output):
                notice(f"{path}: not read: it is the output")
            else:
                paths.append(path)
    if output:
        check_writable(output, archive=archive)
    sources = (Source(path, encoding, verbatim=True) for path in paths)
    annotated = analyzer.annotator(
        ((source.name, source.chunks()) for source in sources),
        format,
        input_format,
        jobs,
        language=language,
        gloss_language=gloss_language,
        approve=approve,
        abbreviations=abbreviations,
    )
    pieces = map(encoded, annotated)
    if output:
        write_files({output: Output(pieces, format or "conllu", [*paths, *(abbreviations or ())])})
    else:
        with unwinding_on_signals():
            for piece in pieces:
                print_bytes(piece)
