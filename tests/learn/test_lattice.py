"""The arrays that work on all words at once, held to plain loops over each word's paths."""

from collections import Counter
from itertools import combinations, pairwise, product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from fstlearn.learn.weighted import morphs, paths
from fstlearn.learn.weighted.lattice import Lattice
from fstlearn.learn.weighted.paths import best_paths, expect
from fstlearn.learn.weighted.review import nearest_cuts
from fstlearn.learn.weighted.sides import Side
from tests.support import need

WORDS = st.lists(st.text("abc", min_size=1, max_size=5), min_size=1, max_size=6, unique=True)
STATES = 2


def random_model(lattice, seed):
    chance = np.random.RandomState(seed)
    shapes = ((STATES, len(lattice.spans)), (STATES + 1, STATES + 1), len(lattice.place))
    return [chance.uniform(0.1, 2, shape) for shape in shapes]


def all_paths(lattice, word, emission, transitions, potential):
    size = len(lattice.words[word])
    for cuts in (c for n in range(size) for c in combinations(range(1, size), n)):
        spans = list(pairwise((0, *cuts, size)))
        for states in product(range(STATES), repeat=len(spans)):
            pieces = [(a, b, state) for (a, b), state in zip(spans, states, strict=True)]
            steps = list(pairwise((STATES, *states, STATES)))
            factors = [emission[state, lattice.span(word, a, b)] for a, b, state in pieces]
            factors += [transitions[step] for step in steps]
            factors += [potential[lattice.gap(word, cut)] for cut in cuts]
            yield np.prod(factors), pieces, steps


@given(WORDS)
def test_spans_have_equal_numbers_just_where_their_letters_are_equal(words):
    lattice = Lattice(words)
    found = {
        (word[a:b], lattice.spans[lattice.span(n, a, b)])
        for n, word in enumerate(lattice.words)
        for a, b in combinations(range(len(word) + 1), 2)
    }
    assert len(found) == len(dict(found)) == len({number for _, number in found})


@pytest.mark.parametrize("precision", [np.float64, np.float32], ids=["NumPy", "C, if built"])
@given(WORDS, st.integers(0, 99))
def test_expectations_and_best_paths_are_those_of_all_paths(precision, words, seed):
    lattice = Lattice(words)
    model = random_model(lattice, seed)
    model[0] = model[0].astype(precision)
    spans, steps, gaps = map(np.zeros_like, model)
    best = []
    for word in range(lattice.size):
        every = list(all_paths(lattice, word, *model))
        best += [(word, *morph) for morph in max(every)[1]]
        total = sum(path[0] for path in every)
        for weight, pieces, taken in every:
            for a, b, state in pieces:
                spans[state, lattice.span(word, a, b)] += weight / total
                if a:
                    gaps[lattice.gap(word, a)] += weight / total
            for step in taken:
                steps[step] += weight / total
    found = expect(lattice, model[0].copy(), *model[1:])
    for ours, plain in zip(found, (spans, steps, gaps), strict=False):
        assert ours == pytest.approx(plain, abs=1e-5)
    assert list(zip(*best_paths(lattice, *model), strict=True)) == best


def test_the_morph_model_is_the_same_with_and_without_c(toy_counts, monkeypatch):
    need(paths.HAS_LOOPS, "the C loops")
    lattice = Lattice(list(toy_counts))

    def fitted():
        model = morphs.MorphModel(lattice, morphs.SLOTTED)
        return [*model.fit(), *model.fit(2.0 * lattice.open, 1)]

    quick = fitted()
    for module in (morphs, paths):
        monkeypatch.setattr(module, "HAS_LOOPS", False)
    assert quick == pytest.approx(fitted(), abs=1e-3)


@given(WORDS, st.integers(0, 99))
def test_each_gap_finds_its_nearest_cuts(words, seed):
    lattice = Lattice(words)
    cut = np.random.RandomState(seed).rand(len(lattice.place)) < 0.4
    for word, place, *found in zip(
        lattice.word, lattice.place, *nearest_cuts(lattice, cut), strict=True
    ):
        edges = [0, *lattice.place[cut & (lattice.word == word)], lattice.lengths[word]]
        assert found == [max(e for e in edges if e < place), min(e for e in edges if e > place)]


@given(WORDS.filter(lambda words: max(map(len, words)) > 1))
def test_branching_entropy_is_that_of_the_next_letters(words):
    lattice = Lattice(words)
    entropy = Side(lattice, np.ones(len(words)), left=True).entropy
    for word, place, found in zip(lattice.word, lattice.place, entropy, strict=True):
        stem = lattice.words[word][:place]
        after = Counter(w[place : place + 1] for w in words if w.startswith(stem))
        shares = np.array(list(after.values())) / after.total()
        assert found == pytest.approx(-(shares * np.log(shares)).sum())
