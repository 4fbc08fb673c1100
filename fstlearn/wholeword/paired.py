"""Strategies and cells when the pairs are given: by a table, or by the learner's analyses."""

from collections import Counter, defaultdict
from collections.abc import Collection, Container, Iterable, Mapping, Sequence
from itertools import chain, permutations
from typing import NamedTuple

from fstlearn.model.letters import shared_start
from fstlearn.model.strategy import Form, Strategy
from fstlearn.wholeword.differences import Difference, merge_differences
from fstlearn.wholeword.environments import Describer
from fstlearn.wholeword.induce import Comparisons, Pair, appliers

Table = dict[str, dict[str, list[str]]]
"""Base, then tag, then the forms seen, commonest first."""

_ATTESTED = 20
_NO_VOTES = 1.0
"""Imagined votes for each form, so that a few real ones cannot overturn the environment."""


class Guess(NamedTuple):
    form: Form
    informed: bool
    """Whether the base's other forms made it differ from what lookup would work out."""


def tabulate(rows: Iterable[tuple[str, str, str]]) -> Table:
    table: Table = defaultdict(dict)
    for base, form, tag in rows:
        table[base].setdefault(tag, []).append(form)
    return dict(table)


def by_tag(table: Table) -> dict[str, dict[str, list[str]]]:
    """The same forms by tag and then base, the commonest tag first."""
    columns: dict[str, dict[str, list[str]]] = defaultdict(dict)
    for base, cells in table.items():
        for tag, forms in cells.items():
            columns[tag][base] = forms
    return dict(sorted(columns.items(), key=lambda item: -len(item[1])))


def compare_pairs(answers: Mapping[str, Sequence[str]], least: float = 1) -> Comparisons:
    """The differences between bases and their forms that at least `least` pairs have."""
    pairs = [(base, form) for base, forms in answers.items() for form in forms]
    examples: dict[Difference, list[Pair]] = defaultdict(list)
    for pair, difference in zip(pairs, merge_differences(pairs), strict=True):
        if difference:
            examples[difference].append(pair)
    return Comparisons({d: found for d, found in examples.items() if len(found) >= least}, answers)


class Predictor:
    """Chooses the form for an empty cell from the environment and from the base's other forms."""

    def __init__(
        self,
        table: Table,
        strategies: Iterable[Strategy],
        vowels: frozenset[str],
        words: Container[str] = (),
    ) -> None:
        """A form that is one of the `words` is preferred to any that is not."""
        self._words = words
        forwards = (strategy for strategy in strategies if not strategy.source_tag)
        self._appliers = {t: a for (_, t), a in appliers(forwards, Describer(vowels)).items()}
        self._ways = {
            base: [(tag, _way(base, forms[0])) for tag, forms in cells.items()]
            for base, cells in table.items()
        }
        every = self._ways.values()
        self._uses: Counter[object] = Counter(chain.from_iterable(every))
        self._uses.update(chain.from_iterable(table.values()))
        self._together = Counter(chain.from_iterable(permutations(ways[:8], 2) for ways in every))
        self._beside: Counter[object] = Counter()
        for (known, (tag, _)), count in self._together.items():
            self._beside[known, tag] += count
        self.tags: Collection[str] = self._appliers.keys()

    def __call__(self, base: str, tag: str, ruled: str | None = None) -> Guess | None:
        """`ruled` is the form that hand-written rules give, if they cover the tag."""
        options: dict[str, float] = {}
        for form, confidence, _ in self._appliers[tag](base):
            options[form] = max(confidence, options.get(form, 0))
        if ruled:
            options[ruled] = 1.0
        if not options:
            return None
        plain = max(options, key=options.__getitem__)
        sure = options[plain]
        options = {form: c for form, c in options.items() if c > sure / 100}
        for form in options if len(options) > 1 else ():
            # Other bases that form a known cell as this one does have a vote each.
            way = (tag, _way(base, form))
            options[form] *= _ATTESTED if form in self._words else 1
            for known in self._ways.get(base, ())[:8]:
                expected = self._beside[known, tag] * self._uses[way] / (self._uses[tag] or 1)
                options[form] *= (self._together[known, way] + _NO_VOTES) / (expected + _NO_VOTES)
        form = max(options, key=options.__getitem__)
        share = max(options[form] / sum(options.values()), sure if form == plain else 0)
        return Guess(Form(base, form, tag, share, False), form != plain)


def _way(base: str, form: str) -> str:
    """The change at the end of a base, written so that every doubling looks alike."""
    kept = shared_start(base, form)
    if form[kept : kept + 1] == base[-1] and kept == len(base):
        return f"\t\t{form[kept + 1 :]}"
    return f"{base[kept:]}\t{form[kept:]}" if not form.endswith(base) else form.removesuffix(base)
