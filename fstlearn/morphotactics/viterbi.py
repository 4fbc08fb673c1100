"""Viterbi analysis of words under the HMM of some other analyses."""

from collections.abc import Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor

from fstlearn.automata.utf8 import searchable
from fstlearn.model.analysis import Analysis
from fstlearn.morphotactics.grammar import Grammar, build_grammar
from fstlearn.morphotactics.sides import analysis_side, segment_side
from fstlearn.runtime.engine import best_outputs


def resegment(
    words: Sequence[str], analyses: Mapping[str, Analysis], counts: Mapping[str, int]
) -> dict[str, Analysis]:
    return decode(words, build_grammar(analyses, counts)) if words else {}


def decode(words: Sequence[str], grammar: Grammar) -> dict[str, Analysis]:
    """The kernel releases the GIL, so analyses and segments are found side by side."""
    sides = (analysis_side(grammar.graph), segment_side(grammar.graph))
    with ThreadPoolExecutor(2) as pool:
        texts, segments = pool.map(
            lambda g: best_outputs(searchable(g, grammar.alphabet), words), sides
        )
    return dict(zip(words, map(Analysis.parse, words, texts, segments), strict=True))
