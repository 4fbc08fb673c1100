"""All that the generator finds for the known words, which an archive then lists."""

from collections.abc import Iterator
from functools import cached_property
from itertools import chain, filterfalse, islice
from typing import NamedTuple

from fstlearn.model.model import ModelData
from fstlearn.model.strategy import BASE, Form
from fstlearn.model.tags import NO_TAG, TYPO
from fstlearn.morphotactics.cascade import model_cascade
from fstlearn.wholeword.generator import Generator
from fstlearn.wholeword.inflections import inflecting_affixes
from fstlearn.wholeword.listed import COMPOUND, affixed_forms, given_forms
from fstlearn.wholeword.missing.affixed import AffixedForms
from fstlearn.wholeword.missing.realness import rounded
from fstlearn.wholeword.missing.tagged import TaggedForms
from fstlearn.wholeword.ruled import RuledAffixes
from fstlearn.wholeword.settings import strategy_settings

_LIKELY, _RARE = 0.3, 0.2
"""An affixed form as likely as the first is always listed. One less likely than the second is left
to lookup, unless it is among the _FEWEST best."""
_FEWEST = 300
_LEAST_ROWS = 2
"""A tag with fewer may be a slip, and is no cell that a lemma lacks."""


class Cells(NamedTuple):
    listed: list[Form]
    missing: list[Form]
    """The likeliest words that the lexicon lacks, best first."""
    blocked: list[Form]
    """More of those, but for cells that another word already fills."""
    rest: float
    """What a known base's other affixed forms keep of the confidence of an unknown base's."""


class KnownForms:
    """Each part is worked out when it is first asked for."""

    def __init__(self, model: ModelData) -> None:
        self.model = model

    @cached_property
    def generator(self) -> Generator:
        return Generator(self.model)

    @cached_property
    def ruled(self) -> RuledAffixes:
        return RuledAffixes(self.model, model_cascade(self.model))

    @cached_property
    def inflections(self) -> frozenset[str]:
        return inflecting_affixes(self.model)

    @cached_property
    def cells(self) -> Cells:
        model, most = self.model, strategy_settings(self.model).listed_missing
        affixed, tagged = (
            AffixedForms(model, self.generator, self.ruled),
            TaggedForms(model, self.generator),
        )
        judged = zip(affixed.proposals.judged("affixed"), affixed.proposals.forms, strict=True)
        order = sorted(judged, key=lambda pair: -pair[0].confidence)
        likely, usual = (sum(new.confidence >= p for new, _ in order) for p in (_LIKELY, _RARE))
        offered = min(affixed.most, max(usual, _FEWEST))
        kept = max(offered, likely)
        # An unlikely form is listed too, if lookup would otherwise spell it wrongly.
        unseen = [new for n, (new, old) in enumerate(order) if n < kept or old in affixed.informed]
        rest = max([_RARE, *(new.confidence for new, _ in order[kept:][:1] or order[-1:])])
        related = tagged.proposals().judged("tagged")
        listed = chain(
            given_forms(model.lexicon),
            tagged.listed({(found.form, found.tag): found.confidence for found in related}),
            affixed_forms(model, affixed.table, affixed.heads, affixed.lookalikes),
            unseen,
        )
        free = (found for found in related if not tagged.is_blocked(found))
        missing = chain(islice(self.of_given_lemmas(), most), free, unseen[:offered])
        best = (
            sorted(forms, key=lambda form: -form.confidence)[:most]
            for forms in (missing, filter(tagged.is_blocked, related))
        )
        return Cells(list(listed), next(best), next(best), rest)

    @cached_property
    def tags(self) -> set[str]:
        """All that `generate` can be asked for."""
        generator, read = self.generator, chain.from_iterable(self.model.lexemes.values())
        made = {strategy.target_tag for strategy in self.model.strategies} - generator.cells.keys()
        listed = {form.tag for form in self.cells.listed} | {
            tag for _, tag, _ in read if tag != NO_TAG and TYPO not in tag
        }
        return made | generator.uses.keys() | listed

    @cached_property
    def affixes(self) -> set[str]:
        """Those of the `tags` that come from the analyses."""
        derived = chain.from_iterable(self.generator.derived.values())
        return self.tags & {*derived, *self.generator.affix_tags, BASE, COMPOUND}

    @cached_property
    def bases(self) -> list[str]:
        """The words, their lemmas, and the stems that their analyses show; but for spare words."""
        model = self.model
        lemmas = (reading.lemma for own in model.lexemes.values() for reading in own)
        every = chain(model.words, lemmas, self.generator.derived)
        return list(dict.fromkeys(filterfalse(model.lexicon.spare.__contains__, every)))

    def of_given_lemmas(self) -> Iterator[Form]:
        """The unlisted forms in the empty cells of their classes, best first."""
        lexicon, generator = self.model.lexicon, self.generator
        filled = {(lemma, tag) for lemma, _, tag in lexicon.inflections}
        for stem in sorted(generator.stems, key=lambda stem: -stem.confidence):
            yield from (
                found._replace(confidence=rounded(stem.confidence))
                for found in generator.forms(stem)
                if found.form not in lexicon.counts
                and (found.base, found.tag) not in filled
                and generator.uses[found.tag] >= _LEAST_ROWS
            )
