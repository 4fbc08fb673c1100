"""A grammar's patterns as one automaton, with a symbol for each slot and for each class's stem."""

from fstlearn.automata.graph import Graph
from fstlearn.bindings import pynini
from fstlearn.grammar.symbols import ROOT, Sort
from fstlearn.grammar.syntax import GrammarFile
from fstlearn.rules.syntax import Choice, Pattern, Sequence, Star, Text
from fstlearn.rules.transducers import acceptor_of

SLOT = Sort.BASE
"""No `word` line has a symbol of this sort, so here one stands for a slot."""

Arc = tuple[str, int]
"""A symbol, and the state that it leads to. An affix that is in no slot has its own symbol."""


class SlotOrder:
    def __init__(self, file: GrammarFile) -> None:
        self.slots, words = list(file.slots), []
        for number, name in enumerate(file.classes):
            patterns = [x.pattern for x in file.words if x.word_class == name] or [Text(ROOT)]
            words += [acceptor_of(self._by_slots(x, Sort.CLASS(number))) for x in patterns]
        graph = Graph.from_fst(pynini.union(*words).optimize())
        self.start, self.is_final = graph.start, (graph.finals == 0).tolist()
        self.arcs: list[list[Arc]] = [[] for _ in self.is_final]
        """By their source."""
        for source, symbol, target in sorted(graph.arcs[["source", "input", "target"]].tolist()):
            self.arcs[source].append((chr(symbol), target))

    def _by_slots(self, pattern: Pattern, stem: str) -> Pattern:
        match pattern:
            case _ if pattern in self.slots:
                return Text(SLOT(self.slots.index(pattern)))
            case Choice(parts) | Sequence(parts):
                return type(pattern)(tuple([self._by_slots(part, stem) for part in parts]))
            case Star(item):
                return Star(self._by_slots(item, stem))
        return Text(stem) if pattern == Text(ROOT) else pattern

    def targets(self, symbol: str) -> list[int]:
        return sorted({target for arcs in self.arcs for own, target in arcs if own == symbol})

    def leads_to_stem(self, state: int) -> bool:
        return any(Sort.CLASS.numbers(symbol) for symbol, _ in self._after(state))

    def before(self, stem: str) -> list[Arc]:
        """The arcs that may come before a class's stem, in their order."""
        later = {arc: self._after(arc[1]) for arc in sorted(self._after(self.start))}
        found = (arc for arc, own in later.items() if any(symbol == stem for symbol, _ in own))
        # Whatever may follow an arc has fewer arcs after it.
        return sorted(found, key=lambda arc: -len(later[arc]))

    def _after(self, state: int) -> set[Arc]:
        states = [state]
        for source in states:
            states += {target for _, target in self.arcs[source]}.difference(states)
        return {arc for source in states for arc in self.arcs[source]}
