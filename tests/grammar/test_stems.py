"""Stems are found from a list, and every answer is read off one relation."""

import pynini
import pytest

import fstlearn
from fstlearn.compile import grammar as grammar_keys
from fstlearn.grammar import fitting, lexicon
from fstlearn.grammar.answers import _ranked
from tests.grammar.conftest import (
    DERIVED,
    NOUNS,
    ROWS,
    UNLISTED,
    VERBS,
    VOICING,
    harmonized,
    voiced,
)
from tests.support import error, exported, output


def share(truths):
    truths = list(truths)
    return sum(truths) / len(truths)


def best(far, key, text):
    return pynini.shortestpath(pynini.escape(text) @ far[key]).string()


@pytest.mark.parametrize(
    "rows", [[x for x in ROWS if x not in UNLISTED], UNLISTED], ids=["listed", "not"]
)
def test_words_get_their_lemmas_tags_and_analyses(toy, rows):
    answers = [(x, *toy.readings(x)[0][:2], str(toy.analyze(x))) for x, *_ in rows]
    assert share(map(tuple.__eq__, answers, rows)) > 0.99


def test_stems_have_their_classes_and_their_optional_rules(folder):
    stems = {
        stem.morphemes: stem for stem in fstlearn.Model.load(folder / "toy.model").grammar.stems
    }
    assert share(stems[x].word_class == "N" for x in NOUNS) > 0.99
    assert share(stems[x].word_class == "V" for x in VERBS) > 0.99
    assert {x for x in NOUNS if stems[x].undergoes} == VOICING
    assert {x for x in NOUNS if stems[x].resists} == {x for x in NOUNS if x[-1] in "ptk"} - VOICING
    assert stems["gel"].confidence == 1 > stems[NOUNS[0]].confidence


def test_generation_follows_the_stems_rules_and_takes_features_in_any_order(toy):
    for stem in (x for x in NOUNS if x[-1] in "ptk"):
        form = harmonized(voiced(stem) if stem in VOICING else stem, "I")
        assert [(x.form, x.seen) for x in toy.generate(stem, "ACC;N;SG")] == [(form, True)]
    assert [x.form for x in toy.generate("zuzumak", "V;2;FUT")] == ["suzuzumus"]
    assert toy.generate("zuzu", "N;PL")[0].form == toy.generate("zuzu", "+lAr")[0].form == "zuzular"
    with pytest.raises(fstlearn.FstlearnError, match="unknown tag 'PLU'; nearest: PL"):
        toy.generate("zuzu", "PLU")


def test_generation_knows_a_noun_from_a_verb(toy):
    for lemma in (NOUNS[0], harmonized(VERBS[0], "mAk")):
        expected = {(form, tag) for form, own, tag, _ in ROWS if own == lemma}
        assert {(x.form, x.tag) for x in toy.generate(lemma)} == expected


def test_missing_forms_are_the_lists_gaps(toy):
    gaps = {row[0] for row in UNLISTED}
    assert share(found.form in gaps for found in toy.new_words(100)) > 0.9


def test_an_unknown_stem_is_read_by_its_letters(toy):
    assert str(toy.analyze("nižožodu")) == "ni+ žožo +dI"
    assert toy.readings("nižožodu")[0][:2] == ("žožomak", "V;1;PST")
    assert toy.lemma("kor-zuzularda") == "kor-zuzu"
    assert (toy.lemma("1999"), toy.readings("2024")[0].tag) == ("1999", "_")


def test_an_irregular_form_shuts_out_the_regular_one(toy):
    assert toy.readings("niyok")[0][:2] == ("gelmek", "V;1;PST")
    assert (str(toy.analyze("niyok")), toy.segment("niyok")) == ("gelmek +1.PST", ["niyok"])
    assert [x.form for x in toy.generate("gelmek", "V;1;PST")] == ["niyok"]
    assert "nigeldi" not in [x.form for x in toy.generate("gelmek")]
    assert toy.readings("nigeldi")[0][:2] == ("nigeldi", "_")


def test_a_closed_class_is_never_cut_and_never_guessed(toy, counts):
    assert (str(toy.analyze("velar")), toy.readings("velar")[0].tag) == ("velar", "CONJ")
    assert [word for word in counts if toy.readings(word)[0].tag == "CONJ"] == ["velar"]


def test_a_derived_stem_is_cut_and_is_a_lemma_of_its_own(toy):
    new = {harmonized(stem, "gAn"): stem for stem in VERBS[40:]}
    for word, stem in (DERIVED | new).items():
        plural = harmonized(word, "lAr")
        assert (str(toy.analyze(plural)), toy.lemma(plural)) == (f"{stem} +gAn +lAr", word)


def test_the_answers_agree_and_pynini_alone_gives_them(toy, folder):
    far = pynini.Far(str(folder / "toy.far"))
    for word in [row[0] for row in (*ROWS[::40], *UNLISTED[::9])] + ["suzuzumus", "zezeleri"]:
        analysis, (lemma, tag, _) = toy.analyze(word), toy.readings(word)[0]
        assert best(far, "analyze", word) == str(analysis)
        assert best(far, "segment", word) == " ".join(analysis.segments)
        assert best(far, "lemma", word) == toy.lemma(word) == lemma
        assert best(far, "lemmatize", word) == f"{lemma}\t{tag}"
        assert best(far, "spell", analysis.underlying) == word
        assert best(far, "generate", f"{lemma}\t{tag}\t").split("\t")[:2] == [word, tag]
        assert toy.generate(lemma, tag)[0].form == word


def test_affixes_are_glossed_by_their_features_and_stems_by_the_file(toy):
    assert toy.gloss("sugelmis") == ["2", "come", "FUT"]
    assert "\\g 2-come-FUT and ???-PL" in toy.annotate("Sugelmis velar zuzular.", "interlinear")


def test_a_saved_model_gives_the_same_archive(folder, tmp_path):
    output("export", folder / "toy.model", "-o", tmp_path / "again.far")
    assert (tmp_path / "again.far").read_bytes() == (folder / "toy.far").read_bytes()


def edited(folder, tmp_path, change):
    lines = (folder / "toy.model").read_text().split("\n")
    start, end = lines.index("[stems]") + 1, lines.index("[shapes]") - 1
    (tmp_path / "x.model").write_text(
        "\n".join([*lines[:start], *change(lines[start:end]), *lines[end:]])
    )
    return tmp_path / "x.model"


def test_an_edit_to_the_stems_reaches_the_archive(folder, tmp_path):
    gone, plain = NOUNS[5], next(x for x in NOUNS[6:] if x[-1] in "ptk" and x not in VOICING)
    plural = harmonized(gone, "lAr")

    def change(rows):
        kept = [row for row in rows if not row.startswith((f"{gone}\t", f"{plain}\t"))]
        return [*kept, f"{plain}\tN\tvoicing", f"{plural}\tN", "zuzular\tN"]

    after = exported(fstlearn.Model.load(edited(folder, tmp_path, change)), tmp_path)
    assert after.generate(plain, "N;SG;ACC")[0].form == harmonized(voiced(plain), "I")
    assert after.readings("zuzularda")[0][:2] == ("zuzular", "N;SG;LOC")
    assert after.lemma(harmonized(plural, "I")) == plural
    assert after.lemma(harmonized(NOUNS[7], "lAr")) == NOUNS[7]


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("zuzu\tNN", "the grammar has no class NN; nearest: N"),
        ("zuzu\tN\t+voice", "the grammar has no optional rule voice; nearest: voicing"),
        ("zuzu +ci\tN", "the grammar has no affix +ci"),
        ("+gAn\tN", "a stem needs a root"),
        ("zuzu\tN\t\t7", "'7' is not a number above 0"),
    ],
)
def test_a_bad_row_of_stems_gets_one_line(folder, tmp_path, row, cause):
    path = edited(folder, tmp_path, lambda rows: [row, *rows])
    number = path.read_text().split("\n").index(row) + 1
    assert f"x.model:{number}: {cause}" in error("export", path, "-o", tmp_path / "x.far")


def test_the_rarest_words_of_a_long_list_are_read_off_the_relation(folder, counts, monkeypatch):
    monkeypatch.setattr(fitting, "STUDIED_WORDS", 1000)
    model = fstlearn.learn(counts, grammar=folder / "toy.grammar")
    assert share(model.readings(x)[0][:2] == (y, z) for x, y, z, _ in ROWS if x in counts) > 0.98


def test_a_few_words_are_enough(folder, tmp_path):
    words = dict.fromkeys(["evler", "evde", "nibakdu", "subaksa"], 1)
    analyzer = exported(fstlearn.learn(words, grammar=folder / "toy.grammar"), tmp_path)
    assert analyzer.lemma_many([*words, "sužokmus"]) == ["ev", "ev", "bakmak", "bakmak", "žokmak"]
    assert analyzer.generate("žalmak", "V;1;PRS")[0].form == "nižalsa"


def test_a_rare_tag_leaves_pynini_the_lemma_and_the_class(folder, tmp_path, monkeypatch):
    monkeypatch.setattr(grammar_keys, "MOST_WHOLE_COPIES", 1)
    fstlearn.Model.load(folder / "toy.model").export(tmp_path / "x.far")
    far = pynini.Far(str(tmp_path / "x.far"))
    assert best(far, "lemmatize", "zuzularda") == "zuzu\tN;PL;LOC"
    assert best(far, "lemmatize", "suzuzumus") == "zuzumak\tV"
    assert best(far, "parse", "suzuzumus") == ";2\tzuzumak\tV;FUT"
    assert best(far, "generate", "2\tzuzumak\t\tV;FUT") == "suzuzumus"


def test_no_other_lemma_ties_with_that_of_the_analysis():
    """A saved model would put it first."""
    found = _ranked({("zu", "N"): 0.4, ("zu", "V"): 0.4, ("ab", "N"): 0.4})
    assert found == (("zu", "N", 0.4), ("zu", "V", 0.4), ("ab", "N", 0.39))


def test_a_rare_stem_keeps_its_class_and_an_edit_though_the_relation_is_full(
    folder, tmp_path, monkeypatch
):
    monkeypatch.setattr(lexicon, "MOST_STEMS", 0)
    stem = min(VOICING)

    def change(rows):
        return [x.replace("+voicing", "-voicing") if x.startswith(f"{stem}\t") else x for x in rows]

    model = fstlearn.Model.load(edited(folder, tmp_path, change))
    assert [x.morphemes for x in model.grammar.stems if x.resists and x.confidence == 1] == [stem]
    after = exported(model, tmp_path)
    assert after.generate(stem, "N;SG;ACC")[0].form == harmonized(stem, "I")
    for verb in VERBS[:10]:
        assert {x.tag[0] for x in after.generate(harmonized(verb, "mAk"))} == {"V"}


def test_explain_names_the_optional_rule_that_a_stem_underwent_and_its_statement(folder, toy):
    model = fstlearn.Model.load(folder / "toy.model")
    stem = min(VOICING)
    lines = toy.explain(harmonized(voiced(stem), "I"), model)
    assert (lines[0][3], next(x[1] for x in lines if x[0] == "rule")) == ("the grammar", "voicing")
    assert ("statement", 'stem V    = gel "come"') in toy.explain("sugelmis", model)
