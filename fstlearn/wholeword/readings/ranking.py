"""Weighing each word's candidates. The weights are fitted to the user's own rows.

    P(lemma, class | word) ∝ exp(weights · (evidence of the strategy, evidence of the lemma))

Some lemmas are held out of a second guesser, to which their forms look like unseen words. A
first fit lets every word vote for its lemmas, and a second weighs those votes too.
"""

import zlib
from collections.abc import Iterable, Iterator, Mapping, Sequence

import numpy as np

from fstlearn.model.arrays import Floats
from fstlearn.model.lexicon import Lexicon
from fstlearn.model.weights import Weights
from fstlearn.wholeword.readings.candidates import Candidates, find_candidates
from fstlearn.wholeword.readings.choice import chances, fit
from fstlearn.wholeword.readings.guesser import Case, Guesser
from fstlearn.wholeword.readings.lemmas import Claims, LemmaEvidence
from fstlearn.wholeword.tables import Row

_HELD_OUT, _MOST_HELD = 3, 4000
"""One lemma in so many, and so many of their forms."""
_USUAL = {
    "ending": 0.7,
    "beginning": 0.7,
    "open class": 0.3,
    "given": 0.5,
    "listed": 0.5,
    "other forms in this class": 1.0,
    "other forms": 0.5,
}
"""The weights that a few rows cannot move far. All others start at 0."""
_LEAST_SLOPE = 0.2
"""A longer ending must never count against a guess."""


class Ranker:
    def __init__(
        self,
        lexicon: Lexicon,
        words: Sequence[str],
        rows: Mapping[Row, int],
        cases: Sequence[tuple[str, Case]],
        classes: Mapping[str, str],
    ) -> None:
        """`words` include the rows' forms, and `cases` come with their lemmas."""
        self.classes = list(dict.fromkeys(classes.values()))
        class_number = {name: n for n, name in enumerate(self.classes)}
        number = {w: n for n, w in enumerate(dict.fromkeys([*words, *(row[0] for row in rows)]))}
        self.guesser = Guesser([case for _, case in cases], classes)
        self.candidates = found = find_candidates(words, self.guesser, number, class_number)
        partial = Guesser([case for lemma, case in cases if not _is_held(lemma)], classes)
        taught = {form for lemma, form, _ in rows if not _is_held(lemma)}
        held = sorted({form for _, form, _ in rows} - taught)
        held = held[:: len(held) // _MOST_HELD + 1]
        self._trials = find_candidates(held, partial, number, class_number)

        self.names = [*number, ""]
        claims = {(number[b], number[a], class_number[classes[tag]]) for a, b, tag in rows}
        given = Claims(*np.array(sorted(claims), np.int64).reshape(-1, 3).T)
        forms = [number[form] for _, form, _ in rows]
        self._tokens = np.bincount(forms, list(rows.values()), len(self.names))
        self.lemmas = LemmaEvidence(self.names, lexicon.attested, given, self._tokens)
        plain = chances(found.evidence["ending"] + found.evidence["beginning"], found.claims.word)
        self.lemmas.count_votes(found.claims, self._chances(self._fit(counted=True)), plain)
        self.chances = self._chances(self._fit(counted=True))
        self.weights = self._fit(counted=False)
        """For words that are in no list."""

    def weigh(self, evidence: Iterable[tuple[str, Floats]]) -> Floats:
        return _weigh(evidence, self.weights)

    def _chances(self, weights: Weights) -> Floats:
        evidence = self._evidence(self.candidates, counted=True)
        return chances(_weigh(evidence, weights), self.candidates.claims.word)

    def _evidence(self, found: Candidates, counted: bool) -> Iterator[tuple[str, Floats]]:
        yield from found.evidence.items()
        yield from self.lemmas(found.claims, found.claims.word == found.claims.lemma, counted)

    def _fit(self, counted: bool) -> Weights:
        evidence, claims = dict(self._evidence(self._trials, counted)), self._trials.claims
        # Unseen words are rare ones, so a common word has less to teach.
        worth, right = 1 / self._tokens[claims.word], self.lemmas.is_given(claims)
        prior = np.array([_USUAL.get(name, 0.0) for name in evidence])
        found = fit(np.column_stack(list(evidence.values())), claims.word, right, worth, prior)
        weights = dict(zip(evidence, found.tolist(), strict=True))
        return weights | {"ending": max(weights["ending"], _LEAST_SLOPE)}


def _weigh(evidence: Iterable[tuple[str, Floats]], weights: Weights) -> Floats:
    return np.asarray(sum(weights[name] * values for name, values in evidence))


def _is_held(lemma: str) -> bool:
    return zlib.crc32(lemma.encode()) % _HELD_OUT == 0
