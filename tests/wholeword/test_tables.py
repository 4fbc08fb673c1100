"""Sharing between cells, in a made-up language with vowel harmony and a stem that softens."""

import random
from itertools import product

import pytest
from hypothesis import given
from hypothesis import strategies as st

import fstlearn
from fstlearn.model.harmony import Alternation, Harmony
from fstlearn.model.tags import features
from fstlearn.wholeword.classes import word_classes
from tests.support import exported, stems

NUMBERS, OWNERS = {"SG": "", "PL": "lAr"}, {"PSS1": "Am", "PSS2": "An", "PSS3": "As"}
CASES = {"NOM": "", "LOC": "dA", "ABL": "dAn", "INS": "lA", "COM": "gAt"}
CELLS = list(product(NUMBERS, OWNERS, CASES))
UNSEEN = ("PL", "PSS2", "ABL")
LEMMAS = stems(150, 1, "ao") + stems(150, 2, "ei")


def inflect(lemma, number, owner, case):
    ending = NUMBERS[number] + OWNERS[owner] + CASES[case]
    stem = lemma[:-1] + "b" if lemma[-1] == "p" and ending[0] == "A" else lemma
    return stem + ending.replace("A", "a" if lemma[-2] in "ao" else "e")


def lines(rows):
    return "".join("\t".join(row) + "\n" for row in rows)


@pytest.fixture(scope="module")
def model(tmp_path_factory):
    """Some ten rows a cell, of which one has a stem that softens."""
    chance, cells = random.Random(0), [cell for cell in CELLS if cell != UNSEEN]
    rows = [
        (a, inflect(a, *c), ";".join(["N", *c])) for a in LEMMAS for c in [chance.choice(cells)]
    ]
    rows.append(("burun", "burnam", "N;SG;PSS1;NOM"))
    path = tmp_path_factory.mktemp("tables") / "table.tsv"
    path.write_text(lines(rows))
    return fstlearn.learn(path)


@pytest.fixture(scope="module")
def inflector(model, tmp_path_factory):
    return exported(model, tmp_path_factory.mktemp("tables"))


def test_harmony_and_a_stem_change_reach_every_cell_even_an_unseen_one(inflector):
    """A cell that shows no softening of its own can only go by its features, and one goes wrong."""
    wrong = [
        (lemma, cell)
        for lemma, cell in product(["zorap", "zirep", "zolon", "zilim"], CELLS)
        if inflector.generate(lemma, ";".join(["N", *cell]))[0].form != inflect(lemma, *cell)
    ]
    assert len({cell for _, cell in wrong} - {UNSEEN}) == len(wrong) / 2 <= 1


def test_a_given_form_carries_its_irregular_stem_to_other_cells(inflector):
    assert [f.form for f in inflector.generate("burun", "N;SG;PSS2;LOC")] == ["burnanda"]
    assert inflector.readings("burnanda")[0][:2] == ("burun", "N;SG;PSS2;LOC")


def test_features_come_in_any_order_and_some_may_be_left_out(inflector):
    (found,) = inflector.generate("zorap", "LOC;PSS1;SG;N")
    assert (found.form, found.tag) == ("zorabamda", "N;SG;PSS1;LOC")
    assert inflector.generate("zorap", "PL;PSS1;LOC")[0].form == "zoraplaramda"


def test_an_unknown_feature_costs_confidence_and_gets_one_notice(inflector, caplog):
    (known,) = inflector.generate("zorap", "N;SG;PSS1;LOC")
    (found,), _ = (inflector.generate(a, "N;SG;PSS1;LOC;DEFF") for a in ("zorap", "zirep"))
    assert found.form == known.form
    assert found.confidence < 0.3 < known.confidence
    assert caplog.text.count("unknown feature 'DEFF' in 'N;SG;PSS1;LOC;DEFF'") == 1


def test_a_tag_with_no_known_feature_is_an_error(inflector):
    with pytest.raises(fstlearn.FstlearnError, match="feature 'LOCC' in 'V;LOCC'; nearest: LOC"):
        inflector.generate("zorap", "V;LOCC")


def test_a_hundred_rows_show_harmony_though_no_tag_has_two(write):
    suffixes = ["".join(x) for x in product(("lAr", "mAs", "tAk", "dAn"), ("", "Am", "An", "dA"))]
    rows = [
        (a, a + suffixes[n % 16].replace("A", "a" if a[-2] in "ao" else "e"), f"N;C{n}")
        for n, a in enumerate(LEMMAS[::3])
    ]
    (alternation,) = fstlearn.learn(write(lines(rows), "table.tsv")).harmony
    assert [alternation.after[vowel] for vowel in "aoei"] == list("aaee")


def test_a_change_of_the_beginning_goes_with_an_ending_that_no_row_joined_it_to(write, tmp_path):
    def genitive(a):
        return a[0] + "h" * (a[0] in "bdgkmpt") + a[1:] + {"n": "ta", "t": "ig"}.get(a[-1], "e")

    taught = [a for a in stems(400) if not (a[0] in "bdg" and a[-1] in "nt")]
    model = fstlearn.learn(write(lines((a, genitive(a), "N;GEN") for a in taught), "table.tsv"))
    model.save(tmp_path / "x.model")
    analyzer = exported(fstlearn.Model.load(tmp_path / "x.model"), tmp_path)
    asked = ["bozun", "dazit", "guzon", "sozun", "bożun"]
    assert [analyzer.generate(a, "N;GEN")[0].form for a in asked] == list(map(genitive, asked))


def test_cells_and_harmony_survive_saving(model, tmp_path):
    model.save(tmp_path / "x.model")
    loaded = fstlearn.Model.load(tmp_path / "x.model")
    assert (loaded.cells, loaded.harmony) == (model.cells, model.harmony)
    assert [set(alternation.after.values()) for alternation in model.harmony] == [{"a", "e"}]


def test_a_word_list_decides_between_two_endings(write, tmp_path):
    lemmas = stems(300)
    plurals = {lemma: lemma + ("s", "s", "en")[n % 3] for n, lemma in enumerate(lemmas)}
    table = write(lines((lemma, plurals[lemma], "N;PL") for lemma in lemmas[:100]), "table.tsv")
    words = write("\n".join([*lemmas, *plurals.values()]))
    analyzer = exported(fstlearn.learn([table, words]), tmp_path)
    assert {lemma: analyzer.generate(lemma, "N;PL")[0].form for lemma in lemmas} == plurals


def test_rules_spell_what_a_table_never_showed(write, tmp_path):
    table = write(lines((a, a + "lar", "N;PL") for a in stems(20, 1, "a")), "table.tsv")
    rules = write("harmony: A -> e / e {[+ANY],+}* _\nelse: A -> a\n", "x.rules")
    analyzer = exported(fstlearn.learn(table, rules=rules), tmp_path)
    assert [analyzer.generate(a, "N;PL")[0].form for a in ("zarak", "zerek")] == [
        "zaraklar",
        "zerekler",
    ]


@pytest.mark.parametrize(
    ("tag", "expected"),
    [
        ("V;PST;3;SG", "V PST 3 SG"),
        ("Case=Dat,Acc|Number=Plur", "Case=Dat,Acc Number=Plur"),
        ("N;ACC(PL;PSS(1,SG))", "N ACC PL PSS PSS(1) PSS(SG)"),
        ("V;NOM(1);ACC(3)", "V NOM NOM(1) ACC ACC(3)"),
    ],
)
def test_a_tag_is_a_set_of_features(tag, expected):
    assert features(tag) == set(expected.split())


def test_gender_is_inherent_in_nouns_but_not_in_adjectives():
    rows = [
        (a, a, f"NOUN|Gender={'MF'[n % 2]}|Number={x}")
        for n, a in enumerate(stems(30))
        for x in "SP"
    ]
    rows += [(a, a, f"ADJ|Gender={x}") for a in stems(30) for x in "MF"]
    assert set(word_classes(rows).values()) == {"NOUN|Gender=M", "NOUN|Gender=F", "ADJ"}


@given(st.text("aeiudtk", max_size=9), st.integers(0, 9))
def test_spelling_undoes_abstraction_at_once_or_letter_by_letter(word, kept):
    vowel = Alternation("Ⓐ", "e", {"a": "a", "u": "a", "e": "e"})
    harmony = Harmony(
        [vowel, Alternation("Ⓓ", "d", dict.fromkeys("aeiud", "d") | {"t": "t", "k": "t"})]
    )
    expected, spelled = harmony.expected(), ""
    for symbol in harmony.abstract(word, kept):
        expected, letter = harmony.step(expected, symbol)
        spelled += letter
    assert spelled == harmony.spell(harmony.abstract(word, kept)) == word


def test_a_lemma_that_is_in_no_row_as_a_form_is_read_as_its_citation_cell(write, tmp_path):
    cells = [("", "V;NFIN"), ("ed", "V;PST"), ("ing", "V;PTCP")]
    rows = [(s, s + cells[n % 3][0], cells[n % 3][1]) for n, s in enumerate(stems(300))]
    analyzer = exported(fstlearn.learn(write(lines(rows))), tmp_path)
    assert {analyzer.readings(lemma)[0][:2] == (lemma, "V;NFIN") for lemma, _, _ in rows} == {True}
