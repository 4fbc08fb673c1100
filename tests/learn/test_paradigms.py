import random
from collections import Counter
from itertools import combinations
from math import comb, factorial, log, pi, prod

import pytest
from hypothesis import given
from hypothesis import strategies as st

import fstlearn
from fstlearn.learn.paradigms.climbing import Climber
from fstlearn.learn.paradigms.probability import Hypothesis
from fstlearn.learn.paradigms.search import best_sub_hypotheses, endings_by_stem, sub_hypothesis
from tests.support import SHARED, exported, needs_shared, stems

C = 6 / pi**2
SUFFIXES = ["", "a", "b", "ab", "cc"]
HYPOTHESES = st.dictionaries(
    st.text("abc", min_size=1, max_size=4), st.frozensets(st.sampled_from(SUFFIXES)), max_size=8
)


def plain_log_probability(hypothesis):
    suffixes, paradigms = set().union(*hypothesis.values()), Counter(hypothesis.values())
    m, x, letters = len(hypothesis), len(suffixes), Counter("".join([*hypothesis, *suffixes]))
    factors = [C / m**2, C / x**2, factorial(m), factorial(x), 1 / m]
    factors += [C / len(stem) ** 2 for stem in hypothesis] + [
        C / (len(s) + 1) ** 2 for s in suffixes
    ]
    factors += [(n / letters.total()) ** n for n in letters.values()]
    factors += [(n / m) ** n / x / comb(x, len(paradigm)) for paradigm, n in paradigms.items()]
    return sum(map(log, factors))


def test_the_papers_worked_example_has_the_product_of_its_seven_steps():
    verb, noun, bare = frozenset(["", "s", "ed"]), frozenset(["", "s"]), frozenset([""])
    hypothesis = Hypothesis({"walk": verb, "look": verb, "door": noun, "cat": noun, "far": bare})
    letters = Counter("walklookdoorfarcateds")
    steps = [
        C / 5**2 * C / 3**2,
        C**5 / (4 * 4 * 4 * 3 * 3) ** 2 * C**3 / (3 * 1 * 2) ** 2,
        factorial(5) * factorial(3) * prod((n / 21) ** n for n in letters.values()),
        1 / 5,
        (1 / 3) ** 3,
        1 / (1 * 3 * 3),
        (2 / 5) ** 2 * (1 / 5) * (2 / 5) ** 2,
    ]
    assert hypothesis.log_probability == pytest.approx(log(prod(steps)))


@given(st.lists(HYPOTHESES, min_size=1, max_size=4))
def test_scoring_by_difference_equals_scoring_from_scratch(changes):
    hypothesis, whole = Hypothesis(), {}
    for change in changes:
        whole = {stem: suffixes for stem, suffixes in (whole | change).items() if suffixes}
        assert hypothesis.score(change) == pytest.approx(
            plain_log_probability(whole) if whole else 0
        )
        hypothesis.apply(change)
        assert hypothesis.stems == whole


@given(
    st.lists(
        st.sets(st.sampled_from(["", "s", "ed", "ing", "er", "ly"]), min_size=1),
        min_size=4,
        max_size=14,
    )
)
def test_the_beam_finds_what_exhaustive_search_finds(paradigms):
    words = [
        stem + suffix
        for stem, suffixes in zip(stems(14), paradigms, strict=False)
        for suffix in suffixes
    ]
    endings = endings_by_stem(words, 3)
    sets = {
        s
        for found in endings.values()
        for n in range(2, len(found) + 1)
        for s in combinations(sorted(found), n)
    }
    filled = ((s, tuple(stem for stem, found in endings.items() if found >= set(s))) for s in sets)
    every = sorted((sub_hypothesis(*pair) for pair in filled if len(pair[1]) > 1), reverse=True)
    assert best_sub_hypotheses(endings, 100)[:5] == every[:5]


def test_climbing_moves_a_stem_into_the_fuller_paradigm():
    bases = stems(10)
    stem_of = {base + suffix: base for base in bases for suffix in ("a", "y", "om")}
    climber = Climber(stem_of | {bases[0] + "om": bases[0] + "om"}, endings_by_stem(stem_of, 3))
    climber.climb()
    assert climber.stem_of == stem_of


@pytest.mark.parametrize("searched", [16_000, 150])
def test_bound_stems_are_found_analyzed_and_completed(tmp_path, searched):
    bases, suffixes = stems(120), ["a", "ami", "om", "y"]
    chance = random.Random(0)
    counts = {base + suffix: 2 ** chance.randint(1, 12) for base in bases for suffix in suffixes}
    del counts[bases[-1] + "om"]
    model = fstlearn.learn(
        counts, method="paradigms", settings=fstlearn.ParadigmSettings(searched=searched)
    )
    assert "-a -ami -om -y\t119\t" in model.inspect()
    analyzer = exported(model, tmp_path)
    assert {analyzer.stem(bases[-1] + suffix) for suffix in suffixes} == {bases[-1]}
    assert str(analyzer.analyze("zorbakami")) == "zorbak +ami"
    assert [(f.form, f.seen) for f in analyzer.generate(bases[-1], "+om")] == [
        (bases[-1] + "om", False)
    ]
    assert analyzer.new_words()[0].form == bases[-1] + "om"


@needs_shared
@pytest.mark.parametrize(("language", "precision", "f"), [("eng", 58.7, 69), ("pol", 76.3, 72)])
def test_stems_meet_their_bars(tmp_path, language, precision, f):
    gold = SHARED / "data" / "lemmas" / f"{language}.tsv"
    score = fstlearn.evaluate(
        exported(fstlearn.learn(gold, method="paradigms"), tmp_path, "analyze"), gold
    ).scores["stems"]
    assert score.precision > precision
    assert score.f >= f
