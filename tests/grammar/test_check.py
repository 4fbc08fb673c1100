"""The notation, its faults and limits, and `grammar check`."""

import re
from itertools import product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import fstlearn
from fstlearn.grammar import patterns, relation
from fstlearn.grammar.inflecting import parses
from fstlearn.grammar.notation import Parse
from fstlearn.grammar.parser import parse_grammar
from fstlearn.model.lexicon import Lexicon
from fstlearn.rules.ruleset import RuleSet, shipped_grammars
from tests.grammar.conftest import GRAMMAR
from tests.support import ROOT, error, output, run

SHIPPED = ["english", "finnish", "german", "indonesian", "swahili", "tagalog", "turkish"]


@pytest.mark.parametrize("name", SHIPPED)
def test_a_shipped_grammar_passes_its_tests_and_is_short(name):
    passed, failures, _ = fstlearn.check_grammar(name)
    assert passed > 15 and not failures
    text, file = shipped_grammars(".grammar")[name], fstlearn.api.load_grammar(name)
    assert "Model-written" in text
    assert len([x for x in text.split("\n") if not x.startswith((";", "test "))]) <= 250
    opened = {x.partition(".")[0] for x in file.open_classes}
    lexemes = {x.letters for x in file.stems if x.word_class.partition(".")[0] in opened}
    assert len(lexemes | {form.lemma for form in file.forms}) <= 200


def test_the_first_version_of_the_format_still_opens():
    assert fstlearn.check_grammar(ROOT / "tests" / "fixtures" / "v1.grammar")[:2] == (8, [])


@pytest.mark.parametrize(
    ("text", "fault"),
    [
        ("slot A = +a X +b Y", "1:15: a comma and a space must stand before +b"),
        ("slot A = +a X,\n  b Y", "2:3: b is no affix"),
        ("slot A = +a\nslot A = +b", "2:6: A is already defined"),
        ("slot A +a", "1:6: this statement is written like: slot Tense"),
        ("slot Case = +a\nword N = STEM Cas", "2:15: unknown name Cas; nearest: Case"),
        ("word N = STEM (+a | +b", "1:15: this ( is never closed"),
        ("word N = STEM +a)", "1:17: this ) closes nothing"),
        ("word N = STEM (+a |)", "1:20: something is missing here"),
        ("word N = +a STEM", "1:1: a pattern has STEM once, with only prefixes before it"),
        ("\nword N = STEM? +a", "2:1: a pattern has STEM once"),
        ("part A = +a A\nword N = STEM A", "1:10: brackets and parts may nest at most 20 deep"),
        ("word N = STEM\nlemma V = STEM +a", "2:7: unknown class V; nearest: N"),
        ("word N = STEM\nderive N = STEM +a", "2:12: a class stands where STEM would"),
        ("word N = STEM\nderive N = +a", "2:1: a derivation needs a class"),
        ("stem N = cat dog", "1:10: this statement is written like: stem V"),
        ("form went = go", "1:6: this statement is written like: form went"),
        ("word N = STEM\ntest go V PST => went", "2:9: unknown class V"),
        ("word N = STEM\n\ninclude englsh", "3:9: englsh: no such file or shipped grammar"),
        ("word N = STEM\nx -> [+V]", "2:6: unknown class V"),
        ("wrod N = STEM", "1:14: expected -> here"),
    ],
)
def test_a_fault_is_named_with_its_place(write, text, fault):
    with pytest.raises(fstlearn.FstlearnError, match=re.escape(f"x.grammar:{fault}")):
        fstlearn.check_grammar(write(text, "x.grammar"))


def test_the_command_says_a_fault_in_one_line_and_fails_if_a_test_does(write):
    assert "x.grammar:1:15: unknown name A" in error(
        "grammar", "check", write("word N = STEM A", "x.grammar")
    )
    tests = "test ev N PL NOM => evlar\ntest ev N DU NOM => ev\ntest gel V 1 PRS => nigelse\n"
    done = run("grammar", "check", write(GRAMMAR + tests, "x.grammar"))
    assert done.returncode == 1
    assert [line.partition("x.grammar:")[2] or line for line in done.stdout.splitlines()] == [
        "29: ev N;PL;NOM gives evler, not evlar",
        "30: no pattern has the tag N;DU;NOM; nearest to DU: FUT, SG, PST",
        "31: gel is not cited as a lemma of V is",
        "4 passed, 3 failed",
    ]


def test_a_file_includes_the_rules_beside_it_and_the_model_keeps_them(write, tmp_path):
    write("V = a e\n  glide: 0 -> y / [+V] + _ [+V]\n", "rules/own.rules")
    text = 'include own.rules\nword N = STEM +a?  ; "a comment\nstem N = ka "a; b -> c"\n'
    model = fstlearn.learn({"kaya": 1}, grammar=write(text, "rules/x.grammar"))
    model.save(tmp_path / "x.model")
    (tmp_path / "rules" / "own.rules").unlink()
    output("export", tmp_path / "x.model", "-o", tmp_path / "x.far")
    assert fstlearn.Analyzer(tmp_path / "x.far").gloss("kaya")[0] == "a; b -> c"


def test_coverage_names_what_is_left_and_what_is_lacking(toy_counts, write):
    grammar = write(
        "slot Tense = 0 NFIN, +ed PST, +s PRS, +zo FUT\nword V = STEM Tense\n", "x.grammar"
    )
    words = write("".join(f"{count} {word}\n" for word, count in toy_counts.items()))
    report = dict(
        x.split("\t") for x in output("grammar", "check", grammar, words).splitlines()[1:]
    )
    uncut = [word for word in toy_counts if word.endswith("ing")]
    assert (
        abs(float(report["covered"].partition("%")[0]) - 100 * (1 - len(uncut) / len(toy_counts)))
        < 2
    )
    assert report["not covered"].startswith(max(uncut, key=toy_counts.get))
    assert report["unused affixes"] == "+zo"
    assert report["missing affixes"].startswith(f"+ing ({len(uncut)} words")


def test_a_pattern_or_a_rule_that_would_blow_up_is_refused(write, monkeypatch):
    monkeypatch.setattr(patterns, "SECONDS", 0.3)
    monkeypatch.setattr(relation, "SECONDS", 0.5)
    parts = "".join(f"part P{n + 1} = P{n} P{n} P{n} P{n}\n" for n in range(15))
    with pytest.raises(fstlearn.FstlearnError, match=r"x\.grammar:17:1: the pattern would blow up"):
        fstlearn.check_grammar(write(f"part P0 = +a | +b\n{parts}word N = STEM P15", "x.grammar"))
    rule = "far: a -> b / a" + " [+ANY]" * 30 + " _"
    with pytest.raises(fstlearn.FstlearnError, match=r"x\.grammar:2:1: rule far would blow up"):
        fstlearn.check_grammar(write(f"word N = STEM +a\n{rule}", "x.grammar"))


def test_recursion_and_silent_repeats_stay_finite(write, tmp_path):
    text = (
        "slot Nothing = 0 X, +h Y\nword N = STEM Nothing*\nword V = STEM +a\nh -> 0\n"
        "derive N = N N | ke+ V +an | V | N +ik\nderive V = N | re+ V | V +ish\nstem V = pan\n"
    )
    counts = dict.fromkeys(["pan", "pana", "repana", "kepanan", "panpan", "panikik", "pan" * 19], 1)
    fstlearn.learn(counts, grammar=write(text, "x.grammar")).export(tmp_path / "x.far")
    analyzer = fstlearn.Analyzer(tmp_path / "x.far")
    assert analyzer.segment("kepanan") == ["ke", "pan", "an"]
    assert analyzer.analyze("pan" * 60).word == "pan" * 60
    assert (tmp_path / "x.far").stat().st_size < 2e6


RULES = [
    "a -> b / _ + a",
    "b (->) 0 / a _",
    "0 (->) c / b + _",
    "c + a -> a c",
    "{a,b} -> {b,a} / # _",
]


@settings(max_examples=8)
@given(st.lists(st.sampled_from(RULES), max_size=3, unique=True))
def test_the_relation_spells_as_the_rules_do_and_reads_its_words_back(rules):
    """The oracle joins the morphemes, and applies each optional rule everywhere or nowhere."""
    text = "\n".join(["word N = (c+ | ab+)? STEM (+a | +b +a)?", *rules])
    compiled = relation.relation_for(parse_grammar(text, "x", str), Lexicon({"abc": 1}))
    optional = [rule for rule in rules if "(" in rule]
    cells = product([(), ("c+",), ("ab+",)], [(), ("+a",), ("+b", "+a")])
    shapes = [(*before, "STEM", *after) for before, after in cells]
    for bits in range(1 << len(optional)):
        kept = [x for x in rules if x not in optional or bits >> optional.index(x) & 1]
        oracle = RuleSet("\n".join(kept).replace("(->)", "->"))
        cases = list(product(shapes, ["ab", "aba", "cab"]))
        own = [Parse(compiled.shape("N", labels), stem, bits) for labels, stem in cases]
        words = [oracle.apply("".join(labels).replace("STEM", stem))[0] for labels, stem in cases]
        assert compiled.words(own) == words
        assert all(map(list.__contains__, parses(compiled, words, []), own))


def test_a_second_grammar_is_refused_rather_than_dropped(write, tmp_path):
    flags = "--grammar", "english", "--grammar", "german", "-o", tmp_path / "x.far"
    assert "--grammar takes one file" in error("learn", write("cat\n"), *flags)
