"""The pipeline from a model to its files: generalize, and then compile. Start at archive.py.

The formats that hold no transducer need no Pynini, so each format's imports wait until it is asked
for.
"""

from collections.abc import Iterable

from fstlearn.errors import FstlearnError, require
from fstlearn.model.model import ModelData

FORMATS = ("far", "att", "stems", "lemmas", "hunspell", "lexc")
ATT_KEYS = ("analyze", "lemmatize", "generate")
LEAST_CONFIDENCE = 0.15
"""By default, Hunspell and lexc accept a generated form that has this confidence."""


def table_text(model: ModelData, format: str) -> bytes:
    """Each word with its stem, or its lemma."""
    answer = model.lemma if format == "lemmas" else lambda word: model.analysis(word).stem
    return "".join([f"{word}\t{answer(word)}\n" for word in sorted(model.lexicon.counts)]).encode()


def source_texts(
    model: ModelData, path: str, format: str, least_confidence: float, least_count: int
) -> Iterable[tuple[str, str]]:
    """For hunspell or lexc, each file's path and text."""
    for module in ("numpy", "scipy"):
        require(module, f"the format {format}")
    from fstlearn.compile.portable import hunspell, lexc
    from fstlearn.wholeword.accepted import accepted
    from fstlearn.wholeword.generalization import generalize

    if not (words := accepted(generalize(model), least_confidence, least_count, format != "lexc")):
        raise FstlearnError(f"--min-count {least_count} leaves no words")
    if format == "lexc":
        return [(path, lexc.lexc_text(model, words))]
    return zip((path, path[:-4] + ".aff"), hunspell.hunspell_files(model, words), strict=True)
