"""The affixed forms that a word list lacks, with the probability that each is real."""

import zlib
from collections.abc import Iterator
from itertools import islice

import numpy as np

from fstlearn.arrays import Floats, largest
from fstlearn.fitting.loglinear import log_odds
from fstlearn.fitting.weights import Evidence
from fstlearn.model.analysis import Analysis, Kind
from fstlearn.model.model import PAIRED, ModelData
from fstlearn.model.strategy import BASE, Form
from fstlearn.wholeword.generalization import Generalization
from fstlearn.wholeword.missing.bases import missing_bases
from fstlearn.wholeword.missing.cells import cell_probabilities
from fstlearn.wholeword.missing.realness import DOUBT, gather_evidence, judged
from fstlearn.wholeword.settings import strategy_settings
from fstlearn.wholeword.tables import bound_stems

DOUBLING_PRIORITY = 50.0
"""A base that doubles its last letter is an exception, so its cells are tried so much sooner."""
FEWEST_MISSING = 1000
"""A list gets at most as many missing words as it has words, or else so many."""
CELLS_FOR_A_WORD = 2
"""So many empty cells are tried, for each missing word that may be listed."""
SHORT_LIST = 20_000
"""A longer list lacks fewer real words, so its length is evidence. A list with fewer words than
this is counted as having so many, since the weights were fitted to none shorter."""


class AffixedForms:
    def __init__(self, known: Generalization, breadth: int = 1) -> None:
        """`breadth` multiplies the number of cells that are tried."""
        self._known, settings = known, strategy_settings(known.model)
        self._counts = counts = known.model.lexicon.parts
        self.most = min(settings.listed_missing, max(len(counts), FEWEST_MISSING))
        self.table = dict(islice(known.generator.derived.items(), settings.listed_bases))
        """The bases whose cells an archive lists."""
        self._bound = bound_stems(self.table, counts)
        self.sources: dict[str, tuple[str, float]] = {}
        """The bases that the list lacks, each with a word that points to it, and a confidence."""
        self.exceptions: set[tuple[str, ...]] = set()
        """Base, form and affix, where the strategies alone would spell the form otherwise."""
        self.lookalikes: list[Form] = []
        """The listed words that fit an empty cell, though the learner did not put them there."""
        self.missing: list[Form] = []
        if known.generator.affixes and self.table:
            listed = (x for x in known.model.analyses if x not in known.model.lexicon.only_given)
            words = list(islice(listed, settings.listed_bases))
            self.missing = judged(*self._proposals(words, breadth), "affixed")

    def _proposals(self, words: list[str], breadth: int) -> tuple[list[Form], Evidence]:
        model, generator, rank = self._known.model, self._known.generator, _ranks(self._known.model)
        table = {base: dict(cells) for base, cells in self.table.items()}
        free = {base: cells for base, cells in table.items() if base not in self._bound}
        words = [word for word in words if word in rank]
        for word, affix, base, confidence in missing_bases(model, generator, words, free, rank):
            table.setdefault(base, {}).setdefault(affix, [word])
            source, before = self.sources.get(base, (word, 0))
            self.sources[base] = source, 1 - (1 - before) * (1 - confidence)
        bases = list(dict.fromkeys([*words, *table]))
        traits = {base: _traits(base, model.analysis(base)) for base in bases}
        guessed = np.array([self.sources.get(base, ("", 0))[1] for base in bases])
        filled = np.column_stack(
            (cell_probabilities(table, traits, generator.affixes, rank), guessed)
        )
        # A base is not offered its own first or last affix again, so unkind gives no ununkind.
        outermost = np.array([(own[0], own[-1]) for own in traits.values()], str)
        filled[:, :-1][(outermost[:, :, None] == generator.affixes).any(axis=1)] = 0
        found = dict(self._spelled(bases, filled.round(4), breadth * CELLS_FOR_A_WORD * self.most))
        row, column = np.array(list(found), int).reshape(-1, 2).T
        for base in (base for base in bases if base in self._counts and base not in self._bound):
            table.setdefault(base, {})[BASE] = [base]
        forms, paradigms = list(found.values()), [table.get(base, {}) for base in bases]
        # The commoner a base, the more it says that the list lacks a form of it.
        least = min(self._counts.values())
        headroom = np.log(
            [self._bound.get(x) or self._counts.get(x, least) for x in bases]
        ) - np.log(least)
        is_base = column == len(generator.affixes)
        return forms, gather_evidence(forms, paradigms, row, self._counts, generator.letters) | {
            "base has a suffix": np.array([bool(traits[base][0]) for base in bases])[row],
            "base has a prefix": np.array([bool(traits[base][-1]) for base in bases])[row],
            "base length": np.log(list(map(len, bases)))[row],
            "base is alone": np.array([len(cells) < 2 for cells in paradigms])[row],
            "base is guessed": guessed[row] > 0,
            "doubt of the base": np.log(np.where(guessed > 0, guessed, 1))[row],
            "base is far above the list's floor": headroom[row],
            "base is very far above it": headroom[row] ** 2,
            "length of the list": np.full(len(forms), np.log(max(len(self._counts), SHORT_LIST))),
            "cell is filled": log_odds(filled[row, column], DOUBT),
            "is a base": is_base,
            "doubt of the spelling": np.log([form.confidence + DOUBT for form in forms]) * ~is_base,
        }

    def _spelled(
        self, bases: list[str], filled: Floats, most: int
    ) -> Iterator[tuple[tuple[int, int], Form]]:
        """The unlisted forms of the likeliest empty cells, each with its row and column.

        A rare affix's forms are seldom in a list even where they are real, so it is favoured.
        """
        model, generator, _, ruled, _ = self._known
        doubles = {b for b, word, affix in model.derivations if word == b + b[-1] + affix.surface}
        usual, tags = filled[:, :-1].mean(axis=0), [*generator.affixes, BASE]
        priority = filled / np.sqrt(np.append(usual, usual.max()) + (DOUBT / 2) ** 2)
        priority *= np.array([[DOUBLING_PRIORITY if base in doubles else 1.0] for base in bases])
        order = largest(priority.ravel(), most)
        places = [divmod(n, len(tags)) for n in order[priority.ravel()[order] > 0].tolist()]
        cells = [(bases[row], tags[column]) for row, column in places]
        for place, (base, tag), by_rule in zip(places, cells, ruled.spell(cells), strict=True):
            if tag == BASE:
                (base, confidence), text, is_exception = self.sources[base], base, False
            elif tag[0] == "+" or base not in self._bound:
                text, confidence, is_exception = generator.affixed(base, tag, by_rule)
            else:
                continue
            form = Form(base, text, tag, confidence, False)
            if text in self._counts:
                self.lookalikes += [form] * (base in self.table)
            elif text:
                self.exceptions.update([form[:3]] * is_exception)
                yield place, form


def _traits(base: str, analysis: Analysis) -> tuple[object, ...]:
    """A base's outermost affixes, its edges and its length."""
    first, last = (str(x) * (x.kind is not Kind.ROOT) for x in (analysis[0], analysis[-1]))
    return last, base[-2:], base[-3:], base[-4:], min(len(base), 6), base[:2], first


def _ranks(model: ModelData) -> dict[str, float]:
    """Each word's place in the list, from 0 to 1. Without counts it is arbitrary, but fixed."""
    words = list(islice(model.analyses, PAIRED))
    if not model.lexicon.has_counts:
        return {word: (zlib.crc32(word.encode()) + 1) / 2**32 for word in words}
    return {word: place / len(words) for place, word in enumerate(words, 1)}
