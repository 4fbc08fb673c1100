"""The transducer behind `analyze` and `segment`: listed words, then the grammar."""

from collections.abc import Callable
from functools import cache

import numpy as np

from fstlearn.compile.graph import ARC, Graph, union
from fstlearn.compile.network import FINAL, Network, Path
from fstlearn.model.analysis import Analysis, Kind, Morpheme, hyphen_parts, is_splittable
from fstlearn.model.model import ModelData
from fstlearn.model.symbols import ANY, BOUNDARY

# A listed word costs nothing, and one made of listed parts stays under the kernel's first bound.
_HYPHEN = 1 / 32
_PART_ONLY = 1 / 16
_GRAMMAR = 2.0
_COPY, _COPY_LETTER = 1000.0, 25.0


def analyzer(model: ModelData, grammar: Graph) -> Graph:
    """Surface letters, with a BOUNDARY between segments, to analyses."""
    parts, wholes = _tables(model)
    return union((_hyphenated(union((parts, 0), (grammar, _GRAMMAR))), 0), (wholes, 0))


def analysis_side(graph: Graph) -> Graph:
    """Words to analyses."""
    return graph.relabeled("input", {BOUNDARY: ""})


def segment_side(graph: Graph) -> Graph:
    """Words to segments. The arcs and weights are the same, so the same path wins."""
    spaced = graph.rewired(output=graph.arcs["input"]).relabeled("output", {BOUNDARY: " "})
    return analysis_side(spaced).contracted()


def _tables(model: ModelData) -> tuple[Graph, Graph]:
    """The words that may be joined by hyphens, and those that only stand alone."""
    parts, wholes = Network(), Network()
    counts = model.lexicon.counts
    spell = _speller(parts)
    plain = {word: spell(a) for word, a in model.analyses.items() if is_splittable(word)}
    parts.add_all("start", (path for word, path in plain.items() if word in counts), "end")
    for word in sorted(plain.keys() - counts.keys()):
        parts.add("start", plain[word], "end", _PART_ONLY)
    parts.add("end", "", FINAL)

    spell = _speller(wholes)
    for word in sorted((counts.keys() | model.analyses.keys()) - plain.keys()):
        if word in model.analyses or len(hyphen_parts(word)) == 1:
            wholes.add("start", spell(model.analysis(word)), FINAL)
    wholes.add("start", "", "copy", _COPY)
    wholes.add("copy", wholes.pair(ANY, ANY), "copy", _COPY_LETTER)
    wholes.add("copy", "", FINAL)
    return parts.build("start"), wholes.build("start")


def _speller(network: Network) -> Callable[[Analysis], Path]:
    """Each morpheme's letters sit beside its label's, so that words share their endings."""
    pair = network.pair
    boundary = pair(BOUNDARY, " ")

    @cache
    def piece(morpheme: Morpheme) -> Path:
        if morpheme.kind is Kind.HYPHEN:
            return pair(BOUNDARY + "-", "")
        opening = boundary if morpheme.surface else pair("", " ")
        if morpheme.kind is Kind.SUFFIX:
            return opening + pair("", "+") + pair(morpheme.surface, morpheme.form)
        return opening + pair(morpheme.surface, str(morpheme))

    return lambda analysis: "".join(map(piece, analysis))[1:]


def _hyphenated(part: Graph) -> Graph:
    """One part or more, with hyphens between."""
    end, ends = len(part.finals), np.flatnonzero(np.isfinite(part.finals))
    leaving = np.zeros(len(ends), ARC)
    leaving["source"], leaving["weight"], leaving["target"] = ends, part.finals[ends], end
    hyphen = [
        (end, ord(BOUNDARY), 0, 0, end + 1),
        (end + 1, ord("-"), 0, _HYPHEN, end + 2),
        (end + 2, ord(BOUNDARY), ord(" "), 0, part.start),
    ]
    finals = np.full(end + 3, np.inf, np.float32)
    finals[end] = 0
    arcs = np.concatenate((part.arcs, leaving, np.array(hyphen, ARC)))
    return Graph(arcs, finals, part.start).contracted()
