"""From a model to the sources of Hunspell and lexc. Only a grammar's part of them needs Pynini."""

from collections.abc import Iterable

from fstlearn.compile.portable.affix_classes import NONE_CROSSED
from fstlearn.compile.portable.hunspell import hunspell_files
from fstlearn.compile.portable.lexc import lexc_text
from fstlearn.compile.portable.prefixed import crossed_prefixes
from fstlearn.errors import FstlearnError, require
from fstlearn.export import LEAST_CONFIDENCE
from fstlearn.model.model import ModelData
from fstlearn.wholeword.accepted import accepted, listed_words
from fstlearn.wholeword.generalization import generalize


def source_texts(
    model: ModelData, path: str, format: str, least_confidence: float, least_count: int
) -> Iterable[tuple[str, str]]:
    """Each file's path and text. With a `least_confidence` of 1, nothing is generated."""
    if not (listed := listed_words(model, least_count)):
        raise FstlearnError(f"--min-count {least_count} leaves no words")
    has_affixes = any(shape.labels[1:] for shape in model.grammar.shapes)
    if uses_grammar := has_affixes and least_confidence < 1:
        require("pynini", "exporting a grammar")
        from fstlearn.export import grammar_sources

        if format == "lexc":
            return grammar_sources.lexc_texts(model, path, listed, least_confidence)
    words = accepted(generalize(model), least_confidence, least_count, format != "lexc")
    if format == "lexc":
        return [(path, lexc_text(model, words))]
    crossed = NONE_CROSSED
    if uses_grammar:
        words, crossed = grammar_sources.hunspell_words(model, words, listed, least_confidence)
    elif least_confidence <= LEAST_CONFIDENCE:
        crossed = crossed_prefixes(model, (x.word for x in listed))
    return zip((path, path[:-4] + ".aff"), hunspell_files(model, words, crossed), strict=True)
