"""A dictionary becomes statements of the grammar. Every entry here is model-written."""

import json

import pytest

import fstlearn
from fstlearn.corpus.dictionaries.entries import read_entries
from fstlearn.learn.guiding import with_stated_parts
from fstlearn.model.analysis import Analysis
from fstlearn.model.lexicon import Lexicon
from fstlearn.model.model import ModelData
from fstlearn.model.stems import Fitted
from tests.support import ROOT, error, exported, output, paradigm_counts, stems

TEXT = ROOT / "docs" / "swahili.txt"
LIFT = """\
<lift version="0.13">
<entry><lexical-unit><form lang="sw"><text>andik</text></form></lexical-unit>
  <trait name="morph-type" value="bound root"/>
  <sense><grammatical-info value="Transitive verb"/>
    <gloss lang="en"><text>write</text></gloss><gloss lang="fr"><text>écrire</text></gloss>
  </sense></entry>
<entry><lexical-unit><form lang="sw"><text>wakati</text></form></lexical-unit>
  <sense><grammatical-info value="Noun"/><gloss lang="en"><text>time</text></gloss></sense></entry>
<entry dateDeleted="2020"><lexical-unit><form lang="sw"><text>zorb</text></form></lexical-unit>
  </entry>
<entry><lexical-unit><form lang="sw"><text>me</text></form></lexical-unit>
  <trait name="morph-type" value="prefix"/><sense><gloss lang="en"><text>PRF</text></gloss></sense>
  </entry></lift>
"""
TOOLBOX = """\
\\_sh v3.0  400  MDF 4.0

\\lx -andik
\\ps v
\\ge write

\\lx wakati
\\ps n
\\ge time
\\xv Wakati wa kula.

\\lx mara moja
\\ge at once

\\lx me-
\\ps pfx
\\ge PRF
"""
TABLE = "Headword;Part of speech;English gloss\nandik-;v;write\nwakati;n;time\nme-;;PRF\n"
ENTRIES = [
    ("andik", "root", True, "write", "V"),
    ("wakati", "root", False, "time", "N"),
    ("me", "prefix", True, "PRF", ""),
]


@pytest.mark.parametrize("text", [LIFT, TOOLBOX, TABLE], ids=["lift", "toolbox", "table"])
def test_each_format_gives_the_same_entries(write, text):
    assert [entry[:5] for entry in read_entries(write(text), None)] == ENTRIES


def test_a_cldf_dictionary_takes_its_glosses_from_its_senses(write):
    path = write("ID,Headword,Part_Of_Speech\n1,andik-,v\n2,wakati,n\n3,me-,\n", "x/words.csv")
    write("ID,Description,Entry_ID\na,write,1\nb,time,2\nc,PRF,3\n", "x/senses.csv")
    table = {"url": "words.csv", "dc:conformsTo": "terms.rdf#EntryTable"}
    metadata = write(json.dumps({"tables": [table]}), "x/cldf-metadata.json")
    for named in (path, path.parent, metadata):
        assert [entry[:5] for entry in read_entries(named, None)] == ENTRIES


def test_senses_and_variants_are_entries_of_their_own(write):
    path = write(
        "\\lx -ish\n\\va esh\n\\ge CAUS\n\n\\lx paa\n\\ps n\n\\ge roof\n\\ps v\n\\ge rise\n"
    )
    assert [(x.form, x.kind, x.gloss, x.word_class) for x in read_entries(path, None)] == [
        ("ish", "suffix", "CAUS", ""),
        ("esh", "suffix", "CAUS", ""),
        ("paa", "root", "roof", "N"),
        ("paa", "root", "rise", "V"),
    ]


def test_its_glosses_join_those_of_the_texts(write, tmp_path):
    output("learn", TEXT, "--lexicon", write(LIFT, "x.lift"), "-o", tmp_path / "x.far")
    analyzer = fstlearn.Analyzer(tmp_path / "x.far")
    assert "\\g 3PL-PRF-write-FV time\n" in analyzer.annotate("Wameandika wakati", "interlinear")
    assert str(analyzer.analyze("wameandika")) == "wa+ me+ andik +a"
    assert analyzer.readings("wakati")[0][:2] == ("wakati", "N")
    assert 'stem V = andik "write"  ; x.lift' in (tmp_path / "x.model").read_text("utf-8")


def test_its_stems_are_not_cut_even_inside_other_words(write):
    bases = stems(150)
    counts = paradigm_counts(bases, ["s", "ed", "ing"], share=1) | {bases[0] + "ings": 3}
    assert fstlearn.learn(counts).analysis(bases[0] + "ings").stem == bases[0]
    model = fstlearn.learn(counts, lexicon=write(f"{bases[0]}ing\tthing\n"))
    found = [str(model.analysis(bases[0] + x)) for x in ("ing", "ings", "ed")]
    assert found == [f"{bases[0]}ing", f"{bases[0]}ing +s", f"{bases[0]} +ed"]


@pytest.mark.parametrize("slots", [("1", "2", "10"), ("subject", "tense", "mood")], ids=str)
def test_slots_give_the_affixes_their_order(write, tmp_path, slots):
    rows = [("ni-", "1SG", 0), ("tu-", "1PL", 0), ("li-", "PST", 1), ("-a", "FV", 2)]
    table = "affix\tgloss\tslot\n" + "".join(f"{x}\t{y}\t{slots[n]}\n" for x, y, n in rows)
    counts = {f"{x}{stem}a": 3 for stem in stems(30) for x in ("ni", "tu", "nili", "tuli")}
    model = fstlearn.learn(counts, lexicon=write(table))
    analyzer = exported(model, tmp_path)
    assert (model.lexicon.counts, analyzer.gloss("tulizorba")) == (
        counts,
        ["1PL", "PST", "???", "FV"],
    )
    assert [x.form for x in analyzer.generate("zorb", "X;PST;1SG;FV")] == ["nilizorba"]


def test_beside_a_grammar_a_headword_loses_the_affixes_that_it_is_cited_with(write):
    grammar = write("slot T = +di PST\nword VERB = STEM T\nlemma VERB = STEM +mek\n", "x.grammar")
    model = fstlearn.learn({"geldi": 1}, grammar=grammar, lexicon=write(TABLE + "gelmek;v;come\n"))
    assert {("gel", "VERB"), ("andik", "VERB"), ("wakati", "N")} <= {
        stem[:2] for stem in model.grammar.stems if stem.confidence == 1
    }


@pytest.mark.parametrize("text", ["<lift><entry>", "gloss,slot\nPRS,1\n", "a b\tphrase\n", ""])
def test_a_bad_dictionary_is_refused_in_one_line(write, tmp_path, text):
    assert "x.txt:1: " in error(
        "learn", TEXT, "--lexicon", write(text, "x.txt"), "-o", tmp_path / "x.model"
    )


def test_a_spreadsheets_titles_totals_and_decimal_points_change_nothing(write):
    plain = "form;gloss;slot\nni-;1SG;1\nta-;FUT;2\nsoma;read, study;\n"
    messy = "sep=;\nMy dictionary, draft\n\n" + plain.replace(";2", ";2.0") + "Total;;3\n"
    found = [[x[:-1] for x in read_entries(write(text), None)] for text in (plain, messy)]
    assert found[0] == found[1] and [x[-1] for x in found[0]] == ["1", "2", ""]


def test_a_bound_stem_and_a_stated_affix_are_cut_out_of_the_learners_morphemes():
    cuts = {"wamesoma": "wame+ soma", "wapika": "wa+ pik +a", "wala": "wa+ l +a", "mema": "mema"}
    analyses = {word: Analysis.parse(word, cut) for word, cut in cuts.items()}
    stated = Fitted('affix me+ PRF\nstem V = som "read"')
    model = with_stated_parts(ModelData(Lexicon(dict.fromkeys(cuts, 1)), analyses, grammar=stated))
    assert {x: str(model.analysis(x)) for x in cuts} == cuts | {"wamesoma": "wa+ me+ som +a"}
