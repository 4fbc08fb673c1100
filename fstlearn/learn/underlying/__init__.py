"""Underlying morphemes from hand-written rules, after Tepper and Xia (2008)."""

from collections.abc import Mapping, Sequence

from fstlearn.learn.result import Progress
from fstlearn.learn.underlying.proposals import Proposer, propose_forms
from fstlearn.learn.underlying.settings import RefineSettings
from fstlearn.learn.underlying.splitting import split_morphs
from fstlearn.learn.underlying.tagging import rate_morphs, tag_segments
from fstlearn.model.analysis import Analysis
from fstlearn.model.lexicon import Lexicon
from fstlearn.morphotactics.cascade import Cascade
from fstlearn.morphotactics.grammar import Grammar, build_grammar, studied
from fstlearn.morphotactics.viterbi import decode, resegment

__all__ = ["RefineSettings", "refine", "start_from"]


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

    def estimate(found: Mapping[str, Analysis]) -> Grammar:
        progress("estimating underlying morphemes")
        if proposer:
            found = propose_forms(found, counts, proposer, settings.contexts)
        return build_grammar(found, counts, rules=rules)

    def em_stage(found: Mapping[str, Analysis]) -> Grammar:
        grammar = estimate(found)
        for _ in range(settings.rounds - 1):
            grammar = estimate(decode(list(found), grammar))
        return grammar

    grammar = em_stage(sample)
    if settings.split:
        progress("splitting morphs")
        grammar = em_stage(split_morphs(decode(list(sample), grammar), grammar, settings))
    progress("resegmenting")
    return decode(words, grammar)


def start_from(
    segmentation: Mapping[str, Sequence[str]], lexicon: Lexicon, settings: RefineSettings
) -> dict[str, Analysis]:
    """Another tool's segments, tagged. Words that it left out are analyzed from those it has."""
    known = {word: segmentation[word] for word in lexicon.parts if word in segmentation}
    rated = rate_morphs(known.values(), settings)
    tagged = {word: tag_segments(segments, rated) for word, segments in known.items()}
    rest = [word for word in lexicon.parts if word not in tagged]
    return tagged | resegment(rest, tagged, lexicon.parts)
