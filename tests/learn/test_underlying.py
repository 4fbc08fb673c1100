from itertools import islice

import pytest

import fstlearn
from tests.support import exported


@pytest.fixture(scope="module")
def counts(english_counts):
    return dict(islice(english_counts.items(), 8000))


@pytest.fixture(scope="module")
def ruled(counts, tmp_path_factory):
    return exported(fstlearn.learn(counts, rules="english"), tmp_path_factory.mktemp("ruled"))


def test_rules_give_underlying_morphemes_for_seen_and_unseen_words(ruled):
    found = ruled.analyze_many(["cities", "glasses", "visited", "zorbishes"])
    assert [str(a) for a in found[:3]] == ["city +s", "glass +s", "visit +ed"]
    assert found[3][-1] == ("s", "suffix", "es")


def test_spell_and_generate_obey_the_rules_unless_seen_forms_say_otherwise(ruled):
    assert [ruled.spell(form) for form in ("glop+ing", "zorby+s", "refer+ed")] == [
        "glopping",
        "zorbies",
        "referred",
    ]
    forms = [ruled.generate(base, "+ed")[0].form for base in ("glop", "zorbe", "visit", "refer")]
    assert forms == ["glopped", "zorbed", "visited", "referred"]


def test_ruled_forms_are_ranked_by_how_common_their_affix_is(ruled):
    first, second = ruled.generate("zorb", top=2)
    assert first.form == "zorbs"
    assert 1 > first.confidence > second.confidence


def test_turkish_suffixes_are_shared_and_harmonic(tmp_path):
    analyzer = exported(
        fstlearn.learn("wordfreq:tr:7000", rules="turkish", locale="tr"),
        tmp_path,
        "analyze,generate",
    )
    assert [str(a) for a in analyzer.analyze_many(["evler", "KİTAPLAR"])] == [
        "ev +lAr",
        "kitap +lAr",
    ]
    cells = [("zorgat", "+lAr"), ("zörgüm", "+lAr"), ("zorgat", "+DA"), ("zörgüm", "+DA")]
    assert [analyzer.generate(*cell)[0].form for cell in cells] == [
        "zorgatlar",
        "zörgümler",
        "zorgatta",
        "zörgümde",
    ]


def test_rules_can_be_added_to_a_saved_model(toy_counts):
    later, at_once = (
        fstlearn.learn(toy_counts).with_rules("english"),
        fstlearn.learn(toy_counts, rules="english"),
    )
    assert (later.analyses, later.strategies, later.rules) == (
        at_once.analyses,
        at_once.strategies,
        at_once.rules,
    )


def test_a_rule_that_deletes_anywhere_cannot_make_analysis_loop(toy_counts, write, tmp_path):
    model = fstlearn.learn(toy_counts, rules=write("h -> 0\ns -> 0 / + _"))
    assert exported(model, tmp_path).analyze("zorbed").word == "zorbed"


def test_another_tools_segments_become_underlying_morphemes(counts, english, write):
    lines = (f"1 {' + '.join(english.analysis(word).segments)}\n" for word in counts)
    model = fstlearn.learn(counts, start=write("# Morfessor\n" + "".join(lines)), rules="english")
    assert [str(model.analysis(word)) for word in ("cities", "worked")] == ["city +s", "work +ed"]


def test_the_split_stage_cuts_what_the_em_stage_leaves(counts):
    def morphemes(**settings):
        model = fstlearn.learn(counts, refine=True, settings=fstlearn.RefineSettings(**settings))
        return sum(map(len, model.analyses.values()))

    assert morphemes() < morphemes(split=True, threshold=20, split_affixes=True)
