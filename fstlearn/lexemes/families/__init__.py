"""What a word list shows: which words are forms of one another, and which form to cite.

Start at `Families`. *Cities* and *city* share a stem, so pairs.py compares them. Many other stems
take both endings, and their counts rise and fall together, so a logistic model gives the pair a
strong link. clusters.py makes a family of such links, and its shortest common form is the lemma.
"""

import math
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from functools import cached_property
from itertools import islice
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array

from fstlearn.alignment import shared_start
from fstlearn.arrays import Floats, Ints, first_seen
from fstlearn.fitting.loglinear import sigmoid
from fstlearn.fitting.smoothing import smoothed
from fstlearn.fitting.weights import Evidence, load_weights, weigh
from fstlearn.lexemes.families.affixes import (
    inflecting_suffixes,
    outright_inflections,
    regularities,
)
from fstlearn.lexemes.families.clusters import cluster
from fstlearn.lexemes.families.pairs import Pairs
from fstlearn.model.analysis import Analysis, hyphen_parts
from fstlearn.model.model import ModelData

GROUPED_WORDS = 60_000
"""So many of the commonest words are grouped. Any other joins a family by its analysis."""
LETTER_COST = 0.3
"""In choosing the form to cite, each letter of its ending costs this much, beside the log of that
ending's usual share of its family's top count."""
OWN_COUNT_WEIGHT = 0.5
"""The log of the form's own share has this weight there."""
UNKNOWN_LOG_RATIO = -2.0
"""An ending that nothing is known of is taken to have this usual log share."""
WEAKEST_LINK = 0.1
"""A link with a lower probability is no evidence for a lemma."""


class Candidates(NamedTuple):
    pairs: Pairs
    """Of words without their outright inflections."""
    analyses: list[Analysis]
    evidence: Evidence
    counts: list[float]
    number: dict[str, int]
    """For each grouped word, the one among the pairs' that stands for it."""
    outright: set[str]


class Links(NamedTuple):
    """The pairs that were compared. Words that differ only in outright inflections are one node."""

    node: Ints
    """For each word; -1 if it was not grouped."""
    word: Ints
    """For each node, its commonest."""
    first: Ints
    second: Ints
    log_odds: Floats

    def matrix(self) -> csr_array:
        """Shape (words, words): the probability that two different ones share a lemma."""
        link = sigmoid(self.log_odds)
        size = len(self.word) + 1
        grouped = np.flatnonzero(self.node >= 0)
        kept = link > WEAKEST_LINK
        links = csr_array((link[kept], (self.first[kept], self.second[kept])), (size, size))
        places = grouped, self.node[grouped]
        member = csr_array((np.ones(len(grouped)), places), (len(self.node), size))
        found = (member @ (links + links.T) @ member.T + member @ member.T).tocoo()
        return csr_array(
            (found.data * (found.row != found.col), (found.row, found.col)), found.shape
        )


class Families:
    """
    >>> import fstlearn
    >>> families = Families(fstlearn.learn("wordfreq:en:3000"))
    >>> families.lemma("cities"), "+s" in families.inflections
    ('city', True)
    """

    def __init__(self, model: ModelData, weights: Iterable[tuple[str, float]] = ()) -> None:
        """benchmarks/fit_families.py fits the weights of the links."""
        self._model, counted = model, model.lexicon.has_counts
        pairs, analyses, evidence, counts, self._number, outright = candidates(model, counted)
        name = "counted" if counted else "uncounted"
        scores = weigh(evidence.items(), load_weights(__name__, weights), name)
        family = cluster(pairs.size, pairs.first, pairs.second, sigmoid(scores)).tolist()
        self.inflections = frozenset(outright | inflecting_suffixes(pairs.printed, family))
        """Affixes, as an analysis prints them."""
        members: dict[int, dict[str, float]] = defaultdict(dict)
        for word, count, n in zip(pairs.words, counts, family, strict=True):
            members[n][word] = count
        cited = _citation_forms(members.values())
        self._grouped = {word: cited[pairs.words[n]] for word, n in self._number.items()}
        self._analyses, self._cited = analyses, list(map(cited.__getitem__, pairs.words))
        self._size, self._links = pairs.size, (pairs.first, pairs.second, scores)

    @cached_property
    def _by_stem(self) -> dict[str, str]:
        nodes = zip(reversed(self._analyses), reversed(self._cited), strict=True)
        return {analysis.uninflected(self.inflections): lemma for analysis, lemma in nodes}

    def correct(self, known: Mapping[str, str]) -> None:
        """These words take these lemmas, and so do their inflected forms, with their families."""
        stems = {w: self._model.analysis(w).uninflected(self.inflections) for w in self._grouped}
        moved = {
            word: known[stem] for word, stem in stems.items() if stem in known and stem != word
        }
        self._grouped = {
            word: moved.get(word) or moved.get(lemma, lemma)
            for word, lemma in self._grouped.items()
        } | dict(known)
        self._by_stem.update(known)

    def lemma(self, word: str) -> str:
        """The last part of a hyphenated word inflects. A part that is said twice counts once."""
        if not (word.isalpha() or any(map(str.isalpha, word))):
            return word
        if found := self._grouped.get(word):
            return found
        *others, last = hyphen_parts(word) if "-" in word else [word]
        if not others:
            analysis = self._model.analysis(word)
            stem = analysis.uninflected(self.inflections) if len(analysis) > 1 else word
            return self._by_stem.get(stem, stem)
        found = self.lemma(last)
        return found if list(map(self.lemma, others)) == [found] else "-".join([*others, found])

    def of_stem(self, stem: str) -> str:
        """The lemma of the words that are spelled so without their inflections."""
        return self._by_stem.get(stem) or self._grouped.get(stem, stem)

    def links(self, words: Sequence[str]) -> Links:
        node = np.array([self._number.get(word, -1) for word in words], int)
        word, grouped = np.zeros(self._size, int), np.flatnonzero(node >= 0)[::-1]
        word[node[grouped]] = grouped
        return Links(node, word, *self._links)


def candidates(model: ModelData, counted: bool) -> Candidates:
    # Where no word can be cut, one stands in for all, and the arrays are not empty.
    parts = model.lexicon.parts or {min(model.lexicon.counts): 1}
    words = (
        list(islice(parts, GROUPED_WORDS))
        if counted or len(parts) <= 1
        else model.lexicon.families(GROUPED_WORDS)
    )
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
    log_ratios: dict[str, list[float]] = defaultdict(list)
    rated = []
    for counts in families:
        stem, top = shared_start(min(counts), max(counts)), max(counts.values())
        rated.append([(word, word[stem:], math.log(n / top)) for word, n in counts.items()])
        for _, ending, log_ratio in rated[-1] if len(counts) > 1 else ():
            log_ratios[ending].append(log_ratio)
    usual = {
        x: smoothed(sum(found), len(found), UNKNOWN_LOG_RATIO, 1) for x, found in log_ratios.items()
    }

    def merit(member: tuple[str, str, float]) -> float:
        _, ending, log_ratio = member
        return usual.get(ending, 0) + OWN_COUNT_WEIGHT * log_ratio - LETTER_COST * len(ending)

    heads = [max(members, key=merit)[0] for members in rated]
    return {word: head for counts, head in zip(families, heads, strict=True) for word in counts}
