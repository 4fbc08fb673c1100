import pytest
from hypothesis import given
from hypothesis import strategies as st

from fstlearn import Analysis
from fstlearn.model.normalization import Normalization
from fstlearn.morphotactics.vowels import find_vowels


def test_one_analysis_prints_in_every_notation():
    analysis = Analysis.parse("unhappiness", "un+ happy +ness", "un happi ness")
    assert str(analysis) == "un+ happy +ness"
    assert analysis.segments == ["un", "happi", "ness"]
    assert analysis.spans == [(0, 2), (2, 7), (7, 11)]
    assert analysis.stem == "happy"
    assert analysis.morsel == "(un)+ HAPPY +(ness)"
    assert analysis.underlying == "un+happy+ness"


@pytest.mark.parametrize(
    ("word", "text", "segments"),
    [
        ("stopped", "stop +ed", ["stopp", "ed"]),
        ("making", "make +ing", ["mak", "ing"]),
        ("punk-rocking", "punk rock +ing", ["punk", "-", "rock", "ing"]),
    ],
)
def test_segments_are_found_by_alignment(word, text, segments):
    assert Analysis.parse(word, text).segments == segments


@given(st.text("ab-é", min_size=1), st.lists(st.text("abé", min_size=1), min_size=1, max_size=4))
def test_any_analysis_keeps_its_text_and_spells_its_word(word, forms):
    analysis = Analysis.parse(word, " +".join(forms))
    assert (analysis.word, str(analysis)) == (word, " +".join(forms))


@given(st.text(), st.booleans(), st.sampled_from(["", "tr"]))
def test_normalizing_twice_changes_nothing_more(text, keep_case, locale):
    normalize = Normalization(keep_case, locale)
    assert normalize(normalize(text)) == normalize(text)


def test_normalization_folds_case_by_locale_and_unifies_marks():
    assert Normalization()("Cafe\u0301’s so\u00adft Straße") == "café's soft straße"
    assert Normalization(locale="tr")("IŞIK İz") == "ışık iz"
    assert Normalization(keep_case=True)("SaN") == "SaN"


def test_vowels_are_found_without_knowing_the_script(english_counts):
    assert set("aeiou") <= find_vowels(english_counts) <= set("aeiouyé'")
