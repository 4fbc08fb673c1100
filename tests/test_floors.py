"""Quick floors under accuracy and calibration. benchmarks/ has the full measurements."""

from statistics import fmean

import pytest
import wordfreq

import fstlearn
from benchmarks.common import columns
from tests.support import SHARED, exported, needs_shared

FLOORS = {"deu": (78, 50), "rus": (78, 74), "tur": (84, 79)}
"""From 1,000 rows: the % of forms generated exactly, and of readings among the first three."""
BANDS = [(0.2, 0.5), (0.5, 0.8), (0.8, 1.01)]


@pytest.fixture(scope="module")
def outcomes(tmp_path_factory):
    """For each language and row of its dev file: the first form's confidence, whether that form is
    right, and whether the right form is read back."""
    found, folder = {}, SHARED / "data" / "inflection"
    for language in FLOORS:
        model = fstlearn.learn(folder / f"{language}.medium.tsv", keep_case=True)
        analyzer = exported(model, tmp_path_factory.mktemp(language), "generate,lemmatize")
        found[language] = [
            (first.confidence, first.form == form, (lemma, tag) in [x[:2] for x in readings])
            for lemma, form, tag in columns(folder / f"{language}.dev.tsv")
            for first, readings in [(first_form(analyzer, lemma, tag), analyzer.readings(form, 3))]
        ]
    return found


def first_form(analyzer, lemma, tag):
    nothing = fstlearn.Form(lemma, "", tag, 0, False)
    try:
        return next(iter(analyzer.generate(lemma, tag, top=1)), nothing)
    except fstlearn.FstlearnError:  # No row had any of the tag's features.
        return nothing


@needs_shared
@pytest.mark.parametrize("language", FLOORS)
def test_a_thousand_rows_inflect_and_read_other_lemmas(outcomes, language):
    _, exact, read = zip(*outcomes[language], strict=True)
    assert 100 * fmean(exact) >= FLOORS[language][0]
    assert 100 * fmean(read) >= FLOORS[language][1]


@needs_shared
def test_a_tagged_form_is_right_as_often_as_its_confidence_says_and_a_surer_one_more(outcomes):
    every, shares = [x for own in outcomes.values() for x in own], []
    for low, high in BANDS:
        band = [x for x in every if low <= x[0] < high]
        confidence, right, _ = map(fmean, zip(*band, strict=True))
        assert len(band) > 350 and right > confidence - 0.02
        shares.append(right)
    assert shares == sorted(shares)


@pytest.mark.parametrize(("low", "high"), BANDS)
def test_a_missing_word_is_real_about_as_often_as_its_confidence_says(analyzer, low, high):
    """A word counts as real if it is among the rarer words of the list that the archive is from."""
    real = wordfreq.get_frequency_dict("en")
    band = [x for x in analyzer.new_words() if low <= x.confidence < high and x.form.isalpha()]
    confidence, right = fmean(x.confidence for x in band), fmean(x.form in real for x in band)
    assert len(band) > 500 and right == pytest.approx(confidence, abs=0.12)
