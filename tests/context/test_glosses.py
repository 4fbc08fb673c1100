"""Glossing new text from glossed text."""

import json
from xml.etree import ElementTree

import pytest
from hypothesis import given
from hypothesis import strategies as st

import fstlearn
from fstlearn.corpus.read import read_lexicon
from fstlearn.model.glossed import joined
from fstlearn.model.normalization import Normalization
from tests.support import ROOT, SHARED, error, exported, needs_shared, output, run, stems, without

TEXTS = ROOT / "docs" / "swahili.txt"
BANKS = [
    ("mto benki", "river shore", "the shore of the river"),
    ("pesa benki", "money bank", "a bank for money"),
]


def glossed(analyzer, text):
    return analyzer.annotate(text, "interlinear").split("\n")


def phrases(path):
    found = read_lexicon(path, Normalization()).phrases
    return [([(w.cut, joined(w.glosses)) for w in x.words], x.translation) for x in found]


def test_unseen_words_get_underlying_morphemes_and_unseen_stems_no_meaning(swahili):
    assert glossed(swahili, "Wageni wanasoma chombo, na aliandika.")[:3] == [
        "\\t Wageni wanasoma chombo, na aliandika.",
        "\\m wa-geni wa-na-som-a ki-ombo na a-li-andik-a",
        "\\g 2-guest 3PL-PRS-read-FV 7-dish and 3SG-PST-???-FV",
    ]


def test_given_cuts_are_kept_and_all_else_passes_through(swahili):
    done = "\\id x\r\n\r\n\\t kiti\r\n\\m kiti\r\n\\g mine\r\n\\nt a\r\n  b\r\n\r\n"
    asked = "\\t walisoma, kiti\r\n\\m wali-som=a kiti\r\n\\p V N\r\n\\g \r\n\\l x\r\n"
    found = swahili.annotate(done + asked, "interlinear")
    assert found == done + asked.replace("\\g ", "\\g ???-read=FV ???")
    assert swahili.annotate(found, "interlinear") == found


def test_toolbox_keeps_its_markers_and_its_columns(write, tmp_path):
    toolbox = "\\tx nisoma   vitabu\n\\mb ni-  som  -a  vi- tabu\n\\ge 1SG- read -FV 8- book\n"
    analyzer = exported(fstlearn.learn(write(toolbox)), tmp_path)
    expected = ["\\tx vitabu   nisoma", "\\mb vi- tabu ni-  som  -a", "\\ge 8-  book 1SG- read -FV"]
    assert glossed(analyzer, "vitabu nisoma")[:3] == expected
    assert glossed(analyzer, "\n".join(expected[:2]))[:3] == expected
    assert glossed(analyzer, "\\t vitabu\n\\m vi-tabu\n")[2] == "\\g 8-book"


def test_the_sentence_and_a_translation_choose_among_glosses(write, tmp_path):
    text = "".join(f"\\t {t}\n\\m {t}\n\\g {g}\n\\l {free}\n\n" for t, g, free in BANKS * 10)
    analyzer = exported(fstlearn.learn(write(text)), tmp_path)
    for words, glosses, free in BANKS:
        assert glossed(analyzer, words)[2] == f"\\g {glosses}"
        assert glossed(analyzer, f"\\t benki\n\\l {free}\n")[2] == f"\\g {glosses.split()[1]}"
    (word,) = json.loads(analyzer.annotate("benki", "jsonl"))["words"]
    (morph,) = word["morphs"]
    assert {morph["gloss"], morph["alternatives"][0]["gloss"]} == {"shore", "bank"}
    assert word["confidence"] + morph["alternatives"][0]["confidence"] == pytest.approx(1, abs=0.01)


def test_punctuation_and_names_are_treated_as_the_linguist_treats_them(write, tmp_path):
    names = ["Ana", "Beto", "Cleo", "Dina", "Eli", "Fay"]
    text = "".join(f"\\t ko {x} .\n\\m ko {x} .\n\\g see {x} .\n\n" for x in names)
    analyzer = exported(fstlearn.learn(write(text)), tmp_path)
    assert glossed(analyzer, "\\t ko Zoe zut .")[1:3] == ["\\m ko Zoe zut .", "\\g see Zoe ??? ."]


def test_the_models_morphemes_can_be_read_and_edited(swahili_far, write, tmp_path):
    text = swahili_far.with_suffix(".model").read_text("utf-8")
    assert "\nki-\t7\t5\tki 3\tch 2\n" in text
    fstlearn.Model.load(swahili_far.with_suffix(".model")).export(tmp_path / "same.far")
    assert (tmp_path / "same.far").read_bytes() == swahili_far.read_bytes()
    text = text.replace("\nsom\tread\t", "\nandik\twrite\nsom\tstudy\t").replace(
        "\ngeni\tguest\t1\tgeni 1", ""
    )
    edited = exported(fstlearn.Model.load(write(text, "x.model")), tmp_path)
    assert (
        glossed(edited, "alisoma aliandika vigeni")[2]
        == "\\g 3SG-PST-study-FV 3SG-PST-write-FV 8-???"
    )
    broken = write(text.replace("ch 2", "ch many"), "y.model")
    assert "'many' is not a whole number" in error("export", broken, "-o", tmp_path / "y.far")


@given(
    st.text(
        st.sampled_from([*"kiabt<>&\"'- =~.?*\n\x01\\é0", "]]>"]).map(lambda x: x[0]), max_size=30
    )
)
def test_any_text_stays_text_and_its_tiers_line_up(swahili, text):
    root = ElementTree.fromstring(swahili.annotate(text, "flextext", input_format="text"))
    written = "".join(item.text for item in root.findall(".//word/item"))
    assert written.replace("\ufffd", "") == "".join(text.replace("\x01", " ").split())
    lines = swahili.annotate(text, "interlinear", input_format="text").split("\n")
    for cuts, glosses in zip(lines[1::4], lines[2::4], strict=True):
        assert len(cuts.split()) == len(glosses.split())


@given(*[st.text("kiat-=~ .", max_size=12)] * 2)
def test_any_morpheme_tier_gets_a_gloss_for_each_piece(swahili, text, cuts):
    lines = glossed(swahili, f"\\t x{text}\n\\m a{cuts}\n")
    assert lines[1] == f"\\m a{cuts}" and len(lines[2].split()) == len(lines[1].split())


def test_flextext_marks_guesses_and_is_read_back_once_they_are_approved(swahili, write):
    xml = swahili.annotate(
        "\\t kiti\n\\m ki-ti\n\\g 7-seat\n\n\\t Walisoma.\n\\l <They> & co\n", "flextext"
    )
    statuses = [x.get("analysisStatus") for x in ElementTree.fromstring(xml).iter("morphemes")]
    assert statuses == ["humanApproved", "guess"]
    assert set(read_lexicon(write(xml), Normalization()).counts) == {"kiti", "walisoma"}
    assert phrases(write(xml)) == [([("ki-ti", "7-seat")], "")]
    approved = write(xml.replace('"guess"', '"humanApproved"'))
    assert phrases(approved)[1] == ([("wa-li-som-a", "3PL-PST-read-FV")], "<They> & co")


@needs_shared
@pytest.mark.parametrize(
    ("name", "word", "translation"),
    [
        ("recording.eaf", ("ni-ta-soma", "1SG-FUT-read"), "I will read a book"),
        ("cldf-examples.csv", ("ni-ta-soma", "1SG-FUT-read"), "I will read a book"),
        ("circumfix.flextext", ("ge-mach-t", "PTCP-make-PTCP"), ""),
        ("leipzig-marks.txt", ("s<um>ulat", "<AV>write"), ""),
    ],
)
def test_each_format_gives_its_glosses(name, word, translation):
    (first, *_), free = phrases(SHARED / "cases" / name)[0]
    assert (first, free) == (word, translation)


def test_evaluate_scores_words_and_morphemes(swahili, write):
    gold = write(
        "\\t kiti aliandika\n\\m ki-ti a-li-andik-a\n\\g 7-chair 3SG-PST-write-FV\n", "gold.txt"
    )
    answers = write(swahili.annotate("kiti aliandika", "interlinear"))
    for predicted in (swahili, answers):
        result = fstlearn.evaluate(predicted, gold)
        assert (result.scores["words"].f, result.scores["morphemes"].f) == (
            50,
            pytest.approx(500 / 6),
        )
        assert result.mistakes[0].predicted == "a-li-andik-a 3SG-PST-???-FV"


def test_jobs_and_the_lookup_only_install_gloss_alike(swahili_far, swahili, write):
    text, bare = "Wageni wanasoma.\n" * 150, without("numpy", "scipy", "pynini", "regex")
    expected, flags = swahili.annotate(text, "interlinear"), ("--format", "interlinear")
    assert output("annotate", swahili_far, write(text), *flags, "--jobs", 2) == expected
    assert output("annotate", swahili_far, *flags, stdin=text, prelude=bare) == expected


def test_without_glosses_words_are_only_cut(toy_far):
    done = run("annotate", toy_far, "--format", "interlinear", stdin="zorbaking.")
    assert done.stdout == "\\t zorbaking.\n\\m zorbak-ing\n\\g ???-???\n\n"
    assert "without glossed text" in done.stderr


def test_a_treebank_and_glosses_share_an_archive(tmp_path):
    both = exported(fstlearn.learn([TEXTS, ROOT / "docs" / "english.conllu"]), tmp_path)
    assert glossed(both, "kiti")[2] == "\\g 7-chair"
    assert "\tthe\tDET\t" in both.annotate("\\t The cat.\n\\l x\n")


def test_a_change_that_some_stems_show_is_tried_on_the_others(write, tmp_path):
    first, *others = stems(8)
    words = [(f"{x}a", f"{x}a", f"g{x}") for x in (first, *others)]
    words += [(f"{x}izo", f"{x}a-zo", f"g{x}-PL") for x in others]
    text = "".join(f"\\t {t}\n\\m {m}\n\\g {g}\n\n" for t, m, g in words)
    analyzer = exported(fstlearn.learn(write(text)), tmp_path)
    assert glossed(analyzer, f"{first}izo")[1:3] == [f"\\m {first}a-zo", f"\\g g{first}-PL"]


def test_a_gloss_stands_only_on_a_morpheme_of_its_own_kind(write, tmp_path):
    text = "\\t nisomwa\n\\m ni-som-wa\n\\g 1SG-read-PASS\n"
    analyzer = exported(fstlearn.learn(write(text)), tmp_path)
    asked = "\\t wasomni nipikwa\n\\m wa-som-ni ni-pik-wa\n"
    assert glossed(analyzer, asked)[2] == "\\g ???-read-??? 1SG-???-PASS"


def test_glossing_follows_the_cuts_of_annotations(write, tmp_path):
    cuts = write("wakati\twakati\nhatukusoma\tha+ tu+ ku+ som +a\n", "cuts.ann")
    analyzer = exported(fstlearn.learn(TEXTS, annotations=cuts), tmp_path)
    assert glossed(analyzer, "Hatukusoma wakati.")[1] == "\\m ha-tu-ku-som-a wakati"
