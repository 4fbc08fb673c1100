"""Each word's readings and its lemma's table, as lines for the page's script."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import islice

from fstlearn.model.tags import NO_TAG
from fstlearn.wholeword.generalization import Generalization

MOST_WORDS = 100_000
"""The page has the readings of so many of the commonest words."""
MOST_GENERATED_CELLS = 150_000
"""It has so many generated forms, for their lemmas in turn."""
LEAST_CONFIDENCE = 0.2
"""A generated form is shown if it has this confidence."""
LEAST_TAG_SHARE = 0.004
"""Its tag must have this share of its class's rows, too."""


def paradigm_lines(known: Generalization) -> Iterator[str]:
    """Word, lemma, tag, confidence, and `given`, `listed` or `generated`."""
    model, generator, cells = known.model, known.generator, known.generator.cells
    given = {row[-2:] for row in (*model.lexicon.inflections, *model.lexicon.tagged)}
    filled: dict[str, set[str]] = defaultdict(set)
    classes: dict[str, tuple[str, ...]] = {}
    for word in islice(filter(model.lexemes.__contains__, model.words), MOST_WORDS):
        for lemma, tag, confidence in model.lexemes[word]:
            status = "given" if (word, tag) in given else "listed"
            if tag != NO_TAG or status == "given":
                yield f"{word}\t{lemma}\t{tag}\t{confidence:.2f}\t{status}"
            if status == "given":
                filled[lemma].add(tag)
        if (best := model.lexemes[word][0]).tag in cells.class_of:
            classes.setdefault(best.lemma, (cells.class_of[best.tag],))
    room = MOST_GENERATED_CELLS
    for lemma, guessed in classes.items():
        for stem in generator.stems(lemma, cells.of_lemma.get(lemma, guessed)):
            for _, form, tag, confidence, _ in cells.forms(stem):
                usual = confidence >= LEAST_CONFIDENCE and cells.shares[tag] >= LEAST_TAG_SHARE
                if usual and tag not in filled[lemma]:
                    room -= 1
                    yield f"{form}\t{lemma}\t{tag}\t{confidence:.2f}\tgenerated"
        if room <= 0:
            return
