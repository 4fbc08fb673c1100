"""Options that several commands take."""

from typing import Annotated

import typer

Encoding = Annotated[
    str | None, typer.Option(help="The input's encoding, such as latin-1 or cp1251.")
]
InputFormat = Annotated[
    str | None,
    typer.Option(
        help="text, words, count-word, word-count, columns:WORD,COUNT, tagged, unimorph, conllu, "
        "interlinear, flextext, elan, hunspell, hunspell:forms, pronouncing, apertium, lookup, "
        "wiktionary, lemma-map, jsonl:FIELD, lift, toolbox, usfm or srt. "
        "By default the contents decide."
    ),
]
Language = Annotated[
    str | None, typer.Option(metavar="CODE", help="The text's writing system in FLEx, such as swh.")
]
GlossLanguage = Annotated[
    str | None, typer.Option(metavar="CODE", help="The glosses' language in FLEx, such as en.")
]
