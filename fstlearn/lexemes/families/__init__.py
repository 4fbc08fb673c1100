"""What a word list shows: which words are forms of one another, and which form to cite.

Start at `Families`. *Cities* and *city* share a stem, so pairs.py compares them. Many other stems
take both endings, and their counts rise and fall together (evidence.py), so links.py gives the pair
a strong link. clusters.py makes a family of such links, and citations.py picks its lemma.
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from itertools import islice
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array

from fstlearn.arrays import Floats, Ints, first_seen
from fstlearn.fitting.loglinear import sigmoid
from fstlearn.fitting.weights import Evidence, load_weights, weigh
from fstlearn.lexemes.families.affixes import (
    inflecting_suffixes,
    outright_inflections,
    regularities,
)
from fstlearn.lexemes.families.citations import Citations
from fstlearn.lexemes.families.clusters import cluster
from fstlearn.lexemes.families.evidence import pair_evidence
from fstlearn.lexemes.families.links import WEAKEST_LINK, second_look
from fstlearn.lexemes.families.pairs import Pairs
from fstlearn.model.analysis import Analysis, hyphen_parts
from fstlearn.model.given import is_suppletive
from fstlearn.model.model import ModelData

GROUPED_WORDS = 60_000
"""So many of the commonest words are grouped. Any other joins a family by its analysis."""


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
        fitted = load_weights(__name__, weights)
        scores = weigh(second_look(pairs, evidence, fitted, name).items(), fitted, name)
        family = cluster(pairs.size, pairs.first, pairs.second, sigmoid(scores)).tolist()
        self.inflections = frozenset(outright | inflecting_suffixes(pairs.printed, family))
        """Affixes, as an analysis prints them."""
        members: dict[int, dict[str, float]] = defaultdict(dict)
        for word, count, n in zip(pairs.words, counts, family, strict=True):
            members[n][word] = count
        self._citations = Citations(members.values())
        cited = {
            word: head
            for own in members.values()
            for head in [self._citations(own)]
            for word in own
        }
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

    def citation_form(self, words: Iterable[str]) -> str:
        return self._citations({word: self._model.lexicon.parts[word] for word in words})

    def link(self, one: str, other: str) -> float:
        """The log odds that two words share a lemma. If they were not compared, that is even."""
        (first, second, scores), size = self._links, self._size
        low, high = sorted(self._number.get(word, size) for word in (one, other))
        start, end = np.searchsorted(first, (low, low + 1))
        return float(scores[start:end][second[start:end] == high].sum())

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
    # A form such as went, once the user has said that it is of go, has no endings to compare.
    odd = {word for word in model.annotated if is_suppletive(model.analyses[word])}
    words = [word for word in words if word not in odd] or words
    analyses, tokens = list(map(model.analysis, words)), list(map(parts.__getitem__, words))
    printed, rests = list(map(str, analyses)), words.copy()
    regularity = regularities(printed, tokens if counted else [1] * len(words))
    outright = outright_inflections(printed, regularity)
    for n, text in enumerate(printed if outright else ()):
        if not outright.isdisjoint(labels := text.split(" ")):
            kept = [at for at, label in enumerate(labels) if label not in outright]
            if kept and (inner := Analysis(analyses[n][kept[0] : kept[-1] + 1])).word:
                if inner[0].form.endswith(inner[0].surface):  # A prefix took its first letters.
                    inner = Analysis((inner[0].spelled(inner[0].form), *inner[1:]))
                analyses[n], printed[n], rests[n] = inner, str(inner), inner.word
    rest = first_seen(rests)
    counts = np.bincount(rest, np.array(tokens, float))
    order = np.argsort(-counts, kind="stable")
    first = np.unique(rest, return_index=True)[1][order].tolist()
    number = dict(zip(words, np.argsort(order)[rest].tolist(), strict=True))
    chosen = [analyses[n] for n in first]
    words = [rests[n] for n in first]
    pairs = Pairs(words, [printed[n] for n in first])
    measures = pair_evidence(pairs, chosen, counts[order] if counted else None, regularity)
    evidence = {name: np.asarray(values, np.float32) for name, values in measures}
    return Candidates(pairs, chosen, evidence, counts[order].tolist(), number, outright)
