"""The transducer behind `analyze` and `segment`: listed words, then the grammar."""

from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import lru_cache
from itertools import filterfalse

import numpy as np

from fstlearn.automata.graph import ARC, Graph, union
from fstlearn.automata.network import FINAL, Network, Path
from fstlearn.automata.utf8 import searchable, to_bytes
from fstlearn.compile.archive import Part, compacted
from fstlearn.compile.grammar import GrammarKeys
from fstlearn.compile.speller import speller
from fstlearn.model.analysis import Analysis, Kind, Morpheme, hyphen_parts, is_splittable
from fstlearn.model.model import ModelData
from fstlearn.model.symbols import ANY, BOUNDARY
from fstlearn.morphotactics.cascade import model_cascade
from fstlearn.morphotactics.grammar import Grammar
from fstlearn.morphotactics.sides import analysis_side, is_aligned, segment_side
from fstlearn.runtime.costs import (
    BEHIND_GRAMMAR,
    COPIED_LETTER,
    COPY,
    GRAMMAR,
    HYPHEN,
    LISTED,
    PART_ONLY,
)
from fstlearn.runtime.engine import best_outputs
from fstlearn.runtime.openfst import StoredFst

LONGEST_SURELY_CUT = 60
"""For a word with more letters, the grammar's path might cost more than a plain copy."""


def analyzer_keys(
    model: ModelData, grammar: Grammar, keys: Sequence[str], ruled: GrammarKeys | None = None
) -> Part:
    """Any of `analyze`, `segment` and `spell`."""
    aligned = is_aligned(grammar.graph) and (not ruled or ruled.is_aligned)
    whole = behind(grammar, ruled) if ruled else grammar
    hyphen = BEHIND_GRAMMAR - GRAMMAR if ruled and ruled.writes_hyphens else HYPHEN

    def stored(key: str) -> StoredFst:
        if key == "spell":
            first = ruled.in_bytes(ruled.spellings()) if ruled else None
            graph = speller(model, grammar, model_cascade(model), first)
            return compacted(graph, model) if ruled else graph.stored()
        # Lookup finds segments quickly in `analyze`, if that is aligned.
        listed = _miscut(model, whole) if key == "segment" and (aligned or ruled) else None
        side = segment_side if key == "segment" else analysis_side
        graph = to_bytes(side(_analyzer(model, whole.graph, listed, hyphen)), whole.alphabet)
        return compacted(graph, model, aligned and key == "analyze") if ruled else graph.stored()

    # Finding the exceptions to the grammar is mostly the kernel's work, which needs no GIL.
    with ThreadPoolExecutor(2) as pool:
        return Part(dict(zip(keys, pool.map(stored, keys), strict=True)), {"aligned": aligned})


def behind(learned: Grammar, ruled: GrammarKeys) -> Grammar:
    """The grammar file's paths, and the learned ones for the words that those do not fit."""
    costs = 0, BEHIND_GRAMMAR
    return Grammar(
        *ruled.united(ruled.analyses(), learned.graph, learned.alphabet, costs), learned.hmm
    )


def _analyzer(
    model: ModelData, grammar: Graph, listed: Iterable[str] | None, hyphen: float
) -> Graph:
    """Surface letters, with a BOUNDARY between segments, to analyses."""
    parts, wholes = tables(model, listed)
    part = union((parts, LISTED), (grammar, GRAMMAR))
    return union((hyphenated([part], [(0, 0)], cost=hyphen), 0), (wholes, LISTED))


def _miscut(model: ModelData, grammar: Grammar) -> list[str]:
    """The words that `segment` must list: those that the grammar would cut otherwise, or not at
    all. It has no other use for a list, which would be half of a large archive."""
    machine = searchable(segment_side(union((grammar.graph, GRAMMAR))), grammar.alphabet)
    words = list(filter(is_splittable, model.analyses))
    return [
        word
        for word, cut in zip(words, best_outputs(machine, words), strict=True)
        if not grammar.hmm.shortest <= len(word) <= LONGEST_SURELY_CUT
        or cut != " ".join(model.analyses[word].segments)
    ]


def tables(model: ModelData, listed: Iterable[str] | None = None) -> tuple[Graph, Graph]:
    """The words that may be joined by hyphens, all or those `listed`; and those that only stand
    alone."""
    parts, wholes = Network(), Network()
    counts, analyses = model.lexicon.counts, model.analyses
    spell = _path_maker(parts)
    plain = list(filter(is_splittable, analyses) if listed is None else listed)
    parts.add_all("start", (spell(analyses[word]) for word in plain if word in counts), "end")
    for word in sorted(filterfalse(counts.__contains__, plain)):
        parts.add("start", spell(analyses[word]), "end", PART_ONLY)
    parts.add("end", "", FINAL)

    spell = _path_maker(wholes)
    others = {
        *filterfalse(model.analyses.__contains__, counts),
        *filterfalse(is_splittable, model.analyses),
    }
    for word in sorted(others):
        if word in model.analyses or len(hyphen_parts(word)) == 1:
            wholes.add("start", spell(model.analysis(word)), FINAL)
    wholes.add("start", "", "copy", COPY)
    wholes.add("copy", wholes.pair(ANY, ANY), "copy", COPIED_LETTER)
    wholes.add("copy", "", FINAL)
    return parts.build("start"), wholes.build("start")


def _path_maker(network: Network) -> Callable[[Analysis], Path]:
    """Each morpheme's letters sit beside its label's, so that words share their endings."""
    pair = network.pair
    boundary = pair(BOUNDARY, " ")

    @lru_cache(maxsize=1 << 18)
    def piece(morpheme: Morpheme) -> Path:
        if morpheme.kind is Kind.HYPHEN:
            return pair(BOUNDARY + "-", "")
        if morpheme.kind is Kind.DETACHED:
            return pair(BOUNDARY + morpheme.surface, "")
        opening = boundary if morpheme.surface else pair("", " ")
        if morpheme.kind is Kind.SUFFIX:
            return opening + pair("", "+") + pair(morpheme.surface, morpheme.form)
        return opening + pair(morpheme.surface, str(morpheme))

    def path(analysis: Analysis) -> Path:
        if analysis[0].form and analysis[0].surface:
            return "".join(map(piece, analysis))[1:]
        return pair(BOUNDARY.join(analysis.segments), str(analysis))

    return path


def hyphenated(
    parts: Sequence[Graph], joins: Iterable[tuple[int, int]], starts: int = 1, cost: float = HYPHEN
) -> Graph:
    """A word that begins in one of the first `starts` graphs, and may go on, after a hyphen,
    from the first graph of each join to the second."""
    graph = union(*((part, 0) for part in parts))
    offsets = np.cumsum([1, *(len(part.finals) for part in parts)])
    size, finishing = int(offsets[-1]), np.flatnonzero(np.isfinite(graph.finals))
    # Each part gets three new states: its end, then before and after the hyphen.
    leaving = np.zeros(len(finishing), ARC)
    leaving["source"], leaving["weight"] = finishing, graph.finals[finishing]
    leaving["target"] = size + 3 * (np.searchsorted(offsets, finishing, "right") - 1)
    finals = np.full(size + 3 * len(parts), np.inf, np.float32)
    finals[size::3] = 0
    hyphens = [(s, ord(BOUNDARY), 0, 0.0, s + 1) for s in range(size, len(finals), 3)]
    hyphens += [(s + 1, ord("-"), 0, cost, s + 2) for s in range(size, len(finals), 3)]
    for first, second in joins:
        entry = offsets[second] + parts[second].start
        hyphens.append((size + 3 * first + 2, ord(BOUNDARY), ord(" "), 0, entry))
    kept = (graph.arcs["source"] != 0) | (graph.arcs["target"] < offsets[starts])
    return Graph(
        np.concatenate((graph.arcs[kept], leaving, np.array(hyphens, ARC))), finals, 0
    ).contracted()
