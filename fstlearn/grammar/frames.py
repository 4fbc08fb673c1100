"""The patterns with their probabilities, as an acceptor in which ROOT or NEW stands for a root."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterable

import numpy as np

from fstlearn.automata.graph import ARC, Graph
from fstlearn.bindings import pynini
from fstlearn.grammar.derivations import IMAGINED_STEMS
from fstlearn.grammar.patterns import just, substituted
from fstlearn.grammar.relation import Relation
from fstlearn.grammar.shapes import Shapes
from fstlearn.grammar.symbols import CLOSE, END, NEW, OPEN, ROOT, Sort
from fstlearn.model.cells import STEM
from fstlearn.model.stems import Fitted
from fstlearn.model.symbols import BOUNDARY
from fstlearn.rules.transducers import any_of
from fstlearn.runtime.costs import LAST_RESORT


class Frames:
    def __init__(self, relation: Relation, fitted: Fitted) -> None:
        self._relation, self._stems = relation, fitted.stems
        self._joints = [*filter(Sort.DERIVATION.numbers, relation.labels), BOUNDARY]
        self._shut = [relation.shape(*x[:2]) for x in fitted.shapes if not x.takes_new_stems]
        shapes = Shapes(relation, [relation.shape(*shape[:2]) for shape in fitted.shapes])
        uses = np.array([shape.words for shape in fitted.shapes], float)
        self._shapes = shapes.graph.rewired(weight=-np.log(shapes.arc_probabilities(uses)))

    def common_tags(self, most: int) -> list[str]:
        """Those of the likeliest shapes."""
        paths, found = pynini.shortestpath(self._shapes.fst(), nshortest=most).paths(), []
        while not paths.done():
            found.append((float(paths.weight()), "".join(map(chr, filter(None, paths.ilabels())))))
            paths.next()
        tags = (tag for _, shape in sorted(found) for tag in self._relation.tags(shape))
        return list(dict.fromkeys(tags))[:most]

    def fits_any_word(self) -> bool:
        """Whether some class takes any letters as a bare stem, which leaves the learner no word."""
        relation = self._relation
        bare = (relation.shape(name, [STEM.label]) for name in relation.file.open_classes)
        return any(relation.tags(shape) and shape not in self._shut for shape in bare)

    def graph(self) -> Graph:
        """It is deterministic. Each root is followed by its BASE, and each word by END."""
        relation, shapes = self._relation, pynini.arcmap(self._shapes.fst(), map_type="rmweight")
        stems = {Sort.CLASS(n): self._of_class(n) for n in range(len(relation.file.classes))}
        # A new stem in a shape that takes none pays LAST_RESORT, on the arc that ends the word.
        shut = (
            just(x.replace(ROOT, OPEN + NEW + Sort.BASE(relation.class_of(x)) + CLOSE) + END)
            for x in self._shut
        )
        every = substituted(shapes, stems | {ROOT: just(OPEN)})
        symbols = set(map(chr, Graph.from_fst(every).arcs["input"].tolist()))
        last = pynini.union(pynini.Fst(), *shut).optimize()
        others = pynini.difference(any_of(symbols - {END}).closure() + just(END), last)
        tolled = pynini.accep("", weight=LAST_RESORT) + last
        tolls = pynini.determinize((others | tolled).rmepsilon())
        for weights in (tolls, self._with_stems().fst(), self._derivation_costs(symbols).fst()):
            every @= weights.arcsort("ilabel")
        return Graph.from_fst(every)

    def _of_class(self, number: int) -> pynini.Fst:
        """A root must be known if it follows a derivational prefix, or each prefix would need a
        copy of the letters. So must a compound's members, or any word with a known stem somewhere
        in it would be one."""
        relation, either = self._relation, any_of((ROOT, NEW))
        joints = {BOUNDARY, *relation.labels}.difference(relation.suffixes)
        meanings = {ROOT: either} | dict.fromkeys(sorted(joints), pynini.Fst())
        derived = relation.derived[number] | substituted(relation.derived[number], meanings)
        stems: pynini.Fst = (either + just(Sort.BASE(number)) | derived) + just(CLOSE)
        return stems.concat(just(Sort.CLASS(number)))

    def _with_stems(self) -> Graph:
        """The automaton of shapes, with a loop at each stem for the symbols of its inside."""
        bases = map(Sort.BASE, range(len(self._relation.file.classes)))
        inside = ROOT, NEW, CLOSE, *bases, *self._joints
        graph = self._shapes.relabeled("input", {ROOT: OPEN}).relabeled("output", {ROOT: OPEN})
        places = np.unique(graph.arcs["target"][graph.arcs["input"] == ord(OPEN)]).tolist()
        loops = [(at, ord(x), ord(x), 0, at) for at in places for x in inside]
        return Graph(np.concatenate((graph.arcs, np.array(loops, ARC))), graph.finals, graph.start)

    def _derivation_costs(self, symbols: Iterable[str]) -> Graph:
        """An acceptor of these symbols, which weighs each derivational affix or further root:

            cost = -log(stems that have it / all stems)

        The suffix that ends a stem is weighed among the stems of its class alone, since that is how
        *-ly* shows an adverb. So a suffix pays only when the next symbol is known.
        """
        relation, sizes = self._relation, Counter(stem.word_class for stem in self._stems)
        derived = [(relation.stem(x.morphemes), x) for x in self._stems if " " in x.morphemes]
        uses = Counter(x for text, _ in derived for x in set(text.replace(" ", BOUNDARY)))
        last = Counter((text[-1], stem.word_class) for text, stem in derived)

        def cost(count: int, total: int) -> float:
            return math.log((total + IMAGINED_STEMS) / (count + IMAGINED_STEMS))

        costs = {x: cost(uses[x], len(self._stems)) for x in self._joints}
        states = {x: n for n, x in enumerate(("", *(x for x in costs if x in relation.suffixes)))}
        arcs = []
        for suffix, state in states.items():
            for x in sorted(symbols):
                owed, target = costs.get(suffix, 0), states.get(x, 0)
                if suffix and x == CLOSE:
                    owed, target = 0, state
                elif suffix and (number := Sort.CLASS.numbers(x)):
                    name = relation.file.classes[number[0]]
                    owed = cost(last[suffix, name], sizes[name])
                arcs.append((state, ord(x), ord(x), owed + costs.get(x, 0) * (not target), target))
        return Graph(np.array(arcs, ARC), np.zeros(len(states), np.float32), 0)
