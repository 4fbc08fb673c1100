"""The part of `generate` that a table gives: from a lemma to a stem, then affixes, then harmony."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np
import pynini

from fstlearn.automata.graph import Graph, union
from fstlearn.automata.network import FINAL, Network
from fstlearn.compile.paths import add_cell, change
from fstlearn.compile.strategies import STRATEGIES, Letters, add_strategies, cost_of
from fstlearn.model.harmony import Harmony
from fstlearn.model.model import ModelData
from fstlearn.model.strategy import Affixation
from fstlearn.model.symbols import BOUNDARY
from fstlearn.runtime.costs import DERIVED, WORKED_OUT
from fstlearn.wholeword import Tables


def inflector(model: ModelData, tables: Tables, letters: Letters) -> Iterator[Graph]:
    """One graph for each front: it is written first, and the tag that calls for it comes last."""
    by_front: dict[str, list[Affixation]] = defaultdict(list)
    for cell in (cell for cells in tables.cells.values() for cell in cells):
        by_front[cell.front].append(cell)
    informed = [stem for stem in tables.stems if stem.informed]
    for front, cells in by_front.items():
        network, names = Network(), {cell.stem for cell in cells}
        for lemma, _, name, text, confidence, _ in (s for s in informed if s.name in names):
            cost = DERIVED + cost_of(min(round(confidence, 2), 0.98))
            network.add("start", change(network, lemma, text), _stem_state(name), cost)
        network.add("start", "", STRATEGIES, WORKED_OUT)
        strategies = (s for s in model.strategies if s.target_tag in names and not s.source_tag)
        add_strategies(network, strategies, letters, _stem_state)
        for tag, name, _, back in cells:
            network.add(_stem_state(name), network.pair("", back + BOUNDARY), (tag, False))
            add_cell(network, tag, False)
        graph = _harmonized(letters.spelled_out(network.build("start")), model.harmony)
        opening = Network()
        opening.add("start", opening.pair("", front + BOUNDARY), FINAL)
        yield opening.build("start").continued(BOUNDARY, union((graph, 0)))


def _stem_state(name: str) -> tuple[str, str]:
    return "stem", name


def _harmonized(graph: Graph, harmony: Harmony) -> Graph:
    """With its archiphonemes spelled, and without the BOUNDARY that ends each form."""
    if not harmony:
        return graph.relabeled("output", {BOUNDARY: ""})
    labels = [chr(code) for code in np.unique(graph.arcs["output"]).tolist() if code]
    network, states = Network(), [harmony.expected()]
    for state in states:
        network.add(state, network.pair(BOUNDARY, ""), "cell")
        for label in (label for label in labels if label != BOUNDARY):
            following, letter = harmony.step(state, label)
            network.add(state, network.pair(label, letter), following)
            states += [following] * (following not in states)
    network.add_all("cell", (network.pair(label, label) for label in labels), "cell")
    network.add("cell", "", FINAL)
    return Graph.from_fst(pynini.compose(graph.fst(), network.build(states[0]).fst()))
