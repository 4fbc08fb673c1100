"""Hunspell's dictionaries and lexc source, each put to the real programs."""

import logging
import os
import re
import subprocess

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import fstlearn
from fstlearn.compile.portable.affix_classes import Rule, classes
from fstlearn.compile.portable.hunspell import hunspell_files
from fstlearn.compile.portable.lexc import lexc_text
from fstlearn.wholeword.accepted import Accepted, accepted
from fstlearn.wholeword.generalization import generalize
from tests.support import ROOT, error, need_tools, output, paradigm_counts, run, stems, without

ODD = ["don't", "and/or", "a.m", "x0", "10%", "a:b;c!", "é#<", 'q"{', "élan", "lexicon"]


def tool(*command, words=()):
    need_tools(command[0])
    text, env = "".join(f"{word}\n" for word in words), os.environ | {"LC_ALL": "C.UTF-8"}
    done = subprocess.run(
        list(map(str, command)), input=text, capture_output=True, encoding="utf-8", env=env
    )
    assert done.returncode == 0, done.stderr
    return done


def hunspell(dic, flag, words):
    done = tool("hunspell", "-i", "UTF-8", "-d", dic.with_suffix(""), flag, words=words)
    assert not done.stderr
    return [line for line in done.stdout.split("\n") if line]


def hfst_pairs(source):
    done = tool("hfst-lexc", "-f", "openfst-tropical", "-o", source.with_suffix(".hfst"), source)
    assert "warning" not in (done.stdout + done.stderr).lower()
    tool("hfst-invert", "-i", source.with_suffix(".hfst"), "-o", source.with_suffix(".inv"))
    return source.with_suffix(".inv")


def looked_up(source, words):
    """By HFST and by foma, which must agree."""
    hfst = tool("hfst-lookup", "-q", hfst_pairs(source), words=words).stdout
    script = "-e", f"read lexc {source}", "-e", f"save stack {source}.foma", "-s"
    done = tool("foma", *script)
    assert "warning" not in (done.stdout + done.stderr).lower() and "rror" not in done.stderr
    foma = tool("flookup", f"{source}.foma", words=words).stdout
    found = [
        {tuple(x.split("\t")[:2]) for x in text.split("\n") if x and "+?" not in x}
        for text in (hfst, foma)
    ]
    assert found[0] == found[1]
    return found[0]


@pytest.fixture(scope="module")
def model():
    counts = paradigm_counts(stems(300), ["s", "ed", "ing", "ings"])
    counts |= {f"un{word}": 9 for word in list(counts)[:600:2]}
    return fstlearn.learn(counts | dict.fromkeys(ODD, 50) | {"tpyo": 1})


@pytest.fixture(scope="module")
def dic(model, tmp_path_factory):
    path = tmp_path_factory.mktemp("speller") / "x.dic"
    model.export(path, "hunspell")
    return path


def test_it_accepts_the_listed_and_the_likely_words_and_nothing_else(model, dic):
    wanted = {x.word for x in accepted(generalize(model), 0.15, 1)}
    assert wanted > set(model.lexicon.counts)
    others = {
        a + x + b
        for x in stems(300)
        for a in ("", "un")
        for b in ("", "s", "ed", "eds", "ings", "x")
    }
    assert set(hunspell(dic, "-G", sorted(wanted | others))) == wanted
    assert hunspell(dic, "-l", ["Don’t", stems(1)[0].title(), "ÉLAN"]) == []
    assert len(dic.read_text("utf-8").split("\n")) < len(model.lexicon.counts) / 2
    assert {"PFX", "SFX", "TRY", "MAP", "WORDCHARS"} <= set(
        dic.with_suffix(".aff").read_text("utf-8").split()
    )


def test_its_stems_are_our_lemmas(model, dic):
    words = [word for word in model.lexicon.counts if word.isalpha()]
    assert set(hunspell(dic, "-s", words)) == {f"{word} {model.lemma(word)}" for word in words}


def test_it_suggests_the_word_that_was_meant(dic):
    assert "élan" in hunspell(dic, "-a", ["elan"])[1]


def test_thresholds_leave_out_rare_and_generated_words(model, tmp_path, caplog):
    with caplog.at_level(logging.INFO, "fstlearn"):
        model.export(tmp_path / "x.dic", "hunspell", min_confidence=1, min_count=2)
    every = [x.word for x in accepted(generalize(model), 0, 1)]
    assert set(hunspell(tmp_path / "x.dic", "-G", every)) == set(model.lexicon.counts) - {"tpyo"}
    assert f"accepts {len(model.lexicon.counts) - 1:,} words" in caplog.text


def test_a_table_gives_tags_and_circumfixes(tmp_path):
    table = fstlearn.learn(ROOT / "docs" / "german.tsv")
    table.export(tmp_path / "x.dic", "hunspell")
    table.export(tmp_path / "x.lexc", "lexc")
    rows = [row for row in table.lexicon.inflections if table.lemma(row[1]) == row[0]]
    analyses = [
        set(line.split()) for line in hunspell(tmp_path / "x.dic", "-m", [x[1] for x in rows])
    ]
    pairs = looked_up(tmp_path / "x.lexc", [x[1] for x in rows])
    for lemma, form, tag in rows:
        assert any({form, f"st:{lemma}", f"is:{tag}"} <= line for line in analyses)
        assert (form, "+".join([lemma, *tag.split(";")])) in pairs


syllables = st.text("ab", min_size=1, max_size=4)


@settings(max_examples=25)
@given(st.lists(st.tuples(syllables, syllables, st.sampled_from("_XY")), min_size=1, max_size=60))
def test_any_lexemes_give_exactly_their_words(model, tmp_path_factory, rows):
    words = [Accepted(f"{a}ba{a[::-1]}", f"{b[1:]}ba{b}", tag) for a, b, tag in rows]
    path = tmp_path_factory.mktemp("any") / "x.dic"
    for target, text in zip(
        (path, path.with_suffix(".aff")), hunspell_files(model, words), strict=True
    ):
        target.write_text(text, "utf-8")
    every = {format(n, "b")[1:].translate(str.maketrans("01", "ab")) for n in range(2, 2048)}
    assert set(hunspell(path, "-G", sorted(every))) == {x.word for x in words}


def test_more_flags_than_letters(model, write):
    words = [Accepted(x, x + "ka" + y, f"T{y}") for x in stems(3) for y in stems(80, 1)]
    entries, affixes = hunspell_files(model, words)
    write(affixes, "x.aff")
    assert "FLAG num" in affixes
    assert hunspell(
        write(entries, "x.dic"), "-l", [stems(1)[0], *(x.word for x in words)]
    ) == stems(1)


def test_lexc_reads_every_listed_word_as_we_do(model, tmp_path):
    model.export(source := tmp_path / "x.lexc", "lexc")
    pairs, base = looked_up(source, list(model.lexicon.counts)), stems(1)[0]
    assert {(word, model.lemma(word)) for word in model.lexicon.counts} <= {
        (word, upper.partition("+")[0]) for word, upper in pairs
    }
    assert (base + "ing", base + "+ing") in pairs
    text = source.read_text("utf-8")
    assert re.search(f"LEXICON {base}_class_* ! {base}, ", text)
    assert text.count("\n") < 0.6 * len(pairs)


def test_lexc_escapes_its_own_signs_and_words(model, write):
    forms = ["LEXICON", "END", "a b", "0", "@x@", "%", "a+b", "Multichar_Symbols"]
    source = write(lexc_text(model, [Accepted(x, x, "N;a b!0") for x in forms]), "x.lexc")
    assert looked_up(source, forms) == {(x, f"{x}+N+a b!0") for x in forms}


def test_the_command_warns_of_folded_letters_and_needs_no_pynini(tmp_path):
    output("learn", "wordfreq:de:400", "-o", tmp_path / "x.model")
    for name, file in (("lexc", "x.lexc"), ("hunspell", "x.dic")):
        flags = "--format", name, "-o", tmp_path / file
        done = run("export", tmp_path / "x.model", *flags, prelude=without("pynini", "pywrapfst"))
        assert done.returncode == 0, done.stderr
    assert "warning: wordfreq writes ß as ss" in done.stderr and "accepts" in done.stderr
    assert "must end in .dic" in error(
        "export", tmp_path / "x.model", *flags[:3], tmp_path / "x.aff"
    )
    assert "go with hunspell" in error(
        "export", tmp_path / "x.model", "--min-count", 2, "-o", tmp_path / "x.far"
    )


def test_a_word_that_is_left_out_has_no_generated_forms(model):
    least = sorted(model.lexicon.counts.values())[-50]
    kept = {model.lemma(word) for word, count in model.lexicon.counts.items() if count >= least}
    found = accepted(generalize(model), 0, least)
    assert {x.lemma for x in found} == kept and any(x.affix for x in found)


def test_rules_share_a_class_only_if_their_conditions_keep_their_stems_apart():
    plain, respelled = Rule(False, "", "s"), Rule(False, "y", "ies")
    for last, count in (("dog", 1), ("boy", 2)):
        assert len(list(classes({"cat": [plain], last: [plain], "city": [respelled]}))) == count


@pytest.mark.parametrize(
    ("words", "ignore", "taken", "refused"),
    [
        (["до́ма", "ма́ло"], "а\u0301", ["дома", "дома\u0301", "Ма\u0301ло"], ["дом"]),
        (
            ["fuß", "déjà", "x-ray"],
            "",
            ["FUSS", "DE\u0301JÀ", "x\u2011ray", "fu\xadß"],
            ["fu\u0301ß"],
        ),
        (["rēx", "한글"], "ā", ["rēx", "RE\u0304X", "\u1112\u1161\u11ab글"], ["réx"]),
    ],
)
def test_it_takes_the_spellings_that_the_archive_takes(tmp_path, words, ignore, taken, refused):
    fstlearn.learn(dict.fromkeys(words, 5), ignore=ignore).export(tmp_path / "x.dic", "hunspell")
    assert hunspell(tmp_path / "x.dic", "-G", taken + refused) == taken


def test_foma_finds_letters_with_combining_marks(model, write):
    words = [
        Accepted(x + lemma, x + form, tag)
        for x in stems(20)
        for lemma, form, tag in [
            ("ɛ", "ɛ\u0300", "A"),
            ("ɛ", "ɛn", "B"),
            ("ɔ\u0304", "ɔ\u0304\u0301t", "C"),
        ]
    ]
    found = looked_up(write(lexc_text(model, words), "x.lexc"), [x.word for x in words])
    assert found == {(x.word, f"{x.lemma}+{x.tag}") for x in words}
