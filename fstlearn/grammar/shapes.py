"""How likely each shape is: a class, with the affixes that are spelled.

The patterns make a deterministic automaton of shapes. Each of its arcs has a probability, so

    P(shape) = product over its arcs of (uses of the arc + 1/2) / (uses of the arc's state + arcs/2)
"""

from collections.abc import Sequence

import numpy as np
from scipy import sparse

from fstlearn.arrays import Floats, Ints
from fstlearn.automata.graph import Graph
from fstlearn.bindings import pynini
from fstlearn.grammar.patterns import just, substituted
from fstlearn.grammar.relation import Relation
from fstlearn.grammar.symbols import END, ROOT, Sort

IMAGINED_USES = 0.5
"""Each arc is smoothed with so many."""
LONGEST_SHAPE = 40
"""How often a state is reached is summed over paths of up to so many arcs."""


class Shapes:
    def __init__(self, relation: Relation, shapes: Sequence[str]) -> None:
        classes = (
            substituted(own, {ROOT: just(ROOT + Sort.CLASS(number))}) + just(END)
            for number, own in enumerate(relation.patterns.words)
        )
        graph = Graph.from_fst(pynini.union(*classes))
        for side in ("input", "output"):
            graph = graph.relabeled(side, relation.featureless)
        self.graph = Graph.from_fst(graph.fst().optimize())
        arcs = self.graph.arcs[["source", "input", "target"]].tolist()
        steps = {(source, chr(x)): (arc, target) for arc, (source, x, target) in enumerate(arcs)}

        def path(shape: str) -> list[int]:
            state, taken = self.graph.start, []
            for symbol in shape + END:
                if (state, symbol) not in steps:
                    return []
                arc, state = steps[state, symbol]
                taken.append(arc)
            return taken

        paths = list(map(path, shapes))
        sizes, used = [0, *map(len, paths)], [arc for own in paths for arc in own]
        size = len(paths), len(arcs)
        self._uses = sparse.csr_array((np.ones(len(used)), used, np.cumsum(sizes)), size)
        self.is_word = np.array(sizes[1:]) > 0
        """A form that is only cited has a shape too, but no word has it."""
        self.is_cited = np.isin(shapes, relation.cited) if shapes else np.zeros(0, bool)
        self.word_class: Ints = np.array(list(map(relation.class_of, shapes)), int)
        symbols = map(Sort.CLASS, range(len(relation.file.classes)))
        self._class_arcs = [self.graph.arcs["input"] == ord(symbol) for symbol in symbols]

    def arc_probabilities(self, counts: Floats) -> Floats:
        """Given how often each shape is used."""
        uses, source = self._uses.T @ counts + IMAGINED_USES, self.graph.arcs["source"]
        found: Floats = uses / np.bincount(source, uses)[source]
        return found

    def flows(self, probabilities: Floats) -> Floats:
        """For each arc, the share of all words that take it."""
        arcs, size = self.graph.arcs, len(self.graph.finals)
        reached, flow = np.eye(1, size, self.graph.start)[0], np.zeros(len(arcs))
        for _ in range(LONGEST_SHAPE):
            step = reached[arcs["source"]] * probabilities
            reached, flow = np.bincount(arcs["target"], step, size), flow + step
        return flow

    def within_class(self, counts: Floats) -> Floats:
        """P(shape | class), for each shape."""
        probabilities = self.arc_probabilities(counts)
        flow = self.flows(probabilities)
        classes = np.array([flow[own].sum() for own in self._class_arcs])
        found: Floats = np.exp(self._uses @ np.log(probabilities)) / classes[self.word_class]
        return found * self.is_word
