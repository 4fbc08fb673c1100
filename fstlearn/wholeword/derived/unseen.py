"""The forms that a word list lacks, and the evidence that they are real."""

import zlib
from collections import Counter
from itertools import islice

import numpy as np

from fstlearn.model.analysis import Analysis, Kind
from fstlearn.model.arrays import Floats, Ints, largest
from fstlearn.model.model import PAIRED, ModelData
from fstlearn.model.strategy import BASE, Form
from fstlearn.model.weights import Evidence
from fstlearn.wholeword.derived import affix_table
from fstlearn.wholeword.derived.bases import bound_stems, head_counts, missing_bases
from fstlearn.wholeword.derived.likelihood import cell_probabilities
from fstlearn.wholeword.paired import Predictor
from fstlearn.wholeword.realness import Proposals, log_odds, paradigm_evidence
from fstlearn.wholeword.ruled import RuledAffixes
from fstlearn.wholeword.settings import StrategySettings
from fstlearn.wholeword.spellings import spelling_evidence

_DOUBLING = 50.0
"""A base that doubles is an exception to the strategies, so more of its cells are listed."""
_FEWEST = 1000
"""A list gets as many missing words as it has words, but at least so many."""
_CONSIDERED = 2
"""Cells that are worked out, for each missing word that may be listed."""


class UnseenForms:
    def __init__(self, model: ModelData, settings: StrategySettings, ruled: RuledAffixes) -> None:
        self._model, self._settings, self._ruled = model, settings, ruled
        self._counts = model.lexicon.parts
        self.most = min(settings.listed_missing, max(len(self._counts), _FEWEST))
        self.table = dict(islice(affix_table(model).items(), settings.listed_bases))
        self.heads = head_counts(self.table, self._counts)
        self._bound = bound_stems(self.heads, self._counts)
        self.informed: set[Form] = set()
        """Those whose spelling a base's other forms decided."""
        self.lookalikes: list[Form] = []
        """Listed words that fit an empty cell, though the learner did not put them there."""
        self.proposals = self._propose()

    def _propose(self) -> Proposals:
        model, counts, rank = self._model, self._counts, _ranks(self._model)
        predict = Predictor(self.table, model.strategies, model.vowels, counts)
        words = list(islice(model.analyses, self._settings.listed_bases))
        table = {base: dict(cells) for base, cells in self.table.items()}
        free = {base: cells for base, cells in table.items() if base not in self._bound}
        lacking: dict[str, tuple[str, float]] = {}
        for word, tag, base, sure in missing_bases(model, words, free, rank):
            table.setdefault(base, {}).setdefault(tag, [word])
            source, before = lacking.get(base, (word, 0))
            lacking[base] = source, 1 - (1 - before) * (1 - sure)
        bases, tags = list(dict.fromkeys([*words, *table])), list(predict.tags)
        if not tags or not table:
            return Proposals([], {"bias": np.zeros(0)})
        traits = {base: _traits(base, model.analysis(base)) for base in bases}
        chance = cell_probabilities(table, traits, tags, rank).round(4)
        chance = np.column_stack((chance, [lacking.get(base, ("", 0))[1] for base in bases]))
        tags.append(BASE)
        found, row, column = self._spelled(predict, bases, tags, chance, lacking)
        for base in (base for base in bases if base in counts and base not in self._bound):
            table.setdefault(base, {})[BASE] = [base]
        evidence = self._from_table(
            [table.get(base, {}) for base in bases], tags, found, row, column
        )
        of_bases = {
            "base has a suffix": [bool(traits[base][0]) for base in bases],
            "base has a prefix": [bool(traits[base][-1]) for base in bases],
            "base length": np.log(list(map(len, bases))),
            "base is alone": [len(table.get(base, {})) < 2 for base in bases],
            "base is guessed": chance[:, -1] > 0,
            "doubt of the base": np.log(np.where(chance[:, -1] > 0, chance[:, -1], 1)),
        }
        is_base, sources = column == len(tags) - 1, Counter(form.form for form in found)
        evidence |= {name: np.array(values)[row] for name, values in of_bases.items()} | {
            "rehearsed": log_odds(chance[row, column]),
            "is a base": is_base,
            "doubt of the spelling": np.log([form.confidence + 0.01 for form in found]) * ~is_base,
            "sources": np.log([sources[form.form] for form in found]),
        }
        return Proposals(found, evidence)

    def _from_table(
        self,
        rows: list[dict[str, list[str]]],
        tags: list[str],
        found: list[Form],
        row: Ints,
        column: Ints,
    ) -> Evidence:
        """`rows` has each base's cells, with the base itself if it is a word."""
        counts, place = self._counts, {tag: n for n, tag in enumerate(tags)}
        sizes = np.zeros((len(rows), len(tags)), np.float32)
        for number, cells in enumerate(rows):
            for tag in cells.keys() & place:
                sizes[number, place[tag]] = counts.get(cells[tag][0], 1)
        seen, top = np.sign(sizes), np.maximum(sizes.max(axis=1), 1)
        shares = np.log(np.maximum(sizes, 1) / top[:, None])
        ratio = (shares * seen).sum(axis=0) / (seen.sum(axis=0) + 1)
        expected = np.log(top[row] / min(counts.values())) + ratio[column]
        members = {
            n: sorted([f[0] for f in rows[n].values()], key=lambda w: -counts.get(w, 0))
            for n in set(row.tolist())
        }
        families = [members[n] for n in row.tolist()]
        return {
            **spelling_evidence([form.form for form in found], families, counts),
            **paradigm_evidence(seen, top, row, column),
            # A form that should be common but is absent is blocked by an irregular one.
            "expected count": expected * self._model.lexicon.has_counts,
        }

    def _spelled(
        self,
        predict: Predictor,
        bases: list[str],
        tags: list[str],
        chance: Floats,
        lacking: dict[str, tuple[str, float]],
    ) -> tuple[list[Form], Ints, Ints]:
        """The likeliest cells' forms that are not listed, with their rows and columns."""
        doubles = {b for b, word, x in self._model.derivations if word == b + b[-1] + x.surface}
        # A rare affix's forms are seldom in a list, even where they are real.
        usual = chance[:, :-1].mean(axis=0)
        urgency = chance / np.sqrt(np.append(usual, usual.max()) + 1e-4)
        urgency *= np.array([[_DOUBLING if base in doubles else 1.0] for base in bases])
        order = largest(urgency.ravel(), int(_CONSIDERED * self.most))
        places = [divmod(cell, len(tags)) for cell in order[urgency.ravel()[order] > 0].tolist()]
        cells = [(bases[row], tags[column]) for row, column in places]
        found, kept = [], []
        for place, (base, tag), ruled in zip(places, cells, self._ruled.spell(cells), strict=True):
            if tag == BASE:
                form, informed = Form(lacking[base][0], base, BASE, lacking[base][1], False), False
            elif (tag[0] == "+" or base not in self._bound) and (
                guess := predict(base, tag, ruled)
            ):
                form, informed = guess
            else:
                continue
            if form.form in self._counts:
                self.lookalikes += [form] * (form.base in self.table)
            else:
                self.informed.update([form] * informed)
                found.append(form)
                kept.append(place)
        row, column = np.array(kept, int).reshape(-1, 2).T
        return found, row, column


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
