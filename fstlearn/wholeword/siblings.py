"""What an inflected word gives as a base: the other inflections of its stem, in its own lexeme.

So *applied* with +s is *applies*, its sibling, and not *applieds*.
"""

from collections import Counter
from collections.abc import Container, Iterable, Iterator
from functools import cache
from itertools import islice

from fstlearn.alignment import shared_start
from fstlearn.model.analysis import Kind
from fstlearn.model.model import ModelData
from fstlearn.model.strategy import BASE, Form
from fstlearn.wholeword.settings import strategy_settings

STACKING_RATIO = 0.3
"""A suffix that follows another this readily, relative to how it follows a root, is added to the
word and not to its stem: *evler* with +de is *evlerde*."""

Siblings = tuple[tuple[str, str], ...]
"""What each adds to the stem, and its tag."""


def siblings(
    model: ModelData, listed: Iterable[Form], inflections: Container[str]
) -> Iterator[tuple[str, str, Siblings]]:
    """For the commonest words: each, the letters that its siblings begin with, and those.

    They are those of its longest stem; failing that, of its lemma, and then of a shorter stem.
    """
    cells: dict[str, dict[str, str]] = {}
    for base, form, tag, _, seen in sorted(listed, key=lambda found: found.confidence):
        if seen and (tag in inflections or (tag, form) == (BASE, base)):
            cells.setdefault(base, {})[tag] = form
    stacked = _stacked(model)

    @cache
    def of_lexeme(stem: str, lemma: str) -> list[tuple[str, str]]:
        return sorted(
            (form, tag) for tag, form in cells[stem].items() if model.lemma(form) == lemma
        )

    for word, analysis in islice(model.analyses.items(), strategy_settings(model).listed_bases):
        lemma, last = model.lemma(word), str(analysis[-1])
        stems = list(analysis.inner_stems(inflections))
        stems[1:1] = [lemma] * (lemma != word)
        for stem in (stem for stem in stems if stem in cells):
            others = [x for x in of_lexeme(stem, lemma) if (last, x[1]) not in stacked]
            if any(form != word for form, _ in others):
                start = others[0][0][: shared_start(others[0][0], others[-1][0])]
                yield word, start, tuple([(form[len(start) :], tag) for form, tag in others])
                break


def _stacked(model: ModelData) -> set[tuple[str, str]]:
    """The suffixes, with those that readily follow them."""
    words = islice(model.analyses.values(), strategy_settings(model).listed_bases)
    endings = Counter(
        tuple(["" if piece.kind is Kind.ROOT else str(piece) for piece in analysis[-2:]])
        for analysis in words
    )
    finals: Counter[str] = Counter()
    for ending, count in endings.items():
        finals[ending[-1]] += count
    return {
        (ending[0], ending[-1])
        for ending, count in endings.items()
        if len(ending) > 1
        and count * finals[""] > STACKING_RATIO * endings["", ending[-1]] * finals[ending[0]]
    }
