"""The affixed forms that a word list lacks, and the evidence that they are real.

From walk, walks and walking, where other bases with +s and +ing mostly have +ed too: walked.
"""

import zlib
from collections import Counter
from collections.abc import Iterator
from itertools import islice

import numpy as np

from fstlearn.arrays import Floats, Ints, largest
from fstlearn.fitting.loglinear import log_odds
from fstlearn.fitting.weights import Evidence
from fstlearn.model.analysis import Analysis, Kind
from fstlearn.model.model import PAIRED, ModelData
from fstlearn.model.strategy import BASE, Form
from fstlearn.wholeword.generator import Generator
from fstlearn.wholeword.missing.bases import missing_bases
from fstlearn.wholeword.missing.cells import cell_probabilities
from fstlearn.wholeword.missing.realness import Proposals, gather_evidence
from fstlearn.wholeword.paradigms import bound_stems, head_counts
from fstlearn.wholeword.ruled import RuledAffixes
from fstlearn.wholeword.settings import strategy_settings

_DOUBLING = 50.0
"""A base that doubles is an exception to the strategies, so more of its cells are worked out."""
_FEWEST = 1000
"""A list gets at most as many missing words as it has words, or else so many."""
_CONSIDERED = 2
"""Cells that are worked out, for each missing word that may be listed."""
_DOUBT = 0.005


class AffixedForms:
    def __init__(
        self, model: ModelData, generator: Generator, ruled: RuledAffixes, breadth: int = 1
    ) -> None:
        """`breadth` multiplies the cells that are worked out."""
        self._model, self._generator, self._ruled = model, generator, ruled
        settings, self._counts = strategy_settings(model), model.lexicon.parts
        self.most = min(settings.listed_missing, max(len(self._counts), _FEWEST))
        self._considered = breadth * _CONSIDERED * self.most
        self.table = dict(islice(generator.derived.items(), settings.listed_bases))
        self.heads = head_counts(self.table, self._counts)
        self._bound = bound_stems(self.heads, self._counts)
        listed = (word for word in model.analyses if word not in model.lexicon.only_given)
        self._words = list(islice(listed, settings.listed_bases))
        self._guessed: dict[str, tuple[str, float]] = {}
        """Bases that the list lacks, each with a word that points to it, and its confidence."""
        self.informed: set[Form] = set()
        """Those whose spelling a base's other forms decided."""
        self.lookalikes: list[Form] = []
        """Listed words that fit an empty cell, though the learner did not put them there."""
        self.proposals = Proposals([], {"bias": np.zeros(0)})
        if generator.affix_tags and self.table:
            self.proposals = self._propose(generator.affix_tags)

    def source(self, base: str) -> str:
        """The word that points to a base which the list lacks, if any."""
        return self._guessed.get(base, ("", 0))[0]

    def _propose(self, affixes: list[str]) -> Proposals:
        model, rank = self._model, _ranks(self._model)
        table = {base: dict(cells) for base, cells in self.table.items()}
        free = {base: cells for base, cells in table.items() if base not in self._bound}
        words = [word for word in self._words if word in rank]
        for word, affix, base, sure in missing_bases(model, self._generator, words, free, rank):
            table.setdefault(base, {}).setdefault(affix, [word])
            source, before = self._guessed.get(base, (word, 0))
            self._guessed[base] = source, 1 - (1 - before) * (1 - sure)
        bases = list(dict.fromkeys([*words, *table]))
        traits = {base: _traits(base, model.analysis(base)) for base in bases}
        guessed = np.array([self._guessed.get(base, ("", 0))[1] for base in bases])
        filled = np.column_stack((cell_probabilities(table, traits, affixes, rank), guessed))
        found = dict(self._spelled(bases, [*affixes, BASE], filled.round(4)))
        row, column = np.array(list(found), int).reshape(-1, 2).T
        for base in (base for base in bases if base in self._counts and base not in self._bound):
            table.setdefault(base, {})[BASE] = [base]
        forms, paradigms = list(found.values()), [table.get(base, {}) for base in bases]
        of_bases = {
            "base has a suffix": [bool(traits[base][0]) for base in bases],
            "base has a prefix": [bool(traits[base][-1]) for base in bases],
            "base length": np.log(list(map(len, bases))),
            "base is alone": [len(cells) < 2 for cells in paradigms],
            "base is guessed": guessed > 0,
            "doubt of the base": np.log(np.where(guessed > 0, guessed, 1)),
        }
        evidence = gather_evidence(forms, paradigms, row, self._counts)
        evidence["expected count"] *= model.lexicon.has_counts
        evidence |= {name: np.array(values)[row] for name, values in of_bases.items()}
        return Proposals(forms, evidence | _of_cells(forms, filled[row, column]))

    def _spelled(
        self, bases: list[str], tags: list[str], filled: Floats
    ) -> Iterator[tuple[tuple[int, int], Form]]:
        """The likeliest cells' forms that are not listed, each with its row and column."""
        places = [divmod(cell, len(tags)) for cell in self._likeliest(bases, filled).tolist()]
        cells = [(bases[row], tags[column]) for row, column in places]
        for place, (base, tag), ruled in zip(places, cells, self._ruled.spell(cells), strict=True):
            if tag == BASE:
                (base, sure), text, informed = self._guessed[base], base, False
            elif tag[0] == "+" or base not in self._bound:
                text, sure, informed = self._generator.fill(base, tag, ruled)
            else:
                continue
            form = Form(base, text, tag, sure, False)
            if text in self._counts:
                self.lookalikes += [form] * (base in self.table)
            elif text:
                self.informed.update([form] * informed)
                yield place, form

    def _likeliest(self, bases: list[str], filled: Floats) -> Ints:
        """A rare affix's forms are seldom in a list even where they are real, so it is favoured."""
        doubles = {b for b, word, x in self._model.derivations if word == b + b[-1] + x.surface}
        usual = filled[:, :-1].mean(axis=0)
        merit = filled / np.sqrt(np.append(usual, usual.max()) + _DOUBT**2)
        merit *= np.array([[_DOUBLING if base in doubles else 1.0] for base in bases])
        order = largest(merit.ravel(), self._considered)
        found: Ints = order[merit.ravel()[order] > 0]
        return found


def _of_cells(forms: list[Form], filled: Floats) -> Evidence:
    is_base, sources = (
        np.array([f.tag == BASE for f in forms], bool),
        Counter(f.form for f in forms),
    )
    return {
        "cell is filled": log_odds(filled, _DOUBT),
        "is a base": is_base,
        "doubt of the spelling": np.log([form.confidence + _DOUBT for form in forms]) * ~is_base,
        "sources": np.log([sources[form.form] for form in forms]),
    }


def _traits(base: str, analysis: Analysis) -> tuple[object, ...]:
    """Its outermost affixes, its edges and its length."""
    first, last = (
        str(piece) * (piece.kind is not Kind.ROOT) for piece in (analysis[0], analysis[-1])
    )
    return last, base[-2:], base[-3:], base[-4:], min(len(base), 6), base[:2], first


def _ranks(model: ModelData) -> dict[str, float]:
    """Each word's place in the list, from 0 to 1; without counts, an arbitrary fixed one."""
    words = list(islice(model.analyses, PAIRED))
    if not model.lexicon.has_counts:
        return {word: (zlib.crc32(word.encode()) + 1) / 2**32 for word in words}
    return {word: place / len(words) for place, word in enumerate(words, 1)}
