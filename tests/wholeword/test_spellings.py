"""Evidence from spellings, held to plain loops over the words."""

import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from fstlearn.alignment import shared_start
from fstlearn.wholeword.missing.spellings import spelling_evidence

WORD = st.text("ab", min_size=1, max_size=7)


def plain_rates(words, word, form):
    size = shared_start(word, form)
    stem, old, new = word[:size], word[size:], form[size:]
    stems = [w.removesuffix(old) for w in words if w.endswith(old) and w != old]
    if size < 2 or not stems:
        return -5, 0
    both = [s for s in stems if s + new in words]
    rate = usual = (len(both) + 0.1) / (len(stems) + 4)
    for last in (stem[-n:] for n in range(1, min(size, 5))):
        cases = sum(s.endswith(last) and s != last for s in stems)
        rate = (sum(s.endswith(last) for s in both) + 4 * rate) / (max(cases - 1, 0) + 4)
    return math.log(usual), math.log(rate / usual)


@given(
    st.lists(WORD, unique=True, max_size=30),
    st.lists(st.tuples(WORD, st.lists(WORD, max_size=3)), min_size=1, max_size=4),
)
def test_analogies_are_those_of_plain_loops(words, asked):
    evidence = spelling_evidence(*zip(*asked, strict=True), words)
    for n, (form, witnesses) in enumerate(asked):
        rates = [plain_rates(words, word, form) for word in witnesses] or [(-5, 0)]
        assert evidence["best analogy"][n] == pytest.approx(max(r[0] for r in rates))
        worst = evidence["worst analogy, for this ending"][n]
        assert worst == pytest.approx(min(r[1] for r in rates))
