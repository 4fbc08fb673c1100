"""The given rows, with each fact stated once."""

from dataclasses import replace

from fstlearn.model.lexicon import Lexicon, Row
from fstlearn.model.tags import NO_TAG


def merged(lexicon: Lexicon) -> Lexicon:
    """A row that says part of what another does joins it, and a form's lemma joins its tags.

    >>> merged(Lexicon({}, tagged=(("went", "V"),), inflections=(("go", "went", "_"),))).inflections
    (('go', 'went', 'V'),)
    """
    full = [row for row in lexicon.inflections if row[2] != NO_TAG]
    lemmas = {form: lemma for lemma, form, tag in lexicon.inflections if tag == NO_TAG}
    whole: dict[tuple[str, ...], Row] = {(form, tag): (a, form, tag) for a, form, tag in full}
    joined = {(f, tag): (lemmas[f], f, tag) for f, tag in lexicon.tagged if f in lemmas} | whole
    whole = {
        (a, form, NO_TAG): (a, form, tag) for a, form, tag in (*joined.values(), *full)
    } | joined
    uses: dict[tuple[str, ...], int] = {}
    rows: list[tuple[str, ...]] = [*lexicon.inflections, *lexicon.tagged]
    if whole.keys().isdisjoint(rows):
        return lexicon
    for row in rows:
        kept = whole.get(row, row)
        uses[kept] = uses.get(kept, 0) + lexicon.uses.get(row, 0)
    return replace(
        lexicon,
        tagged=tuple(sorted((row[0], row[1]) for row in uses if len(row) == 2)),
        inflections=tuple(sorted((row[0], row[1], row[2]) for row in uses if len(row) == 3)),
        uses={row: count for row, count in uses.items() if count},
    )
