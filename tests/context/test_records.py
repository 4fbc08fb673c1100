"""Toolbox's records, read by `learn` and completed by `annotate`."""

import json
from xml.etree import ElementTree

import pytest
from hypothesis import given
from hypothesis import strategies as st

import fstlearn
from fstlearn.corpus.glossed.tiers import column_measures
from fstlearn.corpus.read import read_lexicon
from fstlearn.model.normalization import Normalization
from tests.support import exported


def read(path):
    found = read_lexicon(path, Normalization()).phrases
    return [(" ".join(w.cut for w in x.words if w.morphs), x.translation) for x in found]


A, B = "\\tx kiti\n\\mb ki-ti\n", "\\tx viti\n\\mb vi-ti\n"
TWO = [("ki-ti", "one"), ("vi-ti", "two")]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (f"\\ref 1\n\\ft one\n{A}\n\\ref 2\n\\ft two\n{B}", TWO),
        (f"\\ft one\n{A}\\ft two\n{B}", TWO),
        (f"\\ft one\n\n{A}\n\\ft two\n\n{B}", TWO),
        (f"{A}\n\\ft one\n\n{B}\n\\ft two\n", TWO),
        (f"{A}\n\\ft two\n{B}", [("ki-ti", ""), TWO[1]]),
        (f"\\ref story\n{A}\\ft one\n{B}\\ft two\n", TWO),
        (f"\\ref 1\n{A}\n\\nt x\n{B}\n{A}\\ft all\nof it\n", [("ki-ti vi-ti ki-ti", "all of it")]),
        (f"\\ref 1\n\\ft both\n{A}\n{B}", [("ki-ti vi-ti", "both")]),
        (f"\\t Kiti, viti.\n\n{A}\n{B}\\ft both\n", [("ki-ti vi-ti", "both")]),
        (f"\\t Kiti.\n{A}\\ft one\n\\t Viti.\n{B}\\ft two\n", TWO),
        (f"{A}\\ft one\n\n\\t viti\n\\m vi-ti\n\\l two\n", TWO),
    ],
)
def test_a_record_is_one_sentence_with_its_own_translation(swahili, write, text, expected):
    assert read(write(text)) == expected
    glossed = swahili.annotate(text, "interlinear")
    assert [x for x in glossed.split("\n") if x[:2] != "\\g"] == text.split("\n")
    assert read(write(glossed)) == expected
    records = map(json.loads, swahili.annotate(text, "jsonl").splitlines())
    assert [x["translation"] for x in records] == [free for _, free in expected]


def test_a_sentence_that_is_given_twice_counts_once(write):
    text = f"\\ref 1\n\\t Kiti.\n{A}\\ref 2\n\\t Meza.\n"
    assert read_lexicon(write(text), Normalization()).counts == {"kiti": 1, "meza": 1}


@pytest.mark.parametrize(
    ("given_tiers", "filled"),
    [
        (("***", "***"), ("a-li-som-a", "3SG-PST-read-FV")),
        (("*alisoma", "***"), ("a-li-som-a", "3SG-PST-read-FV")),
        (("a-li-som-a", "???"), ("a-li-som-a", "3SG-PST-read-FV")),
        (("a-li-som-a", "he-***-???-IND"), ("a-li-som-a", "he-PST-read-IND")),
        (("a-li-***-a", "he-PST-study-IND"), ("a-li-som-a", "he-PST-study-IND")),
        (("ali-som-a", "***-***-***"), ("ali-som-a", "***-read-FV")),
        (("***", "he.read"), ("***", "he.read")),
        (("ali-som-a", "he-???"), ("ali-som-a", "he-???")),
    ],
)
def test_placeholders_are_filled_and_the_rest_is_kept(swahili, given_tiers, filled):
    record = "\\t alisoma kiti\r\n\\m {} ki-ti\r\n\\g {} X-seat\r\n\\nt ???\r\n"
    assert swahili.annotate(record.format(*given_tiers), "interlinear") == record.format(*filled)


def test_filling_moves_every_tier_that_is_in_columns(swahili):
    text = "\\tx kiti vitabu\n\\mb ***  vi- tabu\n\\ge ***  8-  ???\n\\ps n    a   n\n"
    assert swahili.annotate(text, "interlinear").split("\n") == [
        "\\tx kiti      vitabu",
        "\\mb ki- ti    vi- tabu",
        "\\ge 7-  chair 8-  book",
        "\\ps n         a   n",
        "",
    ]


@pytest.mark.parametrize(("measure", "gap"), [("bytes", 2), ("characters", 0), ("display", -1)])
def test_columns_are_counted_as_the_input_counts_them(write, tmp_path, measure, gap):
    text = f"\\tx kalu{' ' * (4 + gap)}ba\n\\mb kɔ̀ -lu ba\n\\ge x{' ' * (3 + gap)}-PL y\n"
    found = exported(fstlearn.learn(write(text)), tmp_path).annotate(
        "ba kalu - kalu", "interlinear"
    )
    assert column_measures(*("   " + x[3:] for x in found.split("\n")[:3])) == [measure]
    assert read(write(found)) == [("ba kɔ̀-lu kɔ̀-lu", "")]


def test_tiers_that_do_not_line_up_keep_their_text(swahili, caplog):
    text = "\\t Sasa alisoma kiti.\n\\m a-li-som-a ki-ti\n\\g a-b-c-d e-f\n"
    words = json.loads(swahili.annotate(text, "jsonl"))["words"]
    assert [(x["form"], x["guessed"]) for x in words] == [
        ("Sasa", True),
        ("alisoma", False),
        ("kiti.", False),
    ]
    assert words[2]["gloss"] == "e-f" and "the text:2: the morphemes do not line up" in caplog.text


WORDS = [
    "kiti",
    "Walisoma",
    "chombo,",
    "ŋɔ̀ɔ",
    "(viti)",
    "-",
    "--",
    "…",
    "na-",
    "a-b",
    "3",
    "kiti=je",
]
sentences = st.lists(
    st.lists(st.sampled_from(WORDS), min_size=1, max_size=6), min_size=1, max_size=3
)


@given(sentences, st.sampled_from(["", "\\t viti\n\\m vi- ti\n\\g 8-  chair\n\n"]))
def test_learn_reads_back_what_annotate_writes(swahili, tmp_path_factory, lines, model):
    text = model + "".join(f"\\t {' '.join(words)}\n\n" for words in lines)
    records = [json.loads(x)["words"] for x in swahili.annotate(text, "jsonl").splitlines()]
    expected = [
        (x["form"], x["morphemes"], x["gloss"]) for own in records for x in own if x["morphs"]
    ]
    (path := tmp_path_factory.mktemp("back") / "x").write_text(
        f"\\t x\n\n{swahili.annotate(text, 'interlinear')}", "utf-8"
    )
    words = (x for phrase in read_lexicon(path, Normalization()).phrases for x in phrase.words)
    assert [(x.text, x.cut, x.gloss) for x in words if x.morphs] == expected


tier = st.lists(st.sampled_from([*WORDS, "***", "???", "ki-", "-a", "ki-***"]), max_size=5).map(
    " ".join
)


@given(tier, tier, tier)
def test_no_word_is_missing_from_any_output(swahili, text, cuts, glosses):
    record = f"\\t kiti {text}\n\\m {cuts}\n\\g {glosses}\n"
    words = ["kiti", *text.split()]
    assert swahili.annotate(record, "interlinear").split("\n")[0].split()[1:] == words
    assert [x["form"] for x in json.loads(swahili.annotate(record, "jsonl"))["words"]] == words
    root = ElementTree.fromstring(swahili.annotate(record, "flextext"))
    assert "".join(word[0].text for word in root.iter("word")) == "".join(words)
    rows = [x.split("\t") for x in swahili.annotate(record).split("\n") if "\t" in x]
    assert "".join(row[1] for row in rows) == "".join(words)
