"""Fit the chance that an unseen form is real to dictionaries, and write the weights.

It prints how many of each lexicon's likeliest forms are real when its language is left out.
"""

import gc
from collections.abc import Iterator, Sequence
from itertools import islice
from pathlib import Path
from typing import NamedTuple
from unittest.mock import patch

import numpy as np

import fstlearn
from benchmarks.common import arguments, heading, row, word_list
from benchmarks.regression import Examples, regress, write_weights
from fstlearn.fitting.weights import Weights, weigh
from fstlearn.wholeword.generalization import generalize
from fstlearn.wholeword.missing import realness
from fstlearn.wholeword.missing.affixed import AffixedForms
from fstlearn.wholeword.missing.tagged import TaggedForms

DICTIONARIES = {
    "English": ("american-english-huge", "british-english-huge"),
    "French": ("french",),
    "German": ("ngerman",),
    "Portuguese": ("portuguese",),
}
FIRST = {"tagged": 2000, "affixed": 5000}
SIZE = 20_000
FEW = (
    "bias",
    "made for any tag",
    "least likely letter",
    "new letters",
    "shorter",
    "best analogy",
    "worst analogy, for this ending",
    "cells",
    "regular cell",
    "usually implied",
)
"""With tags there are only two lexicons to fit to, and more measures did worse on the other."""


class Sample(NamedTuple):
    language: str
    model: str
    forms: list[str]
    examples: Examples


def real_words(language: str, folder: Path) -> set[str]:
    texts = ((folder / name).read_text("utf-8") for name in DICTIONARIES[language])
    return {word for text in texts for word in text.lower().split()}


def lexicons(data: Path) -> Iterator[tuple[str, str, fstlearn.Model]]:
    """Language, which weights apply, and the model."""
    yield "English", "tagged", fstlearn.learn(data / "tagged" / "eng.tsv")
    yield "French", "tagged", fstlearn.learn(data / "tagged" / "fra.tsv")
    yield "English", "affixed", fstlearn.learn(dict(islice(word_list(data, "eng").items(), SIZE)))
    for language, code in (("French", "fr"), ("German", "de"), ("Portuguese", "pt")):
        yield language, "affixed", fstlearn.learn(f"wordfreq:{code}:{SIZE}")


def is_scored(form: str, model: str) -> bool:
    """The dictionaries have a possessive of nearly anything."""
    return model == "tagged" or "'" not in form


def samples(data: Path, dictionaries: Path) -> Iterator[Sample]:
    for language, name, model in lexicons(data):
        known = generalize(model)
        with patch(f"fstlearn.wholeword.missing.{name}.judged", wraps=realness.judged) as judged:
            TaggedForms(model, known.generator) if name == "tagged" else AffixedForms(known)
        found, evidence, _ = judged.call_args.args
        kept, real = [is_scored(f.form, name) for f in found], real_words(language, dictionaries)
        forms = [f.form for f in found if is_scored(f.form, name)]
        evidence = {measure: values[kept] for measure, values in evidence.items()}
        yield Sample(
            language, name, forms, Examples(evidence, np.array([f in real for f in forms]), 1)
        )


def fit(found: Sequence[Sample]) -> Weights:
    weights: Weights = {}
    for name in FIRST:
        examples = [sample.examples for sample in found if sample.model == name]
        weights |= regress(name, FEW if name == "tagged" else list(examples[0].evidence), examples)
    return weights


if __name__ == "__main__":
    parser = arguments(__doc__)
    parser.add_argument("--dictionaries", type=Path, default=Path("/usr/share/dict"))
    options = parser.parse_args()
    gc.disable()
    every = list(samples(options.data, options.dictionaries))
    write_weights("fstlearn.wholeword.missing", fit(every))
    heading("left out", "lexicon", "first", "% real")
    for language, name, forms, (evidence, truth, *_) in every:
        others = fit([sample for sample in every if sample.language != language])
        order = np.argsort(-weigh(evidence.items(), others, name), kind="stable")
        first = list({forms[n]: truth[n] for n in order}.values())[: FIRST[name]]
        row(language, name, len(first), 100 * float(np.mean(first)))
