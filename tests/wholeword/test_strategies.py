import pytest
from hypothesis import given
from hypothesis import strategies as st

import fstlearn
from fstlearn.wholeword.applying import Strategies
from fstlearn.wholeword.edits import possible_edits
from fstlearn.wholeword.index import Index
from fstlearn.wholeword.restrictions import restrict, satisfies
from tests.support import exported, stems

PAPER = "".join(f"{x}ceive, V\n{x}ception, Ns\n" for x in ("re", "con", "de")) + "perception, Ns\n"


def lines(rows):
    return "".join("\t".join(row) + "\n" for row in rows)


@given(st.text("abc", min_size=1, max_size=8), st.text("abc", min_size=1, max_size=8))
def test_every_edit_of_a_pair_turns_each_word_into_the_other(a, b):
    for edit in possible_edits(a, b):
        assert (edit.apply(a), edit.reversed().apply(b)) == (b, a)
        assert satisfies(edit.match(a), restrict([edit.match(a)]))


WORD = st.text("ab", min_size=1, max_size=6)


@given(st.lists(st.tuples(WORD, WORD), max_size=6), WORD)
def test_the_index_finds_just_the_edits_that_fit(pairs, word):
    edits = [x for pair in pairs for edit in possible_edits(*pair) for x in (edit, edit.reversed())]
    found = {number: values for numbers, values in Index(edits)(word) for number in numbers}
    assert found == {n: edit.match(word) for n, edit in enumerate(edits) if edit.match(word)}


def test_the_papers_example_gives_its_strategy_and_perceive(write, tmp_path):
    model = fstlearn.learn(write(PAPER))
    assert "|*##ceive|V ↔ |*##ception|Ns\t3" in model.inspect()
    analyzer = exported(model, tmp_path)
    assert [form[:3] for form in analyzer.new_words()] == [("perception", "perceive", "V")]
    assert analyzer.generate("misconceive", "Ns")[0].form == "misconception"
    with pytest.raises(fstlearn.FstlearnError, match="unknown tag 'Nz'; nearest: Ns"):
        analyzer.generate("receive", "Nz")


def test_a_filled_cell_blocks_a_rival_unless_blocking_is_off(write, tmp_path):
    bases = stems(24)
    rows = [(b, "SG") for b in bases] + [
        (b + ("s" if n % 2 else "en"), "PL") for n, b in enumerate(bases)
    ]
    analyzer = exported(fstlearn.learn(write(lines(rows))), tmp_path)
    assert [form.form for form in analyzer.generate(bases[0], "PL")] == [bases[0] + "en"]
    assert bases[0] + "s" not in [form.form for form in analyzer.new_words()]
    assert bases[0] + "s" in [form.form for form in analyzer.new_words(blocking=False)]


def test_a_second_cycle_builds_on_new_words(write, tmp_path):
    first, second, (lone, *_) = stems(12, 1), stems(12, 2), stems(40, 3)[:1]
    rows = [(b + x, t) for b in first for x, t in (("", "A"), ("ize", "V"))]
    rows += [(b + x, t) for b in second for x, t in (("ize", "V"), ("izer", "N"))] + [(lone, "A")]
    for cycles in (1, 2):
        model = fstlearn.learn(
            write(lines(rows)), settings=fstlearn.StrategySettings(cycles=cycles)
        )
        assert (lone + "izer" in [form.form for form in exported(model, tmp_path).new_words()]) == (
            cycles == 2
        )


@pytest.mark.parametrize(
    ("inflect", "form"),
    [
        (lambda s: (s + "en", "ge" + s + "t"), "gezorbakt"),
        (lambda s: (s[:-2] + "a" + s[-1], s[:-2] + "ä" + s[-1] + "e"), "zorbäke"),
        (lambda s: (s, s[0] + "um" + s[1:]), "zumorbak"),
        (lambda s: (f"{s[0]}a{s[2]}a{s[-1]}a", f"ya{s[0]}{s[2]}u{s[-1]}u"), "yazruku"),
        (lambda s: ("auf" + s + "en", s + "t auf"), "zorbakt auf"),
    ],
    ids=["circumfix", "vowel change", "infix", "pattern", "particle"],
)
def test_whole_word_patterns_apply_to_an_unseen_base(write, tmp_path, inflect, form):
    table = lines((*inflect(stem), "V;X") for stem in stems(40))
    analyzer = exported(fstlearn.learn(write(table), input_format="unimorph"), tmp_path)
    assert analyzer.generate(inflect("zorbak")[0], "V;X")[0].form == form


def test_the_archive_applies_strategies_as_plain_matching_does(english, analyzer):
    plain = Strategies(english.strategies, english.vowels).applier
    for base in [*("zor" + stem for stem in stems(40)), "zorbe", "zorby", "zorbish"]:
        for tag in ("+s", "+ed", "+ing", "+ly"):
            _, confidence, strategy = max(plain("", (tag,))(base), key=lambda found: found[1])
            assert analyzer.generate(base, tag)[0].confidence == pytest.approx(
                confidence * strategy.prior, abs=3e-4
            )


def test_generate_knows_which_bases_double(analyzer):
    found = [analyzer.generate(base, "+ed")[0] for base in ("stop", "visit", "glop", "zorb")]
    assert [(f.form, f.seen) for f in found] == [
        ("stopped", True),
        ("visited", True),
        ("glopped", False),
        ("zorbed", False),
    ]


def test_a_bases_seen_forms_decide_its_unseen_ones(english_counts, tmp_path):
    counts = {
        w: n for w, n in list(english_counts.items())[:9000] if w not in ("admitting", "visiting")
    }
    analyzer = exported(fstlearn.learn(counts), tmp_path)
    assert [analyzer.generate(base, "+ing")[0].form for base in ("admit", "visit")] == [
        "admitting",
        "visiting",
    ]


def test_new_words_are_missing_distinct_and_ranked(analyzer, english_counts):
    found = analyzer.new_words(500)
    assert len({form.form for form in found} - english_counts.keys()) == 500
    assert [form.confidence for form in found] == sorted(
        (form.confidence for form in found), reverse=True
    )
    assert min(form.confidence for form in analyzer.new_words(min_confidence=0.5)) >= 0.5
