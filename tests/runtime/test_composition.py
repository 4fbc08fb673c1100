"""Forms for cells that no row had."""

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from fstlearn.runtime import composition
from fstlearn.runtime.composition import Known, compose

CELLS = st.frozensets(st.sampled_from("ABCDEFG"), min_size=1)
KNOWN = st.dictionaries(
    CELLS, st.builds(Known, st.text("abc", min_size=1), st.floats(0, 1)), min_size=1
)


@given(CELLS, KNOWN)
def test_the_shares_are_those_that_numpy_finds(wanted, known):
    noise = [
        composition.NOISE + composition.NOISE_OF_DOUBT * (1 - x.confidence) for x in known.values()
    ]
    kernel = [[composition._kernel(a, b) for b in known] for a in known] + np.diag(noise)
    plain = np.linalg.solve(kernel, [composition._kernel(a, wanted) for a in known])
    assert np.allclose(composition._shares(wanted, known), plain / plain.sum(), atol=1e-6)


@given(CELLS, KNOWN)
def test_a_composed_form_has_known_letters_and_is_no_surer_than_they(wanted, known):
    form, confidence = compose(wanted, known, [])
    assert set() < set(form) <= set("".join(x.form for x in known.values()))
    assert 0 <= confidence <= max(x.confidence for x in known.values()) + 1e-9


def test_two_features_are_joined_though_no_proportion_shows_how():
    forms = {"NEG 1 PST": "nelabum", "NEG 2 PRS": "nelabis", "NEG 3 PRS": "nelabit"}
    forms |= {"POS 1 PRS": "labim", "POS 2 PST": "labus", "POS 3 PST": "labut"}
    known = {frozenset(tag.split()): Known(form, 1) for tag, form in forms.items()}
    assert compose(frozenset(["NEG", "2", "PST"]), known, []).form == "nelabus"
