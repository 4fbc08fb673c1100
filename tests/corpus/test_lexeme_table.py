import pytest

import fstlearn
from fstlearn.corpus.read import read_inputs
from fstlearn.model.normalization import Normalization

WENT, MICE = ("go", "went", "_"), ("mouse", "mice", "_")


def rows(inputs=(), tables=()):
    lexicon, _ = read_inputs(inputs, Normalization(), None, None, tables)
    return [*lexicon.inflections, *lexicon.tagged]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Went\tgo\n", [WENT]),
        ("went,go\nmice,mouse\n", [WENT, MICE]),
        ("went go\nmice mouse\n", [WENT, MICE]),
        ("Lemma;Form\ngo;went\nmouse;mice\n", [WENT, MICE]),
        ("went\tgo\t17\nmice\tmouse\t3\n", [WENT, MICE]),
        ("be\tis\nbe\twas\nbe\tare\n", [("be", form, "_") for form in ("are", "is", "was")]),
        ("went\tV;PST\n", [("went", "V;PST")]),
        ("go\twent\tV;PST\n", [("go", "went", "V;PST")]),
        ("go,went,V;PST\n", [("go", "went", "V;PST")]),
        ("go\twent\tpast\n", [("go", "went", "past")]),
        (
            "go\twent\t_\n_\tran\tV\nmouse\tmice\n\tsaw\tV\n",
            [WENT, MICE, ("ran", "V"), ("saw", "V")],
        ),
    ],
)
def test_a_table_has_forms_with_lemmas_tags_or_both(write, text, expected):
    assert rows(tables=[write(text)]) == expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("see\tsaw\tV;PST\nox\toxen\tN;PL\nbe\twas\tV;PST\n", ("be", "was", "V;PST")),
        ("form\tlemma\nwent\tgo\nmice\tmouse\n", WENT),
    ],
)
def test_a_tiny_table_among_the_inputs_is_recognized(write, text, expected):
    assert rows([write(text)])[0] == expected


@pytest.mark.parametrize(
    ("text", "message"),
    [("went\nmice\n", ":1: expected a form with"), ("\n", "no rows"), ("form\tlemma\n", "no rows")],
)
def test_a_file_that_is_no_table_is_refused(write, text, message):
    with pytest.raises(fstlearn.FstlearnError, match=message):
        rows(tables=[write(text)])


def test_a_table_corrects_the_inputs(write):
    treebank = write("1\tdata\tdatum\tNOUN\t_\t_\t0\t_\t_\t_\n\n" * 5, "x.conllu")
    model = fstlearn.learn(treebank, table=write("data\tdata\n"))
    assert [reading.lemma for reading in model.readings("data")] == ["data", "datum"]
