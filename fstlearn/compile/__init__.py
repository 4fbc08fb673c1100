"""From a model to an archive, AT&T text or a table. It only assembles what others work out."""

from collections.abc import Callable, Iterable
from functools import partial

from fstlearn.errors import require
from fstlearn.model.lemmas import hyphenated_lemma
from fstlearn.model.model import ModelData

FORMATS = ("far", "att", "stems", "lemmas")


def compile_model(model: ModelData, format: str) -> Iterable[bytes]:
    """The chunks of the file. A table of stems needs no Pynini, so the imports wait."""
    if format == "stems":
        return _table(model, lambda word: model.analysis(word).stem)
    require("pynini", "compiling")
    if format == "lemmas":
        from fstlearn.wholeword.families import find_lemmas

        lemma = find_lemmas(model).of
        return _table(model, partial(hyphenated_lemma, lemma=lambda w: lemma(model.analysis(w))))
    from fstlearn.compile.archive import compile_archive
    from fstlearn.compile.att import att_text

    return att_text(model) if format == "att" else compile_archive(model)


def _table(model: ModelData, key: Callable[[str], str]) -> list[bytes]:
    return ["".join([f"{word}\t{key(word)}\n" for word in sorted(model.lexicon.counts)]).encode()]
