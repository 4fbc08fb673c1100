"""The tagger's steps in C, each beside its oracle in Python."""

import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

import fstlearn
from fstlearn.context.chooser import kernel
from fstlearn.model.lexemes import Reading
from fstlearn.runtime.engine import ENGINE
from fstlearn.runtime.readings import QUICK_READINGS, plain_readings
from tests.support import ROOT, exported, need

BANK = (ROOT / "docs" / "english.conllu").read_text("utf-8")
MARKED = "".join(
    f"1\t{a}{b}{end}\t{a}#{b}\tNOUN\t_\tNumber={number}\t_\t_\t_\t_\n\n"
    for a in ("ház", "Kő", "walk")
    for b in ("tető", "út", "man")
    for end, number in (("", "Sing"), ("ök", "Plur"))
)
KNOWN = sorted({*re.findall(r"(?m)^\d+\t(\S+)", BANK + MARKED), "ház", "út", "ed", "s", "ök"})
PIECES = st.sampled_from(KNOWN) | st.text("aeİßǅő語A-.1'", min_size=1, max_size=3)
WORDS = st.lists(PIECES, min_size=1, max_size=3).map("".join)


@pytest.fixture(scope="module")
def analyzer(tmp_path_factory):
    need(kernel and ENGINE == "kernel", "the C kernel")
    folder = tmp_path_factory.mktemp("twins")
    (folder / "x.conllu").write_text(BANK.rstrip("\n") + "\n\n" + MARKED, "utf-8")
    return exported(fstlearn.learn(folder / "x.conllu"), folder)


@given(forms=st.lists(WORDS | WORDS.map(str.capitalize), min_size=1, max_size=6))
def test_words_get_the_same_features_tags_and_lemmas(analyzer, forms):
    tagger = analyzer.annotator.tagging.tagger
    tags, lemmas = tagger._for_tags, tagger._for_lemmas
    words = list(map(tags.type, forms))
    assert words == [tags.described(x.form, x.key, x.shape, x.seen, x.readings) for x in words]
    assert tags.best(words, tagger._of_tags) == tagger._of_tags.best(tags(words))
    for place, word in enumerate(words):
        for tag in (0, *word.tags):
            spellings, slot = lemmas(word, tag, not place)
            best = spellings[tagger._of_lemmas.best([slot])[0]]
            assert lemmas.best(word, tag, not place, tagger._of_lemmas) == best


@given(word=WORDS.map(str.lower))
def test_an_unlisted_word_gets_the_same_readings(analyzer, word):
    machine = analyzer.archive.machine("lemmatize")
    found = machine.readings(word, QUICK_READINGS, Reading)
    assert (found == plain_readings(machine, word)) or (found is None and word in analyzer)


def test_tables_that_do_not_fit_raise_and_do_not_crash(analyzer):
    tagger = analyzer.annotator.tagging.tagger
    word = tagger._for_tags.type("walks")
    for seen in ([()], [("a", 1, 2, 3, 4, 5)], [("a", "a", 10**6, "a", "a", 1)], [None]):
        with pytest.raises((TypeError, ValueError)):
            kernel.word_type(tagger._for_tags._tables, "a", "a", "a", seen, ())
    with pytest.raises((TypeError, ValueError)):
        tagger._for_lemmas.best(word, 10**6, False, tagger._of_lemmas)
    with pytest.raises((TypeError, ValueError)):
        tagger._for_tags.best([word._replace(sides=())] * 2, tagger._of_tags)
