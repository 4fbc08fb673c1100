"""The pipeline from a model to its files: generalize, and then compile. Start at archive.py.

The formats that hold no transducer need no Pynini, so each format's imports wait until it is asked
for.
"""

from fstlearn.model.model import ModelData

FORMATS = ("far", "att", "stems", "lemmas", "hunspell", "lexc")
ATT_KEYS = ("analyze", "lemmatize", "generate")
LEAST_CONFIDENCE = 0.15
"""By default, Hunspell and lexc accept a generated form that has this confidence."""


def table_text(model: ModelData, format: str) -> bytes:
    """Each word with its stem, or its lemma."""
    answer = model.lemma if format == "lemmas" else lambda word: model.analysis(word).stem
    return "".join([f"{word}\t{answer(word)}\n" for word in sorted(model.lexicon.counts)]).encode()
