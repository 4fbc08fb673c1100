"""Learning from the user's own analyses."""

import random

import pytest

import fstlearn
from benchmarks.common import columns
from benchmarks.panel import boundary_f
from fstlearn import Analysis
from fstlearn.learn.corrections import with_exceptions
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


def changes(one, other):
    return {
        word
        for word in one.lexicon.counts
        if (one.analysis(word), one.readings(word)) != (other.analysis(word), other.readings(word))
    }


def test_a_sample_of_verbs_does_not_cut_the_nouns_that_end_alike(write):
    verbs, nouns = BASES[:60], [base + "a" for base in BASES[60:]]
    prefixes = [f"{x} {y}" for x in ("ni", "tu", "wa") for y in ("li", "me", "to")]
    cuts = [f"{prefix} {verb} a" for verb in verbs for prefix in prefixes]
    counts = {cut.replace(" ", ""): 5 for cut in cuts} | dict.fromkeys(nouns, 50)
    model = fstlearn.learn(counts, segments=write("\n".join(cuts[::14]).replace(" ", "-")))
    right = [model.analysis(cut.replace(" ", "")).segments == cut.split() for cut in cuts]
    assert sum(right) > 0.9 * len(cuts)
    assert sum(model.analysis(noun).stem == noun for noun in nouns) > 0.9 * len(nouns)


@pytest.mark.parametrize("flag", ["exceptions", "annotations"])
def test_a_word_kept_whole_changes_only_itself(write, flag):
    word = next(base + "ed" for base in BASES if base + "ed" in COUNTS)
    model = fstlearn.learn(COUNTS, **{flag: write(f"{word}\t{word}\n")})
    assert changes(model, fstlearn.learn(COUNTS)) == {word}
    assert (str(model.analysis(word)), model.lemma(word)) == (word, word)


def test_an_exception_reaches_the_words_built_on_it_and_their_lemmas(english):
    model = with_exceptions(english, {"player": Analysis.whole("player")})
    assert {"player", "players"} <= changes(english, model)
    assert all("player" in word for word in changes(english, model))
    assert (str(model.analysis("players")), model.lemma("players")) == ("player +s", "player")


def test_exceptions_teach_nothing_and_outlast_saving_and_new_rules(write, tmp_path):
    lines = [f"{base}ing\t{base} +i +ng\n" for base in BASES[:20]]
    model = fstlearn.learn(COUNTS, exceptions=write("".join([*lines, "wentor\tgo +PAST\n"])))
    model.save(tmp_path / "x.model")
    loaded = fstlearn.Model.load(tmp_path / "x.model")
    assert changes(fstlearn.learn(COUNTS), loaded) <= {base + "ing" for base in BASES[:20]}
    assert (loaded.lemma("wentor"), loaded.annotated) == ("go", frozenset())
    analyzer = exported(loaded.with_rules("english"), tmp_path)
    assert [str(analyzer.analyze(x + "ing")) for x in (BASES[0], BASES[50])] == [
        f"{BASES[0]} +i +ng",
        f"{BASES[50]} +ing",
    ]


def test_an_affix_between_two_inflections_is_no_part_of_the_lemma(write):
    counts = paradigm_counts(BASES, ["s", "ed", "ing"], share=0.9)
    model = fstlearn.learn(counts, annotations=write("zorbedkus\tzorb +ed +ku +s\n"))
    assert model.lemma("zorbedkus") == "zorb"


def test_suggestions_have_common_words_and_whole_ones_among_them(english):
    common = list(english.lexicon.parts)[:200]
    offered = [len(analysis) > 1 for word, analysis in english.suggest(20) if word in common]
    assert (offered.count(True), offered.count(False)) == (4, 4)
