"""New words from a tagged lexicon, with paradigms to block them (section 5.3)."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from fstlearn.model.model import ModelData
from fstlearn.model.strategy import Cells, Form, Strategy
from fstlearn.wholeword.environments import Describer
from fstlearn.wholeword.induce import Applier, appliers
from fstlearn.wholeword.settings import StrategySettings
from fstlearn.wholeword.tagged import Entry

Made = dict[Entry, dict[Entry, float]]
"""What the strategies make of each entry, and how sure they are."""

_UNHEARD_OF = {3: 0.2, 4: 0.6, 5: 0.9}
"""What a new word keeps of its confidence for each run of so many letters that no word has."""
_RIVALLED = 0.05
"""The same, if another strategy for its cell gives a known spelling, whatever its tag."""
_LEAST_LINK = 0.03
_MOST_CLASHES = 2


class _New(NamedTuple):
    source: Entry
    confidence: float
    paradigm: int


class _Maker:
    """Applies every strategy whose restriction a word meets."""

    def __init__(
        self, strategies: Sequence[Strategy], vowels: frozenset[str], words: set[str]
    ) -> None:
        self._words = words
        self._grams = set().union(*map(_grams, words))
        self._by_source: dict[str, list[Applier]] = defaultdict(list)
        for (source, _), applier in appliers(strategies, Describer(vowels)).items():
            self._by_source[source].append(applier)

    def __call__(self, entry: Entry) -> dict[Entry, float]:
        base, best = entry[0], dict[Entry, float]()
        for applier in self._by_source[entry[1]]:
            results = list(applier(base, restricted=True))
            rivals = list(applier(base)) if results else []
            rivalled = any(form in self._words and form != base for form, _, _ in rivals)
            for form, reliability, strategy in results:
                # A cell has one form, so a strategy loses by as much as a rival is surer.
                lead = reliability / max(other for _, other, _ in rivals)
                confidence = reliability * lead**2 * strategy.prior
                if form not in self._words:
                    unheard = sorted(map(len, _grams(form) - self._grams))
                    confidence *= math.prod(map(_UNHEARD_OF.__getitem__, unheard))
                    confidence *= _RIVALLED if rivalled else 1
                made = (form, strategy.target_tag)
                best[made] = max(best.get(made, 0), confidence)
        return best


def fill_tagged(model: ModelData, settings: StrategySettings) -> Cells:
    """A new word is blocked if its source's paradigm already has a word with its tag."""
    entries, words = model.lexicon.tagged, set(model.lexicon.counts)
    if not entries:
        return Cells([], [], [])
    make = _Maker(model.strategies, model.vowels, words)
    made = {entry: make(entry) for entry in entries}
    paradigms = _number_paradigms(made)
    known = {entry: _New(entry, 1.0, paradigms[entry]) for entry in entries}
    new = latest = _agree(made, known, known)
    for _ in range(settings.cycles - 1):
        likeliest = sorted(latest, key=lambda entry: -latest[entry].confidence)[
            : settings.listed_missing
        ]
        latest = _agree({entry: make(entry) for entry in likeliest}, latest, known | new)
        new = new | latest
    filled = {(paradigm, tag) for (_, tag), paradigm in paradigms.items()}
    missing: list[Form] = []
    blocked: list[Form] = []
    for (form, tag), (source, confidence, paradigm) in sorted(
        new.items(), key=lambda item: -item[1].confidence
    ):
        if form not in words:
            found = Form(source[0], form, tag, round(confidence, 4), False)
            (blocked if (paradigm, tag) in filled else missing).append(found)
    most = settings.listed_missing
    return Cells(list(_listed(made, paradigms, new, words)), missing[:most], blocked[:most])


def _agree(
    made: Made, sources: Mapping[Entry, _New], old: Mapping[Entry, _New]
) -> dict[Entry, _New]:
    """A word that several others lead to is wrong only if they all are."""
    support: dict[Entry, dict[str, tuple[float, Entry]]] = defaultdict(dict)
    for entry, results in made.items():
        for result in (result for result in results if result not in old):
            # One spelling is one witness, however many tags it has.
            witness = (results[result] * sources[entry].confidence, entry)
            support[result][entry[0]] = max(support[result].get(entry[0], witness), witness)
    new = {}
    for result, witnesses in support.items():
        source = max(witnesses.values())[1]
        doubt = math.prod(1 - confidence for confidence, _ in witnesses.values())
        new[result] = _New(source, 1 - doubt, sources[source].paradigm)
    return new


def _number_paradigms(made: Made) -> dict[Entry, int]:
    """Related words share a number. The surest links go first; one that would put two words in
    several cells joins two paradigms by accident, and is left out."""
    number = {entry: n for n, entry in enumerate(made)}
    members = {n: [entry] for entry, n in number.items()}
    links = [(-c, a, b) for a, results in made.items() for b, c in results.items() if b in made]
    for doubt, a, b in sorted(links):
        kept, joined = number[a], number[b]
        tags = Counter(tag for _, tag in members[kept] + members[joined])
        if kept != joined and -doubt >= _LEAST_LINK and tags.total() - len(tags) <= _MOST_CLASHES:
            members[kept] += members[joined]
            number |= dict.fromkeys(members.pop(joined), kept)
    return number


def _listed(
    made: Made, paradigms: Mapping[Entry, int], new: Mapping[Entry, _New], words: set[str]
) -> Iterator[Form]:
    """For each word, its paradigm's filled cells, and the best candidate for each empty one."""
    members: dict[int, list[Entry]] = defaultdict(list)
    for entry, paradigm in paradigms.items():
        members[paradigm].append(entry)
    for entry, results in made.items():
        cells: dict[str, Form] = {}
        for form, tag in sorted(results.keys() & new.keys(), key=lambda e: (new[e].confidence, e)):
            if (confidence := round(min(new[form, tag].confidence, 0.98), 2)) >= 0.1:
                cells[tag] = Form(entry[0], form, tag, confidence, form in words)
        for form, tag in members[paradigms[entry]]:
            cells.pop(tag, None)
            yield Form(entry[0], form, tag, 1.0 if (form, tag) in (entry, *results) else 0.99, True)
        yield from cells.values()


def _grams(word: str) -> set[str]:
    padded = f" {word} "
    return {padded[i : i + size] for size in _UNHEARD_OF for i in range(len(padded) - size + 1)}
