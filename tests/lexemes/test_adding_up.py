"""Whatever the user knows adds to what the list shows, and can be read and changed in the model."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import fstlearn
from fstlearn import processes
from tests.support import ROOT, error, exported, output, paradigm_counts, stems

IRREGULAR = "see\tsaw\tV;PST\nchild\tchildren\tN;PL\nbe\twas\tV;PST\n"


@pytest.fixture(scope="module")
def counts(english_counts):
    return dict(list(english_counts.items())[:9000])


@pytest.fixture(scope="module")
def learn(counts, tmp_path_factory):
    def learn(**files):
        folder = tmp_path_factory.mktemp("adding")
        for name, text in files.items():
            (folder / name).write_text(text)
        return fstlearn.learn(counts, **{name: folder / name for name in files})

    return learn


@pytest.fixture(scope="module")
def three(learn, tmp_path_factory):
    model = learn(table=IRREGULAR)
    return model, exported(model, tmp_path_factory.mktemp("three"))


def test_three_irregular_rows_cost_the_list_nothing(three, learn, counts):
    (model, analyzer), alone = three, learn()
    lemmas = {
        "saw": "see",
        "children": "child",
        "cities": "city",
        "walked": "walk",
        "zorbs": "zorb",
    }
    assert {word: analyzer.lemma(word) for word in lemmas} == lemmas
    same = [model.readings(w)[0].lemma == alone.readings(w)[0].lemma for w in counts]
    assert sum(same) > 0.95 * len(same)
    forms = [found.form for found in analyzer.generate("walk")]
    assert forms[:2] == ["walking", "walked"] and "walkren" not in forms


@pytest.mark.skipif(not processes.CAN_FORK, reason="there is no fork here")
def test_the_number_of_cores_changes_no_reading(three, learn, monkeypatch):
    other = 3 if processes.cores() == 1 else 1
    monkeypatch.setattr(processes, "cores", lambda: other)
    assert list(learn(table=IRREGULAR).lexemes.items()) == list(three[0].lexemes.items())


def test_affixes_and_given_tags_stand_side_by_side(three):
    _, analyzer = three
    assert analyzer.generate("see")[0][1:3] == ("saw", "V;PST")
    assert analyzer.generate("walk", "+ed")[0].form == "walked"
    assert analyzer.generate("zorb")[0].form == "zorbs"
    assert analyzer.generate("zorb", "N;PL")[0].confidence < 0.3


@pytest.mark.parametrize(("word", "lemma"), [("cities", "city"), ("and", "and"), ("zorbs", "zorb")])
def test_a_word_that_no_row_resembles_keeps_the_lists_lemma_and_has_no_tag(three, word, lemma):
    assert three[1].readings(word)[0][:2] == (lemma, "_")


def test_rows_take_no_listed_word_out_of_the_whole_lexicon(toy_counts, write, tmp_path):
    analyzer = exported(fstlearn.learn(toy_counts, table=write(IRREGULAR)), tmp_path)
    seen = {found.form for found in analyzer.all_forms(min_confidence=0.3) if found.seen}
    assert seen >= {*toy_counts, "saw"}
    base = stems(1)[0]
    assert {found.form for found in analyzer.generate(base, "_")} >= {base, base + "ing"}


def test_a_listed_word_is_made_again_from_its_first_reading(three, counts):
    _, analyzer = three
    lost = [
        word
        for word in list(counts)[::5]
        if word not in [f.form for f in analyzer.generate(*analyzer.readings(word)[0][:2])]
    ]
    assert lost == []


def test_one_regular_row_names_its_cell_in_other_lexemes(learn, tmp_path):
    analyzer = exported(learn(table="walk\twalked\tV;PST\n"), tmp_path)
    first = {word: analyzer.readings(word)[0][:2] for word in ("jumped", "stopped", "jumping")}
    assert first == {
        "jumped": ("jump", "V;PST"),
        "stopped": ("stop", "V;PST"),
        "jumping": ("jump", "_"),
    }
    # The list's pairs teach the spelling that the one row could not.
    made = [analyzer.generate(b, "V;PST")[0].form for b in ("zorb", "zorry", "love", "carry")]
    assert made == ["zorbed", "zorried", "loved", "carried"]


@pytest.mark.parametrize("word", ["1999", "3.14", "...", "€", "日本語"])
def test_numbers_and_signs_get_no_guess(write, tmp_path, word):
    table = write("".join(f"{s}en\t{s}\tV;IMP\n" for s in stems(30)))
    analyzer = exported(fstlearn.learn(table), tmp_path)
    assert [reading[:2] for reading in analyzer.readings(word)] == [(word, "_")]
    assert word.isalpha() or analyzer.generate(word) == []


def test_annotations_reach_lemmas_and_harm_no_other_word(learn, tmp_path):
    analyzer = exported(learn(annotations="only\tonly\nnews\tnews\nwent\tgo +PAST\n"), tmp_path)
    lemmas = {"only": "only", "news": "news", "went": "go", "going": "go", "we": "we", "new": "new"}
    assert {word: analyzer.lemma(word) for word in lemmas} == lemmas
    went, going = analyzer.generate("go", top=2)
    assert (went.form, went.tag, going.form) == ("went", "+PAST", "going")
    assert analyzer.lemma_many(["years", "days", "called"]) == ["year", "day", "call"]
    assert "only" not in [found.form for found in analyzer.generate("on", min_confidence=0.5)]


def test_a_row_outranks_a_word_that_is_kept_whole(learn):
    model = learn(segments="news\tnews\nwent\twent\n", table="went\tgo\n")
    assert [model.readings(word)[0].lemma for word in ("news", "went")] == ["news", "go"]


def test_an_archive_of_a_list_alone_reads_words_with_no_tag(toy_far):
    word = stems(1)[0]
    assert (
        output("analyze", toy_far, word + "ing", "--format", "tags")
        == f"{word}ing\t{word}\t_\t0.60\n"
    )
    assert not fstlearn.Analyzer(toy_far).has_tags


def test_the_model_shows_each_lemmas_rows_together(three, tmp_path):
    three[0].save(tmp_path / "x.model")
    section = (tmp_path / "x.model").read_text().partition("[lexemes]\n")[2].partition("\n\n")[0]
    rows = [line.split("\t") for line in section.splitlines()]
    assert ["city", "cities", "_", "guessed"] in rows
    assert ["see", "saw", "V;PST", "given"] in [row[:4] for row in rows]
    assert [row[0] for row in rows] == sorted(row[0] for row in rows)


def test_edits_of_the_lexemes_reach_the_archive_and_survive_rules(toy_far, write, tmp_path):
    a, b, c = stems(3)
    text = toy_far.with_suffix(".model").read_text()
    text = text.replace(f"{a}\t{a}ing\t", f"{b}\t{a}ing\t").replace(f"{b}\t{b}ed\t_\tguessed\n", "")
    model = fstlearn.Model.load(write(text.replace("[lexemes]\n", f"[lexemes]\nzo\t{c}s\tN;PL\n")))
    for edited in (model, model.with_rules("english")):
        analyzer = exported(edited, tmp_path)
        assert analyzer.lemma_many([f"{a}ing", f"{b}ed", f"{c}s"]) == [b, f"{b}ed", "zo"]
        assert analyzer.readings(f"{c}s")[0].tag == "N;PL"
        assert analyzer.generate("zo", "N;PL")[0].form == f"{c}s"


def test_an_edit_of_many_rows_reaches_unseen_words(toy_far, write, tmp_path):
    lines = toy_far.with_suffix(".model").read_text().splitlines(keepends=True)
    text = "".join(line.replace("\t", "ar\t", 1) if "ing\t_\t" in line else line for line in lines)
    assert exported(fstlearn.Model.load(write(text)), tmp_path).lemma("zorbaking") == "zorbakar"


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("go\twent", "cannot have 2 fields"),
        ("go\tWent\t_", "'Went' is not a normalized word"),
        ("go\twent\tV\tmine", "the fourth field is one of"),
        ("go\twent\tV\tguessed\t2", "'2' is not a number above 0"),
    ],
)
def test_a_bad_row_of_the_lexemes_is_named(write, row, message):
    with pytest.raises(fstlearn.FstlearnError, match=f":3: .*{message}"):
        fstlearn.Model.load(write(f"fstlearn model 3\n[lexemes]\n{row}\n[words]\ngo\t1\n[end]\n"))


@pytest.mark.parametrize("name", ["v1", "v2-list", "v2-mixed"])
def test_a_model_of_an_earlier_format_gets_its_lexemes_as_it_is_opened(name, tmp_path):
    model = fstlearn.Model.load(ROOT / "tests" / "fixtures" / f"{name}.model")
    assert model.readings("walked")[0].lemma == "walk"
    model.save(tmp_path / "x.model")
    assert fstlearn.Model.load(tmp_path / "x.model").lexemes == model.lexemes


BASES = stems(12)
ROW = st.tuples(
    st.sampled_from(["", *BASES[:2]]),
    st.sampled_from([BASES[0], BASES[0] + "s", BASES[1] + "ed", "went"]),
    st.sampled_from(["", "V;PST", "N;PL"]),
).filter(lambda row: row[0] or row[2])


@settings(max_examples=25)
@given(st.lists(ROW, min_size=1, max_size=5))
def test_any_mix_of_rows_is_obeyed_and_survives_saving(tmp_path_factory, rows):
    folder = tmp_path_factory.mktemp("mix")
    (folder / "t").write_text("lemma\tform\ttag\n" + "".join("\t".join(r) + "\n" for r in rows))
    model = fstlearn.learn(paradigm_counts(BASES, ["s", "ed"]), table=folder / "t")
    for lemma, form, tag in rows:
        assert any(lemma in ("", r.lemma) and tag in ("", r.tag) for r in model.readings(form))
    model.save(folder / "x.model")
    loaded = fstlearn.Model.load(folder / "x.model")
    assert (loaded.lexemes, loaded.lexicon) == (model.lexemes, model.lexicon)


def test_suggested_rows_can_be_given_back_and_are_not_suggested_again(toy_far, toy_counts, write):
    printed = output("suggest", toy_far.with_suffix(".model"), "--format", "table", "--top", 6)
    rows = [tuple(line.split("\t")) for line in printed.splitlines()]
    analyzer = fstlearn.Analyzer(toy_far)
    assert rows == [(analyzer.lemma(word), word, "_") for _, word, _ in rows]
    assert {word[len(lemma) :] for lemma, word, _ in rows} >= {"s", "ed", "ing"}
    model = fstlearn.learn(toy_counts, table=write(printed))
    assert sorted(model.lexicon.inflections) == sorted(rows)
    assert {row[1] for row in model.suggest_rows(50)}.isdisjoint(row[1] for row in rows)


def test_learn_needs_an_input_or_a_table(write, tmp_path):
    assert "nothing to learn from" in error("learn", "-o", tmp_path / "x.far")
    output("learn", "--table", write("went\tgo\n"), "-o", tmp_path / "x.far")
    assert output("analyze", tmp_path / "x.far", "went", "--format", "lemma") == "went\tgo\n"
