"""Learning from the user's own analyses."""

import random

import pytest

import fstlearn
from benchmarks.common import columns
from benchmarks.panel import boundary_f
from tests.support import SHARED, exported, needs_shared, output, paradigm_counts, stems

BASES = stems(200)
COUNTS = paradigm_counts(BASES, ["s", "ed", "er", "ers", "ing"], share=0.9)


def taught(write, tmp_path, lines, flag="segments", counts=COUNTS):
    return exported(fstlearn.learn(counts, **{flag: write("".join(lines))}), tmp_path)


@pytest.mark.parametrize("cut", [["er", "s"], ["ers"], ["e", "r", "s"]], ids=" ".join)
def test_how_finely_the_user_cuts_reaches_listed_and_unseen_words(write, tmp_path, cut):
    lines = [f"{base}ers\t{base} {' '.join(cut)}\n" for base in BASES[:15]]
    analyzer = taught(write, tmp_path, lines + [f"{base}\t{base}\n" for base in BASES[:5]])
    for base in (*BASES[:15], BASES[100], "zorbak"):
        assert analyzer.segment(base + "ers") == [base, *cut]
        assert analyzer.stem(base + "ers") == base


@pytest.mark.parametrize("method", ["weighted", "greedy", "paradigms"])
def test_the_learner_infers_which_piece_is_the_root(write, method):
    counts = COUNTS | {"un" + base: 5 for base in BASES}
    path = write(f"un-{BASES[0]}-ing\nzo-qu-blorptin-s\n")
    model = fstlearn.learn(counts, method=method, segments=path)
    assert str(model.analysis(f"un{BASES[0]}ing")) == f"un+ {BASES[0]} +ing"
    assert str(model.analysis("zoqublorptins")) == "zo+ qu+ blorptin +s"


def test_labels_and_underlying_forms_carry_over(write, tmp_path):
    lines = [f"{b}s\t{b} +PL\n{b}ers\t{b} +AGT +PL\n{b}ed\t{b} +Ad\n" for b in BASES[:8]]
    analyzer = taught(write, tmp_path, lines, "annotations")
    for base in (BASES[50], "zorbak"):
        found = analyzer.analyze_many([base + "s", base + "ed", base + "ers"])
        assert list(map(str, found)) == [f"{base} +PL", f"{base} +Ad", f"{base} +AGT +PL"]


def test_a_morph_with_two_names_takes_the_one_that_fits_its_neighbour(write, tmp_path):
    lines = [f"{b}s\t{b} +3SG\n{b}ers\t{b} +er +PL\n" for b in BASES[:8]]
    analyzer = taught(write, tmp_path, lines, "annotations")
    assert [analyzer.analyze(BASES[50] + x)[-1].form for x in ("s", "ers")] == ["3SG", "PL"]


def test_every_given_word_comes_out_as_given_however_odd(write, tmp_path):
    chance, given = random.Random(0), {"x-rays": ["x", "-", "ray", "s"], "ab" * 40: ["ab"] * 40}
    for word in chance.sample(list(COUNTS), 60):
        cut = chance.randrange(1, len(word))
        given[word] = [word[:cut], word[cut:]]
    analyzer = taught(write, tmp_path, [f"{w}\t{' '.join(cuts)}\n" for w, cuts in given.items()])
    assert {word: analyzer.segment(word) for word in given} == given


def test_an_interlinear_text_alone_teaches_its_underlying_forms(write, tmp_path):
    lines = [f"\\t m{b} wa{b}\n\\m mu-{b} wa-{b}\n\\g SG-x PL-x\n\n" for b in BASES[:30]]
    lines += [f"\\t m{b} wa{b}\n\\l not yet glossed\n\n" for b in BASES[30:]]
    analyzer = exported(fstlearn.learn(write("".join(lines))), tmp_path)
    assert [str(analyzer.analyze(f"m{b}")) for b in (BASES[0], BASES[99], "dorbak")] == [
        f"mu+ {b}" for b in (BASES[0], BASES[99], "dorbak")
    ]


def test_suggestions_are_a_varied_annotations_file_of_words_not_yet_given(toy_far, write, tmp_path):
    model = toy_far.with_suffix(".model")
    first = output("suggest", model, "--top", 4)
    rows = [line.split("\t") for line in first.splitlines()]
    assert {text.partition(" ")[2] for _, text in rows} >= {"+s", "+ed", "+ing"}
    counts = fstlearn.Model.load(model).lexicon.counts
    again = fstlearn.learn(counts, annotations=write(first))
    assert {word for word, _ in again.suggest(10**6)} == counts.keys() - dict(rows).keys()


def test_the_same_given_words_give_the_same_bytes(write, tmp_path):
    words = write("".join(f"{n} {word}\n" for word, n in COUNTS.items()), "words.txt")
    given = write("".join(f"{base}-er-s\n" for base in BASES[:20]))
    for seed in "12":
        far = tmp_path / f"{seed}.far"
        output("learn", words, "--segments", given, "-o", far, env={"PYTHONHASHSEED": seed})
    assert (tmp_path / "1.far").read_bytes() == (tmp_path / "2.far").read_bytes()


@needs_shared
@pytest.mark.parametrize(("language", "crf"), [("ntu", 88.0), ("usp", 76.3)])
def test_a_thousand_given_words_teach_more_than_they_teach_a_crf(language, crf, tmp_path):
    folder = SHARED / "data" / "panel" / "segments" / language
    model = fstlearn.learn(folder / "words.txt.gz", segments=folder / "train.tsv")
    gold = columns(folder / "test.tsv")
    assert (
        boundary_f(gold, exported(model, tmp_path, "analyze").analyze_many(w for w, _ in gold))
        > crf + 2
    )
