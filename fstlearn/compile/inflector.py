"""The part of `generate` that a table gives: from a lemma to a stem, then affixes, then harmony."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np
import pynini

from fstlearn.automata.graph import Graph, union
from fstlearn.automata.network import FINAL, Network
from fstlearn.compile.paths import add_cell, change, cost_of
from fstlearn.compile.strategies import STRATEGIES, Letters, add_strategies
from fstlearn.model.harmony import Harmony
from fstlearn.model.model import ModelData
from fstlearn.model.strategy import Affixation
from fstlearn.model.symbols import BOUNDARY
from fstlearn.runtime.costs import DERIVED, WORKED_OUT
from fstlearn.wholeword.generator import Generator
from fstlearn.wholeword.missing.realness import rounded


def inflector(model: ModelData, generator: Generator, letters: Letters) -> Iterator[Graph]:
    """One graph for each prefix: it is written first, and the tag that calls for it comes last."""
    by_prefix: dict[str, list[Affixation]] = defaultdict(list)
    for cell in (cell for cells in generator.cells.values() for cell in cells):
        by_prefix[cell.prefix].append(cell)
    informed = [stem for stem in generator.stems if stem.informed]
    for prefix, cells in by_prefix.items():
        network, names = Network(), {cell.stem for cell in cells}
        for lemma, _, name, text, confidence, _ in (s for s in informed if s.name in names):
            cost = DERIVED + cost_of(rounded(confidence))
            network.add("start", change(network, lemma, text), _stem_state(name), cost)
        network.add("start", "", STRATEGIES, WORKED_OUT)
        strategies = (s for s in model.strategies if s.target_tag in names and not s.source_tag)
        add_strategies(network, strategies, letters, _stem_state)
        for tag, name, _, suffix in cells:
            network.add(_stem_state(name), network.pair("", suffix + BOUNDARY), (tag, False))
            add_cell(network, tag, False)
        graph = _harmonized(letters.spelled_out(network.build("start")), model.harmony)
        opening = Network()
        opening.add("start", opening.pair("", prefix + BOUNDARY), FINAL)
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
    return Graph.from_fst(pynini.compose(graph.fst(), network.build(states[0]).fst())).minimized()
