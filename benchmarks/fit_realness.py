"""Fit the chance that a form is real to dictionaries, and write the weights.

It prints how many of each lexicon's likeliest forms are real when its language is left out.
"""

import gc
from collections.abc import Iterator, Sequence
from itertools import chain, compress, islice
from pathlib import Path
from typing import NamedTuple
from unittest.mock import patch

import numpy as np

import fstlearn
from benchmarks.common import arguments, heading, row, word_list
from benchmarks.regression import Examples, regress, write_weights
from fstlearn.fitting.weights import Evidence, Weights, weigh
from fstlearn.model.lexicon import Row
from fstlearn.wholeword import listed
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
LONG_SIZE = 250_000
LONG_WEIGHT = 0.3
"""In the fit, a long list counts this much, relative to a short one. At full weight, small lists
were given forms with two inflections, such as *walkinged*."""
CODES = {"English": "en", "French": "fr", "German": "de", "Portuguese": "pt"}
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
    lexicon: str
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
    for language, code in list(CODES.items())[1:]:
        yield language, "affixed", fstlearn.learn(f"wordfreq:{code}:{SIZE}")


def is_scored(form: str, model: str) -> bool:
    """The dictionaries have a possessive of nearly anything."""
    return model == "tagged" or "'" not in form


def samples(data: Path, dictionaries: Path) -> Iterator[Sample]:
    long = (
        (x, "long", fstlearn.learn(f"wordfreq:{code}:{LONG_SIZE}")) for x, code in CODES.items()
    )
    for language, name, model in chain(lexicons(data), long):
        known, real = generalize(model), real_words(language, dictionaries)
        kind = "tagged" if name == "tagged" else "affixed"
        with patch(f"fstlearn.wholeword.missing.{kind}.judged", wraps=realness.judged) as judged:
            made = TaggedForms(model, known.generator) if name == "tagged" else AffixedForms(known)
        found, evidence, _ = judged.call_args.args
        yield sample(language, name, kind, found, evidence, real)
        if isinstance(made, AffixedForms):
            with patch.object(listed, "_evidence", wraps=listed._evidence) as asked:
                list(listed.affixed_forms(model, made.table, made.lookalikes))
            links, evidence = asked.call_args.args[0], listed._evidence(*asked.call_args.args)
            yield sample(language, name, "listed", links, evidence, real)


def sample(
    language: str,
    lexicon: str,
    model: str,
    found: Sequence[Row],
    evidence: Evidence,
    real: set[str],
) -> Sample:
    """A listed form counts only if its base is a real word, as one that is asked for would be."""
    kept = [is_scored(x[1], model) and (model != "listed" or x[0] in real) for x in found]
    forms = [x[1] for x in compress(found, kept)]
    evidence = {measure: values[kept] for measure, values in evidence.items()}
    truth, weight = np.array([form in real for form in forms]), min(1, SIZE / len(forms))
    weight *= LONG_WEIGHT if (lexicon, model) == ("long", "affixed") else 1
    return Sample(language, lexicon, model, forms, Examples(evidence, truth, weight))


def fit(found: Sequence[Sample]) -> Weights:
    weights: Weights = {}
    for name in (*FIRST, "listed"):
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
    for language, _, name, forms, (evidence, truth, _weight, _group, _offset) in (
        x for x in every if x.lexicon == x.model
    ):
        others = fit([sample for sample in every if sample.language != language])
        order = np.argsort(-weigh(evidence.items(), others, name), kind="stable")
        first = list({forms[n]: truth[n] for n in order}.values())[: FIRST[name]]
        row(language, name, len(first), 100 * float(np.mean(first)))
