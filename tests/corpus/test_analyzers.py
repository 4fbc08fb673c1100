"""Other analyzers' output, and dictionaries' exports, are tables."""

import json

import pytest

import fstlearn
from fstlearn.corpus.read import read_lexicon
from fstlearn.model.normalization import Normalization
from tests.support import exported, stems

CATS = ("cat", "cats", "N;Pl")
WIKTIONARY = [
    {"word": "-ness", "pos": "suffix", "senses": []},
    {"word": "blorks", "pos": "N", "senses": [{"glosses": ["nothing"]}]},
    {
        "word": "cat",
        "pos": "N",
        "forms": [
            {"form": "weak", "tags": ["table-tags"]},
            {"form": "cats", "tags": ["Pl"]},
            {"form": "-", "tags": ["Du"]},
        ],
    },
    {
        "word": "went",
        "pos": "V",
        "senses": [{"form_of": [{"word": "go"}], "tags": ["form-of", "Pst"]}],
    },
]


@pytest.mark.parametrize(
    "text",
    [
        "[<p>]^cats/cat<N><Pl>$ ^went/go<V><Pst>$[ \\^x\\$ ]^blorks/*blorks$^./.<sent>$\n",
        "cats\tcat+N+Pl\t0.000000\n\nwent\tgo+V+Pst\t1,5\n\nblorks\tblorks+?\tinf\n\n",
        "> cats\tcat<N><Pl>\t0\n\n> went\tgo@P.X.Y@<V><Pst>\t0.0\n\n> blorks\tblorks+?\tinf\n\n> ",
        "^cats/cat+N+Pl$\n^went/go+V+Pst$\n^blorks/*blorks$\n",
        "cats\tcat+N+Pl\n\nwent\tgo+V+Pst\n\nblorks\t+?\n\n",
        "cats\tcat\t+N+Pl\n\nwent\tgo\t+V+Pst\n\nblorks\tblorks\t+?\n\n",
        "".join(json.dumps(record) + "\n" for record in WIKTIONARY),
    ],
)
def test_each_notation_gives_the_same_rows(write, text):
    lexicon = read_lexicon(write(text), Normalization())
    assert lexicon.inflections == (CATS, ("go", "went", "V;Pst"))
    assert sorted(lexicon.counts) == ["blorks", "cat", "cats", "go", "went"]


@pytest.mark.parametrize(
    ("text", "row"),
    [
        ("^dímelo/decir<vblex><imp>+me<prn>+lo<prn>$\n", ("decir", "dímelo", "vblex;imp")),
        ("^took out/take<vblex><past># out$\n", ("take out", "took out", "vblex;past")),
        ("^a\\/bs/a\\/b<n><pl>$\n", ("a/b", "a/bs", "n;pl")),
        ("cats:>:cat<n><pl>\ncat:cat<n><sg>\n", ("cat", "cats", "n;pl")),
        (
            "kissantalossa\tkissa+N+Gen#talo+N+Ine\t0.0\n\n",
            ("kissantalo", "kissantalossa", "N;Ine"),
        ),
        ("unlocked\tNeg+lock+V+Pst\t0.0\n\n", ("lock", "unlocked", "Neg;V;Pst")),
        ('{"cats": ["cat"], "dogs": ["dog"]}', ("cat", "cats", "_")),
        ('{"walk": ["walks", "walked"], "talk": ["talks", "talked"]}', ("walk", "walked", "_")),
    ],
)
def test_clitics_compounds_and_other_shapes(write, text, row):
    assert row in read_lexicon(write(text), Normalization()).inflections


def test_json_of_messages_is_still_text(write):
    lexicon = read_lexicon(write('{\n"greet": "Hello there",\n"bye": "See you"}'), Normalization())
    assert (lexicon.inflections, sorted(lexicon.counts)) == ((), ["hello", "see", "there", "you"])


def test_an_analyzers_output_teaches_a_guesser_for_the_words_it_lacks(write, tmp_path):
    stream = "".join(f"^{a}os/{a}o<n><pl>$ ^{a}o/{a}o<n><sg>$\n" for a in stems(30))
    analyzer = exported(fstlearn.learn(write(stream)), tmp_path)
    assert analyzer.readings("zorbos")[0][:2] == ("zorbo", "n;pl")
