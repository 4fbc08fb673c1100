"""The `evaluate` command."""

import json
from typing import Annotated

from typer import Argument, Option

import fstlearn
from fstlearn.cli.options import Encoding
from fstlearn.cli.terminal import print_lines


def evaluate(
    predicted: Annotated[
        str, Argument(metavar="X.far", help="An archive, or any tool's word<TAB>analysis lines.")
    ],
    gold: Annotated[
        str, Argument(help="Analyses, word<TAB>lemma, a treebank, a table or glossed text.")
    ],
    errors: Annotated[int, Option(min=0, help="Show this many of the worst mistakes.")] = 0,
    as_json: Annotated[bool, Option("--json", help="Print one JSON object.")] = False,
    gold_format: Annotated[
        str | None,
        Option(help="labels, segments, lemmas, conllu, unimorph or interlinear."),
    ] = None,
    encoding: Encoding = None,
) -> None:
    """Score analyses against a gold file: precision, recall and F, in percent.

    Example: fstlearn evaluate eng.far gold.tsv --errors 10
    """
    result = fstlearn.evaluate(predicted, gold, gold_format=gold_format, encoding=encoding)
    mistakes = result.mistakes[:errors]
    if as_json:
        scores = {name: score._asdict() | {"f": score.f} for name, score in result.scores.items()}
        record = {
            "words": result.words,
            "scores": scores,
            "errors": [m._asdict() for m in mistakes],
        }
        print_lines([json.dumps(record, ensure_ascii=False)])
    else:
        print_lines(
            f"{n}\tP {s.precision:.1f}\tR {s.recall:.1f}\tF {s.f:.1f}"
            for n, s in result.scores.items()
        )
        print_lines(map("\t".join, mistakes))
