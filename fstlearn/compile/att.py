"""The analyzer as AT&T text over whole characters, for HFST and foma."""

from collections.abc import Iterator

import numpy as np

from fstlearn.compile.analyzer import analysis_side, analyzer
from fstlearn.compile.grammar import Grammar
from fstlearn.compile.graph import union
from fstlearn.model.model import ModelData
from fstlearn.model.symbols import ANY, OTHER

_NAMES = {"\0": "@0@", OTHER: "@_IDENTITY_SYMBOL_@"}
_BATCH = 100_000


def att_text(model: ModelData, grammar: Grammar) -> Iterator[bytes]:
    """Words are on the input side. Both toolkits take a space between tabs as the symbol."""
    graph = union((analysis_side(analyzer(model, grammar.graph)), 0))
    # To those toolkits the identity symbol is whatever appears nowhere in the transducer.
    labels = np.unique(np.concatenate((graph.arcs["input"], graph.arcs["output"])))
    letters = set(map(chr, labels.tolist())) - {"\0", ANY}
    graph = graph.with_class(OTHER, letters - set(grammar.alphabet)).with_class(ANY, letters)
    names = {ord(letter): _NAMES.get(letter, letter) for letter in (*letters, "\0")}
    arcs = graph.arcs[np.argsort(graph.arcs["source"], kind="stable")]
    for start in range(0, len(arcs), _BATCH):
        yield "".join(
            f"{source}\t{target}\t{names[read]}\t{names[written]}\t{weight:.6f}\n"
            for source, read, written, weight, target in arcs[start : start + _BATCH].tolist()
        ).encode()
    finals = np.flatnonzero(np.isfinite(graph.finals)).tolist()
    yield "".join(f"{state}\t{graph.finals[state]:.6f}\n" for state in finals).encode()
