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


def is_aligned(graph: Graph) -> bool:
    """Whether it writes a space at each BOUNDARY and nowhere else, which rules can spoil.

    Then a path through the analysis side shows the segments too.
    """
    read, written = graph.arcs["input"], graph.arcs["output"]
    return bool(((read == ord(BOUNDARY)) == (written == ord(" "))).all())
