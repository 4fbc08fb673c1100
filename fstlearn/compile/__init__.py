"""From a model to an archive, other tools' text, or a table. It assembles what others work out."""

from collections.abc import Collection, Iterable

from fstlearn.errors import FstlearnError, require
from fstlearn.files import StrPath
from fstlearn.model.model import ModelData
from fstlearn.progress import Progress

FORMATS = ("far", "att", "stems", "lemmas", "hunspell", "lexc")
LEAST_CONFIDENCE = 0.15
"""In a generated form, for the last two."""
ATT_KEYS = ("analyze", "lemmatize", "generate")


def compile_model(
    model: ModelData, format: str, key: str, only: Collection[str], progress: Progress
) -> Iterable[bytes]:
    """The chunks of the file. A table needs no Pynini, so the imports wait."""
    words = sorted(model.lexicon.counts) if format in ("stems", "lemmas") else []
    if format == "stems":
        return _table(words, [model.analysis(word).stem for word in words])
    if format == "lemmas":
        return _table(words, [model.lemma(word) for word in words])
    require("pynini", "compiling")
    from fstlearn.compile.archive import compile_archive
    from fstlearn.compile.att import att_text

    return att_text(model, key) if format == "att" else compile_archive(model, only, progress)


def source_files(
    model: ModelData, path: str, format: str, least_confidence: float, least_count: int
) -> dict[StrPath, Iterable[bytes]]:
    """For hunspell or lexc, by path."""
    for module in ("numpy", "scipy"):
        require(module, f"the format {format}")
    from fstlearn.compile.portable import accepted, hunspell, lexc

    if not (words := accepted.accepted(model, least_confidence, least_count, format != "lexc")):
        raise FstlearnError(f"--min-count {least_count} leaves no words")
    if format == "lexc":
        return {path: [lexc.lexc_text(model, words).encode()]}
    stems, affixes = hunspell.hunspell_files(model, words)
    return {path: [stems.encode()], path[:-4] + ".aff": [affixes.encode()]}


def _table(words: list[str], keys: list[str]) -> list[bytes]:
    return ["".join(map("{}\t{}\n".format, words, keys)).encode()]
