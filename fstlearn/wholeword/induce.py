"""From pairs of words to strategies, and from strategies back to words."""

from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from functools import partial
from types import MappingProxyType
from typing import NamedTuple

from fstlearn.model.strategy import ENDED, Frame, Strategy, fill
from fstlearn.model.symbols import CONSONANTS, RUN
from fstlearn.wholeword.differences import Difference, merge_differences, restrict, satisfies
from fstlearn.wholeword.environments import Describer, Holding
from fstlearn.wholeword.reliability import Reliability

Pair = tuple[str, str]
Option = tuple[float, int, str, str]
"""A confidence, a strategy's number negated, an environment, and the form that they give."""
Rated = dict[str, list[tuple[int, float]]]
"""By environment: the numbers of strategies, with their confidences."""
_MOST_STRATEGIES = 120
"""Between one pair of tags. It keeps the work in step with the size of the lexicon."""
_MOSTLY = 0.9


class Comparisons(NamedTuple):
    """What is known of the way from one tag to another."""

    examples: Mapping[Difference, Sequence[Pair]]
    answers: Mapping[str, Collection[str]]
    """The right forms of every word that has any."""
    prior: float = 1.0
    """How likely it is that a word has such a form at all."""
    worth: Mapping[str, float] = MappingProxyType({})
    """What a word counts, if not 1."""
    sure: Mapping[str, float] = MappingProxyType({})
    """The chance that a word's answer is right, if not 1."""


def compare_pairs(
    answers: Mapping[str, Sequence[str]], least: float = 1, prior: float = 1.0
) -> Comparisons:
    """The differences between bases and their forms that at least `least` pairs have."""
    pairs = [(base, form) for base, forms in answers.items() for form in forms]
    examples: dict[Difference, list[Pair]] = defaultdict(list)
    for pair, difference in zip(pairs, merge_differences(pairs), strict=True):
        if difference:
            examples[difference].append(pair)
    kept = {difference: found for difference, found in examples.items() if len(found) >= least}
    return Comparisons(kept, answers, prior)


def induce(compared: Mapping[Pair, Comparisons], vowels: frozenset[str]) -> list[Strategy]:
    """Restrict and rate each difference, for each pair of tags.

    >>> plurals = compare_pairs({"cat": ["cats"], "dog": ["dogs"], "city": ["cities"]})
    >>> [str(strategy) for strategy in induce({("SG", "PL"): plurals}, frozenset("aio"))]
    ['|###|SG ↔ |###s|PL', '|city|SG ↔ |cities|PL']
    """
    describer = Describer(vowels)
    reliability = Reliability(sum(len(found.answers) for found in compared.values()))
    strategies = []
    for tags, (examples, answers, prior, worth, sure) in compared.items():
        differences = sorted(examples, key=lambda d: -len(examples[d]))[:_MOST_STRATEGIES]
        holding = partial(describer.holding, beginnings=_minds_beginnings(examples))
        describe = describer.opening if tags[0] == ENDED else holding
        reliability.add(differences, answers, worth, sure, describe)
        for difference in differences:
            pairs = examples[difference]
            restriction = restrict([difference.frame.match(word) or [] for word, _ in pairs])
            example = "/".join(pairs[0])
            strategies.append(
                Strategy(*tags, *difference, restriction, len(pairs), example, prior, {})
            )
    rated = zip(strategies, reliability.confidences(), strict=True)
    return [strategy._replace(environments=found) for strategy, found in rated]


class Applier:
    """Some strategies, applied as the archive applies them."""

    def __init__(self, strategies: Sequence[Strategy], describer: Describer) -> None:
        self.strategies = strategies
        beginnings = {
            s.frame for s in strategies for e in s.environments if e[0] not in (RUN, CONSONANTS)
        }
        self._describe: Callable[[list[str], Frame], Holding] = (
            describer.opening
            if any(s.source_tag == ENDED for s in strategies)
            else lambda values, frame: describer.holding(values, frame, frame in beginnings)
        )
        self._index: dict[Pair, dict[Frame, Rated]] = defaultdict(dict)
        """By the frame's first letter and ending."""
        for number, strategy in enumerate(strategies):
            frame = strategy.frame
            known = self._index[frame.constants[0][:1], frame.ending].setdefault(frame, {})
            for environment, confidence in strategy.environments.items():
                known.setdefault(environment, []).append((number, confidence))
        self._sizes = sorted({(len(first), len(ending)) for first, ending in self._index})

    def __call__(
        self, word: str, restricted: bool = False
    ) -> Iterator[tuple[str, float, Strategy]]:
        """Each form, with its strategy's reliability in the best environment that holds."""
        best: dict[int, tuple[float, list[str]]] = {}
        for values, holding, known in self._fitting(word):
            for environment in known.keys() & holding.keys():
                for number, confidence in known[environment]:
                    if number not in best or confidence > best[number][0]:
                        best[number] = confidence, values
        for number, (confidence, values) in sorted(best.items()):
            strategy = self.strategies[number]
            if not restricted or satisfies(values, strategy.restriction):
                yield fill(strategy.target, values), confidence, strategy

    def options(self, word: str) -> list[Option]:
        """One for each strategy in each environment that holds."""
        forms: dict[int, str] = {}
        found = []
        for values, holding, known in self._fitting(word):
            for environment in filter(known.__contains__, holding):
                for number, confidence in known[environment]:
                    if number not in forms:
                        forms[number] = fill(self.strategies[number].target, values)
                    found.append((confidence, -number, environment, forms[number]))
        return found

    def _fitting(self, word: str) -> Iterator[tuple[list[str], Holding, Rated]]:
        """For each frame that fits: its values, what holds of them, and its strategies."""
        for first, last in self._sizes:
            edges = word[:first], word[len(word) - last :]
            if last >= len(word) or edges not in self._index:
                continue
            for frame, known in self._index[edges].items():
                if values := frame.match(word):
                    yield values, self._describe(values, frame), known


def _minds_beginnings(examples: Mapping[Difference, Sequence[Pair]]) -> bool:
    """Whether the choice among these is often about more than how the word ends."""
    beginnings: Counter[object] = Counter()
    for (frame, target), pairs in examples.items():
        beginnings[frame.constants[:-1], target[:-1]] += len(pairs)
    return max(beginnings.values(), default=0) < _MOSTLY * beginnings.total()
