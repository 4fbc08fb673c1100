"""A transducer as AT&T text over whole characters, for HFST and foma."""

from collections.abc import Iterator

import numpy as np

from fstlearn.automata.graph import Graph, union
from fstlearn.automata.network import FINAL, Network
from fstlearn.compile.analyzer import hyphenated, tables
from fstlearn.compile.generator import generator
from fstlearn.compile.lemmatizer import Lemmatizer
from fstlearn.compile.letters import Letters
from fstlearn.compile.worked_out import worked_out
from fstlearn.model.analysis import is_splittable
from fstlearn.model.model import ModelData
from fstlearn.model.symbols import ANY, OTHER
from fstlearn.morphotactics.cascade import model_cascade
from fstlearn.morphotactics.grammar import Grammar, model_grammar
from fstlearn.morphotactics.sides import analysis_side
from fstlearn.runtime.costs import GRAMMAR
from fstlearn.wholeword.forms import KnownForms

_NAMES = {"\0": "@0@", " ": "@_SPACE_@", "\t": "@_TAB_@", OTHER: "@_IDENTITY_SYMBOL_@"}
_BATCH = 100_000
_COPIED_LETTER = 50.0


def att_text(model: ModelData, key: str) -> Iterator[bytes]:
    """What is looked up is on the input side."""
    if key == "analyze":
        grammar = model_grammar(model, backs_off=False)
        graph, alphabet = analysis_side(_analyzer(model, grammar)), grammar.alphabet
    else:
        named, known = Letters(model, model_cascade(model)), KnownForms(model)
        alphabet = named.alphabet
        graph = (
            generator(known, lambda: worked_out(known, named))
            if key == "generate"
            else Lemmatizer(known, named).readings()
        )
    graph = union((graph, 0))  # There, the start is state 0.
    # To those toolkits the identity symbol is whatever appears nowhere in the transducer.
    labels = np.unique(np.concatenate((graph.arcs["input"], graph.arcs["output"])))
    letters = set(map(chr, labels.tolist())) - {"\0", ANY}
    copied = letters - {"\t"}
    graph = graph.with_class(OTHER, copied - set(alphabet)).with_class(ANY, copied)
    names = {ord(letter): _NAMES.get(letter, letter) for letter in (*letters, "\0")}
    arcs = graph.arcs[np.argsort(graph.arcs["source"], kind="stable")]
    for start in range(0, len(arcs), _BATCH):
        yield "".join(
            f"{source}\t{target}\t{names[read]}\t{names[written]}\t{weight:.6f}\n"
            for source, read, written, weight, target in arcs[start : start + _BATCH].tolist()
        ).encode()
    finals = np.flatnonzero(np.isfinite(graph.finals)).tolist()
    yield "".join(f"{state}\t{graph.finals[state]:.6f}\n" for state in finals).encode()


def _analyzer(model: ModelData, grammar: Grammar) -> Graph:
    """As in the archive, except that only one part of a hyphenated word may use the grammar.

    These toolkits list every path, and the paths through several parts would multiply.
    """
    listed, wholes = tables(model)
    copy = Network()
    for letter in (OTHER, *filter(is_splittable, grammar.alphabet)):
        for state in ("start", "copying"):
            copy.add(state, copy.pair(letter, letter), "copying", _COPIED_LETTER)
    copy.add("copying", "", FINAL)
    plain = union((listed, 0), (copy.build("start"), 0))
    parts = [plain, union((grammar.graph, GRAMMAR)), plain]
    return union((hyphenated(parts, [(0, 0), (0, 1), (1, 2), (2, 2)], starts=2), 0), (wholes, 0))
