"""Lemmas from a word list alone: which words are forms of one another, and which form to cite."""

import math
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping
from itertools import islice
from typing import NamedTuple

import numpy as np

from fstlearn.model.analysis import Analysis
from fstlearn.model.arrays import first_seen, sigmoid
from fstlearn.model.lemmas import KEY, uninflected
from fstlearn.model.letters import shared_start
from fstlearn.model.model import ModelData
from fstlearn.model.weights import Evidence, load_weights, weigh
from fstlearn.wholeword.families.affixes import (
    inflecting_suffixes,
    outright_inflections,
    regularities,
)
from fstlearn.wholeword.families.clusters import cluster
from fstlearn.wholeword.families.pairs import Pairs

_GROUPED = 60_000
"""So many of the commonest words are grouped. The rest are treated as unseen words are."""
_SHORTER, _OWN_COUNT = 0.3, 0.5
"""In choosing the form to cite, in e-folds of its ending's usual count: what it is worth to have
a letter less, and to be an e-fold commoner itself."""
_UNUSUAL = -2.0
"""The usual count of an ending that nothing is known of, beside the commonest form's."""


class Lemmas(NamedTuple):
    table: dict[str, str]
    """For the grouped words; and, after KEY, for what they are without their inflections."""
    inflections: frozenset[str]
    """Affixes, as an analysis prints them."""

    def of(self, analysis: Analysis) -> str:
        key = uninflected(analysis, self.inflections)
        return self.table.get(analysis.word) or self.table.get(KEY + key, key)


class Candidates(NamedTuple):
    pairs: Pairs
    """Of words without their outright inflections."""
    analyses: list[Analysis]
    evidence: Evidence
    counts: list[float]
    number: dict[str, int]
    """For each grouped word, the one among the pairs' that stands for it."""
    outright: set[str]


def find_lemmas(model: ModelData, weights: Iterable[tuple[str, float]] = ()) -> Lemmas:
    """A logistic model scores pairs of words; benchmarks/fit_families.py fits its weights."""
    if not model.lexicon.parts:
        return Lemmas({}, frozenset())
    pairs, analyses, evidence, counts, number, outright = candidates(
        model, model.lexicon.has_counts
    )
    name = "counted" if model.lexicon.has_counts else "uncounted"
    chance = sigmoid(weigh(evidence, load_weights(__name__, weights), name))
    family = cluster(pairs.size, pairs.first, pairs.second, chance).tolist()
    inflections = frozenset(outright | inflecting_suffixes(pairs.printed, family))
    members: dict[int, dict[str, float]] = defaultdict(dict)
    for word, count, n in zip(pairs.words, counts, family, strict=True):
        members[n][word] = count
    cited = _citation_forms(members.values())
    table = {word: cited[pairs.words[n]] for word, n in number.items()}
    keys = {
        KEY + uninflected(analysis, inflections): cited[word]
        for word, analysis in zip(reversed(pairs.words), reversed(analyses), strict=True)
    }
    return Lemmas(table | {k: lemma for k, lemma in keys.items() if k != KEY + lemma}, inflections)


def candidates(model: ModelData, counted: bool) -> Candidates:
    parts = model.lexicon.parts
    words = list(islice(parts, _GROUPED)) if counted else model.lexicon.families(_GROUPED)
    analyses, tokens = list(map(model.analysis, words)), list(map(parts.__getitem__, words))
    printed, rests = list(map(str, analyses)), words.copy()
    regularity = regularities(printed, tokens if counted else [1] * len(words))
    outright = outright_inflections(printed, regularity)
    for n, text in enumerate(printed if outright else ()):
        if not outright.isdisjoint(labels := text.split(" ")):
            kept = [at for at, label in enumerate(labels) if label not in outright]
            if kept and (inner := Analysis(analyses[n][kept[0] : kept[-1] + 1])).word:
                analyses[n], printed[n], rests[n] = inner, str(inner), inner.word
    rest = first_seen(rests)
    counts = np.bincount(rest, np.array(tokens, float))
    order = np.argsort(-counts, kind="stable")
    first = np.unique(rest, return_index=True)[1][order].tolist()
    pairs = Pairs([rests[n] for n in first], [printed[n] for n in first])
    evidence = pairs.evidence(counts[order] if counted else None, regularity)
    number = dict(zip(words, np.argsort(order)[rest].tolist(), strict=True))
    chosen = [analyses[n] for n in first]
    return Candidates(pairs, chosen, evidence, counts[order].tolist(), number, outright)


def _citation_forms(families: Collection[Mapping[str, float]]) -> dict[str, str]:
    """For each word, its family's form whose ending is short and usually the commonest."""
    heights: dict[str, list[float]] = defaultdict(list)
    rated = []
    for counts in families:
        stem, top = shared_start(min(counts), max(counts)), max(counts.values())
        rated.append([(word, word[stem:], math.log(n / top)) for word, n in counts.items()])
        for _, ending, height in rated[-1] if len(counts) > 1 else ():
            heights[ending].append(height)
    usual = {x: (sum(found) + _UNUSUAL) / (len(found) + 1) for x, found in heights.items()}

    def merit(member: tuple[str, str, float]) -> float:
        _, ending, height = member
        return usual.get(ending, 0) + _OWN_COUNT * height - _SHORTER * len(ending)

    heads = [max(members, key=merit)[0] for members in rated]
    return {word: head for counts, head in zip(families, heads, strict=True) for word in counts}
