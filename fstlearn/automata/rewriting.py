"""Changes to a graph that add states to it."""

from collections.abc import Mapping

import numpy as np
from scipy.sparse import csgraph, csr_array

from fstlearn.arrays import Ints
from fstlearn.automata.graph import ARC, Graph

LOOP_COST = 4.0
"""It costs this much to go round a loop that reads nothing."""


def expanded(graph: Graph, side: str, texts: Mapping[str, str]) -> Graph:
    """A copy in which each symbol on one side is a text of any length."""
    graph = graph.relabeled(side, {x: text for x, text in texts.items() if not text[1:]})
    long = np.isin(graph.arcs[side], [ord(x) for x, text in texts.items() if text[1:]])
    changed, size, added = graph.arcs[long], len(graph.finals), list[tuple[int, ...]]()
    states: dict[tuple[str, int], int] = {}

    def writing(text: str, target: int) -> int:
        """The state from which the text leads to the target."""
        if text and (text, target) not in states:
            following = writing(text[1:], target)
            states[text, target] = size + len(states)
            labels = (ord(text[0]), 0) if side == "input" else (0, ord(text[0]))
            added.append((states[text, target], *labels, 0, following))
        return states[text, target] if text else target

    own = [(texts[chr(label)], target) for label, target in changed[[side, "target"]].tolist()]
    changed[side] = [ord(text[0]) for text, _ in own]
    changed["target"] = [writing(text[1:], target) for text, target in own]
    arcs = np.concatenate((graph.arcs[~long], changed, np.array(added, ARC)))
    return Graph(
        arcs, np.append(graph.finals, np.full(len(states), np.inf, np.float32)), graph.start
    )


def passing(graph: Graph, symbol: str) -> Graph:
    """A copy that also copies `symbol`, wherever it stands, and is not affected by it.

    Each state gets a twin that must read next, so that there is only one way to do so.
    """
    size, code = len(graph.finals), ord(symbol)
    reading, entries = graph.arcs[graph.arcs["input"] != 0], np.zeros(2 * size, ARC)
    reading["source"] += size
    entries["source"], entries["input"], entries["output"] = np.arange(2 * size), code, code
    entries["target"] = entries["source"] % size + size
    arcs = np.concatenate((graph.arcs, reading, entries))
    return Graph(arcs, np.tile(graph.finals, 2), graph.start).trimmed()


def without_silent_loops(graph: Graph, silent: str = "\0") -> Graph:
    """A copy with no cycle that reads nothing, which would give one input endless outputs. The
    symbol `silent` counts as nothing.

    An arc that leads back along such a cycle leads instead to a twin state, which is on none.
    """
    arcs, size = graph.arcs, len(graph.finals)
    if graph.start < 0:
        return graph

    def linked(own: Ints) -> csr_array:
        return csr_array((np.ones(len(own)), (own["source"], own["target"])), (size, size))

    is_silent = (arcs["input"] == 0) | (arcs["input"] == ord(silent))
    cycle = csgraph.connected_components(linked(arcs[is_silent]), connection="strong")[1]
    looping = is_silent & (cycle[arcs["source"]] == cycle[arcs["target"]])
    if not looping.any():
        return graph
    order, rank = csgraph.breadth_first_order(linked(arcs), graph.start)[0], np.zeros(size, int)
    rank[order] = np.arange(len(order))
    is_back = looping & (rank[arcs["source"]] >= rank[arcs["target"]])
    back, onward = arcs[is_back], arcs[~looping]
    back["target"] += size
    back["weight"] += LOOP_COST
    onward["source"] += size
    arcs = np.concatenate((arcs[~is_back], back, onward))
    return Graph(arcs, np.tile(graph.finals, 2), graph.start).trimmed()
