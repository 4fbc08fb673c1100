"""The default learner on kinds of language that are unlike English."""

import random
import unicodedata

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import fstlearn
from benchmarks.common import columns
from benchmarks.panel import boundary_f
from fstlearn.learn.weighted import learn_weighted
from fstlearn.model.lexicon import Lexicon
from tests.support import SHARED, exported, needs_shared, stems


def made_up(slots, roots, share):
    """Words, each with its segments, from a choice in each slot; None is the root's."""
    chance, found = random.Random(0), {}
    for root in roots:
        for _ in range(share):
            pieces = [root if slot is None else chance.choice(slot) for slot in slots]
            found["".join(pieces)] = [piece for piece in pieces if piece]
    return found, {word: 1 + 3000 // chance.randint(1, 3000) for word in found}


def analyses(counts, **changes):
    chosen = fstlearn.WeightedSettings(**changes)
    return learn_weighted(Lexicon(counts), chosen, lambda _: None).analyses


@pytest.mark.parametrize(
    "slots",
    [
        [None, ["a", "y", "u", "ou", "ech", "ami"]],
        [["ni", "u", "wa", "ki", ""], ["li", "na", "ta", ""], None],
        [["", "w", "h", "s"], None],
        [None, ["", "lar"], ["", "im", "iniz"], ["", "da", "dan", "a"]],
    ],
    ids=["bound stems", "prefix chains", "one-letter prefixes", "suffix chains"],
)
def test_a_small_list_is_cut_as_it_was_made(slots):
    chance = random.Random(1)
    roots = {
        stem[:-1] + chance.choice("bdfgklmnprtv" + "aeiou" * (slots[0] is not None))
        for stem in stems(300)
    }
    made, counts = made_up(slots, sorted(roots), 5)
    found = analyses(counts)
    gold = [(word, " ".join(pieces)) for word, pieces in made.items()]
    assert boundary_f(gold, (found[word] for word in made)) > 90
    assert len(roots & {found[word].stem for word in made}) > 0.9 * len(roots)


def test_hangul_is_learned_by_jamo_and_written_in_syllables(tmp_path):
    chance = random.Random(0)
    nouns = {"".join(chr(0xAC00 + 7 * chance.randrange(300)) for _ in "ab") for _ in range(400)}
    closed = {noun: (ord(noun[-1]) - 0xAC00) % 28 > 0 for noun in sorted(nouns)}
    counts = {
        noun + particle: 1 + 3000 // chance.randint(1, 3000)
        for noun in closed
        for particle in ("에서", "는은"[closed[noun]], "를을"[closed[noun]], "의", "")
    }
    analyzer = exported(fstlearn.learn(counts), tmp_path)
    right = [analyzer.segment(noun + "에서") == [noun, "에서"] for noun in closed]
    assert sum(right) > 0.95 * len(right)
    assert analyzer.segment("학교에서") == ["학교", "에서"]
    printed = "".join(map(str, analyzer.analyze_many(counts)))
    assert printed == unicodedata.normalize("NFC", printed)
    assert not any("JONGSEONG" in unicodedata.name(letter) for letter in set(printed))


@settings(max_examples=60)
@given(
    st.dictionaries(
        st.text("abs'\u0301각가", min_size=1, max_size=7) | st.just("ab" * 30),
        st.integers(1, 99),
        min_size=1,
        max_size=25,
    )
)
@pytest.mark.filterwarnings("error")
def test_any_list_gets_analyses_that_spell_it_and_keep_marks_on_their_letters(counts):
    for word, analysis in analyses(counts).items():
        assert analysis.word == word and analysis.stem
        assert len(word) > 48 or not any(s[0] == "\u0301" for s in analysis.segments[1:])


def test_suffixes_that_only_look_alike_keep_their_own_labels():
    chance, roots = random.Random(0), stems(600)
    endings = [("", "a", "o", "i")] * 300 + [("é", "ého", "ému", "ém")] * 300
    counts = {
        root + ending: 1 + 3000 // chance.randint(1, 3000)
        for root, own in zip(roots, endings, strict=True)
        for ending in own
    }
    assert all(m.form == m.surface for analysis in analyses(counts).values() for m in analysis)


def test_the_scorers_weights_can_be_replaced(toy_counts):
    never = (("second: bias", -99.0), ("second: trust", 0.0))
    _, counts = made_up([None, ["a", "y", "u", "ou"]], stems(200), 4)
    usual, fewer = (
        sum(len(a) > 1 for a in analyses(counts, weights=w).values()) for w in ((), never)
    )
    assert fewer < usual / 2
    with pytest.raises(fstlearn.FstlearnError, match="no weight named 'luck'"):
        analyses(toy_counts, weights=(("luck", 1.0),))


@needs_shared
@pytest.mark.parametrize(("language", "peer"), [("nyb", 67.6), ("usp", 51.9), ("ddo", 66.1)])
def test_small_corpora_are_cut_better_than_by_the_best_peer(language, peer, tmp_path):
    folder = SHARED / "data" / "panel" / "segments" / language
    analyzer, gold = (
        exported(fstlearn.learn(folder / "words.txt.gz"), tmp_path, "analyze"),
        folder / "test.tsv",
    )
    assert boundary_f(columns(gold), analyzer.analyze_many(w for w, _ in columns(gold))) > peer + 10
