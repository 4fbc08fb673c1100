"""The conditional random field: its C, its plain oracle, and a sum over every path."""

import math
import random
from array import array
from itertools import pairwise, product

import pytest
from hypothesis import given
from hypothesis import strategies as st

from fstlearn.context import plain_crf
from fstlearn.context.chooser import STEP, Field, Weights
from fstlearn.context.store import Choosers
from fstlearn.context.training.weights import SCHEDULE, trained
from tests.support import need

OUTCOMES = [["a", "x"], ["b", "x"], ["c", "y"], ["d", "y"]]


def examples(seed, count=30):
    """Each slot's outcome is told by a feature, or else it repeats the one before."""
    chance, found = random.Random(seed), []
    for _ in range(count):
        slots, outcome = [], None
        for _ in range(chance.randint(1, 4)):
            is_told = outcome is None or chance.random() < 0.5
            outcome = chance.randrange(4) if is_told else outcome
            options = chance.sample(range(4), chance.randint(0, 4))
            lines = "\n".join(f"{x}\town {chance.randrange(3)}" for x in options)
            gold = options.index(outcome) if outcome in options else ~outcome
            context = f"é\ttold {outcome}" if is_told else "é"
            slots.append((context, lines, gold < 0 or chance.random() < 0.3, gold))
        found.append(slots)
    return found


def test_a_chooser_learns_from_features_and_from_neighbours():
    field = trained(OUTCOMES, examples(0, 200)).field()
    for outcome in range(4):
        assert field.best([(f"é\ttold {outcome}", "", True), ("é", "", True)]) == [~outcome] * 2


@given(st.integers(0, 10_000))
def test_the_kernel_gives_its_oracles_probabilities(seed):
    need(Field is not plain_crf.Field, "the C kernel")
    weights = trained(OUTCOMES, examples(seed))
    fast, plain = weights.field(), weights.field(plain_crf.Field)
    for slots in ([slot[:3] for slot in own] for own in examples(seed + 1, 5)):
        for a, b in zip(fast.marginals(slots), plain.marginals(slots), strict=True):
            assert dict(a) == pytest.approx(dict(b), abs=1e-6)


@pytest.mark.parametrize("seed", range(3))
def test_the_kernel_trains_as_its_oracle_does(seed):
    need(Field is not plain_crf.Field, "the C kernel")
    weights = trained(OUTCOMES, examples(seed))
    blank = weights._replace(steps=array("b", bytes(len(weights.steps))))
    schedule = SCHEDULE._replace(epochs=2, l1=0.01)
    fast, plain = (
        array("f", blank.field(kind).train(examples(seed), schedule)).tolist()
        for kind in (Field, plain_crf.Field)
    )
    assert any(fast) and fast == pytest.approx(plain, abs=0.01)


def test_probabilities_are_sums_over_all_paths():
    between, lean = {(1, 1): 20, (1, 2): -9, (2, 1): 3, (2, 2): 0}, {1: 5, 2: -7}
    steps = [*between.values(), *lean.values()]
    weights = Weights.of([1, 1], [1, 2], [plain_crf.key("f")], [0, 2, 2, 2], [1, 2] * 3, steps)
    odds = {
        path: math.exp(STEP * (lean[path[0]] + sum(map(between.get, pairwise(path)))))
        for path in product((1, 2), repeat=3)
    }
    found = weights.field().marginals([("f", "0\n1", False), *[("", "0\n1", False)] * 2])
    for place, own in enumerate(found):
        first = sum(x for path, x in odds.items() if path[place] == 1) / sum(odds.values())
        assert dict(own)[0] == pytest.approx(first)


def test_tables_and_weights_come_back_from_their_key():
    taught = Choosers({"tags": ["ü\n"]}, {"a": trained(OUTCOMES, examples(1))})
    assert Choosers.read(taught.stored()) == taught
    with pytest.raises(ValueError):
        Choosers.read(taught.stored()._replace(body=taught.stored().body[:60]))


def test_the_kernel_refuses_weights_and_slots_that_do_not_fit():
    need(Field is not plain_crf.Field, "the C kernel")
    with pytest.raises(ValueError, match="do not fit"):
        Weights.of([1], [7], [], [0, 0], [], []).field()
    for options in ("9\tx", "x", ""):
        with pytest.raises(ValueError):
            trained(OUTCOMES, examples(0)).field().best([("", options, False)])
