"""Lemmas from a word list alone: which words are forms of one another, and which form to cite."""

import math
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Mapping
from itertools import islice
from typing import NamedTuple

import numpy as np

from fstlearn.model.analysis import Analysis, Morpheme
from fstlearn.model.arrays import sigmoid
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
    evidence: Evidence
    counts: list[int]
    number: dict[str, int]
    """For each grouped word, the one among the pairs' that stands for it."""
    outright: set[str]


def find_lemmas(model: ModelData, weights: Iterable[tuple[str, float]] = ()) -> Lemmas:
    """A logistic model scores pairs of words; benchmarks/fit_families.py fits its weights."""
    if not model.lexicon.parts:
        return Lemmas({}, frozenset())
    pairs, evidence, counts, number, outright = candidates(model, model.lexicon.has_counts)
    name = "counted" if model.lexicon.has_counts else "uncounted"
    chance = sigmoid(weigh(evidence, load_weights(__name__, weights), name))
    family = cluster(pairs.size, pairs.first, pairs.second, chance).tolist()
    inflections = frozenset(outright | inflecting_suffixes(pairs.analyses, family))
    members: dict[int, dict[str, int]] = defaultdict(dict)
    for word, count, n in zip(pairs.words, counts, family, strict=True):
        members[n][word] = count
    cited = _citation_forms(members.values())
    table = {word: cited[pairs.words[n]] for word, n in number.items()}
    keys = {
        KEY + uninflected(analysis, inflections): cited[word]
        for word, analysis in zip(reversed(pairs.words), reversed(pairs.analyses), strict=True)
    }
    return Lemmas(table | {k: lemma for k, lemma in keys.items() if k != KEY + lemma}, inflections)


def candidates(model: ModelData, counted: bool) -> Candidates:
    parts = model.lexicon.parts
    words = islice(parts, _GROUPED) if counted else model.lexicon.families(_GROUPED)
    analyses = {word: model.analysis(word) for word in words}
    regularity = regularities(analyses, parts if counted else dict.fromkeys(analyses, 1))
    outright = outright_inflections(analyses, regularity)
    tokens: Counter[str] = Counter()
    rests: dict[str, Analysis] = {}
    stands_for = {}
    for word, analysis in analyses.items():
        kept = [n for n, piece in enumerate(analysis) if piece[:2] not in outright]
        if kept and (inner := Analysis(analysis[kept[0] : kept[-1] + 1])).word:
            analysis = inner
        rest = stands_for[word] = analysis.word
        rests.setdefault(rest, analysis)
        tokens[rest] += parts[word]
    order = {word: n for n, (word, _) in enumerate(tokens.most_common())}
    pairs, counts = Pairs([rests[word] for word in order]), [tokens[word] for word in order]
    evidence = pairs.evidence(np.array(counts, float) if counted else None, regularity)
    number = {word: order[rest] for word, rest in stands_for.items()}
    return Candidates(pairs, evidence, counts, number, {str(Morpheme(*a, "")) for a in outright})


def _citation_forms(families: Collection[Mapping[str, int]]) -> dict[str, str]:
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
