"""What a model's strategies make of a word. The archive's transducer gives the same forms."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import cache

from fstlearn.model.strategy import ENDED, Strategy
from fstlearn.model.symbols import CONSONANTS, RUN
from fstlearn.wholeword.environments import Describer, Environments
from fstlearn.wholeword.index import Index

CHANGED_ENDINGS = 3
"""Where a stem's beginning changes too, that is tried on so many of its likeliest endings."""

Options = dict[str, dict[str, float]]
"""For each cell, the forms that strategies give, with their confidences."""
Rated = dict[str, list[tuple[int, float]]]
"""For each environment, the numbers of the strategies that have it, with their confidences."""


class Applier:
    """Some strategies that have one source."""

    def __init__(self, strategies: Sequence[Strategy], describer: Describer) -> None:
        self.strategies, self._describer = strategies, describer
        self._index = Index(strategy.edit for strategy in strategies)
        self._by_start = any(
            x[0] not in (RUN, CONSONANTS) for s in strategies for x in s.environments
        )
        self._rated = cache(self._by_environment)

    def holding(self, word: str) -> Iterator[tuple[list[str], dict[int, list[tuple[float, str]]]]]:
        """For each pattern that fits: its variables' values, and by the numbers of its strategies
        their environments that hold, each after its confidence."""
        for values, environments, rated in self._fitting(word):
            found = defaultdict(list)
            for environment in filter(rated.__contains__, environments):
                for number, confidence in rated[environment]:
                    found[number].append((confidence, environment))
            yield values, found

    def __call__(self, word: str) -> list[tuple[str, float, Strategy]]:
        """Each strategy's form, with its confidence in the best environment that holds."""
        best: dict[int, tuple[float, list[str]]] = {}
        for values, environments, rated in self._fitting(word):
            for environment in rated.keys() & environments.keys():
                for number, confidence in rated[environment]:
                    if number not in best or confidence > best[number][0]:
                        best[number] = confidence, values
        return [
            (self.strategies[n].edit.fill(values), p, self.strategies[n])
            for n, (p, values) in sorted(best.items())
        ]

    def _fitting(self, word: str) -> Iterator[tuple[list[str], Environments, Rated]]:
        for numbers, values in self._index(word):
            first = self.strategies[numbers[0]]
            environments = (
                self._describer.opening(values[0])
                if first.source_tag == ENDED
                else self._describer.describe(first.edit.sizes, self._by_start, *values)
            )
            yield values, environments, self._rated(*numbers)

    def _by_environment(self, *numbers: int) -> Rated:
        rated = defaultdict(list)
        for number in numbers:
            for environment, confidence in self.strategies[number].environments.items():
                rated[environment].append((number, confidence))
        return dict(rated)


class Strategies:
    def __init__(self, strategies: Iterable[Strategy], vowels: frozenset[str]) -> None:
        self.between: dict[str, dict[str, list[Strategy]]] = defaultdict(dict)
        """By source and target. A strategy that starts from a base has the empty source."""
        for strategy in strategies:
            self.between[strategy.source_tag].setdefault(strategy.target_tag, []).append(strategy)
        self._describer, self.applier = Describer(vowels), cache(self._applier)

    def options(self, word: str, cells: tuple[str, ...], source: str = "") -> Options:
        options: Options = defaultdict(dict)
        for text, confidence, strategy in self.applier(source, cells)(word):
            known = options[strategy.target_tag]
            known[text] = max(confidence, known.get(text, 0))
        for cell in () if source else [cell for cell in options if cell in self.between[ENDED]]:
            ended = sorted(options[cell].items(), key=lambda item: -item[1])[:CHANGED_ENDINGS]
            options[cell] = {
                form: first * second
                for text, first in ended[::-1]
                for form, second in self.options(text, (cell,), ENDED)[cell].items()
            }
        return options

    def _applier(self, source: str, cells: tuple[str, ...]) -> Applier:
        known = self.between[source]
        return Applier([s for cell in cells for s in known.get(cell, ())], self._describer)
