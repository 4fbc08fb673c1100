"""What a model's strategies make of a word, cell by cell, as the archive will."""

from collections import defaultdict
from collections.abc import Iterable
from functools import cache
from operator import itemgetter

from fstlearn.model.strategy import ENDED, Strategy
from fstlearn.wholeword.environments import Describer
from fstlearn.wholeword.induce import Applier

_ENDINGS = 3
"""The likeliest few, whose beginnings are then changed."""
_BEGINNING = 12
"""Letters; no change of a beginning is taken to look further."""

Options = dict[str, dict[str, float]]
"""For each cell, the forms that strategies give, with their confidences."""


class Strategies:
    def __init__(self, strategies: Iterable[Strategy], vowels: frozenset[str]) -> None:
        self.between: dict[str, dict[str, list[Strategy]]] = defaultdict(dict)
        """By source and target. The source of a base's strategies is empty."""
        for strategy in strategies:
            self.between[strategy.source_tag].setdefault(strategy.target_tag, []).append(strategy)
        self._describer = Describer(vowels)
        self.applier, self._begun = cache(self._applier_for), cache(self._begun_of)

    def options(self, word: str, cells: tuple[str, ...], source: str = "") -> Options:
        options: Options = defaultdict(dict)
        for text, confidence, strategy in self.applier(source, cells)(word):
            known = options[strategy.target_tag]
            known[text] = max(confidence, known.get(text, 0))
        for cell in () if source else [cell for cell in options if cell in self.between[ENDED]]:
            ended = sorted(options[cell].items(), key=itemgetter(1), reverse=True)[:_ENDINGS]
            options[cell] = {
                start + text[_BEGINNING:]: first * second
                for text, first in ended[::-1]
                for start, second in self._begun(cell, text[:_BEGINNING]).items()
            }
        return options

    def _begun_of(self, cell: str, start: str) -> dict[str, float]:
        return self.options(start, (cell,), ENDED)[cell]

    def _applier_for(self, source: str, cells: tuple[str, ...]) -> Applier:
        known = self.between[source]
        return Applier([s for cell in cells for s in known.get(cell, ())], self._describer)
