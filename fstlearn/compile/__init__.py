"""From a model to an archive, AT&T text or a table. It only assembles what others work out."""

from collections.abc import Collection, Iterable

from fstlearn.errors import require
from fstlearn.model.model import ModelData
from fstlearn.progress import Progress

FORMATS = ("far", "att", "stems", "lemmas")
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


def _table(words: list[str], keys: list[str]) -> list[bytes]:
    return ["".join(map("{}\t{}\n".format, words, keys)).encode()]
