"""Optional rules, which a stem either undergoes or resists, throughout a word.

The relation has a flag for each such rule after each morpheme of a stem. It says whether the rule
was APPLIED there, was RESISTED, or was IDLE since it found nothing to change. The last flag speaks
for the suffixes too. With only one flag for a whole stem, the automaton would have to remember
what every rule had done in every earlier morpheme, and would grow exponentially.
"""

from __future__ import annotations

import numpy as np

from fstlearn.automata.graph import ARC, Graph
from fstlearn.automata.network import FINAL, Network
from fstlearn.bindings import pynini
from fstlearn.grammar.symbols import CLOSE, Sort

_CHOICES = (Sort.APPLIED, Sort.RESISTED)


def with_marks(rule: Graph, number: int) -> Graph:
    """An obligatory rule in which each arc that changes something may copy instead. A mark before
    the arc says which it does."""
    differs, size = rule.arcs["input"] != rule.arcs["output"], len(rule.finals)
    arcs = [rule.arcs[~differs]]
    for sort in _CHOICES:
        changes, marks = rule.arcs[differs], np.zeros(differs.sum(), ARC)
        marks["source"], marks["output"] = changes["source"], ord(sort(number))
        marks["target"] = changes["source"] = size + np.arange(len(marks))
        changes["output"] = changes["output" if sort is Sort.APPLIED else "input"]
        arcs, size = [*arcs, marks, changes], size + len(marks)
    finals = np.append(rule.finals, np.full(size - len(rule.finals), np.inf, np.float32))
    return Graph(np.concatenate(arcs), finals, rule.start)


def with_flags(relation: Graph, number: int) -> pynini.Fst:
    """The relation writes one rule's marks, and has IDLE for all its flags. The result has no
    marks, and each flag agrees with those that it speaks for."""
    marks, idle, arcs = [sort(number) for sort in _CHOICES], Sort.IDLE(number), relation.arcs
    is_mark = np.isin(arcs["output"], [*map(ord, marks)])
    moved = relation.rewired(
        input=np.where(is_mark, arcs["output"], arcs["input"]), output=arcs["output"] * ~is_mark
    )
    network = Network()
    pair, symbols = network.pair, set(map(chr, np.unique(arcs["input"]).tolist()))
    others = [pair(symbol, symbol) for symbol in sorted(symbols - {"\0", idle, CLOSE})]
    for flag in (idle, *marks):
        network.add(("stem", flag), pair(flag, idle), ("stem", idle))
        network.add(("stem", flag), pair(CLOSE, CLOSE), ("closed", flag))
        network.add(("closed", flag), pair(flag, idle), ("suffixes", flag))
        network.add(("suffixes", flag), "", FINAL)
        for place in ("stem", "closed", "suffixes", "owing"):
            network.add_all((place, flag), others, (place, flag))
    for mark in marks:
        network.add(("closed", idle), pair(mark, idle), ("owing", mark))
        for place, flag in (("stem", idle), ("stem", mark), ("suffixes", mark), ("owing", mark)):
            network.add((place, flag), pair("", mark), (place.replace("owing", "suffixes"), mark))
    return pynini.compose(network.build(("stem", idle)).fst(), moved.fst())


def by_stem(relation: Graph, count: int) -> Graph:
    """The relation with flags that say what the stem does, whether or not this word shows it."""
    idle = {Sort.IDLE(number): number for number in range(count)}
    either = [
        relation.relabeled("input", {x: sort(n) for x, n in idle.items()}) for sort in _CHOICES
    ]
    others = either[1].arcs[either[1].arcs["input"] != either[0].arcs["input"]]
    both = Graph(np.concatenate((either[0].arcs, others)), relation.finals, relation.start)
    return Graph.from_fst(both.fst().optimize())
