import json
import subprocess

import pynini
import pytest
from hypothesis import given
from hypothesis import strategies as st

import fstlearn
from tests.support import ODD_WORDS, exported, need_tools, output, stems

UNSEEN = {
    "unfriending": "un+ friend +ing",
    "blogged": "blog +ed",
    "zorbs": "zorb +s",
    "glurpingly": "glurp +ing +ly",
}
SAMPLE = [*UNSEEN, "cities", "the", "punk-rock-singing", "zörbs", "glurping-cats", *ODD_WORDS]


def shell(command, folder, stdin=""):
    return subprocess.run(
        command,
        shell=True,
        cwd=folder,
        input=stdin,
        capture_output=True,
        encoding="utf-8",
        check=True,
    ).stdout


def test_every_training_word_gets_the_learners_analysis(english, analyzer):
    words = list(english.lexicon.counts)
    assert analyzer.analyze_many(words) == [english.analysis(word) for word in words]


def test_unseen_words_get_a_readers_analysis(analyzer):
    assert not any(word in analyzer for word in UNSEEN)
    assert {word: str(analyzer.analyze(word)) for word in UNSEEN} == UNSEEN


def test_odd_words_come_back_intact(analyzer):
    assert [str(analysis) for analysis in analyzer.analyze_many(ODD_WORDS)] == ODD_WORDS


@given(st.text(st.characters(codec="utf-8"), max_size=12) | st.text("abdegins-+ '", max_size=14))
def test_any_text_has_an_analysis_that_spells_it(analyzer, word):
    analysis = analyzer.analyze(word)
    assert analysis.word == analyzer.normalize(word)
    assert word == "" or fstlearn.Kind.ROOT in [piece.kind for piece in analysis]


def test_no_path_has_an_empty_morpheme(english_far):
    lattice = "cities" @ pynini.Far(str(english_far))["analyze"]
    assert all("" not in text.split(" ") for text in lattice.paths().ostrings())


def test_pynini_alone_agrees_with_the_command(english_far):
    far = pynini.Far(str(english_far))
    for key, name in (("analyze", "analysis"), ("segment", "segments")):
        fst = far[key]
        found = [f"{w}\t{pynini.shortestpath(pynini.escape(w) @ fst).string()}" for w in SAMPLE]
        assert (
            output("analyze", english_far, "--format", name, stdin="\n".join(SAMPLE)).splitlines()
            == found
        )
    assert {"stops", "stopped"} <= set(("stop" @ far["generate"]).paths().ostrings())
    assert pynini.shortestpath("city+s" @ far["spell"]).string() == "cities"
    assert json.loads(far["meta"].string())["format"] == 4


def test_spell_covers_unseen_words(analyzer):
    forms = {
        "zorb+ed": "zorbed",
        "glop+ing": "glopping",
        "zorby+s": "zorbies",
        "zorb+qux": "zorbqux",
    }
    assert {form: analyzer.spell(form) for form in forms} == forms


def test_openfst_tools_read_the_archive_and_agree(english_far, analyzer, tmp_path):
    need_tools("farinfo", "farextract", "fstcompose")
    assert "standard" in shell(f"farinfo {english_far} && farextract {english_far}", tmp_path)
    for word in ("cities", "glurpingly", "zörbs"):
        data = word.encode()
        text = (
            "".join(f"{i} {i + 1} {byte} {byte}\n" for i, byte in enumerate(data))
            + f"{len(data)}\n"
        )
        path = shell(
            "fstcompile | fstcompose - analyze | fstshortestpath | fsttopsort | fstprint",
            tmp_path,
            text,
        )
        labels = [int(row[3]) for row in map(str.split, path.splitlines()) if len(row) > 3]
        assert bytes(filter(None, labels)).decode() == str(analyzer.analyze(word))


@pytest.mark.parametrize(
    ("tools", "load", "look_up"),
    [
        (
            ["hfst-txt2fst"],
            "hfst-txt2fst -e @0@ a.att | hfst-fst2fst -w -o a.ol",
            "hfst-lookup -q a.ol",
        ),
        (
            ["foma"],
            "sed -i 's/@_SPACE_@/ /g' a.att; foma -e 'read att a.att' -e 'save stack a.bin' -s",
            "flookup -i a.bin",
        ),
    ],
    ids=["hfst", "foma"],
)
def test_other_toolkits_hold_our_best_analysis(english, analyzer, tmp_path, tools, load, look_up):
    need_tools(*tools)
    english.export(tmp_path / "a.att", "att")
    shell(load, tmp_path)
    found = {
        tuple(line.split("\t")[:2])
        for line in shell(look_up, tmp_path, "\n".join(SAMPLE) + "\n").splitlines()
    }
    assert {(word, str(analyzer.analyze(word))) for word in SAMPLE} <= found


@pytest.mark.parametrize("method", ["weighted", "greedy", "paradigms"])
@pytest.mark.parametrize(
    "words", [["a"], ["c++"], ["cat", "cats"], ["a-b"], ["кот", "коты", "дом", "домы", "1"]]
)
def test_the_smallest_lexicons_give_a_usable_archive(tmp_path, method, words):
    analyzer = exported(fstlearn.learn(dict.fromkeys(words, 1), method=method), tmp_path)
    assert [analysis.word for analysis in analyzer.analyze_many([*words, "other"])] == [
        *words,
        "other",
    ]
    assert [word in analyzer for word in words] == ["-" not in word for word in words]
    assert "other" not in analyzer and analyzer.stem("other") == "other"
    assert {form.form for form in analyzer.all_forms()} >= set(filter(str.isalpha, words))


def test_a_change_that_could_swallow_a_whole_root_cannot_make_analysis_loop(write, tmp_path):
    rows = [f"{s}cat\t9\t{s}ler cat\t{s} cat" for s in stems(30)]
    rows += [f"{s}ler\t9\t{s} ler" for s in stems(3)]
    model = fstlearn.Model.load(write("\n".join(["fstlearn model 1", "[words]", *rows, "[end]"])))
    assert all(exported(model, tmp_path).analyze("catcat").segments)
