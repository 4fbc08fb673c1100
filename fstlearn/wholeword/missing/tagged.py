"""New words from words that were given a tag alone, blocked as in section 5.3 of the paper.

From perception Ns, by the strategy that reception and receive show: perceive V.
"""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import NamedTuple

import numpy as np

from fstlearn.fitting.loglinear import log_odds
from fstlearn.fitting.weights import Evidence
from fstlearn.model.model import ModelData
from fstlearn.model.strategy import Form
from fstlearn.wholeword.comparisons import Entry
from fstlearn.wholeword.generator import Generator
from fstlearn.wholeword.missing.realness import DOUBT, gather_evidence, judged
from fstlearn.wholeword.restrictions import satisfies
from fstlearn.wholeword.settings import strategy_settings

Made = dict[Entry, dict[Entry, float]]
"""What the strategies make of each entry, and how sure they are."""

LEAST_LISTED_CONFIDENCE = 0.3
"""An empty cell's best candidate is listed if it has this confidence."""
INDIRECT_CONFIDENCE = 0.95
"""A word of the base's paradigm has this confidence, if no one strategy makes it of the base."""
LEAST_LINK_CONFIDENCE = 0.03
"""A known word joins another's paradigm if a strategy makes it with this confidence."""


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
        self._made = {entry: self._neighbours(*entry) for entry in known}
        self._paradigms: dict[str, dict[str, list[str]]] = defaultdict(dict)
        for (word, tag), (_, _, paradigm) in known.items():
            self._paradigms[paradigm].setdefault(tag, []).append(word)
        for entry, results in self._made.items():
            for (word, tag), confidence in results.items():
                if (word, tag) in known and confidence >= LEAST_LINK_CONFIDENCE:
                    self._paradigms[known[entry].paradigm].setdefault(tag, [word])
        self._known, self._new = known, _agree(self._made, known, known)
        latest = self._new
        for _ in range(settings.cycles - 1):
            likeliest = sorted(latest, key=lambda entry: -latest[entry].confidence)
            made = {e: self._neighbours(*e) for e in likeliest[: settings.listed_missing]}
            latest = _agree(made, latest, known | self._new)
            self._new = self._new | latest
        self.missing = judged(*self._proposals(), "tagged") if known else []

    def _neighbours(self, word: str, tag: str) -> dict[Entry, float]:
        """What the strategies between tags make of a word that meets their restrictions."""
        strategies, made = self._generator.strategies, dict[Entry, float]()
        for target in strategies.between[tag]:
            every = strategies.applier(tag, (target,))(word)
            if fitting := [
                x for x in every if satisfies(x[2].edit.match(word) or [], x[2].restriction)
            ]:
                weighed = self._generator.weigh(
                    word, target, strategies.options(word, (target,), tag)[target]
                )
                for text, _, strategy in fitting:
                    # A cell has one form, so a strategy loses by as much as a rival is surer.
                    lead = weighed.get(text, 0) / max(weighed.values())
                    confidence = weighed.get(text, 0) * lead**2 * strategy.prior
                    made[text, target] = max(confidence, made.get((text, target), 0))
        return made

    def _paradigm(self, word: str, tag: str) -> str:
        """Its name has the first letter, as in a tiny lexicon any start may pass for a prefix."""
        reading = max(self._model.readings(word), key=lambda reading: reading.tag == tag)
        return f"{word[0]} {reading.lemma}"

    def _proposals(self) -> tuple[list[Form], Evidence]:
        """Forms that the lexicon lacks, with the evidence that they are real."""
        words = self._model.lexicon.counts
        new = {entry: found for entry, found in self._new.items() if entry[0] not in words}
        forms = [Form(n.source[0], form, tag, 0, False) for (form, tag), n in new.items()]
        doubt: dict[str, float] = {}
        for (form, _), found in new.items():
            doubt[form] = doubt.get(form, 1) * (1 - found.confidence)
        number = {name: n for n, name in enumerate(self._paradigms)}
        row = np.array([number[found.paradigm] for found in new.values()], int)
        paradigms = list(self._paradigms.values())
        return forms, gather_evidence(forms, paradigms, row, words, self._generator.letters) | {
            "made for any tag": log_odds(np.array([1 - doubt[form] for form, _ in new]), DOUBT),
            "shorter": np.array([len(form.form) < len(form.base) for form in forms]),
        }

    def is_blocked(self, found: Form) -> bool:
        return found.tag in self._paradigms[self._new[found.form, found.tag].paradigm]

    def listed(self) -> Iterator[Form]:
        """For each word, its paradigm's filled cells, and the best candidate for each empty one."""
        real = {(found.form, found.tag): found.confidence for found in self.missing}
        words = self._model.lexicon.counts
        for entry, results in self._made.items():
            base, paradigm = entry[0], self._paradigms[self._known[entry].paradigm]
            for tag, forms in paradigm.items():
                for form in forms:
                    direct = (form, tag) == entry or (form, tag) in results
                    yield Form(base, form, tag, 1.0 if direct else INDIRECT_CONFIDENCE, True)
            # A form that is no proposal is a known word, which was given with other tags.
            rated = sorted(
                (real.get(e, round(math.sqrt(sure), 2)), e) for e, sure in results.items()
            )
            yield from {
                tag: Form(base, form, tag, sure, form in words)
                for sure, (form, tag) in rated
                if sure >= LEAST_LISTED_CONFIDENCE and tag not in paradigm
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
