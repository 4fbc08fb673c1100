"""Each word's readings and its lemma's table, as lines for the page's script."""

from collections import defaultdict
from collections.abc import Iterator

from fstlearn.wholeword import Relations

_MOST_CELLS = 150_000
"""Generated ones, for the commonest words' lemmas first."""
_LEAST_CONFIDENCE, _LEAST_SHARE = 0.2, 0.004
"""Of a generated form, and of its tag among those of its class."""


def paradigm_lines(relations: Relations) -> Iterator[str]:
    """Word, lemma, tag, confidence, and `given`, `listed` or `generated`."""
    lexicon, tables, listed = relations.model.lexicon, relations.tables, relations.readings.listed
    given = {row[-2:] for row in (*lexicon.inflections, *lexicon.tagged)}
    filled: dict[str, set[str]] = defaultdict(set)
    classes: dict[str, tuple[str, ...]] = {}
    for word in sorted(listed, key=lambda word: -lexicon.counts.get(word, 0)):
        for lemma, tag, confidence in listed[word]:
            status = "given" if (word, tag) in given else "listed"
            yield f"{word}\t{lemma}\t{tag}\t{confidence:.2f}\t{status}"
            if status == "given":
                filled[lemma].add(tag)
        if (best := listed[word][0]).tag in tables.classes:
            classes.setdefault(best.lemma, (tables.classes[best.tag],))
    room = _MOST_CELLS
    for lemma, guessed in classes.items():
        for stem in tables.stems_of(lemma, guessed):
            for _, form, tag, confidence, _ in tables.forms(stem):
                usual = confidence >= _LEAST_CONFIDENCE and tables.shares[tag] >= _LEAST_SHARE
                if usual and tag not in filled[lemma]:
                    room -= 1
                    yield f"{form}\t{lemma}\t{tag}\t{confidence:.2f}\tgenerated"
        if room <= 0:
            return
