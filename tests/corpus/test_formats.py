"""Structure is never read as language."""

import json
from itertools import permutations

import pytest

import fstlearn
from fstlearn.corpus.given.analyses import read_annotations, read_segmentation
from fstlearn.corpus.read import read_lexicon
from fstlearn.model.normalization import Normalization
from tests.support import SHARED, needs_shared, output, stems

WORDS = ["nyumba", "kitabu", "vitabu", "mtoto", "watoto", "chakula", "maji", "mti", "miti"]
TEXT = " ".join(WORDS)


def read(source, letters="", **options):
    return read_lexicon(source, Normalization(letters=letters), **options)


def each(template, head="", tail=""):
    lines = (template.format(w=w, i=n, p=" ".join(w.upper())) for n, w in enumerate(WORDS, 1))
    return head + "".join(line + "\n" for line in lines) + tail


FILES = {
    "class codes": each("{w}\t{w} @@a\t0{i}0"),
    "codes that are bits": each("{w}\t{w} @@a\t100").replace("100", "110", 3),
    "headed classes": each("{w};7", "word;noun class\n"),
    "ids": each("10{i}\t{w}"),
    "Leipzig words": each("1{i}7\t{w}\t1"),
    "Leipzig sentences": "".join(
        f"{n}\t{TEXT[k:j]}\n" for n, k, j in ((3, 0, 20), (8, 21, 33), (9, 34, 99))
    ),
    "hunspell": each("{w}/AB,{i}\tpo:noun", "9\n"),
    "hunspell, bare": each("{w}/S"),
    "cmudict": each("{w}  {p}", ";;; a comment\n", "miti(2)  M IY T IY\n"),
    "ipa": each("{w}\t/ˈ{w}ə/"),
    "jsonl": each('{{"id": "doc-{i}", "meta": {{"by": "someone"}}, "text": "{w}\\n"}}'),
    "json": json.dumps(dict.fromkeys(WORDS, 1), indent=1),
    "cldf": each(
        "L-{i},,L,{i}_sky,?{w},{w},{p},,Ref",
        "ID,Local_ID,Language_ID,Parameter_ID,Value,Form,Segments,Comment,Source\n",
        'L-0,,L,0_x,?,,,"not\nknown, said a, b, c, d, e",Ref\n',
    ),
    "text column": f"id,speaker,text\n1,Asha,{TEXT[:20]}\n2,Juma,{TEXT[21:]}\n",
    "lift": each(
        '<entry id="e{i}"><lexical-unit><form lang="sw"><text>{w}</text></form></lexical-unit>'
        '<sense><gloss lang="en"><text>thing</text></gloss>'
        '<note><form lang="en"><text>a thing</text></form></note></sense></entry>',
        '<?xml version="1.0"?>\n<lift version="0.13">\n',
        '<entry><lexical-unit><form lang="sw"><text>-ni</text></form></lexical-unit>'
        "</entry></lift>",
    ),
    "toolbox": each("\\lx {w}\n\\ps n\n\\de a long\n  definition\n", "\\_sh v3.0 400 MDF\n"),
    "usfm": each(
        '\\v {i} \\w {w}|strong="H1"\\w*\\f + \\fr 1:{i} \\ft a note\\f*',
        "\\id GEN a draft\n\\h Genesis\n\\c 1\n\\p\n",
    ),
    "srt": each("{i}\n00:00:0{i},000 --> 00:00:0{i},900\n<i>{w}</i>\n"),
    "vtt": each("00:0{i}.000 --> 00:0{i}.900 line:1\n<v Asha>{w}\n", "WEBVTT\n\nNOTE a remark\n\n"),
    "addresses": f"{TEXT} https://example.org/a?b=c (mail@example.org)",
}


@pytest.mark.parametrize("name", FILES)
def test_only_the_words_are_learned_and_looked_up(write, name, caplog):
    caplog.set_level("INFO")
    lexicon = read(write(FILES[name]))
    assert (lexicon.counts, lexicon.has_tags) == (dict.fromkeys(WORDS, 1), False)
    assert f" of {len(FILES[name].splitlines())} lines; first words: nyumba, kitabu" in caplog.text


@pytest.mark.parametrize("text", [each("{w} NN B-NP"), each("{w}\tN;SG", "Eintrag\tMerkmale\n")])
def test_tags_are_found_after_spaces_and_under_any_heading(write, text):
    lexicon = read(write(text))
    assert (list(lexicon.counts), lexicon.has_tags) == (WORDS, True)


def test_analyze_reads_the_same_formats(toy_far, write):
    for name in ("hunspell", "jsonl", "cldf", "usfm"):
        printed = output("analyze", toy_far, "--input", write(FILES[name]))
        assert [line.split("\t")[0] for line in printed.splitlines()] == WORDS


@pytest.mark.parametrize(
    ("text", "name"),
    [
        (f'<html><style>p {{ color: red }}</style><p class="x">{TEXT}</p></html>', "XML or HTML"),
        (f"\\documentclass{{article}}\n\\begin{{document}}\n\\emph{{{TEXT}}}\n", "LaTeX"),
        (each("\\zz {w}"), "backslash markers"),
        (each("- word: {w}\n  class: {i}", "---\n"), "YAML"),
        (each("{w}+N:{w} Noun ;", "LEXICON Root\nNouns ;\n\nLEXICON Nouns\n"), "lexc"),
        (each("(S (NP (NN {w})))"), "bracketed trees"),
        (" ".join(f"{word}/NN" for word in WORDS), "word/TAG text"),
    ],
)
def test_other_markup_is_named_in_a_warning(write, caplog, text, name):
    assert list(read(write(text)).counts) == WORDS
    assert f"this looks like {name}" in caplog.text


def test_a_folder_is_read_without_the_files_that_describe_others(write, tmp_path):
    write("1\nкот/A\n".encode("koi8-r"), "all/ru.dic"), write("SET KOI8-R\n", "all/ru.aff")
    write(FILES["cldf"], "all/cldf/forms.csv"), write("{}", "all/cldf/Wordlist-metadata.json")
    write("ID,Name\nL,Swahili\n", "all/cldf/languages.csv")
    assert set(read(tmp_path / "all").counts) == {*WORDS, "кот"}


TABLE = [
    (s, s + x, tag)
    for s in stems(6)
    for x, tag in (("", "V;NFIN"), ("ed", "V;PST"), ("s", "V;3;SG"))
]


@pytest.mark.parametrize("order", list(permutations(range(3))))
@pytest.mark.parametrize("head", [[], [("Table 3: verbs",) * 3, ("Lemma", "Form", "Features")]])
def test_a_tables_columns_may_stand_in_any_order(write, order, head):
    lines = ["\t".join(dict.fromkeys(row[n] for n in order)) for row in head]
    lines += ["\t".join(row[n] for n in order) for row in TABLE]
    assert read(write("\n".join(lines))).inflections == tuple(sorted(TABLE))


def test_a_few_bad_rows_are_skipped_and_named(write, caplog):
    lines = ["\t".join(row) for row in TABLE]
    assert (
        len(read(write("\n".join([*lines[:5], "lift  lifted\tV;PST", *lines[5:]]))).inflections)
        == 18
    )
    assert "input.txt:6: expected 3 columns" in caplog.text


def test_a_multiword_token_is_one_written_word(write):
    rows = [
        "1-2 evdeki _ _",
        "1 evde ev NOUN",
        "2 ki ki ADP",
        "3-4 del _ _",
        "3 de de ADP",
        "4 el el DET",
    ]
    lexicon = read(write("".join("\t".join(row.split() + ["_"] * 6) + "\n" for row in rows)))
    assert (list(lexicon.counts), lexicon.inflections) == (
        ["evdeki", "del"],
        (("ev", "evdeki", "NOUN"),),
    )


def test_marks_inside_words_keep_them_whole_and_more_can_be_declared(write):
    words = ["o‘zbek", "kanien'kehá:ka", "eu:ssa", 'צה"ל', "סנדוויץ׳", "ինչո՞ւ", "well-known"]
    text = 'He said: "{}", {}; {} ({}) {} {} {}'.format(*words).replace("-", "\u2011")
    assert list(read(write(text), input_format="text").counts) == ["he", "said", *words]
    glottal = write("Ri che' che, ’nit nit ' k'aslemal.")
    assert list(read(glottal, "'").counts) == ["ri", "che'", "che", "'nit", "nit", "k'aslemal"]


def test_gold_and_annotation_columns_are_told_by_contents_and_headers(toy_far, write):
    pairs = [(s + x, s) for s in stems(8) for x in ("ed", "ing")]
    for text in (
        "".join(f"{lemma}\t{word}\n" for word, lemma in pairs),
        "My gold\n\nid,Lemma,Word\n" + "".join(f"{n},{b},{a}\n" for n, (a, b) in enumerate(pairs)),
    ):
        result = fstlearn.evaluate(toy_far, write(text))
        assert (result.words, result.scores["stems"].f) == (16, 100)
    for text in (
        "cat +s\tcats\ndog +s\tdogs\n",
        "Notes\nanalysis\tword\tgloss\ncat +s\tcats\tPL\ndog +s\tdogs\tPL\n",
    ):
        given = read_annotations(write(text), Normalization())
        assert {w: str(x.analysis) for w, x in given.items()} == {
            "cats": "cat +s",
            "dogs": "dog +s",
        }


@pytest.mark.parametrize(
    "text", ["cat s\nca ts\n", "cats\tca ts\t9.5\ncats\tcat s\t7.25\ncats\tc ats\t11.0\n"]
)
def test_start_takes_the_best_of_several_lines(write, text):
    assert read_segmentation(write(text), Normalization()) == {"cats": ["cat", "s"]}


@needs_shared
@pytest.mark.parametrize(
    ("name", "size", "word"),
    [
        ("class-codes.tsv", 9, "teapots"),
        ("multiword.conllu", 3, "güzeldi"),
        ("hunspell.dic", 6, "happy"),
        ("interlinear.txt", 4, "alisoma"),
        ("corpus.jsonl", 10, "cafés"),
        ("pronouncing.dict", 10, "understand"),
        ("inner-marks.txt", 6, "eu:ssa"),
    ],
)
def test_the_reference_cases(name, size, word):
    counts = read(SHARED / "cases" / name).counts
    assert (len(counts), word in counts) == (size, True)
