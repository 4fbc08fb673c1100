"""A first grammar, from a list, from glossed text and from a table."""

import re
from collections import Counter

import pytest
from hypothesis import given
from hypothesis import strategies as st

import fstlearn
from fstlearn.draft.examples import Example, Piece
from fstlearn.draft.rules import Speller
from fstlearn.draft.slots import find_slots, fits
from fstlearn.grammar.parser import model_file
from fstlearn.model.analysis import Kind
from fstlearn.model.cells import Affix
from tests.support import ROOT, error, exported, output, paradigm_counts, stems


def slots_of(text):
    statements = re.findall(r"^slot .*(?:\n .*)*", re.sub(" +;.*", "", text), re.M)
    return [set(re.findall(r"[^\s,]*\+[^\s,]*", statement)) for statement in statements]


def test_glossed_text_gives_named_slots_classes_and_stems_that_learning_can_use(tmp_path):
    text, model, grammar = (
        ROOT / "docs" / "swahili.txt",
        tmp_path / "x.model",
        tmp_path / "x.grammar",
    )
    output("learn", text, "-o", model)
    output("grammar", "draft", model, "-o", grammar)
    draft = grammar.read_text("utf-8")
    assert draft == output("grammar", "draft", model)
    assert {"li+", "na+", "ta+"} in slots_of(draft)
    assert {"a+", "wa+", "ni+", "tu+"} in slots_of(draft)
    lines = [line for line in draft.splitlines() if line and line[0] != ";"]
    assert all(re.search(r"; \d+ words?, such as \S+$", line) for line in lines)
    assert 'stem Uninflected = na "and"' in draft
    assert fstlearn.check_grammar(grammar)[:2] == (6, [])
    analyzer = exported(fstlearn.learn(text, grammar=grammar), tmp_path)
    assert analyzer.gloss("tutanunua") == ["1PL", "FUT", "buy", "FV"]


def test_a_list_gives_slots_and_classes_and_learning_with_them_keeps_its_cuts(write):
    nouns, verbs = stems(200)[:100], stems(200)[100:]
    counts = paradigm_counts(nouns, ["os", "ul"], share=0.9)
    counts |= paradigm_counts(verbs, ["ing", "at", "mu"], share=0.9)
    model = fstlearn.learn(counts)
    draft = model.draft_grammar()
    assert sorted(map(sorted, slots_of(draft))) == [["+at", "+ing", "+mu"], ["+os", "+ul"]]
    again = fstlearn.learn(counts, grammar=write(draft))
    assert len(again.grammar.words) > 0.95 * len(counts)
    assert [x for x in model.diff(again) if "cuts" in x.kind] == []


def test_a_real_list_fits_in_300_lines_and_keeps_derivation_apart(english):
    draft = english.draft_grammar()
    file = model_file(draft)
    assert (draft.count("\n") <= 300, len(file.tests) > 3) == (True, True)
    inflecting, deriving = (
        set().union(*slots_of("\n".join(re.findall(rf"^slot \w+\d_{x}.*(?:\n .*)*", draft, re.M))))
        for x in ("suffix", "derivational")
    )
    assert {"+s", "+ed"} <= inflecting
    assert "+ness" in deriving - inflecting
    assert file.rule_set().apply("city+s") == ["cities"]


def test_tags_name_the_classes_and_the_affixes(write):
    cells = [("", "N;SG"), ("lar", "N;PL")], [("", "V;NFIN"), ("di", "V;PST"), ("mis", "V;FUT")]
    rows = [f"{x}\t{x}{y}\t{tag}\n" for n, x in enumerate(stems(60)) for y, tag in cells[n % 2]]
    draft = fstlearn.learn(write("".join(rows))).draft_grammar()
    assert {"slot N_suffix1 = +lar PL", "word V = STEM V_suffix1?"} <= set(
        re.findall("(.*)  ;", draft)
    )


def test_a_model_with_no_affixes_is_refused(tmp_path):
    fstlearn.learn({"one": 1, "two": 1}).save(tmp_path / "x.model")
    assert "no affix" in error("grammar", "draft", tmp_path / "x.model")


@given(st.lists(st.lists(st.sampled_from("abcdef"), max_size=4, unique=True), max_size=12))
def test_the_slots_fit_every_common_order(orders):
    runs = Counter({tuple(map(Affix, sorted(order))): 10 for order in orders})
    slots = find_slots(runs)
    assert all(fits(run, slots) for run in runs)


@pytest.mark.parametrize("seed", range(3))
def test_the_draft_spells_as_the_compiled_rules_do(seed):
    def example(stem, suffix):
        surface = suffix.replace("a", "e") if re.search("[ei][^aeiou]*$", stem) else suffix
        own = stem[:-1] + stem[-1].translate(str.maketrans("pt", "bd")) if suffix == "an" else stem
        pieces = Piece(stem, Kind.ROOT, own, ()), Piece(suffix, Kind.SUFFIX, surface, ())
        return Example(own + surface, 3, pieces, "")

    words = [example(stem, x) for stem in stems(80, seed) for x in ("lar", "an", "dalar")]
    speller = Speller(words, "aeiou")
    classes = f"Vowel = {' '.join(speller.vowels)}\nConsonant = {' '.join(speller.consonants)}\n"
    rules = model_file(classes + "\n".join(map(str, speller.rules))).rule_set()
    for word in words[::5]:
        forms = [piece.form for piece in word.pieces]
        assert rules.apply("+".join(forms)) == [speller.spelled(forms)] == [word.word]
