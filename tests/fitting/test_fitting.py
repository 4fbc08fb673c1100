"""The optimizer and the smoothers, held to plain formulas."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import approx_fprime
from scipy.sparse import csr_array

from fstlearn.fingerprints import Texts
from fstlearn.fitting.endings import Endings
from fstlearn.fitting.loglinear import choice_loss, fit, logistic_loss, sigmoid
from fstlearn.fitting.smoothing import BackOff


@given(st.integers(0, 999))
def test_each_loss_gives_its_own_gradient(seed):
    draw = np.random.RandomState(seed)
    scores, truth, group = draw.randn(9), draw.rand(9) < 0.4, np.sort(draw.randint(0, 3, 9))
    for loss in (logistic_loss(truth, 0.5), choice_loss(group, truth, 0.5)):
        numeric = approx_fprime(scores, lambda x, loss=loss: loss(x)[0])
        assert loss(scores)[1] == pytest.approx(numeric, abs=1e-5)


@pytest.mark.parametrize("matrix", [np.array, csr_array])
def test_a_fit_ends_where_the_data_and_the_prior_balance(matrix):
    draw = np.random.RandomState(0)
    x, truth, prior = draw.randn(200, 3), draw.rand(200, 2) < 0.3, np.ones((3, 2))
    weights = fit(matrix(x), logistic_loss(truth), prior, 5.0, 100)
    assert x.T @ (truth - sigmoid(x @ weights)) == pytest.approx(5 * (weights - prior), abs=0.01)


WORD = st.text("ab", min_size=1, max_size=5)
CASES = st.lists(st.tuples(WORD, st.integers(0, 2)), min_size=1, max_size=12)


def endings(word):
    return [word[at:] for at in range(len(word), -1, -1)]


@given(CASES, WORD)
def test_a_back_off_never_gives_out_more_than_1(cases, word):
    model = BackOff((seen[::-1], outcome, 1) for seen, outcome in cases)
    assert 0 < sum(model(word[::-1]).values()) < 1


@given(CASES, WORD)
def test_the_tree_and_the_arrays_are_a_plain_witten_bell_back_off(cases, word):
    probability, unseen = np.zeros(3), 1.0
    for ending in endings(word):
        if seen := [outcome for other, outcome in cases if other.endswith(ending)]:
            strength = len(set(seen))
            probability = (np.bincount(seen, None, 3) + strength * probability) / (
                len(seen) + strength
            )
            unseen *= strength / (len(seen) + strength)
    words, outcomes = zip(*cases, strict=True)
    arrays = Endings(Texts(words), np.array(outcomes), np.ones(len(words)), 1)
    odds = arrays.odds(Texts([word]), np.zeros(3, int), np.arange(3), np.zeros(3))
    assert odds == pytest.approx(probability / unseen)
    tree = BackOff((seen[::-1], outcome, 1) for seen, outcome in cases)(word[::-1])
    assert [tree.get(outcome, 0) for outcome in range(3)] == pytest.approx(probability)
