"""A grammar adds to rows, annotations, the learner and `annotate`."""

import pytest

import fstlearn
from tests.grammar.conftest import NOUNS, ROWS, VERBS, harmonized
from tests.support import ROOT, exported, paradigm_counts, stems

STORY = ROOT / "docs" / "swahili-story.txt"


def test_rows_and_annotations_overrule_it_and_choose_among_its_analyses(
    folder, counts, write, tmp_path
):
    plural, verb = harmonized(NOUNS[0], "lAr"), next(row for row in ROWS if row[2] == "V;1;PRS")
    table = write(f"{NOUNS[1]}\tzort\tN;PL;NOM\nzuzuda\tzuzudalar\tN;PL;NOM\n", "rows.tsv")
    notes = write(f"{plural}\t{plural}\n{verb[0]}\tni+ {VERBS[0]} +NOW\n", "notes.tsv")
    more = {"zuzuda": 9, "zuzudada": 3, "zuzu": 9, "zuzular": 3}
    model = fstlearn.learn(
        counts | more, grammar=folder / "toy.grammar", table=table, annotations=notes
    )
    model.save(tmp_path / "x.model")
    analyzer = exported(fstlearn.Model.load(tmp_path / "x.model"), tmp_path)
    assert analyzer.readings("zort")[0][:2] == (NOUNS[1], "N;PL;NOM")
    assert [x.form for x in analyzer.generate(NOUNS[1], "N;NOM;PL")] == ["zort"]
    assert (str(analyzer.analyze("zuzudalar")), analyzer.lemma("zuzudada")) == (
        "zuzuda +lAr",
        "zuzuda",
    )
    assert (str(analyzer.analyze(plural)), analyzer.lemma(plural)) == (plural, plural)
    assert str(analyzer.analyze(verb[0])) == f"ni+ {VERBS[0]} +NOW"
    assert analyzer.readings(verb[0])[0][:2] == verb[1:3]


def test_a_word_that_it_does_not_fit_goes_to_the_learner(write, tmp_path):
    verbs, nouns = stems(300)[:100], stems(300)[100:]
    counts = paradigm_counts(verbs, ["ed", "ing"]) | paradigm_counts(
        nouns, ["ish", "ost", "uzo"], share=1
    )
    grammar = write(
        "slot Tense = 0 NFIN, +ed PST, +ing PROG\nword V = STEM Tense\n", "half.grammar"
    )
    model = fstlearn.learn(counts, grammar=grammar)
    analyzer = exported(model, tmp_path)
    assert analyzer.readings("zuzuked")[0][:2] == ("zuzuk", "V;PST")
    for word, stem in ((nouns[0] + "ish", nouns[0]), ("zuzukuzo", "zuzuk")):
        assert (analyzer.segment(word)[0], analyzer.readings(word)[0].tag) == (stem, "_")
    assert analyzer.generate("zuzuk", "V;NFIN")[0].form == "zuzuk"
    ruled = model.with_rules(write("e -> 0 / _ + i\n", "x.rules"))
    assert ruled.readings(verbs[0])[0] == model.readings(verbs[0])[0] != (verbs[0], "_")


def test_rules_serve_a_grammar_that_has_none(write):
    grammar = write("slot Number = 0 SG, +s PL\nword N = STEM Number\n", "nouns.grammar")
    counts = {"city": 9, "cities": 5, "cat": 9, "cats": 4}
    assert (
        str(fstlearn.learn(counts, grammar=grammar, rules="english").analysis("cities"))
        == "city +s"
    )


def test_affix_lines_guide_the_learner(write):
    grammar = write("affix ni+, tu+, wa+, a+, na+, li+, ta+, me+, ki+, vi+\n", "hints.grammar")
    right = ["vi+ tabu", "wa+ li+ sem +a", "tu+ na+ lal +a", "a+ me+ anguk +a", "vi+ jiji"]
    plain, guided = (
        sum(str(model.analysis(cut.replace("+", "").replace(" ", ""))) == cut for cut in right)
        for model in (fstlearn.learn(STORY), fstlearn.learn(STORY, grammar=grammar))
    )
    assert plain < guided == len(right)


def test_never_lines_bind_the_learner(toy_counts, write, tmp_path):
    plain = fstlearn.learn(toy_counts)
    guided = fstlearn.learn(toy_counts, grammar=write("never +ed\n", "hints.grammar"))
    pasts = [word for word in toy_counts if plain.analysis(word).labels[1:] == ["+ed"]]
    assert len(pasts) > 50 and not guided.has_tags
    assert all((str(guided.analysis(word)), guided.lemma(word)) == (word, word) for word in pasts)
    assert exported(guided, tmp_path).segment("zuzuked") == ["zuzuked"]


def test_annotate_takes_its_readings_as_candidates(write, tmp_path):
    grammar = write(
        "slot Number = 0 Number=Sing, +s Number=Plur\nword NOUN = STEM Number\n"
        "stem NOUN = fireman\nplural: man + s -> men +\n",
        "ud.grammar",
    )
    model = fstlearn.learn([ROOT / "docs" / "english.conllu"], grammar=grammar)
    analyzer = exported(model, tmp_path)
    assert analyzer.readings("firemen")[0][:2] == ("fireman", "NOUN|Number=Plur")
    words = analyzer.annotate_words("The firemen walked to Reading .")
    assert words[1][:2] == ("fireman", "NOUN|Number=Plur")
    assert words[2].lemma == "walk"


def test_an_infix_is_cut_out_of_its_root(write, tmp_path):
    grammar = write(
        "C = k l p s t\nV = a i u\nslot Voice = um+ AV\nslot Aspect = R+ IPFV\n"
        "word V = (Voice Aspect?)? STEM\n"
        "R + α[+C] β[+V] -> α β α β\num + α[+C] -> α um / # _\n",
        "infix.grammar",
    )
    counts = dict.fromkeys(["sulat", "sumulat", "sumusulat", "lapit", "lumapit"], 1)
    fstlearn.learn(counts, grammar=grammar).save(tmp_path / "x.model")
    analyzer = exported(fstlearn.Model.load(tmp_path / "x.model"), tmp_path)
    for word, segments, analysis in [
        ("sumulat", "s um ulat", "um+ sulat"),
        ("sumusulat", "s um u sulat", "um+ R+ sulat"),
        ("tumakas", "t um akas", "um+ takas"),
    ]:
        found = analyzer.analyze(word)
        assert (found.word, " ".join(found.segments), str(found)) == (word, segments, analysis)
        assert analyzer.lookup_lines(f"{word}\n", segments=True).decode() == f"{word}\t{segments}\n"
        assert analyzer.stem(word) == analyzer.lemma(word) == analysis.split()[-1]
    assert analyzer.generate("pili", "V;AV;IPFV")[0].form == "pumipili"


def test_a_grammar_may_write_hyphens(write, tmp_path):
    text = "slot Voice = mag+ AV\nword V = Voice? STEM\n0 -> \\- / mag + _ {a,u}\n"
    counts = dict.fromkeys(["aral", "mag-aral", "magluto", "luto", "usap", "mag"], 1)
    analyzer = exported(fstlearn.learn(counts, grammar=write(text, "x.grammar")), tmp_path)
    for word, stem in (("mag-aral", "aral"), ("mag-usap", "usap")):
        assert (str(analyzer.analyze(word)), analyzer.lemma(word)) == (f"mag+ {stem}", stem)


@pytest.mark.parametrize("format", ["stems", "lemmas", "lexc", "hunspell", "att"])
def test_the_other_exports_take_its_model(folder, tmp_path, format):
    path = tmp_path / "x.dic"
    fstlearn.Model.load(folder / "toy.model").export(path, format)
    assert NOUNS[0] in path.read_text() if format != "att" else "\tA\t" in path.read_text()


def test_its_model_can_be_inspected_reported_and_asked_for_suggestions(folder, tmp_path):
    model = fstlearn.Model.load(folder / "toy.model")
    model.report(tmp_path / "x.html")
    assert "+lAr" in model.inspect() and "lAr" in (tmp_path / "x.html").read_text()
    assert len(model.suggest(3)) == len(model.suggest_rows(3)) == 3


def test_it_glosses_what_the_glossed_texts_lack(tmp_path):
    model = fstlearn.learn([STORY, ROOT / "docs" / "swahili.txt"], grammar="swahili")
    analyzer = exported(model, tmp_path)
    lines = analyzer.annotate("Nitakupiga.", "interlinear").splitlines()
    assert lines[1:3] == ["\\m ni-ta-ku-pig-a", "\\g 1SG-FUT-ARGAC2S-hit-FV"]


def test_segments_stay_in_place_in_a_compacted_archive(write, tmp_path):
    text = "slot Tense = na+ PRS, li+ PST, ta+ FUT\nword V = (ni+ | wa+) Tense ku+? STEM +a\n"
    model = fstlearn.learn(STORY, grammar=write(text, "x.grammar"))
    analyzer, words = exported(model, tmp_path), list(model.lexicon.counts)
    assert analyzer.meta["aligned"]
    assert analyzer.analyze_many(words) == list(map(model.analysis, words))
    for cut in ("ni ta ku som a", "wa li zuzuk a"):
        assert analyzer.analyze(cut.replace(" ", "")).segments == cut.split()
