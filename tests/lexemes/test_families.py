from itertools import combinations

import numpy as np
import pynini
import pytest
from hypothesis import given
from hypothesis import strategies as st

import fstlearn
from fstlearn.lexemes.families.clusters import LEAST_LINK, cluster
from tests.support import ODD_WORDS, ROOT, error, exported, output, paradigm_counts, stems


def test_a_lemma_drops_inflection_and_keeps_derivation_and_compounds(analyzer):
    lemmas = {
        "Teachers": "teacher",
        "cities": "city",
        "stopped": "stop",
        "walking": "walk",
        "happiness": "happiness",
        "airports": "airport",
        "punk-rock-walking": "punk-rock-walk",
        "zorbs": "zorb",
        "zorbed": "zorb",
    }
    assert {word: analyzer.lemma(word) for word in lemmas} == lemmas
    assert analyzer.stem("teachers") == "teach"


def test_odd_words_are_their_own_lemmas(analyzer):
    words = [*ODD_WORDS, "", "+city", "a\tb", "a\nb", "Walks" * 60]
    assert analyzer.lemma_many(words) == words


def test_forms_of_a_bound_stem_share_a_lemma_that_is_a_word(tmp_path):
    analyzer = exported(fstlearn.learn("wordfreq:cs:8000"), tmp_path, "analyze,lemma")
    (lemma,) = set(analyzer.lemma_many(["škola", "školy", "školu", "školou"]))
    assert lemma in analyzer


@pytest.mark.parametrize("counted", [True, False])
def test_each_paradigm_is_one_family(tmp_path, counted):
    bases = stems(200)
    counts = paradigm_counts(bases, ["s", "ed", "ing"])
    analyzer = exported(fstlearn.learn(counts if counted else dict.fromkeys(counts, 1)), tmp_path)
    found = set(analyzer.lemma_many(counts))
    assert found <= set(bases) and len(found) > 195


def test_the_table_the_command_and_pynini_agree(english, english_far, analyzer, tmp_path):
    english.export(tmp_path / "lemmas.tsv", "lemmas")
    rows = [line.split("\t") for line in (tmp_path / "lemmas.tsv").read_text("utf-8").splitlines()]
    assert [word for word, _ in rows] == sorted(english.lexicon.counts)
    assert analyzer.lemma_many(word for word, _ in rows) == [lemma for _, lemma in rows]
    assert output("analyze", english_far, "Cities", "--format", "lemma") == "Cities\tcity\n"
    text = output("analyze", english_far, "--text", "--format", "lemma", stdin="Teachers walked.")
    assert text == "teacher walk."
    assert pynini.shortestpath("cities" @ pynini.Far(str(english_far))["lemma"]).string() == "city"


def test_an_archive_of_format_1_asks_to_be_exported_again(tmp_path):
    old = ROOT / "tests" / "fixtures" / "v1.far"
    assert "export its model again" in error("analyze", old, "walked", "--format", "lemma")
    assert (
        exported(fstlearn.Model.load(old.with_suffix(".model")), tmp_path).lemma("walked") == "walk"
    )


@given(st.integers(0, 999))
def test_no_two_clusters_are_left_that_should_merge(seed):
    first, second = np.array(list(combinations(range(9), 2))).T
    chance = np.random.RandomState(seed).rand(len(first)) ** 4
    found = cluster(9, first, second, chance)
    for a, b in combinations(set(found), 2):
        across = np.isin(found[first], (a, b)) & np.isin(found[second], (a, b))
        assert chance[across & (found[first] != found[second])].mean() <= LEAST_LINK
    strongest = chance.argmax()
    assert found[first[strongest]] == found[second[strongest]]
