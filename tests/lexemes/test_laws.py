"""A word has one analysis, and its stem and its lemma are views of it."""

import random
from types import SimpleNamespace

import pytest
import wordfreq
from hypothesis import given, settings
from hypothesis import strategies as st

import fstlearn
from benchmarks import laws
from fstlearn.lexemes.agreement import TEACHING_WORDS, Agreement, Fixed
from fstlearn.lexemes.roots import Recutter
from fstlearn.model.analysis import Analysis, Kind, Morpheme
from fstlearn.wholeword.inflections import inflecting_affixes
from tests.support import stems

INPUTS = {
    "a list": {},
    "rules": {"rules": "doubling: 0 -> p / o p _ + ing\ny -> ie / _ + s\n"},
    "annotations": {"annotations": "mice\tmouse +PL\nteachers\tteach +er +s\n"},
    "segments": {"segments": "walking\twalk ing\nnews\tnews\n"},
    "a table": {"table": "walk\twalked\tV;PST\ncity\tcities\tN;PL\n"},
}


@pytest.fixture(scope="module", params=INPUTS)
def model(request, english_counts, tmp_path_factory):
    folder, files = tmp_path_factory.mktemp("laws"), INPUTS[request.param]
    for name, text in files.items():
        (folder / name).write_text(text)
    counts = dict(list(english_counts.items())[:5000])
    return fstlearn.learn(counts, **{name: folder / name for name in files})


@pytest.fixture(scope="module")
def toy_analyzer(toy_far):
    return fstlearn.Analyzer(toy_far)


def broken_laws(model):
    """A tagged word may keep a lemma that the rows imply, so only untagged ones count."""
    lemma, parts = model.lemma, model.lexicon.parts
    words = [word for word in parts if model.readings(word)[0].tag == "_"]
    for word in words:
        analysis = model.analysis(word)
        if analysis.word != word or not analysis.has_roots:
            yield "its morphemes spell it, and have a root", word
        if lemma(word) in parts and model.analysis(lemma(word)).stem != analysis.stem:
            yield "its lemma has its roots", word
        if lemma(lemma(word)) != lemma(word):
            yield "its lemma is its own lemma", word
    inflections, untagged = inflecting_affixes(model), set(words)
    for base, word, affix in model.derivations:
        is_built = str(model.analysis(word)) == f"{model.analysis(base)} {affix}"
        is_apart = {base, word} <= untagged and lemma(base) != lemma(word)
        if is_built and is_apart and str(affix) in inflections:
            yield "an inflection leaves its lemma alone", word


def test_the_laws_hold_for_every_kind_of_input(model):
    assert list(broken_laws(model)) == []
    assert model.lemma("running") == "run" and model.lemma("partner") == "partner"
    assert "mice" not in model.annotated or model.lemma("mice") == "mouse"


@settings(max_examples=12)
@given(
    st.integers(0, 10**6),
    st.lists(st.text("aeinst", min_size=1, max_size=3), min_size=2, max_size=6),
)
def test_the_laws_hold_for_any_paradigms_with_gaps(seed, endings):
    chance = random.Random(seed)
    counts = {
        stem[: len(stem) - (chance.random() < 0.1)] + ending: chance.randint(1, 5000 // rank + 1)
        for rank, stem in enumerate(stems(120), 1)
        for ending in ("", *endings)
        if chance.random() < 0.7
    }
    assert list(broken_laws(fstlearn.learn(counts))) == []


@pytest.mark.parametrize(
    ("word", "cut", "root", "expected"),
    [
        ("running", "running", "run", "run +ing"),
        ("evlerde", "evler +de", "ev", "ev +ler +de"),
        ("gemacht", "gemach +t", "mach", "ge+ mach +t"),
        ("went", "went", "go", "went"),
        ("you'll", "you'll", "you're", "you'll"),
    ],
)
def test_a_form_is_cut_again_round_its_lexemes_root(word, cut, root, expected):
    others = [("going", "go +ing"), ("kediler", "kedi +ler"), ("gesagt", "ge+ sag +t")] * 50
    recutter = Recutter(Analysis.parse(*other) for other in others)
    found = recutter.recut(Analysis.parse(word, cut), Analysis.whole(root))
    assert (str(found), found.word) == (expected, word)


@pytest.mark.parametrize(
    ("taught", "cut", "lemma"), [(0, "jump +ing", "jump"), (TEACHING_WORDS, "jumping", "jumping")]
)
def test_links_move_no_cut_once_the_user_has_cut_many_words(taught, cut, lemma):
    analyses = {word: Analysis.whole(word) for word in ("jump", "jumping")}
    for root, suffix in (("jump", "s"), ("walk", "ing")):
        pieces = Morpheme(root, Kind.ROOT, root), Morpheme(suffix, Kind.SUFFIX, suffix)
        analyses[root + suffix] = Analysis(pieces)
    lemmas = dict.fromkeys(analyses, "jump") | {"walking": "walking"}
    families = SimpleNamespace(link=lambda *_: 5.0, citation_form=lambda forms: min(forms, key=len))
    agreed = Agreement(analyses, lemmas, families, Fixed(set(stems(taught)), ()))
    assert (str(agreed.analyses["jumping"]), agreed.lemmas["jumping"]) == (cut, lemma)


def test_doubled_forms_have_their_lemmas_and_compounds_their_roots(english):
    words = ["running", "planned", "stopping", "putting", "amaze", "partner's"]
    assert list(map(english.lemma, words)) == ["run", "plan", "stop", "put", "amaze", "partner"]
    stem = {word: english.analysis(word).stem for word in ("football", "online", "comfortable")}
    assert stem == {"football": "football", "online": "online", "comfortable": "comfort"}


@settings(max_examples=40)
@given(st.integers(150, 399), st.sampled_from(["s", "ed", "ing"]))
def test_the_laws_hold_for_unseen_words_of_a_regular_language(toy_analyzer, number, suffix):
    stem = stems(400)[number]
    word, lemma = stem + suffix, toy_analyzer.lemma(stem + suffix)
    assert word not in toy_analyzer and str(toy_analyzer.analyze(word)) == f"{stem} +{suffix}"
    assert lemma == toy_analyzer.lemma(lemma) == toy_analyzer.stem(lemma) == stem
    assert toy_analyzer.generate(lemma, f"+{suffix}")[0].form == word


def test_the_laws_hold_for_nearly_all_unseen_words_of_a_real_list(analyzer, english_counts):
    rarer = wordfreq.top_n_list("en", 30_000)[22_000:]
    unseen = [word for word in rarer if word.isalpha() and word not in analyzer]
    assert min(laws.shares(analyzer, unseen, list(english_counts))) >= 90
