"""Programs written against each release, using its public names and flags. Only add to them."""

import importlib
import json
import pickle
import shlex
import sys

import pytest

import fstlearn
from fstlearn.cli.app import run
from tests.support import ROOT, paradigm_counts, stems

FIXTURES = ROOT / "tests" / "fixtures"
BASES = stems(60)
COUNTS = paradigm_counts(BASES, ["s", "ed", "ing"], share=1)
BASE = BASES[0]
SETTINGS = {
    "weighted.WeightedSettings": """frequent sampled rounds shortest_stem longest_suffix
        longest_strip longest_prefix shortest_member candidates discount accident root_weight
        common_share rarer_base unseen_base bound_stems ending_prior main_weight one_letter_weight
        strip_weight prefix_weight compound_weight missing_bases split_suffixes fuse_suffixes
        allomorphs""",
    "greedy.GreedySettings": """shortest_stem longest_affix shortest_prefix top_affixes
        common_count common_frequency least_precision most_overlap overlap_stem most_rejections
        doubling compound_order least_pairs least_common""",
    "paradigms.ParadigmSettings": "beam searched shortest_stem climb least_company variants",
    "underlying.RefineSettings": "rounds split threshold split_affixes stem_length contexts",
    "strategies.StrategySettings": """least_pairs shortest_stem longest_difference blocking cycles
        affixes cases listed_bases listed_missing""",
}


@pytest.fixture
def folder(write, tmp_path, monkeypatch):
    write("".join(f"{count} {word}\n" for word, count in COUNTS.items()), "words.txt")
    write("went\tgo +ed\n", "given.tsv")
    write("".join(f"{b}{x}\t{b} {x}\n" for b in BASES for x in ("s", "ed", "ing")), "cut.tsv")
    write(f"{BASE}s\t{BASE}\n{BASE}ed\t{BASE}\n", "lemmas.tsv")
    monkeypatch.chdir(tmp_path)
    return tmp_path


@pytest.mark.parametrize("where", SETTINGS)
def test_settings_keep_their_places_and_their_fields_in_order(where):
    package, name = where.split(".")
    kind = getattr(fstlearn, name)
    for module in (package, f"{package}.settings"):
        assert getattr(importlib.import_module(f"fstlearn.learn.{module}"), name) is kind
    values = {field: getattr(kind(), field) for field in SETTINGS[where].split()}
    assert kind(**values) == kind(*values.values()) == kind()
    assert list(vars(kind()))[: len(values)] == list(values)


def test_a_program_that_learns(folder):
    steps = []
    model = fstlearn.learn(
        ["words.txt"],
        method="weighted",
        rules=None,
        annotations="given.tsv",
        refine=True,
        start=None,
        keep_case=False,
        locale="en",
        encoding="utf-8",
        input_format="count-word",
        settings=[fstlearn.WeightedSettings(rounds=5), fstlearn.RefineSettings(rounds=1)],
        progress=steps.append,
    )
    assert steps and isinstance(model, fstlearn.Model)
    model.save(path="x.model")
    model = fstlearn.Model.load(path="x.model").with_rules(rules="english", encoding=None)
    assert str(model.analysis(word=BASE + "ing")) == f"{BASE} +ing"
    assert model.annotated == {"went"} and model.lexicon.counts[BASE] == COUNTS[BASE]
    assert model.analyses[BASE].stem == BASE and model.settings["method"] == "weighted"
    assert model.strategies and model.vowels and model.rules and model.derivations
    assert model.transforms == model.paradigms == ()
    for format in ("far", "att", "stems"):
        model.export(path=f"x.{format}", format=format, model_path="y.model")
    model.report(path="x.html")
    assert "Transforms" in pickle.loads(pickle.dumps(model)).inspect(top=3)
    result = fstlearn.evaluate(
        predicted="x.far", gold="lemmas.tsv", gold_format="lemmas", encoding="utf-8"
    )
    assert result == fstlearn.Evaluation({"stems": fstlearn.Score(100, 100)}, [], 2)
    score = result.scores["stems"]
    assert (score.precision, score.recall, score.f, result.words) == (100, 100, 100, 2)
    with pytest.raises(fstlearn.FstlearnError):
        fstlearn.learn("absent.txt")


def test_a_program_that_looks_up():
    assert fstlearn.ENGINE in ("kernel", "pynini") and fstlearn.__version__
    analyzer = pickle.loads(pickle.dumps(fstlearn.Analyzer(path=FIXTURES / "v1.far")))
    root = fstlearn.Morpheme(form="walk", kind=fstlearn.Kind.ROOT, surface="walk")
    analysis = analyzer.analyze(word="Walked")
    assert analysis == fstlearn.Analysis([root, ("ed", fstlearn.Kind.SUFFIX, "ed")])
    assert analysis == fstlearn.Analysis.parse(word="walked", text="walk +ed", segments="walk ed")
    assert (analysis.word, analysis.stem, analysis.underlying) == ("walked", "walk", "walk+ed")
    assert (analysis.segments, analysis.spans) == (["walk", "ed"], [(0, 4), (4, 6)])
    assert (analysis.morsel, analysis.morphemes[0]) == ("WALK +(ed)", root.spelled("walk"))
    joined = fstlearn.Analysis.hyphenate([fstlearn.Analysis.whole("a"), analysis])
    assert [piece.kind for piece in joined] == ["root", fstlearn.Kind.HYPHEN, "root", "suffix"]
    assert fstlearn.Kind.PREFIX == "prefix"
    assert analyzer.analyze_many(words=["walked"]) == analyzer.nbest(word="walked", n=1)
    assert (analyzer.segment("walked"), analyzer.stem("walked")) == (["walk", "ed"], "walk")
    assert analyzer.spell(underlying="box+s") == "boxes" and "walk" in analyzer
    assert analyzer.lookup_lines(lines="walked\n", segments=True) == b"walked\twalk ed\n"
    assert "".join(analyzer.rewrite(chunks=["Wal", "ked!"], write=lambda a: a.stem)) == "walk!"
    limits = {"tag": "+ed", "top": 1, "min_confidence": 0.1, "blocking": True}
    assert analyzer.generate(base="walk", **limits) == [
        fstlearn.Form(base="walk", form="walked", tag="+ed", confidence=0.99, seen=True)
    ]
    assert [form.seen for form in analyzer.new_words(**limits)] == [False]
    assert (analyzer.normalize("É"), analyzer.meta["format"]) == ("é", 1) and "+ed" in analyzer.tags


def test_a_program_that_uses_rules():
    rules = fstlearn.load_rules(grammar=FIXTURES / "v1.rules", encoding="utf-8")
    assert rules.apply("box+s") == ["boxes"] and "box+s" in rules.underlying("box+es")
    assert [(step.rule, step.forms) for step in rules.trace("box+s")] == [
        ("epenthesis", ("box+es",))
    ]
    assert rules.check().failures == rules.check().warnings == []


def test_a_script_that_uses_every_flag(folder, monkeypatch, capfd):
    def command(line):
        monkeypatch.setattr(sys, "argv", ["fstlearn", *shlex.split(line)])
        assert run() == 0, line
        return capfd.readouterr().out

    for flags in (
        "--method greedy --keep-case --no-blocking --cycles 2",
        "--method paradigms --blocking --locale tr --encoding utf-8 --input-format count-word",
        "--start cut.tsv --split --split-threshold 50 --split-affixes",
        "--method weighted --rules english --annotations given.tsv --refine",
    ):
        command(f"learn words.txt --output x.model {flags}")
        assert f"{BASE}ing\t" in (folder / "x.model").read_text()
    for format in ("att", "stems", "far"):
        command(f"export x.model -o x.{format} --format {format} --rules english --encoding utf-8")
    assert command("analyze x.far went") == "went\tgo +ed\n"
    files = "--input words.txt --input-format count-word --encoding utf-8"
    for format in ("analysis", "segments", "stem", "morsel", "jsonl"):
        found = command(f"analyze x.far {files} --format {format} --nbest 2")
        assert len(found.splitlines()) == len(COUNTS)
    assert command(f"analyze x.far {BASE}ing! --text --format stem") == f"{BASE}!\n"
    found = command(f"generate x.far {BASE} --tag +s --top 1 --min-confidence 0.5 --no-blocking")
    assert found.startswith(f"{BASE}\t{BASE}s\t+s\t")
    assert "seen" not in command("generate x.far --new --blocking --encoding utf-8")
    flags = "--errors 1 --json --gold-format lemmas --encoding utf-8"
    assert json.loads(command(f"evaluate x.far lemmas.tsv {flags}"))["scores"]["stems"]["f"] == 100
    assert "Summary" in command("inspect x.model --top 2")
    command("report x.model --output x.html")
    assert "<html" in (folder / "x.html").read_text("utf-8")
    assert command("rules apply english city+s --trace --encoding utf-8").startswith(
        "city+s\tcities"
    )
    assert "city+s" in command("rules apply english citi+es --up")
    assert command("rules check english --encoding utf-8").endswith(" 0 failed\n")
    assert command("--version").startswith("fstlearn ")


def test_a_program_written_against_0_2(folder, write):
    rows = [(b, b + x, tag) for b in BASES[:20] for x, tag in (("", "V;NFIN"), ("ed", "V;PST"))]
    table = write("".join("\t".join(row) + "\n" for row in rows), "table.tsv")
    tagged = write(f"{BASE}ing\tV;PTCP\n{BASES[1]}ing\tV;PTCP\n", "tagged.tsv")
    model = fstlearn.learn(["words.txt", table, tagged], segments="cut.tsv", letters="'")
    model.export("x.far", model_path="x.model")
    lexicon = fstlearn.Model.load("x.model").lexicon
    assert lexicon.has_tags and lexicon.has_counts and lexicon.has_word_list
    assert (
        sorted(lexicon.inflections) == sorted(rows) and lexicon.attested == model.lexicon.attested
    )
    assert lexicon.uses == dict.fromkeys(lexicon.tagged, 1) and len(lexicon.tagged) == 2
    assert fstlearn.count_words("words.txt") == COUNTS
    ((word, analysis),) = model.suggest(top=1)
    assert analysis == model.analysis(word)
    analyzer, word = fstlearn.Analyzer("x.far"), BASES[30] + "ed"
    lemma, tag, confidence = analyzer.readings(word, n=1)[0]
    assert analyzer.has_tags and (lemma, tag) == (BASES[30], "V;PST") and 0 < confidence <= 1
    assert analyzer.lemma_many([word]) == analyzer.stem_many([word]) == [analyzer.lemma(word)]
    assert analyzer.lemma_lines(word + "\n") == f"{word}\t{lemma}\n".encode()
    assert analyzer.cut_many([word], "-") == [f"{lemma}-ed"]
    assert "".join(analyzer.rewrite_words([word, "!"], analyzer.lemma_many)) == f"{lemma}!"
    assert (lemma, word) in {f[:2] for f in analyzer.all_forms(tag="V;PST", min_confidence=0.5)}


def test_a_program_written_against_0_3(folder, write):
    table = write("form,lemma\nwént,go\n", "rows.csv")
    inputs = ["words.txt", ROOT / "docs" / "english.conllu", ROOT / "docs" / "swahili.txt"]
    model = fstlearn.learn(inputs, table=table, columns="form=1,lemma=2", ignore="á")
    assert model.lemma("went") == model.readings("went")[0].lemma == "go"
    assert len(model.suggest_rows(top=2)) == 2 and model.has_tags and "went" in model.words
    model.export("x.far", only=["annotate", "analyze"])
    model.export("x.dic", "hunspell", min_confidence=1, min_count=1)
    model.export("x.lexc", "lexc", min_confidence=1)
    assert "went" in (folder / "x.dic").read_text("utf-8") and (folder / "x.aff").exists()
    analyzer = fstlearn.Analyzer("x.far")
    assert set(analyzer.sizes) == {"analyze", "annotate", "lemmatize", "meta"}
    assert analyzer.segment_many([BASE + "ing"]) == [[BASE, "ing"]]
    assert [x.lemma for x in analyzer.annotate_words(words=["He", "walks"])] == ["he", "walk"]
    glossed = analyzer.annotate(text="kiti", format="interlinear", input_format="text")
    assert glossed == "\\t kiti\n\\m ki-ti\n\\g 7-chair\n\n"
    assert "".join(analyzer.annotate_stream(["ki", "ti"], "interlinear", jobs=1)) == glossed
    assert "".join(analyzer.annotator([("x", ["kiti"])], "interlinear", None, 1)) == glossed
