"""Words as they are typed."""

from functools import cache

import pytest
from hypothesis import given
from hypothesis import strategies as st

import fstlearn
from tests.support import exported, output, stems

ADDRESSES = ["https://Example.org/Cities", "www.example.org/cats", "Cats@example.org"]
PIECES = ["l'", "’s", "Écoles", "cats", "S", "www.", "a@b.org", "b.org/", *"- \n+1", "a" * 99]
opened = cache(fstlearn.Analyzer)


@pytest.fixture(scope="module")
def far(tmp_path_factory):
    folder = tmp_path_factory.mktemp("typed")
    rows = [
        (a, a + x, tag) for a in [*stems(30), "école"] for x, tag in (("", "N;SG"), ("s", "N;PL"))
    ]
    rows += [
        ("aujourd'hui", "aujourd'hui", "ADV"),
        ("Turk", "Turks", "N;PL"),
        ("école", "des écoles", "N;PRT"),
        ("кон", "кони", "N;PL"),
    ]
    (folder / "x.tsv").write_text("".join("\t".join(row) + "\n" for row in rows), "utf-8")
    fstlearn.learn(folder / "x.tsv", keep_case=True).export(folder / "x.far")
    return folder / "x.far"


@pytest.mark.parametrize(
    ("typed", "lemma"),
    [
        ("l'écoles", "l'école"),
        ("L’Écoles", "L'école"),
        ("Turks's", "Turk's"),
        ("aujourd'hui", "aujourd'hui"),
        ("Écoles", "école"),
        ("TURKS", "Turk"),
        ("ко\u0301ни", "кон"),
        *zip(ADDRESSES, ADDRESSES, strict=True),
    ],
)
def test_every_way_of_asking_gives_the_lemma(far, typed, lemma):
    analyzer = fstlearn.Analyzer(far)
    assert analyzer.lemma(typed) == analyzer.readings(typed)[0].lemma == lemma
    assert (
        analyzer.lemma_lines(f"écoles\n{typed}\n").decode() == f"écoles\técole\n{typed}\t{lemma}\n"
    )
    assert "".join(analyzer.rewrite_words([f"( {typed} )"], analyzer.lemma_many)) == f"( {lemma} )"
    assert analyzer.lookup_lines(typed + "\n").decode() == f"{typed}\t{analyzer.analyze(typed)}\n"


def test_an_elided_word_is_no_part_of_the_stem(far):
    analyzer = fstlearn.Analyzer(far)
    assert analyzer.stem("l'écoles") == analyzer.stem("écoles")
    assert analyzer.segment("l'écoles") == ["l'", *analyzer.segment("écoles")]


@pytest.mark.parametrize("format", ["analysis", "segments", "stem", "lemma"])
def test_an_address_is_left_alone(english_far, format):
    printed = output("analyze", english_far, *ADDRESSES, "--format", format)
    assert printed == "".join(f"{address}\t{address}\n" for address in ADDRESSES)


def test_an_apostrophe_that_is_a_letter_parts_nothing(tmp_path):
    counts = {f"{a[:2]}'{a[2:]}{x}": 5 for a in stems(200) for x in ("", "lar", "ni")}
    assert exported(fstlearn.learn(counts), tmp_path).stem("zo'rbaklar") == "zo'rbak"


def test_chosen_marks_are_dropped_in_learning_and_at_lookup(write, tmp_path):
    table = write("rēx\trēgēs\tN;PL\naër\taërēs\tN;PL\n")
    output("learn", table, "--ignore", "ā", "-o", tmp_path / "x.model")
    analyzer = exported(fstlearn.Model.load(tmp_path / "x.model"), tmp_path)
    assert analyzer.lemma_many(["reges", "rēgēs", "aëres"]) == ["rex", "rex", "aër"]
    with pytest.raises(fstlearn.FstlearnError, match="--ignore takes marks"):
        fstlearn.learn(table, ignore="macron")


def test_a_stray_stress_mark_in_a_list_is_ignored_but_a_rare_tone_mark_is_not(tmp_path):
    counts = dict.fromkeys([*stems(500), "вода", "вода\u0301", "ɛ\u0303bɔ"], 5)
    analyzer = exported(fstlearn.learn(counts), tmp_path)
    assert list(map(analyzer.normalize, ["во\u0301ды", "ɛ\u0303b"])) == ["воды", "ɛ\u0303b"]


def test_a_lemma_with_a_mark_or_a_space_needs_no_analyze_key(write, tmp_path):
    model = fstlearn.learn(write("".join(f"{a}\t{a}s\tN;PL\n" for a in stems(30))))
    model.export(tmp_path / "x.far", only="generate,lemmatize")
    analyzer = fstlearn.Analyzer(tmp_path / "x.far")
    made = [analyzer.generate(a, "N;PL")[0].form for a in ("zor#bak", "zor bak")]
    assert made == ["zorbaks", "zor baks"]


@given(st.lists(st.sampled_from(PIECES), min_size=1, max_size=4).map("".join))
def test_one_word_is_answered_as_it_is_among_many(far, english_far, word):
    for analyzer in map(opened, (far, english_far)):
        for call in ("analyze", "segment", "stem", "lemma"):
            many = getattr(analyzer, f"{call}_many")(["école", word])
            assert getattr(analyzer, call)(word) == many[1], call


def test_a_form_with_a_space_is_listed(far):
    analyzer = fstlearn.Analyzer(far)
    assert "des écoles" in analyzer and "des turks" not in analyzer
    assert [f.seen for f in analyzer.generate("école", "N;PRT")] == [True]
