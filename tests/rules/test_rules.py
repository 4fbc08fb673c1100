import pytest

from fstlearn import FstlearnError, load_rules
from fstlearn.rules.ruleset import RuleSet, shipped_grammars

CLASSES = (
    "V = a e i o u\nC = b c d f g h k l m n p r s t\nSIB = s z sh ch\nSTOP = b d g p t\nGLI = y w\n"
)


@pytest.mark.parametrize("name", shipped_grammars())
def test_each_shipped_grammar_passes_its_tests_and_uses_every_rule(name):
    assert load_rules(name).check() == ([], [])


def test_the_six_english_rules_of_the_paper_can_be_written():
    rules = RuleSet(
        CLASSES
        + """∅ → e / [+V] + _ s
        ∅ → e / [+SIB] + _ s
        0 -> α[+STOP] / α[+STOP] _ + [+V]
        0 -> α[+STOP] / α[+STOP] _ + [+GLI]
        e -> 0 / [+V][+C] _ + [+V]
        y -> i / [+C] +? _ + [+ANY]"""
    )
    forms = ["glass+s", "hope+ing", "stop+ed", "dog+y", "happy+ness"]
    assert [rules.apply(form)[0] for form in forms] == [
        "glasses",
        "hoping",
        "stopped",
        "doggy",
        "happiness",
    ]


@pytest.mark.parametrize(
    ("rule", "form", "spellings"),
    [
        ("a -> b / b _", "baaa", ["bbbb"]),
        ("a -> aa", "aba", ["aabaa"]),
        ("a (->) b", "aa", ["aa", "ab", "ba", "bb"]),
        ("{p,t} -> {b,d} / _ #", "tap", ["tab"]),
        ("{s,sh} -> {z,zh}", "shs", ["zhz"]),
        ("α[+V] β[+C] -> β α / _ #", "kat", ["kta"]),
        ("[+ANY] -> 0 / _ #", "ab😀", ["ab"]),
        ("a -> b / [-V] _", "жaia", ["жbia"]),
        (r"\+ -> x ; nothing", "a+b", ["ab"]),
        (r"\0 -> \; / \# _", "#0", ["#;"]),
        ("α -> ά / _ + ς", "[α+ς\\", ["[άς\\"]),
    ],
)
def test_the_notation_means_what_the_manual_says(rule, form, spellings):
    assert RuleSet(CLASSES + rule).apply(form) == spellings


def test_a_trace_shows_the_rules_that_fired_and_up_undoes_them():
    english = load_rules("english")
    assert english.trace("city+s") == [("epenthesis", ("city+es",)), ("y-to-i", ("citi+es",))]
    assert "city+s" in english.underlying("citi+es")


def test_check_reports_failures_and_unused_rules():
    failures, warnings = RuleSet("one: a -> b\ntwo: c -> d\ntest a => x", "g").check()
    assert (failures, warnings) == (["g:3: a gives b, not x"], ["g:2: no test uses rule two"])


@pytest.mark.parametrize(
    ("rule", "message"),
    [
        ("a -> b / [+STP] _", "g:6:10: unknown class STP; nearest: STOP"),
        ("a -> b / c", "g:6:11: the context has no _"),
        ("[+V] -> [+SIB]", "g:6:9: classes of unequal size: 5 members cannot match 4"),
        ("x: 0 -> α[+V] / a _", "g:6:9: rule x: α is unbound"),
        ("a b", "g:6:4: expected ->"),
        ("a -> {b,c", "g:6:10: expected , or }"),
        ("a* -> b", "may stand only in the context"),
        ("a -> b / " + "(" * 30 + "c" + ")" * 30 + " _", "nesting may go at most 20 deep"),
        ("big: a -> b / a " + "[+ANY]" * 30 + " _", "rule big would blow up"),
        ("big: a -> b / _ " + "[+ANY]" * 30 + " a", "rule big would blow up"),
        ("big: " + "[+C]" * 9 + " -> 0", "rule big would blow up"),
        ("a -> b\n" * 1001, "at most 1,000 rules"),
        (";" * 1_000_001, "at most 1 MB"),
    ],
    ids=lambda text: text[:25],
)
def test_a_mistake_gets_its_place_and_a_plain_cause(rule, message):
    with pytest.raises(FstlearnError) as raised:
        RuleSet(CLASSES + rule, "g")
    assert message in str(raised.value)
