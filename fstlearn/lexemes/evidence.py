"""The evidence for each listed word's lemma, from the list and from the given pairs.

    P(lemma | word) ∝ exp(weights · evidence)

A word's candidates are itself, its relatives in the list, their lemmas, and what the edits of some
pairs make of it. The evidence is gathered twice. In the first pass, the edits are those of the
given pairs. For the second they are learned again from the first pass's answers, so that the
list's families show what a few pairs could not: from *walked* to *walk*, and then from *tried* to
*try*. No word is ever evidence for its own lemma.

Each measure has a plain weight, and one for each of four things that say how far to trust it: how
many pairs were given, whether they cover such words, whether they agree with the list, and how
short the list is.
"""

import math
from collections.abc import Iterable, Mapping, Sequence
from itertools import chain
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array

from fstlearn.arrays import Floats, Ints, distinct_keys
from fstlearn.fingerprints import Tally, Texts
from fstlearn.fitting.loglinear import softmax
from fstlearn.fitting.smoothing import smoothed
from fstlearn.fitting.weights import Evidence, Weights
from fstlearn.lexemes.by_edits import UNLIKELY, guess_lemmas
from fstlearn.lexemes.cuts import Cuts
from fstlearn.lexemes.words import Candidates, Measures, Pairs, Words, amount, entries
from fstlearn.model.lexemes import UNTAGGED

PASSES = ("first", "second")

RELATED = 0.25
"""A relative's lemma is a candidate if their link, or its share of the relatives' votes, is
this."""
SAMPLED_WORDS = 20_000
"""The second pass's edits come from an even sample of about so many listed words."""
GIVEN_WEIGHT = 3
"""A given pair weighs this much there, and a listed word its probability."""
LEAST_GIVEN_WEIGHT = 0.1
"""In the first pass, an edit is used only if its pairs weigh so much."""
LEAST_EDIT_WEIGHT = 2.0
"""In the second pass, they must weigh so much."""
IMAGINED_PAIRS = 20
"""So many given pairs are taken to agree with the list as often as a list's lemmas usually do."""
SHORT_LIST = 8000
"""The weights were fitted to lists of at least so many words."""
LONG_LIST = 30_000
"""They treat all lists of so many words or more alike."""


class Listed(NamedTuple):
    """What the list alone shows of the words."""

    lemma: Ints
    links: csr_array
    """Shape (words, words): the probability that two share a lemma."""
    cuts: Cuts


class Given(NamedTuple):
    """What the user said, and what the generator makes of the given lemmas."""

    known: Mapping[str, str]
    """The words whose lemmas are settled."""
    pairs: Pairs
    sampled: Pairs
    """A sample of the generated forms, listed or not, whose edits count beside the given ones."""
    generated: Pairs
    """All those that are listed, each with its confidence."""


class Gathered(NamedTuple):
    candidates: Candidates
    """Each word's stand together."""
    measures: Iterable[tuple[str, Floats]]
    """They can be read once, unless they are made a list."""
    trust: Mapping[str, float]
    coverage: Floats

    def evidence(self, rows: Ints) -> Evidence:
        """For some candidates: each measure, and its product with each kind of trust."""
        factors = {"": 1, " × coverage": self.coverage[rows].astype(np.float32)}
        factors |= {f" × {name}": factor for name, factor in self.trust.items()}
        return {
            n + by: values[rows] * x for n, values in self.measures for by, x in factors.items()
        }

    def weighed(self, weights: Weights, model: str) -> Candidates:
        """The same sum as over all the `evidence`, without making all those products."""
        plain, covered = np.zeros((2, len(self.coverage)), np.float32)
        for name, values in self.measures:
            key = f"{model}: {name}"
            trusted = sum(weights.get(f"{key} × {by}", 0) * x for by, x in self.trust.items())
            plain += (weights.get(key, 0) + trusted) * values
            covered += weights.get(f"{key} × coverage", 0) * values
        probability = softmax(plain + covered * self.coverage, self.candidates.word)
        return self.candidates._replace(probability=probability)


class LemmaEvidence:
    def __init__(self, words: Words, listed: Listed, given: Given) -> None:
        self._words, self._listed, self._given = words, listed, given
        self._known = words.table({(lemma, word): 1 for word, lemma in given.known.items()})
        self._pairs, self._generated = words.table(given.pairs), words.table(given.generated)
        self._guessed = guess_lemmas(words, {**given.sampled, **given.pairs}, LEAST_GIVEN_WEIGHT)
        self._lemmas = list(dict.fromkeys(lemma for lemma, _ in given.pairs))
        self._coverage = words.coverage(dict.fromkeys(form for _, form in given.pairs))
        agreed = listed.lemma[self._pairs.word] == self._pairs.lemma
        agreement = smoothed(float(agreed.sum()), len(agreed), UNTAGGED, IMAGINED_PAIRS)
        self._trust = {"amount": amount(len(given.pairs)), "agreement": agreement - UNTAGGED}
        self._trust["brevity"] = math.log(LONG_LIST / min(max(words.size, SHORT_LIST), LONG_LIST))

    def gather(self, before: Candidates | None) -> Gathered:
        """The candidates and their evidence, given what the first pass found, if it is over."""
        words, links, guessed = self._words, self._listed.links, [self._guessed]
        voting = self.with_known(before or self._guessed)
        if before:
            guessed.append(guess_lemmas(words, self._answered(voting), LEAST_EDIT_WEIGHT))
        votes = words.matrix(voting)
        nearby = csr_array((links @ votes).multiply(1 / (links.sum(axis=1)[:, None] + 0.5)))
        onward = csr_array(votes[:, : words.size] @ votes).sqrt()
        every = np.arange(words.size)
        sources = [
            *((every, x) for x in (every, self._listed.lemma, np.full(words.size, words.none))),
            *(found[:2] for found in (*guessed, self._generated, self._known)),
            *((matrix > RELATED).nonzero() for matrix in (links, nearby, onward)),
        ]
        keys = distinct_keys(np.concatenate([w.astype(np.int64) << 32 | a for w, a in sources]))[0]
        found = Candidates(keys >> 32, keys & 0xFFFFFFFF, np.zeros(len(keys)))
        names = Texts(list(words.number))

        def measures() -> Measures:
            word, lemma, _ = found
            yield from self._from_list(word, lemma, names)
            yield from self._from_given(word, lemma, names, guessed)
            yield from self._from_votes(word, lemma, votes)
            yield "relatives' votes", np.sqrt(entries(nearby, word, lemma))
            yield "lemma of its lemma", entries(onward, word, lemma)
            if before:
                yield "first pass", np.log1p(entries(words.matrix(before), word, lemma) / UNLIKELY)

        return self._gathered(found, measures())

    def with_known(self, found: Candidates) -> Candidates:
        """The likely candidates; but a word whose lemma is known has that alone."""
        free = ~np.isin(found.word, self._known.word) & (found.lemma != self._words.none)
        return found.where(free & (found.probability > UNLIKELY)).joined(self._known)

    def _answered(self, voting: Candidates) -> Pairs:
        word, lemma, probability = voting
        stride, names = self._words.size // SAMPLED_WORDS + 1, list(self._words.number)
        chosen = (word % stride == 0) & (probability > RELATED)
        rows = zip(*(x[chosen].tolist() for x in (lemma, word, probability)), strict=True)
        answered = {(names[a], names[b]): p for a, b, p in rows}
        return answered | dict.fromkeys(self._given.pairs, GIVEN_WEIGHT)

    def _gathered(self, found: Candidates, measures: Measures) -> Gathered:
        none, same = found.lemma == self._words.none, found.word == found.lemma
        commonness = self._words.commonness[found.word]
        own = {"none": none, "none, and common": none * commonness, "same": same}
        own["same, and common"] = same * commonness
        plain = chain(own.items(), ((name, values * ~none) for name, values in measures))
        evidence = ((name, np.asarray(values, np.float32)) for name, values in plain)
        return Gathered(found, evidence, self._trust, self._coverage[found.word])

    def _from_list(self, word: Ints, lemma: Ints, names: Texts) -> Measures:
        words, cited = self._words, np.append(self._listed.lemma, -1)
        same, entry = word == lemma, np.minimum(lemma, words.none)
        is_word = (lemma < words.size) & ~same
        sizes = np.bincount(cited[:-1], None, len(words.number))
        yield "the list's lemma", (lemma == cited[word]) & ~same
        yield "the list cites it", same * (lemma == cited[word])
        yield "the list leaves it alone", same * (sizes[cited[word]] == 1)
        yield "in its family", (cited[entry] == cited[word]) & ~same
        yield "heads a family", np.log1p(sizes[lemma]) * ~same
        yield "link", entries(self._listed.links, word, lemma)
        yield "listed", is_word
        yield "listed, and common", is_word * words.commonness[entry]
        yield "listed, and short", is_word / np.maximum(names.lengths[lemma], 1)
        yield (
            "rarer",
            is_word * np.log((words.counts[word] + 1) / (words.counts[entry] + 1)).clip(0),
        )
        yield "letters lost", np.arcsinh(names.lengths[word] - names.lengths[lemma])
        every = np.arange(len(names.lengths))
        for size in (3, 5):
            heard = Tally(names.ending(every[: words.size], size))(names.ending(every, size))
            others = heard - (every < words.size)
            yield f"other words end in its last {size}", smoothed(others, others, 0, 1)[lemma]

    def _from_given(
        self, word: Ints, lemma: Ints, names: Texts, guessed: Sequence[Candidates]
    ) -> Measures:
        words, same, cuts = self._words, word == lemma, self._listed.cuts
        yield "given lemma", np.isin(lemma, words.numbered(self._lemmas))
        yield "generated", np.sqrt(entries(words.matrix(self._generated), word, lemma))
        relatives = self._listed.links @ words.matrix(self._known)
        yield "a relative's given lemma", np.sqrt(entries(relatives, word, lemma))
        for name, found in zip(("given", "retrained"), guessed, strict=False):
            probability = entries(words.matrix(found), word, lemma)
            yield f"{name} edit", probability
            yield f"{name} edit, log", np.log1p(probability / UNLIKELY)
            yield f"{name} edit, and same", probability * same
            yield f"no {name} edit", probability == 0
        inflected = [form for given, form in self._given.pairs if given != form]
        for name, sample, sizes in (
            ("lemmas", self._lemmas, (1, 2, 3)),
            ("forms", inflected, (2, 4)),
        ):
            for size in sizes:
                yield (
                    f"given {name} end in its last {size}",
                    words.excess(names, sample, size)[lemma],
                )
        inflecting = cuts.inflecting(self._pairs.word, names.shared_starts(*self._pairs[:2]))
        yield from cuts.measures(word, names.shared_starts(word, lemma), inflecting)

    def _from_votes(self, word: Ints, lemma: Ints, votes: csr_array) -> Measures:
        words, same, family = self._words, word == lemma, self._listed.lemma
        own = entries(votes, word, lemma)
        others = _of_others(votes, lemma, own)
        yield "votes", np.log1p(others)
        yield "any vote, and same", np.log1p(others / np.sqrt(UNLIKELY)) * same
        yield "is its own lemma", np.append(votes.diagonal(), 0)[lemma.clip(max=words.none)] * ~same
        members = csr_array((np.ones(words.size), (family, np.arange(words.size))))
        pooled = entries(csr_array(members @ votes), family[word], lemma) - own
        share = pooled.clip(0) / np.bincount(family)[family[word]]
        yield "family's votes", share
        yield "family's votes, root", np.sqrt(share)
        form, cited, probability = self._guessed
        loose = words.matrix(Candidates(form, cited, np.sqrt(probability) * (form != cited)))
        alike = np.log1p(_of_others(loose, lemma, entries(loose, word, lemma)) / RELATED)
        yield "words look like its forms", alike
        yield "words look like its forms, and same", alike * same


def _of_others(votes: csr_array, lemma: Ints, own: Floats) -> Floats:
    found: Floats = (np.append(votes.sum(axis=0), 0)[lemma.clip(max=votes.shape[1])] - own).clip(0)
    return found
