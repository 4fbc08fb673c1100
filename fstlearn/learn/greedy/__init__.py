"""Base and Transforms, as in Lignos, Chan, Marcus and Yang (2009)."""

from fstlearn.learn.attach import attach
from fstlearn.learn.greedy.compounds import CompoundSplitter
from fstlearn.learn.greedy.selection import hypothesize, rank, select
from fstlearn.learn.greedy.settings import GreedySettings
from fstlearn.learn.greedy.word_sets import WordSets
from fstlearn.learn.result import Learned
from fstlearn.model.analysis import Analysis, Morpheme
from fstlearn.model.lexicon import Lexicon
from fstlearn.model.transform import SAMPLES, TransformUse
from fstlearn.progress import Progress

__all__ = ["GreedySettings", "learn_greedy"]


def learn_greedy(lexicon: Lexicon, settings: GreedySettings, progress: Progress) -> Learned:
    """Select transforms one at a time until no acceptable one is left."""
    sets = WordSets(lexicon, settings)
    table: list[TransformUse] = []
    while transform := select(rank(hypothesize(sets), sets), sets):
        progress(f"transform {len(table) + 1}: {transform}")
        if not (pairs := sets.apply(transform)):
            break
        common = sorted(pairs, key=lambda pair: -min(map(sets.counts.__getitem__, pair)))
        table.append(TransformUse(transform, len(pairs), tuple(map("/".join, common[:SAMPLES]))))
    progress("splitting compounds")
    return Learned(_analyze_chains(sets), tuple(table))


def _analyze_chains(sets: WordSets) -> dict[str, Analysis]:
    """A word's analysis is its root's, then each transform on the way to it (section 2.7)."""
    settings = sets.settings
    splitter = CompoundSplitter(
        sets.bases, sets.counts, settings.compound_order, settings.shortest_stem
    )
    done: dict[str, Analysis] = {}

    def analyze(word: str) -> Analysis:
        if word not in done:
            # Stands in meanwhile: a compound's member may itself be derived from the compound.
            done[word] = Analysis.whole(word)
            if word in sets.sources:
                base, (kind, _, add) = sets.sources[word]
                done[word] = attach(analyze(base), word, Morpheme(add, kind, add))
            elif members := splitter.split(word):
                done[word] = Analysis(analyze(members[0]) + analyze(members[1]))
        return done[word]

    return {word: analyze(word) for word in sets.counts}
