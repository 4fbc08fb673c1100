"""The two transducers in one graph that maps segmented words to analyses."""

from fstlearn.automata.graph import Graph
from fstlearn.model.symbols import BOUNDARY


def analysis_side(graph: Graph) -> Graph:
    """Words to analyses."""
    return graph.relabeled("input", {BOUNDARY: ""})


def segment_side(graph: Graph) -> Graph:
    """Words to segments. The arcs and weights are the same, so the same path wins."""
    spaced = graph.rewired(output=graph.arcs["input"]).relabeled("output", {BOUNDARY: " "})
    return analysis_side(spaced).contracted()
