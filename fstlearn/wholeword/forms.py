"""The forms that an archive lists for the known words, and the words that the lexicon lacks."""

from collections.abc import Iterator
from itertools import chain, islice
from typing import NamedTuple

from fstlearn.model.strategy import BASE, Form
from fstlearn.model.tags import NO_TAG, TYPO
from fstlearn.wholeword.generalization import Generalization
from fstlearn.wholeword.listed import COMPOUND, affixed_forms, given_forms
from fstlearn.wholeword.missing.affixed import AffixedForms
from fstlearn.wholeword.missing.realness import rounded
from fstlearn.wholeword.missing.tagged import TaggedForms
from fstlearn.wholeword.settings import strategy_settings
from fstlearn.wholeword.siblings import Siblings, siblings

ALWAYS_LISTED = 0.3
"""An unseen affixed form with this confidence is listed, however many there are."""
SELDOM_LISTED = 0.2
"""One with less than this is left to the strategies at lookup, unless there are few others."""
FEWEST_LISTED = 300
"""So many of the likeliest are listed, whatever their confidence."""
LEAST_ROWS_OF_A_TAG = 2
"""A tag with fewer rows may be a slip, so no lemma is said to lack its cell."""


class KnownForms(NamedTuple):
    listed: list[Form]
    siblings: list[tuple[str, str, Siblings]]
    missing: list[Form]
    """The likeliest words that the lexicon lacks, best first."""
    blocked: list[Form]
    """More such words, for cells that another word already fills."""
    unlisted_share: float
    """A known base's unlisted affixed forms keep this share of the strategies' confidence."""
    tags: set[str]
    """All that `generate` can be asked for."""
    affixes: set[str]
    """Those of the tags that come from the analyses."""


def known_forms(known: Generalization) -> KnownForms:
    model = known.model
    generator = known.generator
    most = strategy_settings(known.model).listed_missing
    affixed, tagged = AffixedForms(known), TaggedForms(model, generator)
    ranked = _best_first(iter(affixed.missing))
    likely, usual = (sum(x.confidence >= p for x in ranked) for p in (ALWAYS_LISTED, SELDOM_LISTED))
    offered = min(affixed.most, max(usual, FEWEST_LISTED))
    kept = max(offered, likely)
    # An unlikely form is listed too, if the strategies alone would spell it wrongly.
    unseen = [x for n, x in enumerate(ranked) if n < kept or x[:3] in affixed.exceptions]
    listed = [
        *given_forms(model.lexicon),
        *tagged.listed(),
        *affixed_forms(model, affixed.table, affixed.lookalikes),
        *unseen,
    ]
    free = (form for form in tagged.missing if not tagged.is_blocked(form))
    missing = chain(islice(empty_cells(known), most), free, unseen[:offered])
    read = {tag for own in model.lexemes.values() for _, tag, _ in own if TYPO not in tag}
    tags = {strategy.target_tag for strategy in model.strategies} - generator.cells.by_stem.keys()
    tags |= {*generator.cells.uses, *read - {NO_TAG}, *(form.tag for form in listed)}
    return KnownForms(
        listed,
        list(siblings(model, listed, known.inflections)),
        _best_first(missing)[:most],
        _best_first(filter(tagged.is_blocked, tagged.missing))[:most],
        max([SELDOM_LISTED, *(form.confidence for form in ranked[kept:][:1] or ranked[-1:])]),
        tags,
        tags & {*chain(*generator.derived.values()), *generator.affixes, BASE, COMPOUND},
    )


def empty_cells(known: Generalization) -> Iterator[Form]:
    """The given lemmas' forms that no row and no list has, best first."""
    lexicon, cells = known.model.lexicon, known.generator.cells
    filled = {(lemma, tag) for lemma, _, tag in lexicon.inflections}
    for stem in sorted(known.stems, key=lambda stem: -stem.confidence):
        for found in cells.forms(stem._replace(confidence=rounded(stem.confidence))):
            is_new = found.form not in lexicon.counts and (found.base, found.tag) not in filled
            if is_new and cells.uses[found.tag] >= LEAST_ROWS_OF_A_TAG:
                yield found


def _best_first(forms: Iterator[Form]) -> list[Form]:
    return sorted(forms, key=lambda form: -form.confidence)
