"""New words from words that were given a tag alone, blocked as in section 5.3 of the paper.

From perception Ns, by the strategy that reception and receive show: perceive V.
"""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import NamedTuple

import numpy as np

from fstlearn.fitting.loglinear import log_odds
from fstlearn.model.model import ModelData
from fstlearn.model.strategy import Form
from fstlearn.wholeword.comparisons import Entry
from fstlearn.wholeword.generator import Generator
from fstlearn.wholeword.missing.realness import Proposals, gather_evidence
from fstlearn.wholeword.settings import strategy_settings

Made = dict[Entry, dict[Entry, float]]
"""What the strategies make of each entry, and how sure they are."""

_LEAST_LISTED = 0.3
_RELATED = 0.95
"""The confidence in a word of the base's lexeme that no one strategy makes of the base."""
_LEAST_LINK = 0.03
_DOUBT = 0.005


class _New(NamedTuple):
    source: Entry
    confidence: float
    paradigm: str


class TaggedForms:
    """A paradigm is a lexeme's tagged words, and any others that a strategy makes of them."""

    def __init__(self, model: ModelData, generator: Generator) -> None:
        self._model, self._generator = model, generator
        settings = strategy_settings(model)
        known = {entry: _New(entry, 1.0, self._paradigm(*entry)) for entry in model.lexicon.tagged}
        self._made = {entry: generator.neighbours(*entry) for entry in known}
        self._paradigms: dict[str, dict[str, list[str]]] = defaultdict(dict)
        for (word, tag), (_, _, paradigm) in known.items():
            self._paradigms[paradigm].setdefault(tag, []).append(word)
        for entry, results in self._made.items():
            for (word, tag), confidence in results.items():
                if (word, tag) in known and confidence >= _LEAST_LINK:
                    self._paradigms[known[entry].paradigm].setdefault(tag, [word])
        self._known, self._new = known, _agree(self._made, known, known)
        latest = self._new
        for _ in range(settings.cycles - 1):
            likeliest = sorted(latest, key=lambda entry: -latest[entry].confidence)
            made = {e: generator.neighbours(*e) for e in likeliest[: settings.listed_missing]}
            latest = _agree(made, latest, known | self._new)
            self._new = self._new | latest

    def _paradigm(self, word: str, tag: str) -> str:
        """With the first letter, since a tiny lexicon's families take any start for a prefix."""
        reading = max(self._model.readings(word), key=lambda reading: reading.tag == tag)
        return f"{word[0]} {reading.lemma}"

    def proposals(self) -> Proposals:
        """Forms that the lexicon lacks, with the evidence that they are real."""
        words = self._model.lexicon.counts
        new = {entry: found for entry, found in self._new.items() if entry[0] not in words}
        forms = [Form(n.source[0], form, tag, 0, False) for (form, tag), n in new.items()]
        doubt: dict[str, float] = {}
        for (form, _), found in new.items():
            doubt[form] = doubt.get(form, 1) * (1 - found.confidence)
        number = {name: n for n, name in enumerate(self._paradigms)}
        row = np.array([number[found.paradigm] for found in new.values()], int)
        evidence = gather_evidence(forms, list(self._paradigms.values()), row, words)
        shorter = np.array([len(form.form) < len(form.base) for form in forms])
        return Proposals(
            forms,
            evidence
            | {
                "made": log_odds(np.array([n.confidence for n in new.values()]), _DOUBT),
                "made for any tag": log_odds(np.array([1 - doubt[f] for f, _ in new]), _DOUBT),
                "shorter and unheard": shorter * evidence["unheard run of 5"],
            },
        )

    def is_blocked(self, found: Form) -> bool:
        return found.tag in self._paradigms[self._new[found.form, found.tag].paradigm]

    def listed(self, real: Mapping[Entry, float]) -> Iterator[Form]:
        """For each word, its paradigm's filled cells, and the best candidate for each empty one.
        `real` has the confidence in each proposal."""
        words = self._model.lexicon.counts
        for entry, results in self._made.items():
            base, paradigm = entry[0], self._paradigms[self._known[entry].paradigm]
            for tag, forms in paradigm.items():
                for form in forms:
                    direct = (form, tag) == entry or (form, tag) in results
                    yield Form(base, form, tag, 1.0 if direct else _RELATED, True)
            # A form that is no proposal is a known word, which was given with other tags.
            rated = sorted(
                (real.get(e, round(math.sqrt(sure), 2)), e) for e, sure in results.items()
            )
            yield from {
                tag: Form(base, form, tag, sure, form in words)
                for sure, (form, tag) in rated
                if sure >= _LEAST_LISTED and tag not in paradigm
            }.values()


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
