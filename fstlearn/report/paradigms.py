"""Each word's readings and its lemma's table, as lines for the page's script."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import islice

from fstlearn.model.tags import NO_TAG
from fstlearn.wholeword.forms import KnownForms

_WORDS, _MOST_CELLS = 100_000, 150_000
"""The commonest words; and generated cells, for their lemmas in turn."""
_LEAST_CONFIDENCE, _LEAST_SHARE = 0.2, 0.004
"""Of a generated form, and of its tag among those of its class."""


def paradigm_lines(known: KnownForms) -> Iterator[str]:
    """Word, lemma, tag, confidence, and `given`, `listed` or `generated`."""
    model, generator = known.model, known.generator
    given = {row[-2:] for row in (*model.lexicon.inflections, *model.lexicon.tagged)}
    filled: dict[str, set[str]] = defaultdict(set)
    classes: dict[str, tuple[str, ...]] = {}
    for word in islice(filter(model.lexemes.__contains__, model.words), _WORDS):
        for lemma, tag, confidence in model.lexemes[word]:
            status = "given" if (word, tag) in given else "listed"
            if tag != NO_TAG or status == "given":
                yield f"{word}\t{lemma}\t{tag}\t{confidence:.2f}\t{status}"
            if status == "given":
                filled[lemma].add(tag)
        if (best := model.lexemes[word][0]).tag in generator.classes:
            classes.setdefault(best.lemma, (generator.classes[best.tag],))
    room = _MOST_CELLS
    for lemma, guessed in classes.items():
        for stem in generator.stems_of(lemma, guessed):
            for _, form, tag, confidence, _ in generator.forms(stem):
                usual = confidence >= _LEAST_CONFIDENCE and generator.shares[tag] >= _LEAST_SHARE
                if usual and tag not in filled[lemma]:
                    room -= 1
                    yield f"{form}\t{lemma}\t{tag}\t{confidence:.2f}\tgenerated"
        if room <= 0:
            return
