"""The weighted grammar that analyzes words it has never seen."""

from collections.abc import Collection

import numpy as np
import pynini

from fstlearn.compile.graph import Graph
from fstlearn.compile.hmm import END, NO_LETTERS, ROOT, START, Hmm
from fstlearn.compile.network import FINAL, Network
from fstlearn.compile.spelling import UNCHANGED, spelling_changes
from fstlearn.model.analysis import Kind
from fstlearn.model.symbols import BOUNDARY, OTHER, marker

_SHORTEST_STEM = 3
_JITTER = 0.02


def alphabet_of(hmm: Hmm) -> list[str]:
    """The letters that the grammar names. OTHER stands for the rest, but not for notation."""
    texts = [*hmm.letters[NO_LETTERS], *(text for pair in (*hmm.roots, *hmm.changes) for text in pair)]
    for distribution in hmm.contexts.values():
        texts += [unit.form + unit.surface for _, unit in distribution.steps]
    return sorted(set("".join(texts)) - {OTHER, "+", "-", " "})


def word_grammar(hmm: Hmm, alphabet: Collection[str]) -> Graph:
    """Surface letters, with a BOUNDARY between segments, to analyses."""
    changes = spelling_changes(hmm.changes, alphabet).fst().arcsort("olabel")
    return Graph.from_fst(pynini.compose(changes, morphotactics(hmm, alphabet).fst())).contracted()


def morphotactics(hmm: Hmm, alphabet: Collection[str]) -> Graph:
    """Underlying letters, with markers for changes, to analyses: the roots and affix order."""
    network = Network()
    _add_steps(network, hmm)
    _add_listed_roots(network, hmm)
    _add_unknown_roots(network, hmm, alphabet)
    return network.build(START)


def settle_ties(graph: Graph) -> Graph:
    """Add a tiny, fixed, random cost to each arc that reads, so that no two paths are equal."""
    noise = np.random.RandomState(0).uniform(0, _JITTER, len(graph.arcs))
    reads = (graph.arcs["input"] != 0) & (graph.arcs["input"] != ord(BOUNDARY))
    return graph.rewired(weight=graph.arcs["weight"] + noise * reads)


def _add_steps(network: Network, hmm: Hmm) -> None:
    pair = network.pair
    marks = {change: pair(marker(number), "") for number, change in enumerate(hmm.changes)}
    marks[UNCHANGED] = ""
    boundary = pair(BOUNDARY, " ")
    spellings = {}
    for context, (steps, wider, backoff) in hmm.contexts.items():
        if wider is not None:
            network.add(context, "", wider, backoff)
        # A prefix brings its boundary with it; every other morpheme leaves it to the next.
        opening = context is Kind.PREFIX or getattr(context, "kind", None) is Kind.PREFIX
        for (change, unit), cost in steps.items():
            path = marks[change] + ("" if opening or unit == END else boundary)
            if unit == END:
                network.add(context, path, FINAL, cost)
            elif unit == ROOT:
                network.add(context, path, "root" if opening else "member", cost)
            else:
                if unit not in spellings:
                    spellings[unit] = pair(unit.surface, "")
                network.add(context, path + spellings[unit], ("name", unit), cost)
    for unit in spellings:
        path = pair("", str(unit)) + (boundary if unit.kind is Kind.PREFIX else "")
        network.add(("name", unit), path, unit if unit in hmm.contexts else unit.kind)


def _add_listed_roots(network: Network, hmm: Hmm) -> None:
    for (form, surface), (cost, context) in hmm.roots.items():
        path = network.pair(surface, form)
        long = len(form) > _SHORTEST_STEM
        network.add("long root" if long else "root", path, context, cost)
        if (form, surface) in hmm.members:
            network.add("member", path, context, hmm.members[form, surface])
    network.add("root", "", "long root")
    network.add("member", "", "long root", hmm.member_backoff)


def _add_unknown_roots(network: Network, hmm: Hmm, alphabet: Collection[str]) -> None:
    rare = [letter for letter in alphabet if letter not in hmm.letters[NO_LETTERS]]
    network.add("root", "", ("letters", NO_LETTERS), hmm.unknown)
    for ending, row in hmm.letters.items():
        for letter, (cost, following) in row.items():
            if letter == OTHER:
                network.add(("letters", ending), "", ("rare letter", following), cost)
            else:
                network.add(("letters", ending), network.pair(letter, letter), ("letters", following), cost)
    for ending, (cost, context) in hmm.exits.items():
        if ending.letter == OTHER:
            paths = [network.pair(letter, letter) for letter in (*rare, OTHER)]
            network.add_all(("rare letter", ending), paths, ("letters", ending))
        if len(ending.shape) + 1 >= _SHORTEST_STEM:
            network.add(("letters", ending), "", context, cost)
