"""With Pynini alone, the transducers give the command's answers."""

import json
import random
from functools import cache

import pynini
import pytest
from hypothesis import given
from hypothesis import strategies as st

import fstlearn
from tests.support import paradigm_counts, stems

LEMMAS = stems(90, 1, "ao") + stems(90, 2, "ei")


def table():
    """Harmony, a softening stem, a prefix, two cells that equal the lemma, and an exception."""
    chance = random.Random(0)
    cells = {"N;NOM": "{}", "N;ACC": "{}", "N;PL": "{}lAr", "N;PSS1": "{}Am", "N;NEG": "mi {}A"}
    for lemma in LEMMAS:
        for tag in chance.sample(sorted(cells), 2):
            stem = lemma[:-1] + "b" if lemma[-1] == "p" and "}A" in cells[tag] else lemma
            form = cells[tag].format(stem).replace("A", "a" if lemma[-2] in "ao" else "e")
            yield f"{lemma}\t{form}\t{tag}\n"
    yield "burun\tburnam\tN;PSS1\n"


class Both:
    def __init__(self, path, words):
        self.analyzer, self.words = fstlearn.Analyzer(path), words
        self.fst = cache(lambda key: pynini.Far(str(path))[key].arcsort("ilabel"))
        self.tags = json.loads(self.fst("meta").string())["tags"]

    def alone(self, key, text):
        lattice = pynini.compose(pynini.escape(text), self.fst(key))
        return pynini.shortestpath(lattice).string() if lattice.num_states() else None


@pytest.fixture(scope="module", params=["list", "table", "both"])
def both(request, english, english_far, tmp_path_factory):
    if request.param == "list":
        return Both(english_far, list(english.lexicon.counts))
    folder = tmp_path_factory.mktemp("agreement")
    (folder / "table.tsv").write_text("".join(table()))
    counts = paradigm_counts(LEMMAS + stems(100, 3, "ao"), ["lar", "am", "da"])
    model = fstlearn.learn(counts if request.param == "both" else [], table=folder / "table.tsv")
    model.export(folder / "x.far")
    return Both(folder / "x.far", list(model.lexicon.counts))


def words(both):
    """Listed ones, and others that are long enough to be no slip of a listed one."""
    listed = st.integers(0, len(both.words) - 1).map(both.words.__getitem__)
    unseen = st.text("abdegiklmnoprsöж1", min_size=6, max_size=10)
    return listed | unseen | st.builds("{}-{}".format, unseen, listed)


@given(st.data())
def test_reading_a_word(both, data):
    word, analyzer = data.draw(words(both)), both.analyzer
    assert both.alone("analyze", word) == str(analyzer.analyze(word))
    assert both.alone("segment", word) == " ".join(analyzer.segment(word))
    assert both.alone("lemma", word) == analyzer.lemma(word)
    if analyzer.has_tags:
        assert both.alone("lemmatize", word) == "\t".join(analyzer.readings(word)[0][:2])


@pytest.mark.parametrize("blocking", [True, False])
@given(st.data())
def test_generating_a_form(both, blocking, data):
    base, tag = data.draw(words(both)), data.draw(st.sampled_from(both.tags))
    found = both.analyzer.generate(base, tag, top=1, blocking=blocking)
    lines = [f"{f.form}\t{f.tag}\t{'seen' if f.seen else 'new'}" for f in found]
    if (alone := both.alone("generate", f"{base}\t{tag}\t")) or "+" not in tag:
        assert [alone] == (lines or [None])
    else:  # An affix is always answered, if need be by `spell`.
        assert found[0].form == both.analyzer.spell(base + tag if tag[0] == "+" else tag + base)


def test_a_known_base_s_first_form_is_seen_just_if_it_is_listed(both):
    listed, chance = set(both.words), random.Random(0)
    for base in chance.sample(both.words, 150):
        for tag in chance.sample(both.tags, 4):
            form, _, status = (both.alone("generate", f"{base}\t{tag}\t") or "\t\tnew").split("\t")
            assert (status == "seen") == (form in listed), (base, tag)


def test_segment_cuts_every_listed_word_as_its_analysis_does(english, analyzer, tmp_path):
    english.export(tmp_path / "x.far", only="segment")
    words = [*english.lexicon.counts, "zorbs-cities", "a b", ""]
    cuts = analyzer.segment_many(words)
    assert fstlearn.Analyzer(tmp_path / "x.far").segment_many(words) == cuts
    lines = "".join(f"{word}\t{' '.join(cut)}\n" for word, cut in zip(words, cuts, strict=True))
    assert analyzer.lookup_lines("\n".join([*words, ""]), segments=True).decode() == lines


def test_an_inflected_word_gives_only_its_own_lexeme_s_forms(analyzer):
    first = {word: analyzer.generate(word, "+s")[0].form for word in ("applied", "walked", "only")}
    assert (first["applied"], first["walked"]) == ("applies", "walks")
    assert first["only"].startswith("onl")
