from itertools import islice

import pytest

import fstlearn
from fstlearn.learn.greedy import GreedySettings, learn_greedy
from fstlearn.learn.greedy.compounds import CompoundSplitter
from fstlearn.learn.greedy.selection import hypothesize, overlap_ratio, rank, select
from fstlearn.learn.greedy.word_sets import WordSets
from fstlearn.model.lexicon import Lexicon
from fstlearn.model.transform import Transform
from tests.support import paradigm_counts, stems

SUFFIX = fstlearn.Kind.SUFFIX


def learn(counts):
    return learn_greedy(Lexicon(counts), GreedySettings(), lambda _: None)


@pytest.mark.parametrize("with_counts", [True, False])
def test_english_gives_the_papers_first_transforms_and_chains(english_counts, with_counts):
    learned = learn(english_counts if with_counts else dict.fromkeys(english_counts, 1))
    first = {str(use.transform) for use in learned.transforms[:10]}
    assert {"+($,s)", "+($,ed)", "+($,ing)", "+($,ly)", "+(e,ing)", "+(y,ies)"} <= first
    analyses = [learned.analyses[word].morsel for word in ("workers", "stopped", "baked", "cities")]
    assert analyses == ["WORK +(er) +(s)", "STOP +(ed)", "BAKE +(ed)", "CITY +(ies)"]


def plain_pairs(sets, transform):
    """Section 2.5.2 as written: try the transform on every word."""
    pairs = set()
    for base in sets.counts:
        if base not in sets.sources and base.endswith(transform.strip):
            stem, add = base.removesuffix(transform.strip), transform.add
            forms = {stem + add}
            if add and stem:
                forms |= {stem + stem[-1] + add} | (
                    {stem + add[1:]} if stem[-1] == add[0] else set()
                )
            fit = {f for f in forms if f in sets.counts and len(stem) >= 3 <= len(f) - len(add)}
            pairs |= {(base, form) for form in fit if form != base and sets.is_unmodeled(form)}
    return pairs


def test_the_index_matches_a_plain_scan_as_words_move(english_counts):
    sets = WordSets(Lexicon(dict(islice(english_counts.items(), 3000))), GreedySettings())
    for _ in range(5):
        transforms = hypothesize(sets)
        for transform in (t for t in islice(rank(transforms, sets), 25) if t.kind is SUFFIX):
            assert set(sets.common_pairs(transform)) == plain_pairs(sets, transform)
        left = [word for word in sets.counts if sets.is_unmodeled(word)]
        assert sets.in_unmodeled[SUFFIX, "ng"] == sum(w.endswith("ng") and len(w) > 4 for w in left)
        sets.apply(select(rank(transforms, sets), sets))


def test_of_two_symmetric_transforms_the_one_with_commoner_bases_wins():
    counts = {word: count for stem in stems(30) for word, count in ((stem, 5), (stem + "a", 50))}
    assert learn(counts).transforms[0].transform == Transform(SUFFIX, "a", "")


def test_a_transform_between_derived_forms_has_a_high_overlap_ratio():
    bases = stems(40)
    counts = paradigm_counts(bases, ["ed", "ing"], share=1)
    counts |= {base + "iz" + suffix: 9 for base in bases[:10] for suffix in ("ed", "ing")}
    sets = WordSets(Lexicon(counts), GreedySettings())
    sets.apply(Transform(SUFFIX, "", "ed")), sets.apply(Transform(SUFFIX, "", "ing"))
    assert overlap_ratio(Transform(SUFFIX, "ing", "ed"), sets) == 10


def test_a_compound_is_cut_at_the_largest_drop_only_into_words():
    splitter = CompoundSplitter(["fire", "storm"], {"fire", "storm", "firest", "orm"}, 4, 3)
    assert splitter.split("firestorm") == ("fire", "storm")
    assert splitter.split("firework") is None
