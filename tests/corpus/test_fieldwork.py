"""The files of ELAN, FLEx, CLDF, Toolbox, LIFT, Paratext and subtitles."""

import json

import pytest

from fstlearn.corpus.read import read_inputs
from fstlearn.model.normalization import Normalization


def read(path):
    """The words, and their analyses."""
    lexicon, given = read_inputs(path, Normalization(), None, None)
    return list(lexicon.counts), {word: str(found.analysis) for word, found in given.items()}


def tier(name, parent, *notes):
    """A note is its id, then its parent's or its first time slot, then its text."""
    body = "".join(
        f'<ANNOTATION><{kind}_ANNOTATION ANNOTATION_ID="{own}" {link}="{to}">'
        f"<ANNOTATION_VALUE>{text}</ANNOTATION_VALUE></{kind}_ANNOTATION></ANNOTATION>"
        for own, to, text in notes
        for kind, link in [
            ("ALIGNABLE", "TIME_SLOT_REF1") if to[0] == "t" else ("REF", "ANNOTATION_REF")
        ]
    )
    return f'<TIER TIER_ID="{name}" PARENT_REF="{parent}">{body}</TIER>'


def elan(*tiers):
    slots = "".join(f'<TIME_SLOT TIME_SLOT_ID="t{n}"/>' for n in range(5))
    body = f"<TIME_ORDER>{slots}</TIME_ORDER>{''.join(tiers)}"
    return f"<ANNOTATION_DOCUMENT>{body}</ANNOTATION_DOCUMENT>"


@pytest.mark.parametrize(
    "tiers",
    [
        [
            tier("ref@A", "", ("r", "t0", "story.001")),
            tier("tx@A", "ref@A", ("s", "r", "anasoma kitabu")),
            tier("mb@A", "tx@A", ("m", "s", "a- na- soma ki- tabu")),
            tier("ft@A", "ref@A", ("f", "r", "she reads a book")),
        ],
        [
            tier("Amina", "", ("s", "t0", "Anasoma kitabu.")),
            tier("A_word-txt-id", "Amina", ("a", "t0", "anasoma"), ("b", "t3", "kitabu")),
            tier("A_word-gls-en", "A_word-txt-id", ("g", "a", "reads")),
            tier(
                "A_morph-txt-id",
                "A_word-txt-id",
                *((x, f"t{n}", x) for n, x in enumerate(["a-", "na-", "soma", "ki-", "tabu"])),
            ),
            tier("free text", "Amina", ("e", "s", "she reads a book")),
            tier("notes", "", ("n", "t0", "a dog barks")),
        ],
    ],
)
def test_elan_gives_its_transcription_and_morphemes_alone(write, tiers):
    analyses = {"anasoma": "a+ na+ soma", "kitabu": "ki+ tabu"}
    assert read(write(elan(*tiers), "x.eaf")) == (list(analyses), analyses)


def test_cldf_examples_are_read_by_the_names_that_their_metadata_gives(write, tmp_path):
    terms = {
        "Nr": "id",
        "Satz": "primaryText",
        "Zerlegt": "analyzedWord",
        "Deutsch": "translatedText",
    }
    columns = [{"name": a, "propertyUrl": f"terms.rdf#{b}"} for a, b in terms.items()]
    table = {
        "url": "saetze.csv",
        "dc:conformsTo": "terms.rdf#ExampleTable",
        "tableSchema": {"columns": columns},
    }
    write(json.dumps({"tables": [table]}), "cldf/Generic-metadata.json")
    write("ID,Name\nswa,Swahili\n", "cldf/languages.csv")
    write(",".join(terms) + "\n1,Anasoma kitabu.,a-na-soma\tki-tabu,sie liest\n", "cldf/saetze.csv")
    assert read(tmp_path / "cldf") == (
        ["anasoma", "kitabu"],
        {"anasoma": "a na soma", "kitabu": "ki tabu"},
    )


def word(text, *morphs, status="humanApproved"):
    items = (
        '<item type="txt" lang="xx-Zxxx-x-audio">a.wav</item><item type="txt" lang="xx">{}</item>'
    )
    cut = "".join(
        f'<morph type="{kind}"><item type="cf" lang="xx-fonipa">ʔ</item>{items.format(written)}'
        f'<item type="cf" lang="xx">{cited}</item></morph>'
        for kind, written, cited in morphs
    )
    return (
        f'<word>{items.format(text)}<morphemes analysisStatus="{status}">{cut}</morphemes></word>'
    )


def test_flex_has_circumfixes_infixes_guesses_and_writing_systems(write):
    words = [
        word(
            "gesagt",
            ("prefix", "ge-", "ge- -t"),
            ("stem", "sag", "sag"),
            ("suffix", "-t", "ge- -t"),
        ),
        word("sumulat", ("infix", "-um-", "-um-"), ("root", "sulat", "sulat")),
        word("bumili", ("root", "b", "bili"), ("infix", "-um-", "-um-"), ("root", "ili", "bili")),
        word(
            '\n<run lang="xx">gar</run>\n<run lang="xx">ten</run>',
            ("stem", "gart", "gart"),
            ("suffix", "-en", "-en"),
            status="guess",
        ),
        '<word><item type="txt" lang="en">okay</item></word>',
    ]
    found = read(
        write(f"<document><interlinear-text>{''.join(words)}</interlinear-text></document>")
    )
    analyses = {"gesagt": "ge+ sag +t", "sumulat": "um+ sulat", "bumili": "um+ bili"}
    assert found == ([*analyses, "garten"], analyses)


def test_a_glossed_text_with_a_tier_of_lexemes_is_no_lexicon(write):
    text = "\\ref 1\n\\tx sumulat bibili\n\\lx s<um>ulat bi~bili\n\\ge write buy\n"
    assert read(write(text))[1] == {"sumulat": "um+ sulat", "bibili": "bi+ bili"}


@pytest.mark.parametrize(
    "text",
    [
        "\\lx moja\n\\a mbili\n\\ge one\n\\ex tatu nne\n\\tr three four\n",
        '<lift><entry><lexical-unit><form lang="sw-Zxxx-x-audio"><text>moja1.wav</text></form>'
        '<form lang="sw"><text>moja</text></form></lexical-unit><sense><example><form lang="sw">'
        "<text>mbili <span>tatu</span> nne</text></form></example></sense></entry></lift>",
        "\\id MAT\n\\c 1\n\\v 1 moja\\f + \\ft a note\nthat\nwraps\\f*mbili\\q1 "
        '\\w tatu|lemma="x"\\w*\\w nne|y\\w*\\x - \\xt never closed\n\\v 2\n',
        "WEBVTT\n\n00:01.000 --> 00:02.000\n<v Amina><ruby>moja<rt>one</rt></ruby> "
        "<ruby>mbi<rt>tw</rt>li<rt>o</ruby> tatu nne\n",
    ],
)
def test_only_the_language_itself_gives_words(write, text):
    assert read(write(text))[0] == ["moja", "mbili", "tatu", "nne"]
