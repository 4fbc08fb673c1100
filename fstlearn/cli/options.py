"""Options that several commands take."""

from typing import Annotated, Any

import typer

READING = "Reading your files"


def in_group(title: str, text: str, *names: str, **more: Any) -> Any:
    """An option, which `GroupedHelp` lists under this title."""
    return typer.Option(*names, help=text, rich_help_panel=title, **more)


Encoding = Annotated[
    str | None,
    in_group(READING, "The input's encoding, such as latin-1 or cp1251.", metavar="NAME"),
]
InputFormat = Annotated[
    str | None,
    in_group(
        READING,
        "text, words, count-word, word-count, columns:WORD,COUNT, tagged, unimorph, conllu, "
        "interlinear, flextext, elan, hunspell, hunspell:forms, pronouncing, apertium, lookup, "
        "wiktionary, lemma-map, jsonl:FIELD, lift, toolbox, usfm or srt. "
        "By default the contents decide.",
        metavar="FORMAT",
    ),
]
Language = Annotated[
    str | None, in_group(READING, "The text's writing system in FLEx, such as swh.", metavar="CODE")
]
GlossLanguage = Annotated[
    str | None, in_group(READING, "The glosses' language in FLEx, such as en.", metavar="CODE")
]
