"""New words from a tagged lexicon, with paradigms to block them (section 5.3)."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from fstlearn.model.model import ModelData
from fstlearn.model.strategy import Cells, Form, Strategy
from fstlearn.model.weights import Evidence
from fstlearn.wholeword.environments import Describer
from fstlearn.wholeword.induce import Applier, appliers
from fstlearn.wholeword.realness import Proposals, log_odds, paradigm_evidence
from fstlearn.wholeword.settings import StrategySettings
from fstlearn.wholeword.spellings import spelling_evidence
from fstlearn.wholeword.tagged import Entry
from fstlearn.wholeword.tagged.paradigms import Made, irregular_forms, number_paradigms

_UNHEARD_OF = {3: 0.2, 4: 0.6, 5: 0.9}
"""What a new word keeps of its confidence for each run of so many letters that no word has."""
_RIVALLED = 0.05
"""The same, if another strategy for its cell gives a known spelling, whatever its tag."""
_LEAST_LISTED = 0.3
_GIVEN, _LINKED, _IRREGULAR = 1.0, 0.95, 0.7
"""The confidence in a listed word: made from the base by a strategy, by several, or by none."""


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


class TaggedCells:
    """A new word is blocked if its source's paradigm already has a word with its tag."""

    def __init__(self, model: ModelData, settings: StrategySettings) -> None:
        self._model, self._most = model, settings.listed_missing
        entries = model.lexicon.tagged
        make = _Maker(model.strategies, model.vowels, set(model.lexicon.counts))
        self._made = made = {entry: make(entry) for entry in entries}
        self._paradigms = number_paradigms(made)
        self._irregular = dict(irregular_forms(made, self._paradigms, model.vowels))
        self._paradigms |= {odd: self._paradigms[base] for odd, base in self._irregular.items()}
        self._members: dict[int, list[Entry]] = defaultdict(list)
        for entry, paradigm in self._paradigms.items():
            self._members[paradigm].append(entry)
        known = {entry: _New(entry, 1.0, self._paradigms[entry]) for entry in entries}
        self._new = latest = _agree(made, known, known)
        for _ in range(settings.cycles - 1):
            likeliest = sorted(latest, key=lambda entry: -latest[entry].confidence)[: self._most]
            latest = _agree({entry: make(entry) for entry in likeliest}, latest, known | self._new)
            self._new = self._new | latest

    def cells(self) -> Cells:
        judged = sorted(self.proposals().judged("tagged"), key=lambda f: -f.confidence)
        missing, blocked = ([f for f in judged if self._is_blocked(f) == x] for x in (False, True))
        chances = {(found.form, found.tag): found.confidence for found in judged}
        return Cells(list(self._listed(chances)), missing[: self._most], blocked[: self._most])

    def proposals(self) -> Proposals:
        """Forms that the lexicon lacks, with the evidence that they are real."""
        words = self._model.lexicon.counts
        new = {entry: found for entry, found in self._new.items() if entry[0] not in words}
        forms = [Form(n.source[0], form, tag, 0, False) for (form, tag), n in new.items()]
        families = [
            list(dict.fromkeys(w for w, _ in self._members[n.paradigm])) for n in new.values()
        ]
        doubt: dict[str, float] = {}
        for (form, _), found in new.items():
            doubt[form] = doubt.get(form, 1) * (1 - found.confidence)
        odd = {self._paradigms[entry] for entry in self._irregular}
        shorter = np.array([len(form.form) < len(form.base) for form in forms])
        evidence = spelling_evidence([form.form for form in forms], families, words)
        evidence |= self._from_paradigms([(n.paradigm, tag) for (_, tag), n in new.items()]) | {
            "made": log_odds(np.array([n.confidence for n in new.values()])),
            "made for any tag": log_odds(np.array([1 - doubt[form] for form, _ in new])),
            "irregular": np.array([n.paradigm in odd for n in new.values()]),
            "shorter and unheard": shorter * evidence["unheard run of 5"],
        }
        return Proposals(forms, evidence)

    def _from_paradigms(self, cells: Sequence[tuple[int, str]]) -> Evidence:
        rows = {paradigm: n for n, paradigm in enumerate(self._members)}
        tags = dict.fromkeys(tag for _, tag in (*self._made, *cells))
        columns = {tag: n for n, tag in enumerate(tags)}
        seen = np.zeros((len(rows), len(columns)), np.float32)
        for (_, tag), paradigm in self._paradigms.items():
            seen[rows[paradigm], columns[tag]] = 1
        row, column = np.array([(rows[p], columns[t]) for p, t in cells], int).reshape(-1, 2).T
        return paradigm_evidence(seen, seen.sum(axis=1), row, column)

    def _is_blocked(self, found: Form) -> bool:
        members = self._members[self._new[found.form, found.tag].paradigm]
        return any(tag == found.tag for _, tag in members)

    def _listed(self, chances: Mapping[Entry, float]) -> Iterator[Form]:
        """For each word, its paradigm's filled cells, and the best candidate for each empty one."""
        words = self._model.lexicon.counts
        for entry, results in self._made.items():
            cells: dict[str, Form] = {}
            # A form that has no chance here is a known word, which was given with other tags.
            rated = ((chances.get(e, min(round(3 * results[e], 2), _LINKED)), e) for e in results)
            for chance, (form, tag) in sorted(rated):
                if chance >= _LEAST_LISTED and (form, tag) in self._new:
                    cells[tag] = Form(entry[0], form, tag, chance, form in words)
            for other in self._members[self._paradigms[entry]]:
                cells.pop(other[1], None)
                odd = other in self._irregular or entry in self._irregular
                direct = other == entry or other in results
                yield Form(
                    entry[0], *other, _GIVEN if direct else _IRREGULAR if odd else _LINKED, True
                )
            yield from cells.values()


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


def _grams(word: str) -> set[str]:
    padded = f" {word} "
    return {padded[i : i + size] for size in _UNHEARD_OF for i in range(len(padded) - size + 1)}
