"""Roles of columns, wide tables, and notation."""

import pytest

import fstlearn
from fstlearn import FstlearnError
from fstlearn.corpus.given.segments import read_segments
from fstlearn.corpus.read import read_inputs
from fstlearn.model.normalization import Normalization
from tests.support import exported, output, stems

LEMMAS = stems(8)
ROWS = [(a, a + x, "V", tag) for a in LEMMAS for x, tag in (("ed", "PST"), ("ing", "PTCP"))]
TABLE = {(a, b, f"{part};{tag}") for a, b, part, tag in ROWS}


def read(path, columns=None, table=False):
    inputs, tables = ([], [path]) if table else (path, [])
    return read_inputs(inputs, Normalization(), None, None, tables, columns)[0]


def lines(template, head=""):
    return head + "".join(template.format(*row, n=n) + "\n" for n, row in enumerate(ROWS))


@pytest.mark.parametrize("table", [False, True])
@pytest.mark.parametrize(
    "text",
    [
        lines("{1}\t{2}\t{0}\t{3}"),
        lines("{0}\t\t{1}\t{2};{3}\t"),
        lines("{n},{0},{3},{2},x y,{1}", "form_id,lexeme,cell,POS,phon_form,orth_form\n"),
        lines("{0};{2};{3};{1};to do", "Verbs;;;;\nLemma;POS;Tense;Form;Gloss\n"),
        lines("{1}\t{2};{3}\t{0}", "<text id='a'>\n<s>\n") + ".\tSENT\t.\n</s>\n</text>\n",
        lines("{0}\t{1}\t{2};{3}") + "rain\t#DEF#\tV;PST\nsnow\t—\tV;PST\n",
    ],
)
def test_a_table_reads_alike_whatever_its_columns(write, text, table):
    assert set(read(write(text), table=table).inflections) == TABLE


@pytest.mark.parametrize("table", [False, True])
@pytest.mark.parametrize(
    "columns", ["lemma=Kata,form=bentuk,tag=Jenis+4", "form=Bentuk,lemma=2,tag=3+4"]
)
def test_columns_are_stated_by_heading_or_number(write, columns, table, caplog):
    caplog.set_level("INFO")
    path = write(lines("{1},{0},{2},{3},x", "Bentuk,Kata,Jenis,Kala,Catatan\n"))
    assert set(read(path, columns, table).inflections) == TABLE
    assert f"line 2 is form '{LEMMAS[0]}ed', lemma '{LEMMAS[0]}', tag 'V;PST'" in caplog.text
    assert "left unused: column 5 (Catatan)" in caplog.text


def test_stated_columns_are_the_tables_and_not_the_lists(write, tmp_path):
    words, table = write("cats\ndogs\n"), write("go,went\nbe,was\n", "t.csv")
    far = tmp_path / "x.far"
    output("learn", words, "--table", table, "--columns", "lemma=1,form=2", "-o", far)
    assert output("analyze", far, "went", "--format", "lemma") == "went\tgo\n"


@pytest.mark.parametrize(
    ("columns", "message"),
    [
        ("lemma=1", "needs a form"),
        ("form=1,colour=2", "expected ROLE=COLUMN"),
        ("form", "expected ROLE=COLUMN"),
        ("form=9", ":1: .*no such columns"),
        ("form=Word", ":1: .*no heading is 'Word'"),
    ],
)
def test_columns_that_cannot_be_are_named(write, columns, message):
    with pytest.raises(FstlearnError, match=message):
        read(write(lines("{0}\t{1}")), columns)


@pytest.mark.parametrize(
    ("text", "columns", "row"),
    [
        (lines("{0}\t{1}"), "lemma=1,form=2", (LEMMAS[0], LEMMAS[0] + "ed", "_")),
        (
            "".join(f"{a},{a}ed,{a}s\n" for a in LEMMAS),
            "lemma=1,form=2+3",
            (LEMMAS[0], LEMMAS[0] + "s", "3"),
        ),
    ],
)
def test_a_refusal_prints_the_columns_that_work(write, text, columns, row):
    with pytest.raises(FstlearnError) as refusal:
        read(path := write(text))
    assert f"--columns {columns} " in str(refusal.value)
    assert row in read(path, columns).inflections


def test_counts_and_segments_go_with_the_other_roles(write):
    text = "form\tlemma\tpos\tfreq\tcuts\ncats\tcat\tN\t1,200\tcat-s\nwalked\twalk\tV\t3\twalk-ed\n"
    lexicon, given = read_inputs(write(text), Normalization(), None, None)
    assert lexicon.uses == {("cat", "cats", "N"): 1200, ("walk", "walked", "V"): 3}
    assert given["walked"].analysis.segments == ["walk", "ed"]


def test_a_wide_cell_may_be_empty_a_dash_or_several_forms(write):
    text = (
        "lemma,meaning,gender,nom_pl,dat_pl\nWort,word,n,Wörter / Worte,Wörtern\n"
        'Obst,fruit,n,–,\nHund,dog,m,Hunde,"Hunden, Hundn"\nTag,day,m,Tage\n'
    )
    assert {row[1:] for row in read(write(text)).inflections} == {
        *[("wörter", "n;nom_pl"), ("worte", "n;nom_pl"), ("wörtern", "n;dat_pl")],
        *[
            ("hunde", "m;nom_pl"),
            ("hunden", "m;dat_pl"),
            ("hundn", "m;dat_pl"),
            ("tage", "m;nom_pl"),
        ],
    }


def test_a_citation_form_has_only_what_all_its_rows_share(write):
    rows = (f"{a}ar\tpresent\t{a}o\t{a}as\n\tpast\t{a}é\t{a}aste\n" for a in LEMMAS)
    found, a = read(write("infinitive\ttense\tyo\ttú\n" + "".join(rows))).inflections, LEMMAS[0]
    assert {(a + "ar", a + "ar", "infinitive"), (a + "ar", a + "aste", "past;tú")} < set(found)


def test_a_header_may_have_two_rows_of_merged_cells(write):
    rows = "".join(f"{a},{a}u,{a}i,{a}us,{a}is\n" for a in LEMMAS)
    found = read(write("lemma,Singular,,Plural,\n,nom,gen,nom,gen\n" + rows)).inflections
    assert (LEMMAS[0], LEMMAS[0] + "is", "Plural;gen") in found


def test_a_first_row_that_looks_like_grammar_is_no_header(write):
    found = read(write("present\tpresents\tV;PST\n" + lines("{0}\t{1}\t{2};{3}"))).inflections
    assert set(found) == TABLE | {("present", "presents", "V;PST")}


def test_placeholders_are_no_lemmas(write):
    odd = "blorks\tV;PST\t<unknown>\nsix\tCD\t@card@\nput\tV;PST\t=\nfnord\tV;PST\t_\n"
    lexicon = read(write(lines("{1}\t{2};{3}\t{0}") + odd))
    assert set(lexicon.inflections) == TABLE | {("put", "put", "V;PST")}
    assert [word for word, _ in lexicon.tagged] == ["blorks", "fnord", "six"]
    assert all(map(str.isalpha, lexicon.counts))


def treebank(*words):
    """Each word is its form, lemma, part of speech, features, relation and MISC."""
    cells = [(*word.split(), "_", "_", "_", "_")[:6] for word in words]
    return "".join(
        f"{n}\t{a}\t{b}\t{c}\t_\t{d}\t0\t{e}\t_\t{f}\n"
        for n, (a, b, c, d, e, f) in enumerate(cells, 1)
    )


def test_a_compounds_marks_are_not_generated_but_may_be_typed(write, tmp_path):
    words = [
        f"{a}{b}ssa {a}{mark}{b} NOUN Case=Ine"
        for a, b, mark in zip(LEMMAS, stems(8, 1), "#_+" * 3, strict=False)
    ]
    analyzer = exported(
        fstlearn.learn(write(treebank(*words, "c#:ssa c# NOUN Case=Ine"))), tmp_path
    )
    assert analyzer.lemma(words[1].split()[0]) == words[1].split()[1].replace("_", "")
    assert analyzer.lemma("c#:ssa") == "c#"
    for lemma in ("kissa#talo", "kissatalo"):
        assert analyzer.generate(lemma, "NOUN|Case=Ine")[0][:2] == (lemma, "kissatalossa")


def test_a_typo_is_read_and_never_generated(write, tmp_path):
    text = treebank(
        *(f"{a}ed {a} VERB Tense=Past" for a in LEMMAS),
        "wakled walk VERB Tense=Past|Typo=Yes root CorrectForm=walked",
        *("with without ADP Typo=Yes", "out _ X _ goeswith"),
    )
    fstlearn.learn(write(text)).save(tmp_path / "x.model")
    analyzer = exported(fstlearn.Model.load(tmp_path / "x.model"), tmp_path)
    assert analyzer.lemma("wakled") == analyzer.readings("wakled")[0].lemma == "walk"
    made = {f.form for f in (*analyzer.generate("walk"), *analyzer.all_forms())}
    assert {"walked", "without"} <= made
    assert made.isdisjoint(["wakled", "out", "with"])


def test_conllu_plus_names_its_columns_and_tags_may_be_absent(write):
    text = "# global.columns = FORM LEMMA PARSEME:MWE\ncats\tcat\t*\n.\t.\t*\n"
    assert read(write(text)).inflections == (("cat", "cats", "_"),)
    assert read(write(treebank("cats cat", ". ."))).inflections == (("cat", "cats", "_"),)


def test_one_bad_cut_is_skipped_and_leipzig_marks_are_read(write, caplog):
    text = "sumulat\ts<um>ulat\nice creams\tice cream s\nsusulat\tsu~sulat\n"
    given = read_segments(write(text), Normalization())
    assert [str(found.analysis) for found in given.values()] == ["um+ sulat", "su+ sulat"]
    assert "input.txt:2: expected one word" in caplog.text
