"""The `annotate` command."""

import os
from typing import Annotated

from typer import Argument, Option

from fstlearn.cli.lookup import Archive
from fstlearn.cli.options import Encoding
from fstlearn.cli.terminal import print_bytes
from fstlearn.corpus.folders import expand
from fstlearn.corpus.source import Source
from fstlearn.errors import FstlearnError
from fstlearn.files import check_writable, write_files
from fstlearn.runtime.analyzer import Analyzer
from fstlearn.runtime.engine import encoded


def annotate(
    archive: Archive,
    inputs: Annotated[
        list[str] | None,
        Argument(metavar="[INPUT]...", help="Files or folders; by default, standard input."),
    ] = None,
    format: Annotated[str, Option(help="conllu, jsonl, interlinear or flextext.")] = "conllu",
    output: Annotated[
        str | None, Option("--output", "-o", metavar="FILE", help="In place of standard output.")
    ] = None,
    jobs: Annotated[int, Option(min=1, max=256, help="Processes; the order is kept.")] = 1,
    encoding: Encoding = None,
    input_format: Annotated[
        str | None, Option(help="text, conllu or interlinear. By default the contents decide.")
    ] = None,
) -> None:
    """Give each word of a text the lemma and tag, or the gloss, that fits its context.

    Example: fstlearn annotate hun.far news.txt -o news.conllu
    """
    analyzer, paths = Analyzer(archive), [path for x in inputs or ["-"] for path in expand(x)]
    if output:
        if os.path.realpath(output) == os.path.realpath(archive):
            raise FstlearnError(f"{output}: writing there would destroy the archive")
        check_writable(output)
    sources = (Source(path, encoding, verbatim=True) for path in paths)
    texts = ((source.name, source.chunks()) for source in sources)
    pieces = map(encoded, analyzer.annotator(texts, format, input_format, jobs))
    if output:
        write_files({output: pieces})
    else:
        for piece in pieces:
            print_bytes(piece)
