"""Hunspell dictionaries, beside the real program."""

import os
import subprocess
from itertools import product
from pathlib import Path

import pytest

from fstlearn import FstlearnError
from fstlearn.corpus.folders import open_input
from fstlearn.corpus.layout import Layout
from fstlearn.corpus.ledger import Ledger
from fstlearn.corpus.read import read_lexicon
from fstlearn.corpus.rows import read_rows
from fstlearn.model.normalization import Normalization
from tests.support import need, need_tools

AFFIXES = """SET UTF-8
FLAG long
FORBIDDENWORD !!
NEEDAFFIX ??
CIRCUMFIX ()
ONLYINCOMPOUND ++
PFX Un Y 1
PFX Un 0 un [^u]
PFX Ge Y 1
PFX Ge 0 ge/() .
PFX Re N 1
PFX Re 0 re/Pl .
SFX Pl Y 2
SFX Pl y ies [^aeiou]y is:plural
SFX Pl 0 s [^y] is:plural
SFX Er Y 1
SFX Er 0 er/Pl .
SFX Tt Y 1
SFX Tt 0 t/Ge() .
SFX In Y 1
SFX In 0 in/??Pl .
"""
STEMS = "7\ncity/Pl po:noun\nlock/UnErRe\nmach/Tt??\nlockers/!!\nfug/++Pl\nuse/UnIn\ncat\n"


def forms(path):
    rows = read_rows(open_input(str(path), None), Layout.of("hunspell:forms"), Ledger(""))
    return [entry for _, entry in rows]


def hunspell(option, dictionary, words):
    command = ["hunspell", "-i", "utf-8", "-d", str(dictionary).removesuffix(".dic"), option]
    text, locale = "\n".join([*words, ""]), os.environ | {"LC_ALL": "C.UTF-8"}
    return subprocess.check_output(command, input=text, encoding="utf-8", env=locale).splitlines()


@pytest.fixture
def dictionary(write):
    write(AFFIXES, "x.aff")
    return write(STEMS, "x.dic")


def test_flags_give_forms_with_lemmas_and_tags(dictionary):
    found = {entry[:3] for entry in forms(dictionary)}
    assert {("cities", "city", "noun;plural"), ("unlocker", "lock", "")} < found
    assert sorted(read_lexicon(dictionary, Normalization()).counts) == [
        "cat",
        "city",
        "lock",
        "use",
    ]


def test_the_forms_are_just_those_that_hunspell_accepts(dictionary):
    need_tools("hunspell")
    roots = ["city", "cit", "lock", "mach", "fug", "use", "cat"]
    endings = ["", "s", "ies", "er", "ers", "t", "in", "ins"]
    tried = list(map("".join, product(["", "un", "ge", "re"], roots, endings)))
    assert {entry.form for entry in forms(dictionary)} == set(hunspell("-G", dictionary, tried))


def test_debians_english_agrees_with_hunspell():
    need_tools("hunspell")
    need((path := Path("/usr/share/hunspell/en_US.dic")).exists(), "Debian's hunspell-en-us")
    some = [entry for entry in forms(path)[::40] if entry.form.isalpha()]
    stemmed = set(hunspell("-s", path, [entry.form for entry in some]))
    assert len(some) > 2000
    assert [x for x in some if f"{x.form} {x.lemma}" not in stemmed] == []


def test_aliases_and_output_conversions_are_obeyed(write):
    write(
        "SET UTF-8\nFLAG num\nAF 1\nAF 7,12\nOCONV 1\nOCONV ĳ ij\nSFX 12 Y 1\nSFX 12 0 en .\n",
        "x.aff",
    )
    path = write("1\nwĳn/1\n", "x.dic")
    assert [entry[:2] for entry in forms(path)] == [("wijn", "wijn"), ("wijnen", "wijn")]
    assert list(read_lexicon(path, Normalization()).counts) == ["wijn"]


@pytest.mark.parametrize(
    ("name", "data", "word"),
    [
        ("ISO8859-13", "žąsis".encode("iso8859-13"), "žąsis"),
        ("KOI8-U", "їжак".encode("koi8-u"), "їжак"),
        ("microsoft-cp1251", "ёж".encode("cp1251"), "ёж"),
        ("TIS620-2533", "แมว".encode("tis-620"), "แมว"),
        ("ISCII-DEVANAGARI", b"\xd8\xdb\xa2\xc4\xdc", "हिंदी"),
    ],
)
def test_each_name_of_an_encoding_is_known(write, name, data, word):
    write(f"SET {name}\n", "x.aff")
    assert list(read_lexicon(write(b"1\n" + data + b"/A\n", "x.dic"), Normalization()).counts) == [
        word
    ]


def test_a_missing_or_broken_affix_file_is_named(write):
    with pytest.raises(FstlearnError, match=r"x.dic: its flags need the .aff"):
        forms(path := write(STEMS, "x.dic"))
    write("SFX A Y 1\nSFX A 0\n", "x.aff")
    with pytest.raises(FstlearnError, match=r"x.aff:2: expected a flag"):
        forms(path)
