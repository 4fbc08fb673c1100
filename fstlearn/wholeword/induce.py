"""From pairs of related words to strategies: edits, each rated in its environments."""

from collections import Counter, defaultdict
from collections.abc import Collection, Mapping, Sequence
from types import MappingProxyType
from typing import NamedTuple

from fstlearn.model.edit import Edit
from fstlearn.model.strategy import ENDED, Strategy
from fstlearn.model.transform import clear_examples
from fstlearn.wholeword.edits import common_edits
from fstlearn.wholeword.environments import Describer
from fstlearn.wholeword.reliability import Case, Reliability
from fstlearn.wholeword.restrictions import restrict

Pair = tuple[str, str]

MOST_STRATEGIES = 120
"""One pair of tags gets at most so many, which keeps the work in step with the lexicon's size."""


class Comparisons(NamedTuple):
    """What is known of the way from one tag to another."""

    examples: Mapping[Edit, Sequence[Pair]]
    answers: Mapping[str, Collection[str]]
    """The right forms of every word that has any."""
    prior: float = 1.0
    """The probability that a word has such a form at all."""
    weights: Mapping[str, float] = MappingProxyType({})
    """What a word counts, if not 1."""
    confidences: Mapping[str, float] = MappingProxyType({})
    """The probability that a word's answer is right, if not 1."""


def compare_pairs(
    answers: Mapping[str, Sequence[str]], least: float = 1, prior: float = 1.0
) -> Comparisons:
    """The edits from bases to their forms that at least `least` pairs have."""
    pairs = [(base, form) for base, forms in answers.items() for form in forms]
    examples: dict[Edit | None, list[Pair]] = defaultdict(list)
    for pair, edit in zip(pairs, common_edits(pairs), strict=True):
        examples[edit].append(pair)
    return Comparisons({e: x for e, x in examples.items() if e and len(x) >= least}, answers, prior)


def induce(compared: Mapping[Pair, Comparisons], vowels: frozenset[str]) -> list[Strategy]:
    """The strategies for each pair of tags.

    >>> plurals = compare_pairs({"cat": ["cats"], "dog": ["dogs"], "city": ["cities"]})
    >>> [str(strategy) for strategy in induce({("SG", "PL"): plurals}, frozenset("aio"))]
    ['|###|SG ↔ |###s|PL', '|city|SG ↔ |cities|PL']
    """
    describer, strategies, words = Describer(vowels), [], 0
    reliability = Reliability(sum(len(found.answers) for found in compared.values()))
    uses = Counter(x for own in compared.values() for y in own.examples.values() for x, _ in y)
    for tags, (examples, answers, prior, weights, confidences) in compared.items():
        edits = sorted(examples, key=lambda edit: -len(examples[edit]))[:MOST_STRATEGIES]
        cases: dict[Edit, list[Case]] = {edit.pattern: [] for edit in edits}
        for pattern, own in cases.items():
            start, ending = pattern.old[0], pattern.old[-1][-1:]
            for number, word in enumerate(answers, words):
                if (
                    word.endswith(ending)
                    and word.startswith(start)
                    and (values := pattern.match(word))
                ):
                    environments = (
                        describer.opening(values[0])
                        if tags[0] == ENDED
                        else describer.describe(pattern.sizes, False, *values)
                    )
                    trust = weights.get(word, 1), confidences.get(word, 1)
                    own.append(Case(number, *trust, answers[word], values, environments))
        reliability.add(edits, cases)
        words += len(answers)
        for edit in edits:
            pairs = examples[edit]
            restriction = restrict([edit.match(word) or [] for word, _ in pairs])
            (example,) = clear_examples(pairs, uses, 1)
            strategies.append(Strategy(*tags, edit, restriction, len(pairs), example, prior, {}))
    rated = zip(strategies, reliability.confidences(), strict=True)
    return [strategy._replace(environments=found) for strategy, found in rated]
