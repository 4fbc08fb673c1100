"""The .model file: tab-separated rows under [section] lines. docs/formats.md describes it."""

from collections.abc import Iterable, Iterator, Mapping
from itertools import chain, filterfalse, islice

from fstlearn.model import symbols
from fstlearn.model.model import ModelData
from fstlearn.model.strategy import Strategy

VERSION = 2
_BATCH = 50_000
HEADER = "fstlearn model"
SYMBOLS = {
    "*": symbols.RUN,
    "#": symbols.LETTER,
    "C": symbols.CONSONANT,
    "V": symbols.VOWEL,
    "~": symbols.CONSONANTS,
    "?": symbols.OPTIONAL,
    ":": symbols.AGAIN,
    "|": symbols.NEXT,
}
_ESCAPES = str.maketrans(
    {sign: "\\" + sign for sign in (*SYMBOLS, "\\")} | {v: k for k, v in SYMBOLS.items()}
)


def write_model(model: ModelData) -> Iterator[bytes]:
    lexicon = model.lexicon
    sections: dict[str, Iterable[Iterable[object]]] = {
        "letters": [
            *lexicon.normalization._asdict().items(),
            ("vowels", "".join(sorted(model.vowels))),
        ],
        "settings": model.settings.items(),
        "rules": [("", line) for line in model.rules.split("\n")] if model.rules else [],
        "transforms": [(*use.transform, use.pairs, *use.samples) for use in model.transforms],
        "paradigms": [(" ".join(f"-{x}" for x in p.suffixes), *p.stems) for p in model.paradigms],
        "strategies": [row for strategy in model.strategies for row in _strategy_rows(strategy)],
        "cells": model.cells,
        "harmony": [
            (symbol, default, *(trigger + letter for trigger, letter in after.items()))
            for symbol, default, after in model.harmony
        ],
        "tagged": _counted(lexicon.tagged, lexicon.uses),
        "inflections": _counted(lexicon.inflections, lexicon.uses),
    }
    yield f"{HEADER} {VERSION}\n".encode()
    for name, rows in sections.items():
        if lines := ["\t".join(map(str, row)) + "\n" for row in rows]:
            yield "".join([f"\n[{name}]\n", *lines]).encode()
    words = chain(["\n[words]\n"], _word_lines(model), ["\n[end]\n"])
    while batch := "".join(islice(words, _BATCH)):
        yield batch.encode()


def _counted(
    rows: Iterable[tuple[str, ...]], uses: Mapping[tuple[str, ...], int]
) -> Iterator[tuple[object, ...]]:
    return ((*row, uses[row]) if row in uses else row for row in rows)


def _word_lines(model: ModelData) -> Iterator[str]:
    counts = model.lexicon.counts
    for word, analysis in model.analyses.items():
        line = f"{word}\t{counts.get(word, 0)}\t{analysis}"
        if len(analysis) > 1 or word in model.annotated:
            line += "\t" + " ".join(analysis.segments)
        yield line + ("\tgiven\n" if word in model.annotated else "\n")
    for word in sorted(filterfalse(model.analyses.__contains__, counts)):
        yield f"{word}\t{counts[word]}\n"


def _strategy_rows(s: Strategy) -> Iterator[tuple[object, ...]]:
    source, target, restriction = (
        text.translate(_ESCAPES)
        for text in (
            symbols.NEXT.join(s.frame.constants),
            symbols.NEXT.join(s.target),
            s.restriction,
        )
    )
    sizes = ",".join(map(str, s.frame.sizes))
    yield (
        source,
        target,
        sizes,
        s.source_tag,
        s.target_tag,
        restriction,
        s.pairs,
        s.prior,
        s.example,
    )
    for environment, confidence in s.environments.items():
        yield "", environment.translate(_ESCAPES), confidence
