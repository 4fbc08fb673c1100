"""A word is found however people write it, and comes back as they wrote it."""

import pytest
import wordfreq
from hypothesis import given
from hypothesis import strategies as st

import fstlearn
from fstlearn.corpus.read import read_lexicon
from fstlearn.model.normalization import Normalization
from tests.support import ROOT, error, exported, output


@pytest.mark.parametrize(
    ("language", "written", "listed"),
    [
        ("el", "Της", "της"),
        ("de", "große", "grosse"),
        ("tr", "İçin", "için"),
        ("tr", "NASIL", "nasıl"),
        ("ro", "şi", "și"),
        ("ar", "عَلَى", "على"),
        ("ar", "ﻣـﻦ", "من"),
        ("he", "שֶׁל", "של"),
        ("sh", "Што", "što"),
        ("zh", "我們", "我们"),
    ],
)
def test_a_ready_made_list_has_words_as_people_write_them(language, written, listed):
    lexicon = read_lexicon(f"wordfreq:{language}:300", Normalization())
    assert lexicon.normalization(written) == listed
    assert listed in lexicon.counts


@pytest.mark.parametrize("language", sorted(wordfreq.available_languages("small")))
def test_lookup_folds_whatever_wordfreq_folds(language, monkeypatch):
    small = wordfreq.get_frequency_dict(language, "small")
    monkeypatch.setattr(wordfreq, "get_frequency_dict", lambda _: small)
    lexicon = read_lexicon(f"wordfreq:{language}:400", Normalization())
    normalize = lexicon.normalization
    typed = [word.replace("ss", "ß") if language == "de" else word for word in lexicon.counts]
    assert list(map(normalize, typed)) == list(lexicon.counts)
    assert not any(word.endswith("σ") for word in lexicon.counts if len(word) > 1)


def test_both_spellings_share_a_stem_and_output_follows_the_one_typed(tmp_path):
    model = fstlearn.learn("wordfreq:de:4000")
    model.save(tmp_path / "x.model")
    analyzer = exported(fstlearn.Model.load(tmp_path / "x.model"), tmp_path)
    assert analyzer.stem("Straßen") == analyzer.stem("strassen")
    assert "großen" in [found.form for found in analyzer.generate("groß")]
    assert analyzer.cut_many(["Großen"], "|")[0].replace("|", "") == "Großen"


def test_invisible_signs_and_other_hyphens_do_not_stop_analysis(analyzer):
    assert {
        str(analyzer.analyze(w))
        for w in ("\u200fcats\u200e", "\u00a0cats\u202f", "\u2067cats\u2069")
    } == {"cat +s"}
    assert (
        analyzer.analyze("rock\u2010cats")
        == analyzer.analyze("rock\u2011cats")
        == analyzer.analyze("rock-cats")
    )
    assert analyzer.normalize("İzmir") == "izmir"


def test_an_old_archive_and_an_old_model_keep_their_normalization():
    old = ROOT / "tests" / "fixtures" / "v1.far"
    for normalize in (
        fstlearn.Analyzer(old).normalize,
        fstlearn.Model.load(old.with_suffix(".model")).lexicon.normalization,
    ):
        assert normalize("İ\u2010a") == "i\u0307\u2010a"


def test_the_archive_records_declared_letters(write, tmp_path):
    text = write("Ri che' ri che, 'nit nit.")
    output("learn", text, "--letters", "'", "-o", tmp_path / "x.far")
    assert (
        "".join(fstlearn.Analyzer(tmp_path / "x.far").rewrite("che' 'nit", lambda a: f"<{a.word}>"))
        == "<che'> <'nit>"
    )
    assert "--letters cannot have '+'" in error(
        "learn", text, "--letters", "+", "-o", tmp_path / "x.far"
    )


def test_text_keeps_line_ends_and_addresses(english_far, write, tmp_path):
    kept = "\ufeff{}\r{}\r\n\x0c\x07https://example.org/Files?id=Cats, sales@things.example.com\n"
    text = write(kept.format("cats", "dogs"))
    flags = ["analyze", english_far, "--text", "--format", "stem", "--input", text]
    prelude = f"import sys; sys.stdout = open({str(tmp_path / 'out')!r}, 'w')"
    output(*flags, prelude=prelude)
    assert (tmp_path / "out").read_bytes() == kept.format("cat", "dog").encode()


@given(
    st.lists(
        st.text()
        | st.sampled_from(["Cats", "UNHAPPINESS ", "İSTANBULs", "cafe\u0301s", "Don’t", "-", " "]),
        max_size=9,
    )
)
def test_deleting_the_separator_restores_any_text(analyzer, chunks):
    cut = "".join(analyzer.rewrite_words(chunks, lambda words: analyzer.cut_many(words, "\ud900")))
    assert cut.replace("\ud900", "") == "".join(chunks)


def test_the_separator_marks_cuts_in_the_letters_typed(english_far):
    flags = ("analyze", english_far, "--format", "segments", "--separator", "@@ ")
    assert (
        output(*flags, "--text", stdin="Two CITIES, Cafe\u0301s!")
        == "Two CITI@@ ES, Cafe\u0301@@ s!"
    )
    assert output(*flags, "Cities") == "Cities\tciti@@ es\n"
