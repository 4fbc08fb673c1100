"""Underlying morphemes from hand-written rules, after Tepper and Xia (2008)."""

from collections.abc import Mapping, Sequence
from itertools import islice

from fstlearn.learn.underlying.proposals import Proposer, propose_forms
from fstlearn.learn.underlying.settings import RefineSettings
from fstlearn.learn.underlying.splitting import split_morphs
from fstlearn.learn.underlying.tagging import rate_morphs, tag_segments
from fstlearn.model.analysis import Analysis
from fstlearn.model.lexicon import Lexicon
from fstlearn.morphotactics.cascade import Cascade
from fstlearn.morphotactics.grammar import Grammar, build_grammar, studied
from fstlearn.morphotactics.viterbi import decode, resegment
from fstlearn.progress import Progress

__all__ = ["RefineSettings", "refine", "start_from"]

PROTECTED_WORDS = 2000
"""So many of the commonest words are protected from getting a much rarer stem."""
RARER_STEM_RATIO = 10
"""A stem is much rarer if the word and its earlier stem are both so many times as common."""


def refine(
    analyses: Mapping[str, Analysis],
    lexicon: Lexicon,
    rules: Cascade | None,
    settings: RefineSettings,
    progress: Progress,
) -> dict[str, Analysis]:
    """The EM stage; then, if asked for, the split stage and the EM stage again."""
    counts, words = lexicon.parts, list(lexicon.parts)
    proposer = Proposer(rules) if rules else None
    sample = studied(analyses)

    def propose(found: Mapping[str, Analysis]) -> Mapping[str, Analysis]:
        progress("estimating underlying morphemes")
        return propose_forms(found, counts, proposer, settings.contexts) if proposer else found

    def em_stage(found: Mapping[str, Analysis]) -> Grammar:
        grammar = build_grammar(found, counts, rules=rules)
        for _ in range(settings.rounds - 1):
            grammar = build_grammar(propose(decode(list(found), grammar)), counts, rules=rules)
        return grammar

    proposed = propose(sample)
    grammar = em_stage(proposed)
    if settings.split:
        progress("splitting morphs")
        grammar = em_stage(propose(split_morphs(decode(list(sample), grammar), grammar, settings)))
    found = decode(words, grammar, progress)
    # The HMM counts each word once, so it cannot see that goe is far too rare to give goes.
    for word, before in islice(proposed.items(), PROTECTED_WORDS):
        now, then = (counts.get(analysis.stem, 0) for analysis in (found[word], before))
        if RARER_STEM_RATIO * now < min(counts[word], then):
            found[word] = before
    return found


def start_from(
    segmentation: Mapping[str, Sequence[str]], lexicon: Lexicon, settings: RefineSettings
) -> dict[str, Analysis]:
    """Another tool's segments, tagged. Words that it left out are analyzed from those it has."""
    known = {word: segmentation[word] for word in lexicon.parts if word in segmentation}
    rated = rate_morphs(known.values(), settings)
    tagged = {word: tag_segments(segments, rated) for word, segments in known.items()}
    rest = [word for word in lexicon.parts if word not in tagged]
    return tagged | resegment(rest, tagged, lexicon.parts)
