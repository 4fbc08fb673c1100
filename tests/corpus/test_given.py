"""Files of cuts, and interlinear texts."""

import pytest

import fstlearn
from fstlearn.corpus.given.analyses import read_annotations
from fstlearn.corpus.given.segments import read_segments
from fstlearn.corpus.queries import file_words
from fstlearn.corpus.read import read_inputs
from fstlearn.model.normalization import Normalization

CUTS = {"unhappiness": ["un", "happi", "ness"], "cats": ["cat", "s"], "dog": ["dog"]}


def segments(path):
    return {w: given.analysis.segments for w, given in read_segments(path, Normalization()).items()}


@pytest.mark.parametrize(
    "text",
    [
        "unhappiness\tun happi ness\ncats\tcat s\ndog\tdog\n",
        "Unhappiness\tUn-happi-ness\ncats\tcat-s\ndog\tdog\n",
        "unhappiness\tun @@happi @@ness\t010\ncats\tcat @@s\t100\ndog\tdog\t000\n",
        "un-happi-ness\ncat=s\ndog\n",
        "un happi ness\tunhappiness\ncat s\tcats\ndog\tdog\n",
        "un @@happi @@ness\ncat@@ s\ndog\n",
        "un+happi+ness\n\n# a comment\ncat+s\ndog\ncats\n",
        "un happi ness, un happiness\ncat s\ndog\n",
        "unhappiness un happi ness, unhappi ness\ncats cat s\ndog dog\n",
        "3 un + happi + ness\n1 cat/STM + s/SUF\n1 dog\n",
        "Mine\nword\tsegments\nunhappiness\tun happi ness, unhappiness\ncats\tcat s\ndog\tdog\n",
        "Word,Segmentation\nunhappiness,un-happi-ness\ncats,cat-s\ndog,dog\n",
        'unhappiness;"un happi ness"\ncats;cat s\ndog;dog\n',
        "unhappiness\tun:un_p happi:happy_A ness:ness_s\ncats\tcat:cat_N s:+PL\ndog\tdog:dog_N\n",
    ],
)
def test_cuts_are_read_in_any_usual_notation(write, text):
    assert segments(write(text)) == CUTS


def test_a_hyphen_of_the_word_is_told_from_a_cut(write):
    found = segments(write("x-rays\tx-ray-s\nby-laws\tby - law s\n"))
    assert found == {"x-rays": ["x", "-", "ray", "s"], "by-laws": ["by", "-", "law", "s"]}


def test_pieces_that_do_not_spell_the_word_are_its_underlying_forms(write):
    (given,) = read_segments(write("cities\tcity @@s\n"), Normalization()).values()
    assert (given.analysis.underlying, given.analysis.word) == ("city+s", "cities")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("cats\tcat s\ndogs\n", r":2: expected a word, and then its segments"),
        ("cats\tcat s\ndogs\t+\n", r":2: there are no segments"),
        ("cats\tNOUN\ndogs\tNOUN\n", r":1: 'NOUN' is not a way to cut 'cats'"),
        ("\n", r"no segmented words"),
    ],
)
def test_a_bad_file_of_cuts_is_named_by_its_line(write, text, message):
    with pytest.raises(fstlearn.FstlearnError, match=message):
        segments(write(text))


def test_annotations_in_a_notation_of_cuts_are_read_as_cuts(write):
    path = write("player\tplay @@er\nteacher\tteach-er\nbaker\tbake+er\nc++\tc++\n")
    found = read_annotations(path, Normalization())
    assert [(x.analysis.underlying, x.marked) for x in found.values()] == [
        ("play+er", False),
        ("teach+er", False),
        ("bake+er", False),
        ("c++", True),
    ]


SIGMORPHON = """\\t Ninapika chakula, 'ndani'.
\\m ni-na-pik-a ki-akula , ndani .
\\g 1SG-PRS-cook-FV 7-food , inside .
\\l I am cooking food inside.

\\t ninapika ng'
\\m ni-na-pik-a ng'
\\l I cook.
"""
TOOLBOX = """\\_sh v3.0  400  Text
\\ref story.1
\\tx Ninapika        chakula,
\\mb ni- na- pik -a  ki- akula
\\ge 1SG- PRS- cook -FV 7- food

\\tx ndani ninapika       ng'
\\mb ndani ni- na- pik -a ng'
\\ft I am cooking food
inside, and so on.
"""


def flex(*words):
    def morph(kind, text, cited=None):
        form = f'<item type="cf" lang="x">{cited}</item>' if cited else ""
        gloss = '<item type="gls" lang="en">gloss</item>'
        return f'<morph type="{kind}"><item type="txt" lang="x">{text}</item>{form}{gloss}</morph>'

    body = "".join(
        f'<word><item type="txt" lang="x">{word}</item><morphemes>'
        + "".join(morph(*m) for m in morphs)
        + '</morphemes></word>\n<word><item type="punct" lang="x">,</item></word>'
        for word, *morphs in words
    )
    return (
        '<?xml version="1.0" encoding="utf-8"?>\n<document version="2"><interlinear-text>'
        '<item type="title" lang="en">Title</item><paragraphs><paragraph><phrases><phrase>'
        f'<item type="txt" lang="x">the whole line</item><words>{body}</words>'
        '<item type="gls" lang="en">I cook.</item></phrase></phrases></paragraph></paragraphs>'
        "</interlinear-text></document>"
    )


COOKING = (("prefix", "ni-"), ("prefix", "na-"), ("stem", "pik", "*pik"), ("suffix", "-a"))
FLEX = flex(
    ("Ninapika", *COOKING),
    ("chakula", ("prefix", "ch-", "ki-"), ("stem", "akula")),
    ("ndani", ("stem", "ndani")),
    ("ninapika", *COOKING),
    ("ng'", ("stem", "ng'")),
)


@pytest.mark.parametrize("text", [SIGMORPHON, TOOLBOX, FLEX], ids=["sigmorphon", "toolbox", "flex"])
def test_an_interlinear_text_gives_words_and_analyses_but_no_glosses(write, text):
    lexicon, given = read_inputs(write(text), Normalization(), None, None)
    assert lexicon.counts == {"ninapika": 2, "chakula": 1, "ndani": 1, "ng'": 1}
    assert given["ninapika"].analysis.segments == ["ni", "na", "pik", "a"]
    food = given["chakula"].analysis
    assert (food.underlying, food.segments) == ("ki+akula", ["ch", "akula"])
    assert given["chakula"].marked and str(food) == "ki+ akula"
    assert len("".join(file_words(str(write(text)), None, None, Normalization())).split()) == 5


def test_toolbox_columns_line_up_compounds_and_a_line_that_fits_nothing_is_counted(write, caplog):
    caplog.set_level("INFO", "fstlearn")
    text = "\\tx sünsets    glow\n\\mb sün set -s glow\n\n\\tx one two\n\\mb  a b  c\n"
    text += "\\tx odd\n\\mb ***\n"
    lexicon, given = read_inputs(write(text), Normalization(), None, None)
    assert lexicon.counts.keys() == {"sünsets", "glow", "one", "two", "odd"}
    assert {w: str(x.analysis) for w, x in given.items()} == {
        "sünsets": "sün set +s",
        "glow": "glow",
    }
    assert "1 morpheme lines that do not line up" in caplog.text


def test_broken_xml_is_named_by_its_line(write):
    with pytest.raises(fstlearn.FstlearnError, match=r"input\.txt:\d: broken XML"):
        fstlearn.learn(write(FLEX[:-30]))


def test_the_first_lexical_gloss_shows_the_root_of_a_glossed_word(write):
    path = write("\\t alisoma\n\\m a-li-som-a\n\\g 3SG-PST-read-FV\n")
    assert str(fstlearn.learn(path).analysis("alisoma")) == "a+ li+ som +a"
