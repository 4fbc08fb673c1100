"""The part of `generate` that a table gives: from a lemma to a stem, then affixes, with harmony."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from functools import cache
from itertools import chain

import numpy as np

from fstlearn.automata.graph import LINK, Graph, union
from fstlearn.automata.network import FINAL, STEP, Network
from fstlearn.compile.cells import CellEnds
from fstlearn.compile.letters import Letters
from fstlearn.compile.paths import change, cost_of
from fstlearn.compile.strategies import STRATEGIES, add_strategies
from fstlearn.model.harmony import Expected, Harmony
from fstlearn.model.strategy import ENDED, Affixation, Strategy
from fstlearn.model.symbols import OTHER, RUN
from fstlearn.runtime.costs import DERIVED, GUESSED
from fstlearn.wholeword.applying import Strategies
from fstlearn.wholeword.generalization import Generalization
from fstlearn.wholeword.missing.realness import rounded

OVERRULED = 2.0
"""In a cell that the user's rules spell, the strategies' forms cost so many nats more."""
OPEN_PREFIX_SHARE = 0.1
"""After a prefix that has this share of the rows, a lemma may have unknown letters."""


def inflector(
    known: Generalization, strategies: Sequence[Strategy], letters: Letters, ends: CellEnds
) -> Graph:
    """A prefix is written first, and the tag that calls for it is read last, so the stems are
    there once for each prefix. Links lead from them to the suffixes."""
    by_prefix: dict[str, list[Affixation]] = defaultdict(list)
    uses: Counter[str] = Counter()
    for cell in chain(*known.generator.cells.by_stem.values()):
        by_prefix[cell.prefix].append(cell)
        uses[cell.prefix] += known.generator.cells.uses[cell.tag]
    usual = {"", *(prefix for prefix, n in uses.items() if n >= OPEN_PREFIX_SHARE * uses.total())}
    exceptions = [stem for stem in known.stems if stem.is_exception]
    between, harmony = Strategies(strategies, frozenset()).between, known.model.harmony

    def ended(names: Sequence[str], links: Sequence[str], is_open: bool) -> Graph:
        """From a lemma to these stems, by their strategies, with any beginning unchanged."""
        network = Network()
        network.add("start", "", STRATEGIES)
        own = [strategy for name in names for strategy in between[""].get(name, ())]
        add_strategies(network, own, letters, lambda name: ("stem", name), is_open)
        for name in names:
            network.add(("stem", name), network.link(None, links.index(name)), FINAL)
        return letters.spelled_out(network.build("start"), is_open and names == list(links))

    @cache
    def stems(names: tuple[str, ...], is_open: bool) -> tuple[Graph, list[Expected]]:
        """From a lemma to these stems as they are spelled, and the states of the harmony."""
        network = Network()
        for lemma, _, name, text, confidence, _ in (s for s in exceptions if s.name in names):
            path = change(network, lemma, text) + network.link(None, names.index(name))
            network.add("start", path, FINAL, cost_of(rounded(confidence)))
        parts = [ended([name for name in names if name not in between[ENDED]], names, is_open)]
        parts += [
            _begun(ended([name], names, is_open), between[ENDED][name], letters)
            for name in names
            if name in between[ENDED]
        ]
        graph = union((network.build("start"), DERIVED), *((part, GUESSED) for part in parts))
        return _harmonized(graph, harmony, len(names))

    suffixes, parts, links = Network(), [], 0
    for prefix, cells in by_prefix.items():
        names = tuple(sorted({cell.stem for cell in cells}))
        graph, states = stems(names, prefix in usual)
        for state, expected in enumerate(states):
            for place, (tag, name, _, suffix) in enumerate(cells):
                path = suffixes.link(links + state * len(names) + names.index(name), None)
                path += suffixes.pair("", harmony.spell_after(expected, suffix))
                is_first = not place or cells[place - 1].stem != name
                cost = STEP * (not is_first) + OVERRULED * (tag in known.ruled.affixes)
                suffixes.add("start", path, (tag, False), cost)
        written = graph.arcs["output"]
        parts.append(_after(prefix, graph.rewired(output=written + links * (written >= LINK))))
        links += len(states) * len(names)
    ends.add(suffixes)
    return union(*((part, 0) for part in parts)).continued(suffixes.build("start"))


def _begun(ended: Graph, strategies: Sequence[Strategy], letters: Letters) -> Graph:
    """With the beginnings of its stems changed by these strategies."""
    if ended.start < 0:
        return ended
    network, written = Network(), np.unique(ended.arcs["output"]).tolist()
    for place, strategy in enumerate(strategies):
        head = network.pair(strategy.edit.old[0], strategy.edit.new[0])
        for environment, confidence in strategy.environments.items():
            asked = environment.partition(RUN)[0]
            cost = cost_of(confidence) + STEP * place
            network.add("start", head + network.pair(asked, asked), "rest", cost)
    network.add_all("rest", (network.pair(chr(a), chr(a)) for a in written if 0 < a < LINK), "rest")
    network.add_all("rest", (network.link(a - LINK, a - LINK) for a in written if a >= LINK), FINAL)
    return ended.composed(letters.spelled_out(network.build("start"))).minimized()


def _after(prefix: str, graph: Graph) -> Graph:
    """A graph that first writes the prefix."""
    if graph.start < 0:
        return graph
    size = len(graph.finals)
    targets = [*range(size + 1, size + len(prefix) + 1), graph.start]
    arcs = [(size + n, 0, ord(a), 0, targets[n]) for n, a in enumerate(prefix + "\0")]
    finals = np.append(graph.finals, np.full(len(arcs), np.inf, np.float32))
    return Graph(np.append(graph.arcs, np.array(arcs, graph.arcs.dtype)), finals, size)


def _harmonized(graph: Graph, harmony: Harmony, links: int) -> tuple[Graph, list[Expected]]:
    """With its archiphonemes spelled. Each link becomes one for each state of the harmony."""
    states = [harmony.expected()]
    if not harmony:
        return graph, states
    labels = [chr(code) for code in np.unique(graph.arcs["output"]).tolist() if 0 < code < LINK]
    network = Network()
    for number, state in enumerate(states):
        for link in range(links):
            network.add(state, network.link(link, number * links + link), FINAL)
        for label in labels:
            # An unknown letter starts the harmony afresh, so that one copier serves every state.
            following, letter = harmony.step(states[0] if label == OTHER else state, label)
            network.add(state, network.pair(label, letter), following)
            states += [following] * (following not in states)
    return graph.composed(network.build(states[0])).minimized(), states
