from difflib import SequenceMatcher

from hypothesis import given
from hypothesis import strategies as st

from fstlearn.alignment import edges, longest_run

WORD = st.text("abc", max_size=7)


@given(WORD, WORD)
def test_the_longest_run_is_difflibs(a, b):
    assert longest_run(a, b) == SequenceMatcher(None, a, b).find_longest_match()


@given(WORD, WORD)
def test_changing_the_edges_of_one_word_gives_the_other(a, b):
    old_prefix, prefix, old_suffix, suffix = edges(a, b)
    assert prefix + a.removeprefix(old_prefix).removesuffix(old_suffix) + suffix == b
