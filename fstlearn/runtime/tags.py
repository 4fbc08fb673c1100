"""Finding a tag by its features; and for one that no row had, the cells to compose it from."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache, cached_property
from itertools import islice

from fstlearn.errors import UnknownTag, nearest, notice
from fstlearn.model.strategy import Form
from fstlearn.model.tags import features
from fstlearn.runtime.analogies import Features, proportions
from fstlearn.runtime.composition import Known, compose

NEAREST = 40
"""Cells that a form is composed from, besides those of the proportions."""
COMPOSED = 0.8
"""A form that is composed for a cell that no row had keeps this share of its confidence."""
KEPT_FOR_UNKNOWN_FEATURE = 0.3
"""It keeps this share again for each feature that no row had."""


class Tags:
    def __init__(self, tags: Sequence[str], name: str) -> None:
        self._tags, self._name = tags, name
        self._proportions = cache(lambda wanted: proportions(wanted, self._by_features))
        self._nearest, self._unknown = cache(self._nearest_to), cache(self._unknown_in)

    @cached_property
    def _by_features(self) -> dict[Features, list[str]]:
        found: dict[Features, list[str]] = {}
        for tag in self._tags:
            found.setdefault(features(tag), []).append(tag)
        return found

    def exact(self, tag: str) -> str:
        """The archive's own spelling of it, if any. `+ness` may be typed `-ness` or `ness`."""
        spellings = tag, f"+{tag.removeprefix('-')}", f"{tag.removesuffix('-')}+"
        return next(filter(self._tags.__contains__, spellings), "")

    def same(self, tag: str) -> list[str]:
        """The archive's tags that have just this one's features."""
        return self._by_features.get(features(tag), [])

    def spellings(self, tag: str) -> list[str]:
        """The archive's tags that mean this one. Raises UnknownTag if no feature is known."""
        if exact := self.exact(tag):
            return [exact]
        return [] if self._unknown(tag) else self.same(tag)

    def compose(self, tag: str, forms: Callable[[str], list[Form]]) -> list[tuple[str, float]]:
        """`forms` gives a known cell's, best first. Returns the likeliest form, if there is any."""
        wanted = features(tag).difference(self._unknown(tag))
        cells, related = self._nearest(wanted), self._proportions(wanted)

        def filled(cells: Iterable[Features]) -> Iterator[tuple[Features, Known]]:
            for cell in cells:
                for found in forms(self._by_features[cell][0])[:1]:
                    yield cell, Known(found.form, found.confidence)

        known = dict(islice(filled(cells), NEAREST))
        known.update(filled(dict.fromkeys(c for x in related for c in x[:3] if c not in known)))
        if not known:
            return []
        # A tag that says less than any cell does is answered by one of those that it fits.
        is_vague = len(wanted) < min(map(len, cells))
        among = [found.form for cell, found in known.items() if is_vague and wanted < cell]
        form, sure = compose(
            wanted, known, [x for x in related if known.keys() >= set(x[:3])], among
        )
        return [
            (form, round(sure * COMPOSED * KEPT_FOR_UNKNOWN_FEATURE ** len(self._unknown(tag)), 4))
        ]

    def _nearest_to(self, wanted: Features) -> list[Features]:
        return sorted(filter(wanted.intersection, self._by_features), key=lambda c: len(c ^ wanted))

    def _unknown_in(self, tag: str) -> list[str]:
        """Its features that no tag has, with a notice."""
        known = set().union(*self._by_features)
        unknown = sorted(features(tag) - known) if features(tag) else [tag]
        if unknown:
            what = f"tag {tag!r}" if unknown == [tag] else f"feature {unknown[0]!r} in {tag!r}"
            text = f"{self._name}: unknown {what}; nearest: {nearest(unknown[0], sorted(known))}"
            if known.isdisjoint(features(tag)):
                raise UnknownTag(text)
            notice(f"{text}; answering from the other features", warning=True)
        return unknown
