"""The quick ways to normalize many lines and to find the unusual ones, beside the plain ways."""

from hypothesis import given
from hypothesis import strategies as st

import fstlearn
from fstlearn.model.normalization import Normalization, dropping
from tests.support import exported

SIGNS = "aZäÄßΣςİı’'\u00ad\u00a0\u2010\u200e\u0301\u0308é\u1100\u1161가\u212b\udcff "
LINES = st.lists(st.text(SIGNS, max_size=4), max_size=6)
NORMALIZATIONS = st.builds(
    Normalization,
    keep_case=st.booleans(),
    folds=st.sampled_from(["", "ßss", dropping("é"), "'"]),
    marks=st.sampled_from([None, ""]),
)


@given(NORMALIZATIONS, LINES, LINES)
def test_many_lines_are_normalized_as_each_would_be(normalize, first, last):
    text = "\n".join([*first, *["Plain's", "läßt"] * 5, *["Words"] * 2000, *last])
    assert normalize(text) == normalize._with_care(text)


def test_the_kernel_misses_no_word_that_has_parts(tmp_path):
    counts = dict.fromkeys(["eau", "l'eau", "Paris", "école", "a@b.org", "and/or"], 3)
    words = [*counts, "l'école", "L’eau", "PARIS", "École", "www.x.org", "x.org/a", "", "d'Eau"]
    for keep_case in (False, True):
        typing = exported(fstlearn.learn(counts, keep_case=keep_case), tmp_path)._typing
        plain = {n: (x, parts) for n, x in enumerate(words) if (parts := typing.parts(x))}
        assert typing._unusual(words) == typing._unusual("\n".join(words)) == plain
        assert len(plain) >= 5
