from itertools import islice

import pytest

import fstlearn
from benchmarks.common import columns, word_list
from fstlearn.learn.weighted.respellings import spread_respellings
from fstlearn.model.analysis import Analysis, Kind, Morpheme
from tests.support import SHARED, exported, needs_shared, paradigm_counts, stems


def texts(model, *words):
    return [str(model.analysis(word)) for word in words]


def test_common_plain_words_stay_whole(english):
    plain = ["the", "thing", "king", "during", "mother", "number"]
    assert texts(english, *plain) == plain


def test_spelling_changes_and_allomorphs_are_undone(english):
    assert texts(english, "cities", "boxes", "stopped", "making") == [
        "city +s",
        "box +s",
        "stop +ed",
        "make +ing",
    ]
    assert "s ~ es" in english.inspect()


@pytest.mark.parametrize("with_counts", [True, False])
def test_five_thousand_words_show_the_main_suffixes(english_counts, with_counts):
    counts = {
        word: count if with_counts else 1 for word, count in islice(english_counts.items(), 5000)
    }
    found = texts(fstlearn.learn(counts), "books", "worked", "working", "quickly")
    assert found == ["book +s", "work +ed", "work +ing", "quick +ly"]


def test_fifty_words_give_an_archive_and_a_warning(tmp_path, caplog):
    bases = stems(13)
    counts = dict(islice(paradigm_counts(bases, ["s", "ed", "ing"], share=1).items(), 50))
    assert (
        str(exported(fstlearn.learn(counts), tmp_path).analyze(bases[-1] + "ing"))
        == f"{bases[-1]} +ing"
    )
    assert "the data is thin" in caplog.text


def test_a_chain_is_found_without_its_middle_form():
    bases = stems(300)
    counts = paradigm_counts(bases[1:], ["s", "less", "lessness", "ness"]) | {
        bases[0]: 900,
        bases[0] + "lessness": 9,
    }
    assert texts(fstlearn.learn(counts), bases[0] + "lessness") == [f"{bases[0]} +less +ness"]


def test_two_derived_forms_imply_their_base():
    counts = paradigm_counts(stems(300), ["s", "ed", "ing"]) | {"glorped": 30, "glorping": 30}
    assert texts(fstlearn.learn(counts), "glorped", "glorping") == ["glorp +ed", "glorp +ing"]


def test_harmonic_suffixes_get_one_label_without_rules():
    back, front = stems(250, 1, "aou"), stems(200, 2, "ei")
    counts = paradigm_counts(back, ["lar", "dan", "sa", "mak", "ca"]) | paradigm_counts(
        front, ["ler", "den", "se", "mek", "ce"]
    )
    model = fstlearn.learn(counts)
    labels = {
        model.analysis(w)[-1].form
        for b in back[:40] + front[:40]
        for w in (b + "lar", b + "ler")
        if w in counts
    }
    assert labels == {"lar"}


def test_annotations_come_out_as_given_and_carry_over(english_counts, write, tmp_path):
    given = {
        "warmth": "warm +th",
        "player": "player",
        "went": "go +PAST",
        "x-rays": "x-ray +s",
        "am": "be +1 +SG",
    }
    path = write("".join(f"{word}\t{analysis}\n" for word, analysis in given.items()))
    analyzer = exported(
        fstlearn.learn(dict(islice(english_counts.items(), 9000)), annotations=path),
        tmp_path,
        "analyze",
    )
    expected = given | {"players": "player +s", "growth": "grow +th", "coolth": "cool +th"}
    assert {word: str(analyzer.analyze(word)) for word in expected} == expected


@pytest.mark.parametrize("line", ["cats", "cats\t+s", "cats\tcat + s", "dogs\tdo +gs"])
def test_a_malformed_annotation_is_named(toy_counts, write, line):
    with pytest.raises(fstlearn.FstlearnError, match=r"input\.txt:2: "):
        fstlearn.learn(toy_counts, annotations=write(f"dogs\tdog +s\n{line}\n"))


@pytest.mark.parametrize(("others", "expected"), [(150, "big +est"), (5, "bigg +est")])
def test_a_rare_name_is_no_root_of_a_common_word_if_a_regular_change_explains_it(others, expected):
    parts = [(stem, stem + stem[-1], "er") for stem in ["big", *stems(others)]]
    parts += [("bigg", "bigg", suffix) for suffix in ("est", "s", "ie")]
    analyses = {
        surface + x: Analysis((Morpheme(form, Kind.ROOT, surface), Morpheme(x, Kind.SUFFIX, x)))
        for form, surface, x in parts
    }
    counts = dict.fromkeys([*analyses, *stems(others), "bigg"], 50)
    counts |= {"big": 40_000, "biggest": 8000}
    found = spread_respellings(analyses, counts)
    assert (str(found["biggest"]), str(found["biggs"])) == (expected, "bigg +s")


@needs_shared
def test_the_morpho_challenge_english_list_meets_its_bar(tmp_path):
    """From its commonest words and the gold ones. benchmarks.accuracy learns the whole list."""
    counts, gold = word_list(SHARED / "data", "eng"), SHARED / "data" / "gold" / "eng.labels.tsv"
    kept = [*list(counts)[:60_000], *(word for word, _ in columns(gold))]
    model = fstlearn.learn({word: counts.get(word, 1) for word in kept})
    assert fstlearn.evaluate(exported(model, tmp_path, "analyze"), gold).scores["comma"].f >= 73.7
