"""The part of `generate` that takes any base: strategies, a table's cells, and the user's rules."""

from collections.abc import Collection, Mapping, Sequence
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
from fstlearn.model.strategy import ENDED, Strategy
from fstlearn.morphotactics.cascade import Cascade
from fstlearn.runtime.costs import GUESSED
from fstlearn.wholeword.generalization import Generalization
from fstlearn.wholeword.ruled import Ruled


class AnyBase(NamedTuple):
    graph: Graph
    """From any base to its forms, up to the links to their cells' ends."""
    ends: CellEnds
    attested: list[Attested]
    tags: list[str]
    """The given tags, commonest first."""


def any_base(known: Generalization, to_stems: Sequence[Strategy], letters: Letters) -> AnyBase:
    """`to_stems` has the strategies that make a table's stems, perhaps pruned."""
    strategies, cells, ruled = known.model.strategies, known.generator.cells, known.ruled
    ends = CellEnds({*(x.target_tag for x in strategies), *cells.uses, *ruled.affixes})
    elsewhere = {(source, name) for source in ("", ENDED) for name in cells.by_stem}
    elsewhere |= {("", tag) for tag in ruled.affixes}
    network = Network()
    network.add("start", "", STRATEGIES, GUESSED)
    direct = [strategy for strategy in strategies if strategy[:2] not in elsewhere]
    add_strategies(network, direct, letters, lambda tag: (tag, False))
    ends.add(network)
    parts = [letters.spelled_out(network.build("start")), inflector(known, to_stems, letters, ends)]
    if ruled.rules and ruled.affixes:
        parts.append(_by_rules(ruled.affixes, ruled.rules, letters.alphabet, ends))
    graph = union(*((part, 0) for part in parts))
    attested = find_attested(graph, known, letters.alphabet, ends)
    return AnyBase(graph, ends, attested, [tag for tag, _ in cells.uses.most_common()])


def _by_rules(
    ruled: Mapping[str, Ruled], rules: Cascade, alphabet: Collection[str], ends: CellEnds
) -> Graph:
    """A base with the underlying affixes of these tags, composed with the rules."""
    affixed, links = Network(), Network()
    letters = [affixed.pair(letter, letter) for letter in (*alphabet, symbols.OTHER)]
    for tag, (prefix, dropped, suffix, confidence) in ruled.items():
        link = ends.link(tag, False)
        before, after = (affix.replace("+", symbols.BOUNDARY) for affix in (prefix, suffix))
        affixed.add("start", affixed.pair("", before), ("base", before), GUESSED)
        affixed.add_all(("base", before), letters, ("base", before))
        for ending in dropped:
            path = affixed.pair(ending, "") + affixed.pair("", after) + affixed.link(None, link)
            affixed.add(("base", before), path, FINAL, cost_of(confidence) + 2 * STEP)
        links.add("start", links.link(link, link), FINAL)
    spelling = Graph.from_fst(rules.forward(alphabet).fst() + links.build("start").fst())
    graph = affixed.build("start").composed(spelling)
    return graph.relabeled("output", {symbols.BOUNDARY: ""}).contracted().minimized()
