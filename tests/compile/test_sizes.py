"""Archives with only some keys, the sizes that are printed, and what is left out to save room."""

import pynini
import pytest

import fstlearn
from fstlearn.compile import missing
from fstlearn.wholeword.forms import known_forms
from fstlearn.wholeword.generalization import generalize
from tests.support import error, exported, output, stems

WORD = stems(1)[0] + "ing"
ASKING = {
    "analyze": ["analyze", WORD, "zorbed", "c++", "a b"],
    "segment": ["analyze", WORD, "zorbed", "c++", "--format", "segments", "--separator", "|"],
    "lemma": ["analyze", WORD, "zorbed", "--format", "lemma"],
    "generate": ["generate", stems(1)[0], "zorb", "--tag", "+ed", "--top", "1"],
    "missing": ["generate", "--new", "--top", "5"],
}


def keys(path):
    return {key for key, _ in pynini.Far(str(path))}


@pytest.mark.parametrize("key", ASKING)
def test_one_key_alone_answers_as_the_whole_archive_does(toy_far, tmp_path, key):
    path = tmp_path / "x.far"
    fstlearn.Model.load(toy_far.with_suffix(".model")).export(path, only=[key])
    assert keys(path) == {key, "meta"}
    command, *rest = ASKING[key]
    assert output(command, path, *rest) == output(command, toy_far, *rest) != ""
    analyzer = fstlearn.Analyzer(path)
    calls = {
        "analyze": lambda: analyzer.stem(WORD),
        "lemma": lambda: analyzer.lemma(WORD),
        "generate": lambda: analyzer.generate(WORD, "+ed"),
        "missing": analyzer.new_words,
        "spell": lambda: analyzer.spell("zorb+s"),
    }
    for lacking in calls.keys() - {key}:
        with pytest.raises(fstlearn.FstlearnError, match=f"x.far: it has no {lacking} key"):
            calls[lacking]()


def test_export_and_inspect_print_each_key_s_size(toy_far, tmp_path):
    path = tmp_path / "x.far"
    printed = output("export", toy_far.with_suffix(".model"), "-o", path, "--only", "lemma, spell")
    sizes = {row[0]: int(row[1]) for row in (line.split("\t") for line in printed.splitlines())}
    assert sizes.pop("total") == path.stat().st_size
    assert sizes == {key: len(fst.write_to_string()) for key, fst in pynini.Far(str(path))}
    assert sizes == fstlearn.Analyzer(path).sizes and set(sizes) == {"lemma", "meta", "spell"}
    assert output("inspect", path) == printed
    assert "no analyze key" in error("analyze", path, WORD)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"only": "lemas"}, "no key 'lemas'"),
        ({"only": ","}, "one or more"),
        ({"only": "lemma", "format": "att"}, "keys of an archive"),
    ],
)
def test_a_wrong_choice_of_keys_writes_nothing(toy_far, tmp_path, options, cause):
    model = fstlearn.Model.load(toy_far.with_suffix(".model"))
    with pytest.raises(fstlearn.FstlearnError, match=cause):
        model.export(tmp_path / "x.far", **options)
    assert not list(tmp_path.iterdir())


@pytest.fixture(scope="module")
def prefixing(tmp_path_factory):
    path, cells = tmp_path_factory.mktemp("sizes") / "table.tsv", ["ni", "wa", "tu", "ki"]
    rows = (f"{s}\t{cells[n % 4]}{s}\tV;P{n % 4}\n" for n, s in enumerate(stems(80)))
    path.write_text("".join(rows))
    return fstlearn.learn(path)


def test_missing_words_that_are_too_long_to_list_still_come(prefixing, tmp_path):
    analyzer, known = exported(prefixing, tmp_path), generalize(prefixing)
    forms = known_forms(known)
    assert len(missing.missing_words(forms, known)[1]) > len(forms.missing) / 2
    every = analyzer.new_words()
    assert {found[:3] for found in every} == {found[:3] for found in forms.missing}
    assert all(analyzer.new_words(top) == every[:top] for top in (1, 10, 50))


def test_lemmas_without_their_tags_do_not_pass_for_untagged(prefixing, tmp_path):
    prefixing.export(tmp_path / "x.far", only="lemma")
    analyzer = fstlearn.Analyzer(tmp_path / "x.far")
    assert analyzer.lemma("wabadik") == "badik"
    with pytest.raises(fstlearn.FstlearnError, match="no lemmatize key"):
        analyzer.readings("wabadik")


def spelling(rows, write, folder):
    model = fstlearn.Model.load(write("\n".join(["fstlearn model 1", "[words]", *rows, "[end]"])))
    model.export(folder / "x.far", only="spell")
    return fstlearn.Analyzer(folder / "x.far")


def test_spell_lists_no_root_that_is_always_spelled_alike(write, tmp_path):
    respelled = [f"{s}ies\t9\t{s}y +s\t{s}ie s" for s in stems(40, 1)]
    plain = [f"{s}s\t9\t{s} +s\t{s} s" for s in stems(1000)]
    few = spelling(respelled + plain[:100], write, tmp_path).sizes["spell"]
    many = spelling(respelled + plain, write, tmp_path)
    assert many.sizes["spell"] < 1.3 * few
    forms = {f"{stems(1)[0]}+s": f"{stems(1)[0]}s", "zorbaky+s": "zorbakies", "zorbak+s": "zorbaks"}
    assert {form: many.spell(form) for form in forms} == forms


def test_where_nothing_is_respelled_spell_only_joins(write, tmp_path):
    analyzer = spelling([f"{s}s\t9\t{s} +s\t{s} s" for s in stems(1000)], write, tmp_path)
    assert analyzer.spell("zörb+s+qux") == "zörbsqux" and analyzer.sizes["spell"] < 10_000
