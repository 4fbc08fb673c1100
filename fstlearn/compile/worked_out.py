"""The part of `generate` that takes any base: strategies, a table's cells, and rules."""

from collections.abc import Collection, Mapping
from typing import NamedTuple

from fstlearn.automata.graph import Graph, union
from fstlearn.automata.network import FINAL, STEP, Network
from fstlearn.compile.attested import Attested, find_attested
from fstlearn.compile.cells import CellEnds
from fstlearn.compile.inflector import inflector
from fstlearn.compile.letters import Letters
from fstlearn.compile.paths import cost_of
from fstlearn.compile.strategies import STRATEGIES, add_strategies
from fstlearn.model import symbols
from fstlearn.morphotactics.cascade import Cascade
from fstlearn.runtime.costs import WORKED_OUT
from fstlearn.wholeword.forms import KnownForms
from fstlearn.wholeword.pruning import needed_environments
from fstlearn.wholeword.ruled import Ruled


class WorkedOut(NamedTuple):
    graph: Graph
    """From any base to its forms, up to their links."""
    ends: CellEnds
    attested: list[Attested]


def worked_out(known: KnownForms, letters: Letters) -> WorkedOut:
    """It needs none of the listed cells, so another core can do it meanwhile."""
    made = {strategy.target_tag for strategy in known.model.strategies}
    ends = CellEnds({*made, *known.generator.uses, *known.ruled.affixes})
    graph = _graph(known, letters, ends)
    return WorkedOut(graph, ends, find_attested(graph, known, letters.alphabet, ends))


def _graph(known: KnownForms, letters: Letters, ends: CellEnds) -> Graph:
    model, ruled, tables = known.model, known.ruled, known.generator
    network = Network()
    strategies = list(model.strategies)
    if not model.lexicon.has_word_list:  # Beside a list, they are little of the archive.
        strategies = needed_environments(strategies, tables)
    direct = (
        s
        for s in strategies
        if not tables.makes_stem(s) and (s.source_tag or s.target_tag not in ruled.affixes)
    )
    network.add("start", "", STRATEGIES, WORKED_OUT)
    add_strategies(network, direct, letters, lambda tag: (tag, False))
    ends.add(network)
    parts = [
        letters.spelled_out(network.build("start")),
        inflector(tables, strategies, model.harmony, letters, ends),
    ]
    if ruled.rules and ruled.affixes:
        parts.append(_rule_generator(ruled.affixes, ruled.rules, letters.alphabet, ends))
    return union(*((part, 0) for part in parts))


def _rule_generator(
    ruled: Mapping[str, Ruled], rules: Cascade, alphabet: Collection[str], ends: CellEnds
) -> Graph:
    """The same, for any base and these tags, as the rules spell them."""
    affixed, links = Network(), Network()
    letters = [affixed.pair(letter, letter) for letter in (*alphabet, symbols.OTHER)]
    for tag, (prefix, dropped, suffix, confidence) in ruled.items():
        link = ends.link(tag, False)
        before, after = (affix.replace("+", symbols.BOUNDARY) for affix in (prefix, suffix))
        affixed.add("start", affixed.pair("", before), ("base", before), WORKED_OUT)
        affixed.add_all(("base", before), letters, ("base", before))
        for ending in dropped:
            path = affixed.pair(ending, "") + affixed.pair("", after) + affixed.link(None, link)
            affixed.add(("base", before), path, FINAL, cost_of(confidence) + 2 * STEP)
        links.add("start", links.link(link, link), FINAL)
    spelling = Graph.from_fst(rules.forward(alphabet).fst() + links.build("start").fst())
    graph = affixed.build("start").composed(spelling)
    return graph.relabeled("output", {symbols.BOUNDARY: ""}).contracted().minimized()
