"""Finding a grammar's stems in a word list.

The words are fitted twice: first with stems that are only letters, and then, if the grammar has
`derive` lines, with the stems that those could make from the first ones as well.
"""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from fstlearn.arrays import Bools, Floats, distinct_keys
from fstlearn.fingerprints import Texts
from fstlearn.grammar.candidates import Candidates, Finder
from fstlearn.grammar.derivations import Derivations, without_bases
from fstlearn.grammar.entries import NO_CLASS, Entries
from fstlearn.grammar.inference import Beliefs, Prior, infer
from fstlearn.grammar.relation import Relation
from fstlearn.grammar.shapes import Shapes
from fstlearn.grammar.spellings import RULE_SHARE, Spellings
from fstlearn.grammar.symbols import Sort
from fstlearn.grammar.trust import Trust
from fstlearn.model.analysis import Analysis
from fstlearn.model.cells import main_class
from fstlearn.model.lexicon import Lexicon

KEPT_CONFIDENCE = 0.01
"""A stem with less confidence is left out of the second fit."""
ROOT_CONFIDENCE = 0.5
"""Other stems may be derived from one that has this confidence."""
SHORTEST_ROOT = 3
"""It must also have so many letters, unless it was given."""
GIVEN_PRIOR = 20.0
"""So many entries are expected like one that the user gave."""


class Fit(NamedTuple):
    entries: Entries
    beliefs: Beliefs
    stems: list[str]
    shapes: list[str]
    """These two have the symbols of each, by its number."""


class Learner:
    def __init__(
        self,
        relation: Relation,
        lexicon: Lexicon,
        counts: Mapping[str, int],
        analyses: Mapping[str, Analysis],
        stems: Sequence[tuple[str, str]],
    ) -> None:
        """`counts` has the words to fit. The `analyses`, and the `stems` with their classes, are
        the user's."""
        words = list(counts)
        self._relation, self._given, self._finder = relation, stems, Finder(relation, words)
        self._trust = Trust(relation, lexicon, words, analyses, stems)
        self._counts = np.array(list(counts.values()), float)
        self._own = np.array([self._finder.stems[word] for word in words], int)

    def fit(self) -> Fit:
        candidates = self._finder.plain(self._given)
        first = self._fitted(candidates, derives=False)
        if not self._relation.file.derivations:
            return first
        kept = first.entries.stem[_is_sure(first, KEPT_CONFIDENCE)]
        plain = candidates.where(np.isin(candidates.stem, kept))
        second = self._fitted(plain.joined(self._finder.derived(self._roots(first))), derives=True)
        return second._replace(stems=list(map(without_bases, second.stems)))

    def _roots(self, fit: Fit) -> Iterator[str]:
        """Each with its BASE."""
        entries, sure = fit.entries, _is_sure(fit, ROOT_CONFIDENCE)
        for stem, number in zip(entries.stem[sure], entries.word_class[sure].tolist(), strict=True):
            if len(fit.stems[stem]) >= SHORTEST_ROOT:
                yield fit.stems[stem] + Sort.BASE(number)
        for root, name in self._given:
            yield root + Sort.BASE(self._relation.file.classes.index(name))

    def _fitted(self, candidates: Candidates, derives: bool) -> Fit:
        stems, names = list(self._finder.stems), list(self._finder.shapes)
        shapes = Shapes(self._relation, names)
        entries = Entries(candidates, shapes, self._own)
        is_given = self._trust.given_entries(entries, self._finder.stems)
        trust = self._trust.factors(entries, stems, names, is_given)
        prior = self._prior(entries, stems, is_given, derives)
        return Fit(entries, infer(entries, shapes, self._counts, prior, trust), stems, names)

    def _prior(self, entries: Entries, stems: list[str], is_given: Bools, derives: bool) -> Prior:
        derivations, plain = None, np.ones(entries.size, bool)
        if derives:
            counts = np.full(entries.size, self._counts.min())
            np.maximum.at(counts, entries.entry, self._counts[entries.word])
            own = list(map(stems.__getitem__, entries.stem.tolist()))
            derivations = Derivations(own, entries.word_class, counts)
            plain = ~derivations.is_derived
        used, stem = distinct_keys(entries.stem[plain])
        texts = Texts(list(map(stems.__getitem__, used.tolist())))
        spellings = Spellings(
            texts, stem, entries.word_class[plain], entries.rules[plain], self._first_shares()
        )
        for_rules = RULE_SHARE ** np.bitwise_count(entries.rules)

        def prior(confidence: Floats | None) -> Floats:
            expected = for_rules.copy()
            expected[plain] = spellings.expected(None if confidence is None else confidence[plain])
            if derivations:
                expected[~plain] *= derivations.expected(confidence)
            return np.where(is_given, GIVEN_PRIOR * for_rules, expected)

        return prior

    def _first_shares(self) -> list[float]:
        """Where a list cannot tell inflection classes apart, the file's first is the commoner."""
        classes = list(map(main_class, self._relation.file.classes))
        ranks = [classes[: n + 1].count(name) for n, name in enumerate(classes)]
        return [1 / (rank * len(classes)) for rank in ranks]


def _is_sure(fit: Fit, confidence: float) -> Bools:
    found: Bools = (fit.beliefs.entry > confidence) & (fit.entries.word_class != NO_CLASS)
    return found
