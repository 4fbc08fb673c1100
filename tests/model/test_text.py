from dataclasses import astuple

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import fstlearn
from tests.support import ROOT, exported

FIXTURES = ROOT / "tests" / "fixtures"


def test_a_saved_model_compiles_to_the_same_bytes(english_far, tmp_path):
    model = fstlearn.Model.load(english_far.with_suffix(".model"))
    model.export(tmp_path / "again.far", model_path=tmp_path / "again.model")
    assert (tmp_path / "again.far").read_bytes() == english_far.read_bytes()
    assert (tmp_path / "again.model").read_bytes() == english_far.with_suffix(".model").read_bytes()


def test_an_edited_analysis_reaches_the_archive(toy_far, write, tmp_path):
    text = (
        toy_far.with_suffix(".model")
        .read_text()
        .replace("[words]\n", "[words]\nmice\t3\tmouse +s\n")
    )
    assert str(exported(fstlearn.Model.load(write(text)), tmp_path).analyze("mice")) == "mouse +s"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("fstlearn model 99\n", r":1: model format 99 needs a newer"),
        ("cats\n", r":1: not a model"),
        ("fstlearn model 1\n[words]\ncat\t1\n", r":3: the model is cut short"),
        ("fstlearn model 1\n[wrds]\n", r":2: there is no section"),
        ("fstlearn model 1\n[words]\ncat\tmany\n", r":3: 'many' is not a whole number"),
        ("fstlearn model 1\n[words]\ncat 1 cat\n", r":3: expected fields separated by tabs"),
        ("fstlearn model 1\n[words]\ncats\t1\tcat ++s\n", r":3: '\+\+s' is not a root"),
        ("fstlearn model 1\n[words]\ncat\t1\ncat\t2\n", r":4: 'cat' is listed twice"),
        ("fstlearn model 1\n[words]\nCat\t1\n", r":3: 'Cat' is not a normalized word"),
        ("fstlearn model 1\n[strategies]\n|\t|s|\t0\t\t+s\t#\t1\t1\tx\n", r":3: both sides need"),
    ],
)
def test_a_bad_edit_is_named_by_its_line(write, text, message):
    with pytest.raises(fstlearn.FstlearnError, match=message):
        fstlearn.Model.load(write(text))


def test_files_of_format_1_open_whole(tmp_path):
    model = fstlearn.Model.load(FIXTURES / "v1.model")
    assert model.annotated == {"went"}
    assert model.rules == (FIXTURES / "v1.rules").read_text("utf-8")
    assert fstlearn.load_rules(FIXTURES / "v1.rules").check() == ([], [])
    for analyzer in (fstlearn.Analyzer(FIXTURES / "v1.far"), exported(model, tmp_path)):
        assert [str(a) for a in analyzer.analyze_many(["walked", "went"])] == ["walk +ed", "go +ed"]
        assert analyzer.segment("jumping") == ["jump", "ing"]
        assert analyzer.generate("zorb", "+ed")[0].form == "zorbed"
        assert analyzer.spell("box+s") == "boxes"
        assert analyzer.new_words(1)


@pytest.mark.parametrize(
    "text",
    [
        "".join(f"{b}\tC*\n{b}|:\tV\n" for b in ("CaV", "b#t", "d\\g", "mop")),
        "".join(f"auf{b}en\t{b}t auf\tV;SG\n" for b in ("hör", "mach", "leg", "sag")),
    ],
    ids=["tagged", "table"],
)
def test_tags_and_strategies_survive_saving(write, tmp_path, text):
    model = fstlearn.learn(write(text), keep_case=True)
    model.save(tmp_path / "x.model")
    loaded = fstlearn.Model.load(tmp_path / "x.model")
    assert loaded.strategies == model.strategies != ()
    assert loaded.lexicon == model.lexicon


LETTERS = st.sampled_from("abelCV:*#|~?\\[]'-+ß\u0301ıİ가Ⓐ") | st.characters(
    categories=["L", "M", "N", "P", "S"]
)


@settings(max_examples=40)
@given(
    st.lists(st.text(LETTERS, min_size=1, max_size=4), min_size=3, max_size=6, unique=True),
    st.lists(st.text(LETTERS, max_size=2), min_size=2, max_size=3),
    st.sampled_from(["words", "tagged", "unimorph", "conllu"]),
    st.booleans(),
)
def test_any_learned_model_reads_back_equal(tmp_path_factory, bases, endings, kind, keep_case):
    line = {
        "words": "{1}\n",
        "tagged": "{1}\tT:{2}\n",
        "unimorph": "{0}\t{1}\tV;{2}\n",
        "conllu": "1\t{1}\t{0}\tNOUN\t_\tCase={2}\t0\t_\t_\t_\n",
    }[kind]
    endings = [*endings, "", ":"]
    rows = [
        (b, b + x.replace(":", b[-1] + "e"), n)
        for b in ("ktu" + b for b in bases)
        for n, x in enumerate(endings)
    ]
    folder = tmp_path_factory.mktemp("any")
    (folder / "in").write_text("".join(line.format(*row) for row in rows), "utf-8")
    model = fstlearn.learn(folder / "in", input_format=kind, keep_case=keep_case)
    model.save(folder / "x.model")
    assert astuple(fstlearn.Model.load(folder / "x.model")) == astuple(model)


def test_a_strategy_of_format_1_that_undoes_a_doubling_opens_and_works(write, tmp_path):
    strategy = "|:e\t|\t0\tF\tM\t????###\t3\t1.0\tactuelle/actuel\n\t*#\t0.9\n"
    rest = "[tagged]\nactuel\tM\n[words]\nactuel\t1\n[end]\n"
    text = f"fstlearn model 1\n[strategies]\n{strategy}{rest}"
    model = fstlearn.Model.load(write(text))
    assert "|****###:e|F ↔ |****###|M" in model.inspect()
    assert exported(model, tmp_path).generate("cultuelle", "M")[0].form == "cultuel"


def test_files_of_format_2_open_whole(tmp_path):
    model = fstlearn.Model.load(FIXTURES / "v2.model")
    assert (len(model.harmony), len(model.cells), model.lexicon.normalization.letters) == (
        1,
        2,
        "'",
    )
    assert model.lexicon.uses["ev", "evler", "NOUN|Number=Plur"] == 2
    for analyzer in (fstlearn.Analyzer(FIXTURES / "v2.far"), exported(model, tmp_path)):
        assert analyzer.readings("Evler")[0][:2] == ("ev", "NOUN|Number=Plur")
        assert (analyzer.lemma("dallar"), analyzer.stem("evler")) == ("dal", "ev")
        assert analyzer.generate("kel", "NOUN|Case=Loc")[0].form == "kelde"


def test_files_of_format_3_open_whole(tmp_path):
    model = fstlearn.Model.load(FIXTURES / "v3.model")
    assert ("mouse", "mice", "_") in model.lexicon.inflections and model.lexicon.tagged
    for analyzer in (fstlearn.Analyzer(FIXTURES / "v3.far"), exported(model, tmp_path)):
        assert analyzer.lemma_many(["mice", "cats", "zorbed"]) == ["mouse", "cat", "zorb"]
        assert analyzer.readings("went")[0][:2] == ("go", "V;PST")
        assert [analyzer.generate("zorb", t)[0].form for t in ("+ed", "V;PST")] == ["zorbed"] * 2


def test_files_of_format_4_open_whole(tmp_path):
    model = fstlearn.Model.load(FIXTURES / "v4.model")
    model.save(tmp_path / "x.model")
    assert (tmp_path / "x.model").read_bytes() == (FIXTURES / "v4.model").read_bytes()
    for analyzer in (fstlearn.Analyzer(FIXTURES / "v4.far"), exported(model, tmp_path)):
        assert analyzer.lemma_many(["went", "cats", "zorbed"]) == ["go", "cat", "zorb"]
        assert 'lang="swh">vitabu<' in analyzer.annotate("Alisoma vitabu.", "flextext")


def test_format_4_keeps_exceptions_and_the_names_of_the_users_files(tmp_path):
    model = fstlearn.Model.load(FIXTURES / "v4-taught.model")
    model.save(tmp_path / "x.model")
    assert (tmp_path / "x.model").read_bytes() == (FIXTURES / "v4-taught.model").read_bytes()
    assert exported(model, tmp_path).explain("news", model)[0][-1] == "your exception in odd.ann"
