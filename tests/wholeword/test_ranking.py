"""Which forms come first, and which are offered at all."""

import random
from itertools import islice

import pytest

import fstlearn
from tests.support import error, exported, output, stems


def lines(rows):
    return "".join("\t".join(row) + "\n" for row in rows)


def forms(analyzer, base, **options):
    return [found.form for found in analyzer.generate(base, **options)]


def test_words_that_come_from_the_base_lead(analyzer):
    assert forms(analyzer, "go", top=2) == ["going", "goes"]
    assert forms(analyzer, "walk", top=2) == ["walking", "walked"]
    assert set(forms(analyzer, "run", top=2)) == {"running", "runs"}
    assert "runner" in forms(analyzer, "run", top=4)


def test_a_count_far_from_the_usual_share_casts_doubt_on_a_link(write, tmp_path):
    bases = stems(400)
    rows = [
        (b + x, int(1e6 / n * share), f"{b} +{x}" if x else b)
        for n, b in enumerate(bases, 1)
        for x, share in (("", 1), ("s", 0.3))
    ]
    rows[1] = (bases[0] + "s", 800, rows[1][2])
    text = "".join(f"{w}\t{n}\t{a}\n" for w, n, a in sorted(rows, key=lambda row: -row[1]))
    analyzer = exported(
        fstlearn.Model.load(write(f"fstlearn model 2\n[words]\n{text}[end]\n")), tmp_path
    )
    rare, usual = (analyzer.generate(base, "+s")[0].confidence for base in bases[:2])
    assert rare < 0.5 < 0.95 < usual


@pytest.fixture(scope="module")
def bound(tmp_path_factory):
    """No stem is a word, and each lacks some of its forms."""
    chance, endings = random.Random(0), ["ar", "amos", "ando", "es", "o", "aban"]
    counts = {
        stem + ending: int(50_000 / rank * chance.uniform(0.3, 1)) + 1
        for rank, stem in enumerate(stems(600), 1)
        for ending in endings
        if rank == 1 or chance.random() < 0.8
    }
    return exported(fstlearn.learn(counts), tmp_path_factory.mktemp("bound")), endings


def test_a_word_gives_its_sisters_and_never_their_bound_stem(bound):
    (analyzer, endings), stem = bound, stems(1)[0]
    found = forms(analyzer, stem + "es", min_confidence=0.5)
    assert set(found) == {stem + ending for ending in endings} - {stem + "es"}
    assert set(stems(600)).isdisjoint(f.form for f in analyzer.all_forms(min_confidence=0.05))
    real = {stem + ending for stem in stems(600) for ending in endings}
    assert {found.form for found in analyzer.new_words(300)} <= real


def test_an_irregular_form_blocks_the_regular_one(write, tmp_path):
    rows = [
        (s + x, tag) for s in stems(40) for x, tag in (("", "VB"), ("ed", "VBD"), ("ing", "VBG"))
    ]
    rows += [("dorink", "VB"), ("dorinking", "VBG"), ("dorank", "VBD")]
    analyzer = exported(fstlearn.learn(write(lines(rows))), tmp_path)
    assert forms(analyzer, "dorink", tag="VBD", min_confidence=0.2) == ["dorank"]
    assert "dorinked" not in [found.form for found in analyzer.new_words()]
    assert "dorinked" in [found.form for found in analyzer.new_words(blocking=False)]


def test_all_expands_a_word_list_into_every_word_and_its_likely_forms(toy_far, toy_counts):
    rows = [
        line.split("\t")
        for line in output("generate", toy_far, "--all", "--min-confidence", 0.3).splitlines()
    ]
    assert {form for _, form, _, _, status in rows if status == "seen"} == toy_counts.keys()
    new = {found.form for found in fstlearn.Analyzer(toy_far).new_words(min_confidence=0.3)}
    assert {form for _, form, _, _, status in rows if status == "new"} >= new != set()
    assert min(float(row[3]) for row in rows) >= 0.3
    assert "give one of them" in error("generate", toy_far, "x", "--all")


def test_all_fills_a_whole_table_whatever_the_cap_on_missing_words(write, tmp_path):
    cells = [
        (x + y, f"N;{x.upper()};{y.upper()}") for x in ("ka", "to", "mi") for y in ("n", "s", "l")
    ]
    full = [(s, s + ending, tag) for s in stems(200) for ending, tag in cells]
    model = fstlearn.learn(
        write(lines(full[::7])), settings=fstlearn.StrategySettings(listed_missing=10)
    )
    analyzer = exported(model, tmp_path)
    assert sorted(f[:3] for f in analyzer.all_forms(min_confidence=0.5)) == sorted(full)
    assert {f.tag for f in islice(analyzer.all_forms(tag="S;KA;N"), 50)} == {"N;KA;S"}
