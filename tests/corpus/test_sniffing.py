"""No single line decides a format, and no cell breaks a model."""

import csv
import io

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import fstlearn
from fstlearn.corpus.detect import detect_layout
from fstlearn.corpus.read import read_inputs, read_lexicon
from fstlearn.errors import FstlearnError
from fstlearn.model.normalization import Normalization
from tests.support import stems

TREEBANK = "".join(f"1\t{x}s\t{x}\tNOUN\t_\t_\t0\troot\t_\t_\n\n" for x in stems(30))
PROSE = "".join(f"The {x} sat on the mat, and slept there.\n" for x in stems(30))
COUNTS = "".join(f"{x} {n * 7 % 11 + 1}\n" for n, x in enumerate(stems(30)))
TIERS = "".join(f"\\tx {x}s\n\\mb {x}-s\n\n" for x in stems(30))
ODD_LINES = ["stray words", "\\t tab", "\\v 1 x", "\\lx a", "00:01.000 --> 00:02.000", "# text = a"]


@pytest.mark.parametrize("odd", ODD_LINES)
@pytest.mark.parametrize("text", [TREEBANK, PROSE, COUNTS, TIERS], ids=range(4))
def test_one_odd_line_changes_no_format(text, odd):
    expected, lines = detect_layout(text, "x", None), text.split("\n")
    for place in range(3):
        found = detect_layout("\n".join([*lines[:place], odd, *lines[place:]]), "x", None)
        assert (found.kind, found.reader) == (expected.kind, expected.reader)


def test_a_word_that_looks_like_markup_leaves_a_list_its_counts():
    assert detect_layout("<unk> 5\n" + COUNTS, "x", None).kind == "counts"


def test_an_extension_decides_unless_the_contents_gainsay_it():
    sparse = "a\nb\nc\n" + TREEBANK.split("\n")[0]
    assert detect_layout(sparse, "x.conllu.gz", None).reader == "conllu"
    assert detect_layout(sparse, "x.txt", None).reader != "conllu"
    assert detect_layout(PROSE, "x.conllu", None).kind == "text"


@pytest.mark.parametrize("delimiter", ",;\t")
def test_quoted_cells_are_read_whole(write, delimiter):
    rows = [["lemma", "nom\npl", "gen pl"], ["big\n\n# hill", "hills", "hill\ts "]]
    rows += [[x, x + "s", x + "en"] for x in stems(5)]
    csv.writer(text := io.StringIO(), delimiter=delimiter, lineterminator="\n").writerows(rows)
    found = read_lexicon(write(text.getvalue()), Normalization()).inflections
    assert len(found) == 12
    assert {("big # hill", "hills", "nom pl"), ("big # hill", "hill s", "gen pl")} < set(found)


def test_quotation_marks_in_a_list_join_no_lines(write):
    counts = read_lexicon(write('a\t9\n"the\t5\nbig\t7\nend"\t3\n'), Normalization()).counts
    assert counts == {"a": 9, '"the': 5, "big": 7, 'end"': 3}


def test_a_dictionarys_other_spellings_are_no_cells(write):
    rows = "".join(f"{n},{x},{'nv'[n % 2]},{x}h,{x}e\n" for n, x in enumerate(stems(9)))
    lexicon = read_lexicon(write("ID,Headword,POS,Phonemic,Dialect\n" + rows), Normalization())
    assert set(lexicon.counts) == set(stems(9)) and len(lexicon.tagged) == 9


cell = st.text(
    st.sampled_from([*'ab#[]\\"_|;= \t\n\r\x0b\x85\u2028\u00a0\u200b\u0301', "ka"])
    .map("".join)
    .map(lambda x: x[0]),
    max_size=5,
)


@settings(max_examples=40)
@given(st.lists(st.tuples(cell, cell, cell), min_size=1, max_size=4), st.sampled_from(",\t"))
def test_every_model_that_is_learned_opens_again(tmp_path_factory, rows, delimiter):
    folder = tmp_path_factory.mktemp("cells")
    with open(folder / "x.csv", "w", encoding="utf-8", newline="") as file:
        good = [(x, x + "s", "N;PL") for x in stems(40)]
        csv.writer(file, delimiter=delimiter).writerows([("lemma", "form", "tag"), *good, *rows])
    try:
        read_inputs(folder / "x.csv", Normalization(), None, None)
    except FstlearnError as error:
        assert "x.csv:" in str(error)
        return
    model = fstlearn.learn(folder / "x.csv")
    model.save(folder / "x.model")
    assert fstlearn.Model.load(folder / "x.model").lexicon.counts == model.lexicon.counts


@pytest.mark.parametrize("unit", ["# a note\r\n", " ", "\t+", "[", "<!--", "\\", '"a,\n', "a/b "])
def test_no_pattern_backtracks(write, toy_far, unit):
    """Where one did, these would take hours."""
    text = "a\t" * (unit == "\t+") + unit * 20_000 + "\n\\t word\n"
    assert "word" in fstlearn.Analyzer(toy_far).annotate(text[-2000:])
    try:
        assert read_lexicon(write(text), Normalization()).counts
    except FstlearnError as error:
        assert "input.txt" in str(error)
