"""`annotate`, on running text and on CoNLL-U."""

import json
import re
import subprocess
import sys
from dataclasses import replace
from functools import partial
from itertools import cycle, islice
from pathlib import Path

import conllu
import pynini
import pytest
from hypothesis import given
from hypothesis import strategies as st

import fstlearn
from fstlearn import Reading
from fstlearn.compile.letters import Letters
from fstlearn.context.training.tagger import TaggerTraining
from fstlearn.export.archive import reader_without
from fstlearn.wholeword.generalization import generalize
from tests.support import ROOT, error, exported, output, run, stems, without

BANK = ROOT / "docs" / "english.conllu"
TEXT = (
    "He walks to Reading. The walks ended,\nand I don't know Dr. Brown!\n\n  Is it (really) 3.5?\n"
)
ESCAPES = {"s": " ", "t": "\t", "r": "\r", "n": "\n"}


def words(annotated):
    return [line.split("\t") for line in annotated.split("\n") if re.match(r"\d+\t", line)]


def row(number, form, misc="_"):
    return f"{number}\t{form}\t_\t_\tXP\t_\t0\troot\t_\t{misc}\n"


def restored(annotated):
    def space(text):
        return re.sub(r"\\(u....|.)", lambda m: ESCAPES.get(m[1]) or chr(int(m[1][1:], 16)), text)

    text, inside = "", 0
    for cells in (x.split("\t") for x in annotated.split("\n") if x[:1].isdigit()):
        misc = dict(pair.split("=") for pair in cells[9].split("|") if pair != "_")
        if int(cells[0].split("-")[0]) > inside or "-" in cells[0] or not inside:
            after = "" if "SpaceAfter" in misc else misc.get("SpacesAfter", " ")
            text += space(misc.get("SpacesBefore", "")) + cells[1] + space(after)
        inside = (
            int(cells[0].split("-")[1]) if "-" in cells[0] else inside * (cells[0] != str(inside))
        )
    return text


def test_a_word_gets_the_reading_that_fits_and_a_lemma_its_case(tagger):
    found = [(w[1], w[2], w[3]) for w in words(tagger.annotate(TEXT))]
    assert [x for x in found if x[0] == "walks"] == [("walks", "walk", x) for x in ("VERB", "NOUN")]
    assert {("Reading", "Reading", "PROPN"), ("Brown", "Brown", "PROPN")} <= set(found)
    assert {("ended", "end", "VERB"), ("3.5", "3.5", "NUM"), (")", ")", "PUNCT")} <= set(found)


def test_context_overrules_the_only_reading_that_a_word_was_given(tagger):
    assert tagger.readings("rivers")[0].tag == "NOUN|Number=Plur"
    assert tagger.annotate_words(["We", "can", "garden", "."])[2].tag.startswith(("VERB", "NOUN"))
    cells = words(tagger.annotate("We live in Hills."))[3]
    assert (cells[3], "Guessed=Yes" in cells[9]) == ("PROPN", True)


def test_sentences_abbreviations_and_multiword_tokens_are_found(tagger):
    found = conllu.parse(tagger.annotate(TEXT))
    assert [x.metadata["text"] for x in found] == [
        "He walks to Reading.",
        "The walks ended, and I don't know Dr. Brown!",
        "Is it (really) 3.5?",
    ]
    assert [x["form"] for x in found[1]][6:11] == ["don't", "do", "n't", "know", "Dr."]


def test_only_guesses_are_marked(tagger):
    marked = [w[1] for w in words(tagger.annotate("The zorbs barked.")) if "Guessed=Yes" in w[9]]
    assert marked == ["zorbs"]


texts = st.text(
    st.sampled_from([*"aAb1.,!'-\"( \n\t\r\u00a0#_|\\\x07你。", "Dr. ", "don't"]).map(
        lambda x: x[0]
    )
)


@given(texts, st.integers(1, 9))
def test_text_can_be_restored_however_it_arrives(tagger, text, size):
    whole = tagger.annotate(text, input_format="text")
    assert restored(whole) == (text if text.strip(" \n\t\r\u00a0\x07") else "")
    pieces = [text[at : at + size] for at in range(0, len(text), size)]
    assert "".join(tagger.annotate_stream(pieces, input_format="text")) == whole


@pytest.mark.parametrize("text", [TEXT, "Cafe\u0301 \x07 #1\u00a0_\r\nx\ty\u2028z"])
def test_the_output_passes_the_validator_at_level_1(tagger, write, text):
    path = write(tagger.annotate(text), "x.conllu")
    command = [Path(sys.executable).with_name("udvalidate"), "--lang", "ud", "--level", "1", path]
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.returncode == 0 and "PASSED" in done.stdout + done.stderr, done.stderr


def test_conllu_keeps_all_but_the_readings(tagger):
    given = "# note = x\n1-2\tdon't" + "\t_" * 8 + "\n" + row(1, "do", "A=b|Guessed=Yes")
    given += row(2, "n't") + "2.1\tx" + "\t_" * 8 + "\n" + row(3, "zorbs", "A=b") + "\n"
    found = tagger.annotate(given.replace("\n", "\r\n"))
    for before, after in zip(given.split("\n"), found.split("\n"), strict=True):
        kept = [
            [x for n, x in enumerate(y.split("\t")) if n not in (2, 3, 5, 9)]
            for y in (before, after)
        ]
        assert kept[0] == kept[1]
    assert [w[9] for w in words(found)] == ["A=b", "_", "A=b|Guessed=Yes"]
    assert words(found)[1][2:4] == ["not", "PART"]


def test_conllu_plus_keeps_its_own_columns(tagger):
    found = tagger.annotate("# global.columns = ID FORM UPOS MINE\n1\tthe\t_\tx\n")
    assert found.split("\n")[1] == "1\tthe\tDET\tx"


@pytest.mark.parametrize(
    ("text", "fault"),
    [
        (row(1, "a") + "2\tb\t_\n", "2: a CoNLL-U line has 10 columns"),
        (row(1, "a") + row(1, "b"), "2: the ID should be 2"),
        ("# text = a\n" + row(1, ""), "2: the word's FORM is empty"),
    ],
)
def test_malformed_conllu_is_one_line_and_harms_no_output(bank_far, write, text, fault):
    path, target = write(text), write("before", "out.conllu")
    assert f"{path}:{fault}" in error("annotate", bank_far, path, "-o", target)
    assert target.read_text() == "before"


def test_jsonl_has_offsets_segments_and_other_readings(tagger):
    records = [json.loads(line) for line in tagger.annotate(TEXT, "jsonl").splitlines()]
    found = [word for record in records for word in record["words"]]
    assert [x["form"] for x in found] == [w[1] for w in words(tagger.annotate(TEXT))]
    assert all(TEXT[x["start"] : x["end"]] in (x["form"], "don't") for x in found)
    assert found[1]["segments"] == ["walk", "s"] and found[1]["upos"] == "VERB"
    others = [(x["confidence"], other["confidence"]) for x in found for other in x["readings"]]
    assert others and all(best >= other > 0 for best, other in others)
    (record,) = map(
        json.loads,
        tagger.annotate(row(1, "a", "SpaceAfter=No") + row(2, "!"), "jsonl").splitlines(),
    )
    assert (record["text"], record["words"][1]["start"]) == ("a!", 1)


def test_an_endless_sentence_streams(tagger):
    lines = (row(n, "cat") for n in range(1, 10**9))
    for pieces in (cycle(["the cat "]), cycle(["x" * 100]), lines):
        assert len(words("".join(islice(tagger.annotate_stream(pieces), 1)))) in range(
            500, 9000, 500
        )


def test_jobs_and_the_lookup_only_install_give_the_same(bank_far, tagger, write):
    path, bare = write(TEXT * 60), without("numpy", "scipy", "pynini", "regex")
    assert output("annotate", bank_far, path, "--jobs", 2) == tagger.annotate(TEXT * 60)
    assert output("annotate", bank_far, stdin=TEXT, prelude=bare) == tagger.annotate(TEXT)
    plain = without("fstlearn.context._crf")
    assert output("annotate", bank_far, stdin=TEXT, prelude=plain) == tagger.annotate(TEXT)


def test_without_sentences_it_says_so_once_and_other_tags_are_xpos(write, tmp_path):
    exported(fstlearn.learn(ROOT / "docs" / "german.tsv"), tmp_path)
    lemma, form, tag = (ROOT / "docs" / "german.tsv").read_text("utf-8").split("\n")[5].split("\t")
    done = run("annotate", tmp_path / "test.far", *[write(f"{form} zorben.")] * 2)
    assert done.stderr.count("best reading") == 1
    given, guessed, stop = words(done.stdout)[:3]
    assert given[2:6] + given[9:] == [lemma, "_", tag, "_", "_"]
    assert "Guessed=Yes" in guessed[9] and stop[3] == "PUNCT"


@pytest.mark.parametrize("name", ["v2", "v2-list", "v2-mixed"])
def test_old_archives_annotate(name):
    analyzer = fstlearn.Analyzer(ROOT / "tests" / "fixtures" / f"{name}.far")
    assert [w[1] for w in words(analyzer.annotate("Zorbs, too."))] == ["Zorbs", ",", "too", "."]


def test_the_model_keeps_the_sentences_and_exports_the_same(bank_far, tmp_path):
    model = fstlearn.Model.load(bank_far.with_suffix(".model"))
    assert model.lexicon.sentences == fstlearn.learn(BANK).lexicon.sentences
    model.export(tmp_path / "again.far")
    assert (tmp_path / "again.far").read_bytes() == bank_far.read_bytes()
    assert pynini.Far(str(bank_far))["annotate"].verify()


def test_only_annotate_is_enough(bank_far, tagger, tmp_path):
    fstlearn.Model.load(bank_far.with_suffix(".model")).export(tmp_path / "x.far", only="annotate")
    small = fstlearn.Analyzer(tmp_path / "x.far")
    assert set(small.sizes) == {"annotate", "lemmatize", "meta"}
    assert small.annotate(TEXT) == tagger.annotate(TEXT)


def test_corrected_output_and_a_table_teach(tagger, write, tmp_path):
    fixed = re.sub(
        r"\tmice\t[^\t]+\t[^\t]+\t_\t[^\t]+",
        "\tmice\tmouse\tNOUN\t_\tNumber=Plur",
        tagger.annotate("The mice sing."),
    )
    table = write("goose\tgeese\tNOUN|Number=Plur\n", "rows.tsv")
    again = exported(fstlearn.learn([BANK, write(fixed, "fixed.conllu")], table=table), tmp_path)
    found = words(again.annotate("They like the mice and the geese ."))
    assert [(w[2], "Guessed" in w[9]) for w in found[3::3]] == [("mouse", False), ("goose", False)]


def test_one_sentence_is_enough_to_learn_from(write, tmp_path):
    analyzer = exported(
        fstlearn.learn(write(BANK.read_text().split("\n\n")[0], "x.conllu")), tmp_path
    )
    assert [x.tag for x in analyzer.annotate_words(["the", "farmer"])] == [
        "DET",
        "NOUN|Number=Sing",
    ]


def test_evaluate_scores_in_context(tagger):
    scores = fstlearn.evaluate(tagger, BANK).scores
    assert scores["part of speech"].f > 98 and scores["lemma and tag"].f > 97


def test_training_sees_no_word_through_its_own_sentence(bank_far):
    model = fstlearn.Model.load(bank_far.with_suffix(".model"))
    row = ("farm", "farmer", "X")
    lexicon = replace(
        model.lexicon,
        inflections=(row, *(x for x in model.lexicon.inflections if x[1] != "farmer")),
    )
    odd = replace(
        model, lexicon=lexicon, lexemes=model.lexemes | {"farmer": (Reading("farm", "X", 1),)}
    )
    readers = partial(reader_without, generalize(odd), Letters(odd, None))
    readings = TaggerTraining(odd, lexicon.sentences).held_out(readers)
    assert "the" not in readings and readings["farmer"]
    assert "X" not in [reading.tag for reading in readings["farmer"]]


def test_short_lines_in_lower_case_are_sentences_and_wrapped_ones_are_not(tagger):
    def sentences(text):
        return tagger.annotate(text).count("# text")

    assert sentences("ni ta som\nvi tabu\n") == 2
    assert sentences("We walked " + "and walked " * 5 + "to\nLeeds today.\n") == 1


def test_an_unseen_lemma_gets_the_marks_that_the_treebank_writes(write, tmp_path):
    def sentence(stem):
        return f"1\tmeg{stem}ott\tmeg+{stem}\tVERB\t_\t_\t0\troot\t_\t_\n\n"

    analyzer = exported(
        fstlearn.learn(write("".join(map(sentence, stems(40))), "x.conllu")), tmp_path
    )
    assert analyzer.annotate_words(["megzorbakott"])[0].lemma == "meg+zorbak"


def texts(conllu):
    return [line[9:] for line in conllu.split("\n") if line.startswith("# text")]


def test_the_user_can_state_how_lines_are_laid_out(tagger):
    lines = ["A heading that is long enough to pass for a wrapped line", "He left. We too"]
    assert texts(tagger.annotate("\n".join(lines), input_format="sentence-per-line")) == lines
    found = tagger.annotate("New York\tX\r\n.\r\nwalks\r\n\r\nU.S.", input_format="token-per-line")
    assert texts(found) == ["New York . walks", "U.S."] and "\n1\tNew York\t" in found


def test_abbreviations_add_to_those_that_were_learned(bank_far, tagger, write):
    text = "See (approx. The) cat. Prof. He walks."
    flags = (
        "--abbreviations",
        write("approx # a note\n", "a"),
        "--abbreviations",
        write("prof.\n", "b"),
    )
    found = output("annotate", bank_far, *flags, stdin=text)
    assert (
        texts(found)
        == ["See (approx. The) cat.", "Prof. He walks."]
        != texts(tagger.annotate(text))
    )
    assert "\tapprox.\t" in found


def test_a_backslash_line_in_prose_is_prose(tagger):
    lines = ["He walks", "", "\\t is a tab."]
    assert texts(tagger.annotate("\n".join(lines))) == [lines[0], lines[2]]


def test_spaces_at_the_end_of_a_row_are_no_part_of_it(tagger):
    assert tagger.annotate(row(1, "glorps").replace("\n", " \t\n")) == tagger.annotate(
        row(1, "glorps")
    )


def test_a_treebank_that_tags_only_punctuation_teaches_no_tags(write, tmp_path):
    text = "1\tHello" + "\t_" * 8 + "\n2\t.\t.\tPUNCT" + "\t_" * 6 + "\n"
    analyzer = exported(
        fstlearn.learn([write(text, "x.conllu"), write("\\t a\n\\m a\n\\g b\n")]), tmp_path
    )
    assert "\\g b" in analyzer.annotate("a", "interlinear")
    assert [x.tag for x in analyzer.annotate_words("a .")] == ["_", "PUNCT"]
