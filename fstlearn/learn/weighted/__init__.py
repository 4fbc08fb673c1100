"""The default learner: derivations and morph models give evidence, and one scorer weighs it."""

from collections.abc import Iterable, Mapping
from itertools import islice

import numpy as np

from fstlearn.arrays import Floats
from fstlearn.fitting.weights import load_weights
from fstlearn.learn.result import Learned
from fstlearn.learn.weighted.allomorphs import label_allomorphs
from fstlearn.learn.weighted.analyses import inherit, packed, read_morphs
from fstlearn.learn.weighted.evidence import hedged
from fstlearn.learn.weighted.hints import with_hints
from fstlearn.learn.weighted.pairs import Edges, stem_edges, with_edges
from fstlearn.learn.weighted.respellings import spread_respellings
from fstlearn.learn.weighted.runs import split_runs
from fstlearn.learn.weighted.scorer import as_scores, decide, second_look
from fstlearn.learn.weighted.script import unpack
from fstlearn.learn.weighted.settings import WeightedSettings
from fstlearn.learn.weighted.study import Study, choose_words, study
from fstlearn.learn.weighted.supervised import taught_probabilities
from fstlearn.model.analysis import Analysis, Morpheme
from fstlearn.model.given import Given, given_segments
from fstlearn.model.lexicon import Lexicon
from fstlearn.morphotactics.viterbi import resegment
from fstlearn.progress import Progress

__all__ = ["WeightedSettings", "learn_weighted"]

_CUT = -0.4
"""The log odds above which cutting pays: for F, a little under even."""
SCORER_WEIGHT = 24.0
"""The scorer's log odds are multiplied by this, before they steer the morph model."""
MOST_NATS_A_GAP = 14.0
"""The scorer moves the odds of one gap by at most so many nats."""
MOST_NATS_A_WORD = 400.0
"""It moves all of a word's gaps by at most so many, so that their product does not overflow."""
_STEERED_ROUNDS = 3
"""The morph model is fitted for so many rounds under those scores."""


def learn_weighted(
    lexicon: Lexicon,
    settings: WeightedSettings,
    progress: Progress,
    given: Mapping[str, Given] | None = None,
    hints: Mapping[str, Analysis] | None = None,
) -> Learned:
    """Study some of the words closely, then analyze the rest with the HMM that they give.
    The `hints` are cuts by the user's affixes."""
    edges = stem_edges(lexicon.teaching)
    paired = islice((word for word in edges if word in lexicon.parts), settings.sampled)
    words = choose_words(lexicon, settings, [*given_segments(given or {}), *paired])
    analyses = {}
    if any(len(word) > 1 for word in words):
        found = study(words, lexicon, settings, progress)
        analyses = analyze_studied(found, settings, progress, given or {}, edges, hints)
    analyses = _gathered(analyses, words)
    studied = list(map(analyses.get, lexicon.parts))
    rest = [word for word, own in zip(lexicon.parts, studied, strict=True) if not own]
    others = iter(resegment(rest, analyses, lexicon.parts, progress).values())
    return Learned(dict(zip(lexicon.parts, [own or next(others) for own in studied], strict=True)))


def _gathered(analyses: Mapping[str, Analysis], words: Iterable[str]) -> dict[str, Analysis]:
    """Made afresh in the order of use, with equal morphemes shared: later steps wait less for
    memory."""
    shared: dict[Morpheme, Morpheme] = {}
    return {
        word: Analysis(map(shared.setdefault, pieces, pieces))
        for word in words
        for pieces in [analyses.get(word) or Analysis.whole(word)]
    }


def analyze_studied(
    found: Study,
    settings: WeightedSettings,
    progress: Progress,
    given: Mapping[str, Given],
    edges: Edges,
    hints: Mapping[str, Analysis] | None = None,
) -> dict[str, Analysis]:
    """Score the gaps, decode whole words, and then look beneath their spelling."""
    lattice, weights = found.lattice, load_weights(__name__, settings.weights)
    evidence = second_look(lattice, found.evidence, weights)
    scores = with_edges(decide(evidence, weights, found.derived.cuts), lattice, edges)
    scores = with_hints(scores, lattice, hints) if hints else scores
    cuts = (list(map(unpack, segments)) for segments in given_segments(given).values())
    training = [segments for segments in cuts if "".join(segments) in lattice.numbers]
    # Words that are all whole cannot show where cuts go, so they teach no other word.
    if training := training * any(segments[1:] for segments in training):
        progress("learning from the given words")
        evidence["derivations"] = hedged(found.derived.cuts)
        scores = as_scores(taught_probabilities(lattice, evidence, scores, training))
        found.model.teach(own.analysis for own in given.values() if own.marked)
    progress("finding morphemes")
    analyses = _decode(found, scores)
    if settings.split_suffixes:
        analyses = split_runs(analyses, lattice, scores, {s for row in training for s in row})
    taught, paired = set(map("".join, training)), set(map(unpack, edges))
    analyses = inherit(analyses, found.derived.sources, found.counts, taught, paired)
    analyses = spread_respellings(analyses, found.counts)
    return packed(label_allomorphs(analyses) if settings.allomorphs else analyses)


def _decode(found: Study, scores: Floats) -> dict[str, Analysis]:
    """The scores steer the morph model, which settles close calls and tells roots from affixes."""
    lattice, model = found.lattice, found.model
    most = np.minimum(MOST_NATS_A_GAP, MOST_NATS_A_WORD / lattice.lengths[lattice.word])
    potential = np.exp(np.clip(SCORER_WEIGHT * (scores - _CUT), -most, most)) * lattice.open
    model.fit(potential, _STEERED_ROUNDS)
    return read_morphs(lattice, model.decode(potential), model.kinds)
