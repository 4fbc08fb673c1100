"""Base and Transforms with probabilities: the default learner."""

from fstlearn.learn.attach import relabel_suffixes
from fstlearn.learn.result import Learned, Progress
from fstlearn.learn.weighted.affixes import Source, read_analyses
from fstlearn.learn.weighted.allomorphs import find_allomorphs, share_letters
from fstlearn.learn.weighted.candidates import find_candidates
from fstlearn.learn.weighted.em import Estimator
from fstlearn.learn.weighted.fusion import fuse_suffixes
from fstlearn.learn.weighted.settings import WeightedSettings
from fstlearn.learn.weighted.trie import Trie
from fstlearn.model.lexicon import Lexicon
from fstlearn.model.vowels import find_vowels
from fstlearn.morphotactics.viterbi import resegment

__all__ = ["WeightedSettings", "learn_weighted"]


def learn_weighted(lexicon: Lexicon, settings: WeightedSettings, progress: Progress) -> Learned:
    """Study some of the words closely, then analyze the rest with the HMM that they give."""
    frequent, sampled = _choose_words(lexicon, settings)
    studied = frequent + sampled
    vowels = find_vowels(studied)
    sources = _likeliest_sources(studied, lexicon, settings, progress)
    progress("finding morphemes")
    analyses = read_analyses(studied, sources, lexicon.parts, vowels, settings)
    if settings.fuse_suffixes:
        labels = find_allomorphs(analyses, vowels) if settings.allomorphs else {}
        analyses = fuse_suffixes(analyses, labels, vowels)
    if settings.allomorphs:
        analyses = relabel_suffixes(analyses, find_allomorphs(analyses, vowels))
        analyses = {word: share_letters(analysis) for word, analysis in analyses.items()}
    progress("analyzing the rarer words")
    settled = set(frequent)
    rest = [word for word in lexicon.parts if word not in settled]
    analyses |= resegment(rest, analyses, lexicon.parts)
    return Learned({word: analyses[word] for word in lexicon.parts})


def _choose_words(lexicon: Lexicon, settings: WeightedSettings) -> tuple[list[str], list[str]]:
    words, room = list(lexicon.parts), settings.frequent + settings.sampled
    if len(words) <= room:
        return words, []
    if not lexicon.has_counts:
        return lexicon.families(room), []
    rest = words[settings.frequent :]
    return words[: settings.frequent], rest[:: len(rest) // max(settings.sampled, 1)]


def _likeliest_sources(
    words: list[str], lexicon: Lexicon, settings: WeightedSettings, progress: Progress
) -> dict[str, Source]:
    progress("finding candidate transforms")
    trie = Trie(words, lexicon.parts, max(settings.longest_suffix, settings.longest_strip, 3))
    transforms, edges = find_candidates(trie, settings)
    estimator = Estimator(trie, transforms, edges, settings, lexicon.has_counts)
    for number in range(settings.rounds):
        progress(f"weighing transforms, round {number + 1} of {settings.rounds}")
        estimator.improve(number)
    best = estimator.best_edges()
    chosen, texts = estimator.edges[best[best >= 0]], trie.texts
    columns = (chosen.word, chosen.base, chosen.transform, chosen.member)
    return {
        texts[word]: Source(texts[base], transforms[transform], texts[member])
        for word, base, transform, member in zip(*(c.tolist() for c in columns), strict=True)
    }
