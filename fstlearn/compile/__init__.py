"""From a model to an archive, AT&T text or a table. It only assembles what others work out."""

from collections.abc import Iterable

from fstlearn.errors import require
from fstlearn.model.model import ModelData

FORMATS = ("far", "att", "stems")


def compile_model(model: ModelData, format: str) -> Iterable[bytes]:
    """The chunks of the file. A table needs no Pynini, so the imports wait."""
    if format == "stems":
        words = sorted(model.lexicon.counts)
        return ["".join([f"{word}\t{model.analysis(word).stem}\n" for word in words]).encode()]
    require("pynini", "compiling")
    from fstlearn.compile.archive import compile_archive
    from fstlearn.compile.att import att_text

    return att_text(model) if format == "att" else compile_archive(model)
