"""The quick ways to sort, number and compare, held to the plain ones."""

from collections import Counter
from itertools import combinations_with_replacement

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from fstlearn.alignment import shared_start
from fstlearn.arrays import distinct_keys, largest, stable_order
from fstlearn.fingerprints import Tally, Texts, concatenated

KEYS = st.sampled_from([(0, 5), (-3, 3), (0, 10**6), (2**61, 2**61 + 3)]).flatmap(
    lambda limits: st.lists(st.integers(*limits), max_size=20)
)
STRINGS = st.lists(st.text("abé𝔞", max_size=4), min_size=1, max_size=5)


@given(KEYS, st.integers(0, 25))
def test_keys_are_ordered_and_numbered_as_numpy_does(keys, count):
    keys = np.array(keys, np.int64)
    assert list(stable_order(keys)) == list(np.argsort(keys, kind="stable"))
    assert list(largest(keys, count)) == list(np.argsort(-keys, kind="stable")[:count])
    plain = np.unique(keys, return_inverse=True)
    assert list(map(list, distinct_keys(keys))) == list(map(list, plain))


@given(STRINGS)
def test_fingerprints_are_equal_just_where_the_letters_are(strings):
    texts = Texts(strings)
    spans = [
        (text[a:b], start + a, start + b)
        for text, start in zip(strings, texts.starts, strict=True)
        for a, b in combinations_with_replacement(range(len(text) + 1), 2)
    ]
    letters, starts, ends = zip(*spans, strict=True)
    prints = texts.between(np.array(starts), np.array(ends))
    assert list(Tally(prints)(prints)) == list(map(Counter(letters).get, letters))
    at = np.arange(len(texts.owner))
    rejoined = concatenated(texts.before(at), texts.place, texts.after(at))
    assert list(rejoined) == list(texts.after(texts.starts)[texts.owner])
    numbers = np.arange(len(strings))
    assert list(texts.shared_starts(numbers, 0 * numbers)) == [
        shared_start(text, strings[0]) for text in strings
    ]
