"""Without tags: each affix serves as one, and the learner's analyses supply the pairs."""

import zlib
from collections import Counter
from collections.abc import Mapping
from itertools import islice

import numpy as np

from fstlearn.model.analysis import Analysis, Kind
from fstlearn.model.model import PAIRED, ModelData
from fstlearn.model.strategy import Cells, Form, Strategy
from fstlearn.wholeword.environments import Describer
from fstlearn.wholeword.induce import appliers, induce
from fstlearn.wholeword.likelihood import REHEARSALS, cell_probabilities
from fstlearn.wholeword.paired import (
    Guess,
    Predictor,
    Table,
    by_tag,
    compare_pairs,
    gather,
    tabulate,
)
from fstlearn.wholeword.ruled import RuledAffixes
from fstlearn.wholeword.settings import StrategySettings

BASE = "base"
"""The tag of what a strategy makes when it runs backwards."""
_SEEN = 0.99
"""The confidence in a listed word that the learner, not the user, tied to its base."""
_REVERSED = 0.03
"""Suffixes that this share of bases have are run backwards too."""


def _table(model: ModelData) -> Table:
    return tabulate((base, word, str(affix)) for base, word, affix in model.derivations)


def learn_derived(
    model: ModelData, vowels: frozenset[str], settings: StrategySettings
) -> list[Strategy]:
    """An affix is as likely as the share of bases that have it."""
    table, counts = _table(model), model.lexicon.parts
    columns, compared, priors = by_tag(table), {}, {}
    for tag, column in islice(columns.items(), settings.affixes):
        share = len(column) / (len(table) + 1)
        priors["", tag] = max(round(share, 3), 0.001)
        priors[tag, BASE] = round(share / 4, 3)  # What is given as a base is seldom derived.
        # A bare stem's end is only where the learner cut, so words are the better teachers.
        words = {base: forms[:1] for base, forms in column.items() if base in counts}
        teachers = words if 2 * len(words) > len(column) else column
        answers = dict(islice(teachers.items(), settings.cases))
        least = min(settings.least_pairs, len(answers) / 50)
        compared["", tag] = compare_pairs(answers, least)
        if teachers is words and tag[0] == "+" and share > _REVERSED:
            compared[tag, BASE] = compare_pairs(
                {forms[0]: [base] for base, forms in answers.items()}, least
            )
    return [s._replace(prior=priors[s.source_tag, s.target_tag]) for s in induce(compared, vowels)]


def fill_derived(model: ModelData, settings: StrategySettings, ruled: RuledAffixes) -> Cells:
    table = dict(islice(_table(model).items(), settings.listed_bases))
    counts = model.lexicon.parts
    listed = [
        Form(base, form, tag, _SEEN if form == forms[0] else _SEEN - 0.09, True)
        for base, cells in table.items()
        for tag, forms in cells.items()
        for form in forms
        # Far rarer spellings of the same cell are typing errors.
        if 10 * counts.get(form, 1) >= counts.get(forms[0], 1)
    ]
    predict = Predictor(table, model.strategies, model.vowels, counts)
    words = list(islice(model.analyses, settings.listed_bases))
    rank = _ranks(model)
    belief: dict[str, float] = {}
    guesses = []
    if not model.paradigms:
        table = {base: cells for base, cells in table.items() if base in counts}
        for word, tag, base, confidence in _missing_bases(model, words, table, rank):
            table.setdefault(base, {}).setdefault(tag, [word])
            belief[base] = 1 - (1 - belief.get(base, 0)) * (1 - confidence)
            guesses.append(Form(word, base, BASE, confidence, False))
        guesses = [form._replace(confidence=belief[form.form]) for form in guesses]
    bases = list(table if model.paradigms else dict.fromkeys([*words, *table]))
    traits = {base: _traits(base, model.analysis(base)) for base in bases}
    tags = list(predict.tags)
    if not tags or not bases:
        return Cells(listed, [], [])
    chance = cell_probabilities(table, traits, tags, rank).round(4)
    # A base that doubles is an exception to the strategies, so more of its cells are listed.
    doubles = {b for b, word, affix in model.derivations if word == b + b[-1] + affix.surface}
    urgency = chance * np.array([[50.0 if base in doubles else 1.0] for base in bases])
    order = np.argsort(-urgency.ravel(), kind="stable")[: 3 * settings.listed_missing // 2]
    cells = [(bases[cell // len(tags)], tags[cell % len(tags)]) for cell in order.tolist()]
    found = [Guess(form, False) for form in guesses] + [
        guess._replace(form=guess.form._replace(confidence=guess.form.confidence * weight))
        for cell, spelled, weight in zip(
            cells, ruled.spell(cells), chance.ravel()[order].tolist(), strict=True
        )
        if weight and (guess := predict(*cell, spelled))
    ]
    return gather(listed, found, counts, settings.listed_missing)


def _traits(base: str, analysis: Analysis) -> tuple[object, ...]:
    """Its outermost affixes, its ending and its length."""
    first, last = (
        str(piece) * (piece.kind is not Kind.ROOT) for piece in (analysis[0], analysis[-1])
    )
    return last, base[-2:], base[-3:], base[-4:], min(len(base), 6), first


def _ranks(model: ModelData) -> dict[str, float]:
    """Each word's place in the list, from 0 to 1; without counts, an arbitrary fixed one."""
    words = list(islice(model.analyses, PAIRED))
    if not model.lexicon.has_counts:
        return {word: (zlib.crc32(word.encode()) + 1) / 2**32 for word in words}
    return {word: place / len(words) for place, word in enumerate(words, 1)}


def _missing_bases(
    model: ModelData, words: list[str], table: Table, rank: Mapping[str, float]
) -> list[tuple[str, str, str, float]]:
    """Word, tag, base and confidence, for words that end as derived words do but have no base.

    The confidence is how often such a word's base turns up when a shortened list is restored.
    """
    source = {
        f: (tag, base)
        for base, cells in table.items()
        for tag, forms in cells.items()
        for f in forms
        if tag[0] == "+"
    }

    def endings(word: str) -> list[tuple[object, ...]]:
        return [
            (word[-2:],),
            (word[-3:], len(word) > 6),
            (word[-3:], len(word) > 6, model.analyses[word][0].kind),
        ]

    outcomes: Counter[tuple[object, ...]] = Counter()
    for word in words:
        tag, base = source.get(word, ("", ""))
        for share in REHEARSALS:
            if rank[word] <= share < rank.get(base, 2):
                outcomes.update(
                    (*ending, outcome) for ending in endings(word) for outcome in (tag, None)
                )
    backwards = {
        s: a
        for (s, t), a in appliers(model.strategies, Describer(model.vowels)).items()
        if t == BASE
    }
    found = []
    for word in (word for word in words if word not in source and len(word) > 4):
        options = []
        for tag, applier in backwards.items():
            chance = 0.0
            for ending in endings(word):
                chance = (outcomes[*ending, tag] + 5 * chance) / (outcomes[*ending, None] + 5)
            if chance > 0.1 and (forms := list(applier(word))):
                base, confidence, _ = max(forms, key=lambda f: (f[0] in model.lexicon.parts, f[1]))
                options.append((chance * confidence, tag, base))
        if options and (best := max(options))[2] not in model.lexicon.parts:
            found.append((word, best[1], best[2], best[0]))
    return found
