"""A made-up language: nouns of two genders, and verbs with a circumfix and a vowel change."""

import json
import subprocess

import pynini
import pytest

import fstlearn
from tests.support import ROOT, error, exported, need_tools, output, stems

NOUNS, VERBS = stems(120, 1), stems(120, 2, "a")
PLURAL, PARTICIPLE = "NOUN|Gender={}|Number=Plur", "VERB|VerbForm=Part"


def noun(stem, gender):
    lemma, plural = (stem + "a", stem + "en") if gender == "Fem" else (stem, stem + "en")
    genitive = lemma + ("r" if gender == "Fem" else "os")
    return [
        (lemma, lemma, f"NOUN|Gender={gender}|Number=Sing"),
        (lemma, plural, PLURAL.format(gender)),
        (lemma, genitive, f"NOUN|Case=Gen|Gender={gender}|Number=Sing"),
    ]


def verb(stem):
    past = stem[:-2] + "u" + stem[-1]
    cells = (
        (stem + "ir", "VERB|VerbForm=Inf"),
        (f"ge{stem}t", PARTICIPLE),
        (past, "VERB|Tense=Past"),
    )
    return [(stem + "ir", form, tag) for form, tag in cells]


TABLES = [noun(s, ("Fem", "Masc")[n % 2]) for n, s in enumerate(NOUNS)] + list(map(verb, VERBS))
GIVEN = [row for table in TABLES[:80] + TABLES[120:200] for row in table]
LISTED = [row for table in TABLES[80:120] + TABLES[200:] for row in table]


def treebank(rows):
    return "".join(
        f"1\t{form}\t{lemma}\t{part}\t_\t{features or '_'}\t0\troot\t_\t_\n\n"
        for lemma, form, tag in rows
        for part, _, features in [tag.partition("|")]
    )


@pytest.fixture(scope="module")
def far(tmp_path_factory):
    folder = tmp_path_factory.mktemp("readings")
    homonyms = [("saw", "saw", "NOUN|Gender=Masc|Number=Sing")] + 3 * [
        ("see", "saw", "VERB|Tense=Past")
    ]
    (folder / "x.conllu").write_text(treebank(GIVEN + homonyms))
    (folder / "words.txt").write_text("".join(f"5 {form}\n" for _, form, _ in LISTED))
    output("learn", folder / "words.txt", folder / "x.conllu", "-o", folder / "x.far")
    return folder / "x.far"


@pytest.fixture(scope="module")
def reader(far):
    return fstlearn.Analyzer(far)


def test_given_readings_are_ranked_by_their_counts(far):
    assert output("analyze", far, "Saw", "--format", "tags", "--nbest", 2).splitlines() == [
        "Saw\tsee\tVERB|Tense=Past\t0.71",
        "Saw\tsaw\tNOUN|Gender=Masc|Number=Sing\t0.24",
    ]


def test_a_lemmas_other_forms_in_the_list_settle_its_gender(reader):
    """The plural is spelled alike in both genders, whose lemmas differ."""
    right = [reader.readings(form)[0][:2] == (lemma, tag) for lemma, form, tag in LISTED]
    assert sum(right) >= 0.97 * len(right)


@pytest.mark.parametrize(
    ("word", "tag"), [("gezorbakt", PARTICIPLE), ("zorbuk", "VERB|Tense=Past")]
)
def test_an_unlisted_word_goes_through_the_reversed_strategies(reader, word, tag):
    found = reader.readings(word)
    assert found[0][:2] == ("zorbakir", tag)
    assert reader.lemma(word) == "zorbakir"
    assert 0.99 < sum(reading.confidence for reading in found) < 1.01


@pytest.mark.parametrize("word", ["", "x", "日本語", "a b", "a\nb", "+s", "z" * 300])
def test_any_text_has_a_reading(reader, word):
    assert reader.readings(word, 1)[0].lemma == reader.lemma(word)


def test_generating_from_a_reading_gives_the_word_back(reader):
    for word in [*(form for _, form, _ in GIVEN[::7] + LISTED), "gezorbakt", "saw"]:
        for lemma, tag, _ in reader.readings(word, 3 if word in reader else 1):
            assert word in [found.form for found in reader.generate(lemma, tag)]


def test_a_given_noun_gets_only_the_cells_of_its_gender(reader):
    assert {(f.base, f.form, f.tag) for f in reader.generate(GIVEN[0][0])} >= set(TABLES[0])
    assert all("Fem" in found.tag for found in reader.generate(GIVEN[0][0]) if not found.seen)


def test_every_way_of_asking_gives_the_same_lemma(far, reader, tmp_path):
    words = ["gezorbakt", "Saw", LISTED[1][1], "c++"]
    lemmas = [reader.readings(word)[0].lemma for word in words]
    assert output("analyze", far, *words, "--format", "lemma").split()[1::2] == lemmas
    assert (
        output("analyze", far, "--text", "--format", "lemma", stdin="Saw, gezorbakt!")
        == "see, zorbakir!"
    )
    record = json.loads(output("analyze", far, "saw", "--format", "jsonl", "--nbest", 2))
    assert (record["lemma"], [r["lemma"] for r in record["readings"]]) == ("see", ["see", "saw"])
    output("export", far.with_suffix(".model"), "--format", "lemmas", "-o", tmp_path / "x.tsv")
    table = dict(line.split("\t") for line in (tmp_path / "x.tsv").read_text().splitlines())
    assert list(table.values()) == reader.lemma_many(table)


def test_a_saved_model_keeps_what_the_readings_need(far, tmp_path):
    fstlearn.Model.load(far.with_suffix(".model")).export(tmp_path / "again.far")
    assert (tmp_path / "again.far").read_bytes() == far.read_bytes()


def test_pynini_and_hfst_give_our_best_reading_and_form(far, reader, tmp_path):
    need_tools("hfst-txt2fst")
    words = ["saw", "gezorbakt", "zorbuk", "zörbos", *(form for _, form, _ in LISTED[::9])]
    best = {word: "\t".join(reader.readings(word)[0][:2]) for word in words}
    fst = pynini.Far(str(far))["lemmatize"]
    assert {word: pynini.shortestpath(word @ fst).string() for word in words} == best

    def look_up(key, queries):
        output(
            "export",
            far.with_suffix(".model"),
            "--format",
            "att",
            "--key",
            key,
            "-o",
            tmp_path / "a",
        )
        script = "hfst-txt2fst -e @0@ a | hfst-fst2fst -w -o a.ol && hfst-lookup -q a.ol"
        done = subprocess.run(
            script,
            shell=True,
            cwd=tmp_path,
            input="\n".join(queries),
            capture_output=True,
            text=True,
            check=True,
        )
        return [line.split("\t") for line in done.stdout.splitlines() if line]

    rows = sorted(look_up("lemmatize", words), key=lambda row: -float(row[-1]))
    assert {word: "\t".join(reading) for word, *reading, _ in rows} == best
    assert "gezorbakt" in [form for _, form, _ in look_up("generate", ["zorbakir"])]


def test_evaluate_scores_lemmas_and_tags(far, write):
    rows = [*GIVEN[:3], ("other", "saw", "NOUN")]
    table = "".join("\t".join(row) + "\n" for row in rows)
    for gold in (write(treebank(rows), "gold.conllu"), write(table, "gold.tsv")):
        result = fstlearn.evaluate(far, gold)
        names = ["lemma", "lemma and tag", "among 3"]
        names += ["part of speech", "features"] * (gold.suffix == ".conllu")
        assert {name: s.f for name, s in result.scores.items()} == dict.fromkeys(names, 75)
        assert result.mistakes == [("saw", "see VERB|Tense=Past", "other NOUN")]
    printed = output("analyze", far, "--input", gold, "--format", "tags", "--nbest", 3)
    assert fstlearn.evaluate(write(printed), gold) == result


def test_an_old_archive_without_tags_says_what_to_do():
    for name, advice in (("v1", "export its model again"), ("v2-list", "has no tags")):
        archive = ROOT / "tests" / "fixtures" / f"{name}.far"
        assert advice in error("analyze", archive, "--format", "tags")


def test_a_tagged_lexicon_gives_tags_alone_or_beside_a_table(write, tmp_path):
    tagged = write("".join(f"{s}\tSG\n{s}ek\tPL\n" for s in NOUNS), "tagged.tsv")
    table = write("".join("\t".join(row) + "\n" for s in VERBS for row in verb(s)), "table.tsv")
    for inputs in ([tagged], [tagged, table]):
        analyzer = exported(fstlearn.learn(inputs), tmp_path)
        assert [analyzer.readings(w)[0].tag for w in (NOUNS[0], "zorbimek")] == ["SG", "PL"]
        assert analyzer.generate("zorbim", "PL")[0].form == "zorbimek"
    assert analyzer.readings("gezorbakt")[0].lemma == "zorbakir"


def test_known_pairs_show_the_segmenter_where_to_cut(write):
    verbs = ["mach", "sag", "leg", "hol", "such", "kauf", "lern", "spiel"]
    table = "".join(f"{v}en\tge{v}t\tV.PTCP;PST\n{v}en\t{v}st\tV;2;SG\n" for v in verbs)
    model = fstlearn.learn([write(table), write("gemach\ngelege\ngesuch\n", "words.txt")])
    assert [str(model.analysis(w)) for w in ("gemacht", "machen")] == ["ge+ mach +t", "mach +en"]


@pytest.mark.parametrize(
    ("kind", "text"),
    [
        ("unimorph", "go\twent\tV;PST\n"),
        ("unimorph", "a\ta\tX\nb\tb\tX\n"),
        ("unimorph", "c++\tc++s\tN;PL\nx y\tx ys\tN;PL\n"),
        ("unimorph", "먹다\t먹어요\tV;POL\n잡다\t잡아요\tV;POL\n가다\t가요\tV;POL\n"),
        ("tagged", "a\tX\n"),
        ("conllu", "1\tcats\tcat\tNOUN\t_\t_\t0\t_\t_\t_\n2\tgo\t_\tVERB\t_\t_\t0\t_\t_\t_\n"),
    ],
)
def test_the_smallest_tagged_inputs_give_a_usable_archive(write, tmp_path, kind, text):
    model = fstlearn.learn(write(text), input_format=kind)
    analyzer = exported(model, tmp_path)
    model.report(tmp_path / "x.html")
    for row in (*model.lexicon.inflections, *model.lexicon.tagged):
        lemma, tag, _ = analyzer.readings(row[-2])[0]
        assert (tag, analyzer.generate(lemma, tag)[0].form) == (row[-1], row[-2])
    assert analyzer.readings("other")[0].lemma == analyzer.lemma("other") != ""
    assert analyzer.readings("1999")[0][:2] == ("1999", "_")


def test_tags_give_the_same_bytes_whatever_the_hash_seed(far, tmp_path):
    inputs = far.with_name("words.txt"), far.with_name("x.conllu")
    output("learn", *inputs, "-o", tmp_path / "x.far", env={"PYTHONHASHSEED": "1"})
    assert (tmp_path / "x.far").read_bytes() == far.read_bytes()
