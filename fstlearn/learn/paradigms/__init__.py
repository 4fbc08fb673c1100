"""Paradigms by directed search, as in Snover, Jarosz and Brent (2002)."""

from collections import defaultdict

from fstlearn.learn.paradigms.climbing import Climber
from fstlearn.learn.paradigms.search import best_sub_hypotheses, combine, endings_by_stem
from fstlearn.learn.paradigms.settings import ParadigmSettings
from fstlearn.learn.paradigms.stems import assign, drop_sporadic, join_variants, suffixes_by_stem
from fstlearn.learn.result import Learned
from fstlearn.model.analysis import Analysis, Kind, Morpheme
from fstlearn.model.lexicon import Lexicon
from fstlearn.model.model import Paradigm
from fstlearn.morphotactics.vowels import find_vowels
from fstlearn.progress import Progress

__all__ = ["ParadigmSettings", "learn_paradigms"]


def learn_paradigms(lexicon: Lexicon, settings: ParadigmSettings, progress: Progress) -> Learned:
    """Find the best sub-hypotheses, combine them, and climb from there."""
    words = list(lexicon.parts) if lexicon.has_counts else lexicon.families(settings.searched)
    searched = words[: settings.searched]
    progress("searching for paradigms")
    endings = endings_by_stem(searched, settings.shortest_stem)
    stem_of = {word: word for word in searched} | combine(
        best_sub_hypotheses(endings, settings.beam)
    )
    if settings.climb:
        progress("moving stems between paradigms")
        climber = Climber(stem_of, endings)
        climber.climb()
        stem_of = climber.stem_of
    stem_of = drop_sporadic(stem_of, settings.least_company)
    stem_of = assign(lexicon.parts, stem_of, settings.shortest_stem)
    stems = {word: (stem, stem) for word, stem in stem_of.items()}
    if settings.variants:
        stems = join_variants(stem_of, find_vowels(searched), settings.shortest_stem)
    analyses = {word: _analysis(word, *stems[word]) for word in lexicon.parts}
    return Learned(analyses, paradigms=_paradigms({word: stems[word][1] for word in lexicon.parts}))


def _analysis(word: str, stem: str, spelled: str) -> Analysis:
    root, suffix = Morpheme(stem, Kind.ROOT, spelled), word[len(spelled) :]
    return Analysis([root, Morpheme(suffix, Kind.SUFFIX, suffix)] if suffix else [root])


def _paradigms(stem_of: dict[str, str]) -> tuple[Paradigm, ...]:
    """Those with at least two suffixes, the one with the most words first."""
    stems = defaultdict(list)
    for stem, suffixes in suffixes_by_stem(stem_of).items():
        if len(suffixes) > 1:
            stems[tuple(sorted(suffixes))].append(stem)
    found = (Paradigm(suffixes, tuple(members)) for suffixes, members in stems.items())
    return tuple(sorted(found, key=lambda p: (-len(p.suffixes) * len(p.stems), p.suffixes)))
