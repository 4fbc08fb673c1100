"""Files of FLEx and ELAN: what goes back to them, and glossing them in place."""

from xml.etree import ElementTree

import pytest

import fstlearn
from fstlearn.corpus.read import read_lexicon
from fstlearn.errors import FstlearnError
from fstlearn.model.normalization import Normalization
from tests.support import exported, output, without


def read(path):
    words = (x for phrase in read_lexicon(path, Normalization()).phrases for x in phrase.words)
    return [f"{x.cut} {x.gloss}" for x in words if x.morphs]


def item(kind, text, language="swh"):
    return f'<item type="{kind}" lang="{language}">{text}</item>'


def word(text, *morphs, language="en", more=""):
    inside = "".join(
        f"<morph>{item('txt', form)}{item('gls', gloss, language) if gloss else ''}</morph>"
        for form, gloss in morphs
    )
    morphemes = f"<morphemes{more}>{inside}</morphemes>" * bool(morphs)
    return f'<word guid="{text}">{item("txt", text)}{morphemes}</word>'


def flextext(*phrases):
    inside = "".join(
        f'<phrase guid="p{n}" begin-time-offset="{n}">{x}</phrase>' for n, x in enumerate(phrases)
    )
    root = f"<document><interlinear-text>{inside}</interlinear-text></document>"
    return f'<?xml version="1.0"?>\n<!-- mine -->\n{root}\n'


def kept_by_flex(xml):
    """The words whose morphemes its importer keeps, when they are new to it."""
    words = ElementTree.fromstring(xml).iter("word")
    needs = "morphemes[@analysisStatus='humanApproved']", "item[@type='gls']"
    return [x[0].text for x in words if all(x.find(path) is not None for path in needs)]


def test_only_a_flag_approves_a_guess_and_nothing_approves_an_unknown_gloss(swahili):
    text = "\\t kiti meza\n\\m ki-ti meza\n\\g 7-seat ???\n\n\\t Alisoma aliandika.\n"
    plain = swahili.annotate(text, "flextext")
    assert kept_by_flex(plain) == ["kiti"] and "a-li-som-a 3SG-PST-read-FV" in plain
    approved = swahili.annotate(text, "flextext", approve=True, language="swh", gloss_language="fr")
    assert kept_by_flex(approved) == ["kiti", "Alisoma"]
    assert {x.get("lang") for x in ElementTree.fromstring(approved).iterfind(".//*[@lang]")} == {
        "swh",
        "fr",
    }
    with pytest.raises(FstlearnError, match="for the format flextext"):
        swahili.annotate(text, "jsonl", approve=True)


def test_the_commonest_language_is_read_unless_one_is_named(write, caplog):
    words = word("na", ("na", "et"), language="fr") + word("viti", ("vi-", "8-"), ("ti", "chair"))
    path = write(flextext(f"<words>{words}</words>"))
    with caplog.at_level("INFO", "fstlearn"):
        assert read(path) == ["na ???", "vi-ti 8-chair"]
    assert "glosses are read in en, and not in fr" in caplog.text
    lexicon = fstlearn.learn(path, gloss_language="fr").lexicon
    assert lexicon.phrases[0].words[0].gloss == "et" and lexicon.manner.gloss_language == "fr"
    with pytest.raises(FstlearnError, match="its words are in swh, not deu"):
        fstlearn.learn(path, language="deu")


def test_hyphens_in_glosses_do_not_spoil_the_way_back(write, tmp_path):
    words = word("natoka", ("na-", "PRS-"), ("toka", "go-out"))
    analyzer = exported(fstlearn.learn(write(flextext(f"<words>{words}</words>"))), tmp_path)
    assert read(write(analyzer.annotate("natoka", "interlinear"))) == ["na-toka PRS-go.out"]


def test_a_flex_text_keeps_all_that_it_has(swahili, write):
    theirs = word("viti", ("viti", "x"), more=' analysisStatus="guess"')
    words = word("kiti", ("ki-", "mine"), ("ti", "")) + theirs + word("alisoma")
    text = flextext(f"<words>{words}</words>{item('note', 'n')}", item("txt", "Wageni, kiti."))
    found = swahili.annotate(text, approve=True)
    assert found.startswith(text[: text.index("<morphemes")]) and theirs in found
    assert read(write(found)) == [
        "ki-ti mine-chair",
        "a-li-som-a 3SG-PST-read-FV",
        "wa-geni 2-guest",
        "ki-ti 7-chair",
    ]
    guessed = swahili.annotate(text)
    assert read(write(guessed)) == ["ki-ti mine-???"] and swahili.annotate(guessed) == guessed
    assert (
        swahili.annotate(text, "interlinear").split("\n")[2]
        == "\\g mine-chair 8-chair 3SG-PST-read-FV"
    )


def tier(name, kind, parent="", *notes):
    inside = ""
    for own, above, text in notes:
        tag = "REF_ANNOTATION" if above else "ALIGNABLE_ANNOTATION"
        to = f'ANNOTATION_REF="{above}"' if above else 'TIME_SLOT_REF1="ts1" TIME_SLOT_REF2="ts2"'
        value = f"<ANNOTATION_VALUE>{text}</ANNOTATION_VALUE>"
        inside += f'<ANNOTATION><{tag} ANNOTATION_ID="{own}" {to}>{value}</{tag}></ANNOTATION>'
    link = f' PARENT_REF="{parent}"' if parent else ""
    return f'<TIER TIER_ID="{name}" LINGUISTIC_TYPE_REF="{kind}"{link}>{inside}</TIER>'


def eaf(*tiers):
    kinds = {
        "S": "Symbolic_Subdivision",
        "A": "Symbolic_Association",
        "T": "Time_Subdivision",
        "I": "Included_In",
    }
    return (
        '<ANNOTATION_DOCUMENT xmlns:xsi="x" xsi:noNamespaceSchemaLocation="y"><HEADER>'
        '<PROPERTY NAME="lastUsedAnnotationId">7</PROPERTY></HEADER><TIME_ORDER>'
        '<TIME_SLOT TIME_SLOT_ID="ts1" TIME_VALUE="5" />'
        '<TIME_SLOT TIME_SLOT_ID="ts2" TIME_VALUE="9" />'
        f"</TIME_ORDER>{tier('tx@A', 'U', '', ('a1', '', 'Alisoma, kiti .'))}"
        f"{tier('ft@A', 'A', 'tx@A', ('a2', 'a1', 'He read'))}{''.join(tiers)}"
        + "".join(
            f'<LINGUISTIC_TYPE LINGUISTIC_TYPE_ID="{a}" CONSTRAINTS="{b}" />'
            for a, b in kinds.items()
        )
        + "<LOCALE /></ANNOTATION_DOCUMENT>"
    )


WORDS = tier("wd@A", "S", "tx@A", ("w1", "a1", "alisoma"), ("w2", "a1", "kiti"))


@pytest.mark.parametrize(
    "tiers",
    [
        [],
        [WORDS],
        [tier("wd@A", "S", "tx@A"), tier("mb@A", "S", "wd@A"), tier("ge@A", "A", "mb@A")],
        [tier("wd@A", "T", "tx@A")],
        [tier("mb@A", "S", "tx@A")],
        [tier("mb@A", "A", "tx@A"), tier("ge@A", "A", "mb@A")],
        [
            tier("mb@A", "A", "tx@A", ("m", "a1", "*** ki-ti")),
            tier("ge@A", "A", "tx@A", ("g", "a1", "*** 7-???")),
        ],
        [WORDS, tier("mb@A", "A", "wd@A", ("m", "w2", "ki-ti"))],
        [
            WORDS,
            tier("mb@A", "S", "wd@A", ("m", "w1", ""), ("n", "w2", "ki"), ("o", "w2", "")),
            tier("ge@A", "A", "mb@A", ("g", "n", "7"), ("h", "m", "")),
        ],
    ],
)
def test_an_elan_file_is_glossed_in_the_tiers_that_it_has(swahili, write, tiers):
    text = eaf(*tiers)
    found = swahili.annotate(text)
    assert read(write(found)) == ["a-li-som-a 3SG-PST-read-FV", "ki-ti 7-chair"]
    assert swahili.annotate(found, "elan") == found
    before, after = (ElementTree.fromstring(x) for x in (text, found))
    own = [tuple(x.items()) for x in after.iter()]
    assert all(tuple(x.items()) in own for x in before.iter())
    ids = [x.get("ANNOTATION_ID") for x in after.iterfind("TIER/ANNOTATION/*")]
    assert len(set(ids)) == len(ids) and f"a{int(after[0][0].text) + 1}" not in ids
    order = ["HEADER", "TIME_ORDER", "TIER", "LINGUISTIC_TYPE", "LOCALE", "CONSTRAINT"]
    assert [x.tag for x in after] == sorted([x.tag for x in after], key=order.index)


def test_words_that_would_need_times_are_left_with_a_warning(swahili, caplog):
    assert "3SG" not in swahili.annotate(eaf(tier("wd@A", "I", "tx@A")))
    assert "1 annotations are left as they were" in caplog.text


def test_the_command_glosses_in_place_with_a_lookup_only_install(swahili_far, write, tmp_path):
    path = write(eaf(), "x.eaf")
    for _ in range(2):
        output("annotate", swahili_far, path, "-o", path, prelude=without("numpy", "regex"))
    assert "3SG" in path.read_text("utf-8")
    assert [x.read_text("utf-8") for x in tmp_path.glob("*.bak")] == [eaf()]


def test_other_formats_take_the_text_and_broken_xml_names_its_line(swahili):
    assert "# text = Alisoma, kiti .\n" in swahili.annotate(eaf(), "conllu")
    assert swahili.annotate(eaf(), "interlinear").endswith("7-chair\n\\l He read\n\n")
    with pytest.raises(FstlearnError, match="the text:2: broken XML"):
        swahili.annotate(eaf().replace("<LOCALE />", "\n<LOCALE>"))
    with pytest.raises(FstlearnError, match="one ELAN or FLEx file at a time"):
        swahili.annotate("kiti", "elan")
