"""A transducer as AT&T text over whole characters, for HFST and foma."""

from collections.abc import Collection, Iterator, Mapping

import numpy as np

from fstlearn.automata.graph import Graph, union
from fstlearn.automata.network import FINAL, Network
from fstlearn.compile.analyzer import hyphenated, tables
from fstlearn.model.analysis import is_splittable
from fstlearn.model.model import ModelData
from fstlearn.model.symbols import ANY, OTHER
from fstlearn.morphotactics.grammar import Grammar
from fstlearn.morphotactics.sides import analysis_side
from fstlearn.runtime.costs import COPIED_LETTER, GRAMMAR

_NAMES = {"\0": "@0@", " ": "@_SPACE_@", "\t": "@_TAB_@", OTHER: "@_IDENTITY_SYMBOL_@"}
BATCH_ARCS = 100_000
"""So many arcs are written at once, which bounds the memory."""


def text(
    graph: Graph, alphabet: Collection[str], symbols: Mapping[str, str] | None = None
) -> Iterator[bytes]:
    """What is looked up is on the input side. `symbols` names any that are no letters."""
    graph = union((graph, 0))  # There, the start is state 0.
    # To those toolkits the identity symbol is whatever appears nowhere in the transducer.
    labels = np.unique(np.concatenate((graph.arcs["input"], graph.arcs["output"])))
    letters = set(map(chr, labels.tolist())) - {"\0", ANY}
    copied = letters - {"\t", *(symbols or ())}
    graph = graph.with_class(OTHER, copied - set(alphabet)).with_class(ANY, copied)
    named = {**_NAMES, **(symbols or {})}
    names = {ord(letter): named.get(letter, letter) for letter in (*letters, "\0")}
    arcs = graph.arcs[np.argsort(graph.arcs["source"], kind="stable")]
    for start in range(0, len(arcs), BATCH_ARCS):
        yield "".join(
            f"{source}\t{target}\t{names[read]}\t{names[written]}\t{weight:.6f}\n"
            for source, read, written, weight, target in arcs[start : start + BATCH_ARCS].tolist()
        ).encode()
    finals = np.flatnonzero(np.isfinite(graph.finals)).tolist()
    yield "".join(f"{state}\t{graph.finals[state]:.6f}\n" for state in finals).encode()


def analyzer_text(model: ModelData, grammar: Grammar) -> Iterator[bytes]:
    """As in the archive, except that only one part of a hyphenated word may use the grammar.

    These toolkits list every path, and the paths through several parts would multiply.
    """
    listed, wholes = tables(model)
    copy = Network()
    for letter in (OTHER, *filter(is_splittable, grammar.alphabet)):
        for state in ("start", "copying"):
            copy.add(state, copy.pair(letter, letter), "copying", 2 * COPIED_LETTER)
    copy.add("copying", "", FINAL)
    plain = union((listed, 0), (copy.build("start"), 0))
    parts = [plain, union((grammar.graph, GRAMMAR)), plain]
    joined = hyphenated(parts, [(0, 0), (0, 1), (1, 2), (2, 2)], starts=2)
    return text(analysis_side(union((joined, 0), (wholes, 0))), grammar.alphabet)
