"""Viterbi analysis of words under the HMM of some other analyses."""

from collections.abc import Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import cache, partial

from fstlearn.automata.utf8 import searchable
from fstlearn.model.analysis import Analysis, Morpheme
from fstlearn.morphotactics.grammar import Grammar, build_grammar
from fstlearn.morphotactics.sides import analysis_side, is_aligned, segment_side
from fstlearn.progress import Progress, Step, quiet
from fstlearn.runtime.analyses import find_analyses

_BATCH = 20_000
"""So many words are searched at a time."""
_MANY = 400_000
"""Above so many words, sharing their morphemes saves more memory than it costs time."""


def resegment(
    words: Sequence[str],
    analyses: Mapping[str, Analysis],
    counts: Mapping[str, int],
    progress: Progress = quiet,
) -> dict[str, Analysis]:
    return decode(words, build_grammar(analyses, counts), progress) if words else {}


def decode(
    words: Sequence[str], grammar: Grammar, progress: Progress = quiet
) -> dict[str, Analysis]:
    """The kernel releases the GIL, so two batches are searched side by side."""
    search = partial(
        find_analyses,
        analyze=searchable(analysis_side(grammar.graph), grammar.alphabet),
        segment=cache(lambda: searchable(segment_side(grammar.graph), grammar.alphabet)),
        aligned=is_aligned(grammar.graph),
    )
    batches = [words[at : at + _BATCH] for at in range(0, len(words), _BATCH)]
    found: dict[str, Analysis] = {}
    shared: dict[Morpheme, Morpheme] = {}
    with ThreadPoolExecutor(2) as pool:
        for batch, analyses in zip(batches, pool.map(search, batches), strict=True):
            progress(Step("analyzing words", len(found), len(words)))
            if len(words) > _MANY:
                analyses = [Analysis(map(shared.setdefault, pieces, pieces)) for pieces in analyses]
            found.update(zip(batch, analyses, strict=True))
    return found
