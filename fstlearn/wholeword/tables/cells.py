"""What `generate` lists for a table: its rows, and the likeliest words that it lacks."""

from collections import Counter

from fstlearn.model.lexicon import Lexicon
from fstlearn.model.strategy import Cells, Form
from fstlearn.wholeword.tables.known import Tables

_LEAST_ROWS = 2
"""A tag with fewer may be a slip, and is no cell that a lemma lacks."""


def table_cells(lexicon: Lexicon, tables: Tables, most: int) -> Cells:
    """The commonest form of a given cell is certain, and its rivals are so in proportion."""
    top: Counter[tuple[str, str]] = Counter()
    for lemma, form, tag in lexicon.inflections:
        top[lemma, tag] = max(top[lemma, tag], lexicon.uses.get((lemma, form, tag), 1))
    listed = [
        Form(lemma, form, tag, lexicon.uses.get((lemma, form, tag), 1) / top[lemma, tag], True)
        for lemma, form, tag in lexicon.inflections
    ]
    missing: list[Form] = []
    for stem in sorted(tables.stems, key=lambda stem: -stem.confidence):
        # Forms whose confidences are equal share states in the archive.
        confidence = min(max(round(stem.confidence, 2), 0.01), 0.98)
        missing += [
            found._replace(confidence=confidence)
            for found in tables.forms(stem)
            if found.form not in lexicon.counts
            and (found.base, found.tag) not in top
            and tables.uses[found.tag] >= _LEAST_ROWS
        ]
        if len(missing) >= most:
            break
    return Cells(listed, missing[:most], [])
