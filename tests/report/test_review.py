"""`explain` and `diff`."""

import shutil

import pytest

import fstlearn
from tests.support import output, run, stems


def explained(archive, word):
    lines = [line.split("\t") for line in output("explain", archive, word).splitlines()]
    assert {line[0] for line in lines} == {word}
    return {topic: [x[2:] for x in lines if x[1] == topic] for _, topic, *_ in lines}


@pytest.fixture(scope="module")
def taught(toy_counts, tmp_path_factory):
    folder, (a, b, c) = tmp_path_factory.mktemp("taught"), stems(3)
    files = {
        "many.tsv": f"{a}s\t{a} +s\n{b}s\t{b} +s\n",
        "few.tsv": f"{c}ed\t{c} +ed\n",
        "odd.tsv": f"{c}ing\t{c}ing\n",
        "rows.tsv": "go\twent\tV;PST\n",
    }
    for name, text in files.items():
        (folder / name).write_text(text)
    many, few, odd, rows = (folder / name for name in files)
    counts = toy_counts | {"zorby": 900, "zorbies": 90}
    model = fstlearn.learn(
        counts, annotations=[many, few], exceptions=odd, table=rows, rules="english"
    )
    model.export(folder / "x.far", model_path=folder / "x.model")
    return folder / "x.far"


def test_each_answer_names_its_source_and_the_users_file(taught):
    a, _, c = stems(3)
    words = (a + "s", c + "ed", c + "ing", a, "quuxing")
    assert [explained(taught, word)["analysis"][0][2] for word in words] == [
        "your analysis in many.tsv",
        "your analysis in few.tsv",
        "your exception in odd.tsv",
        "the list",
        "a guess, for a word that is not listed",
    ]
    ((lemma, tag, _, source),) = explained(taught, "Went")["reading"]
    assert (lemma, tag, source) == ("go", "V;PST", "your row in rows.tsv")


def test_it_gives_the_rules_the_relatives_and_a_line_that_changes_the_answer(
    taught, toy_counts, write
):
    found = explained(taught, "zorbies")
    assert [x[0] for x in found["rule"]] == ["epenthesis", "y-to-i"]
    assert found["relative"] == [["zorby", "zorby", "900"]]
    ((_, *line),) = found["to change the analysis"]
    model = fstlearn.learn(toy_counts, exceptions=write("\t".join(line)))
    assert str(model.analysis("zorbies")) != found["analysis"][0][0]


@pytest.mark.parametrize("word", ["baker", "unzorbers"])
def test_the_probabilities_of_an_analysis_and_its_rivals_add_up(analyzer, word):
    lines = [line for line in analyzer.explain(word) if line[0] in ("analysis", "rival analysis")]
    shares = [float(line[2]) for line in lines]
    assert (len({line[1] for line in lines}), shares[0] > 0) == (len(lines), True)
    assert len(shares) > 1
    assert 0.8 < sum(shares) < 1.03


def test_an_archive_alone_is_enough_and_a_stale_model_is_not_believed(taught, toy_far, tmp_path):
    word = stems(3)[2] + "ing"
    shutil.copy(toy_far, tmp_path / "x.far")
    alone = explained(tmp_path / "x.far", word)
    shutil.copy(taught.with_suffix(".model"), tmp_path / "x.model")
    assert explained(tmp_path / "x.far", word) == alone
    assert "relative" not in alone


def test_changes_are_grouped_by_kind_with_the_commonest_first(toy_counts, toy_far, write, tmp_path):
    words = [word for word in toy_counts if word.endswith("ing")][:3]
    lines = [
        f"{words[2]}\t{words[2]}",
        f"{words[0]}\t{words[0]}",
        f"{words[1]}\t{words[1][:-3]} +PROG",
    ]
    listed = write("".join(f"{n} {word}\n" for word, n in toy_counts.items()), "words.txt")
    model = shutil.copy(toy_far.with_suffix(".model"), tmp_path / "x.model")
    done = run("learn", listed, "--exceptions", write("\n".join(lines)), "-o", model)
    assert f"3 analyses and 2 lemmas changed, such as {words[0]}, " in done.stderr.splitlines()[-1]
    found = output("diff", toy_far.with_suffix(".model"), model).splitlines()
    assert [line.split("\t")[:2] for line in found] == [
        ["fewer cuts", words[0]],
        ["fewer cuts", words[2]],
        ["other morphemes", words[1]],
        ["other lemma", words[0]],
        ["other lemma", words[2]],
    ]
    assert found[0].split("\t")[2:] == [
        str(toy_counts[words[0]]),
        f"{words[0][:-3]} +ing",
        words[0],
    ]
    assert output("diff", model, model) == ""
