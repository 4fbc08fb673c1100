"""The paths of `generate` that say of a guessed form that the lexicon has it.

A strategy cannot know that. So each known base is run through the strategies beside an acceptor
of the lexicon, and what comes out is listed once more, as `seen`, at a cost just below its own.
Beside a word list, such a form of a given tag also gains the log odds that the generator gives to
any listed form.
"""

import math
from collections.abc import Collection, Container, Hashable, Iterable, Sequence
from functools import cache

from fstlearn.automata.graph import Graph
from fstlearn.automata.network import FINAL, STEP, Network
from fstlearn.automata.utf8 import searchable
from fstlearn.compile.cells import CellEnds
from fstlearn.compile.paths import change, cost_of
from fstlearn.model.normalization import LONGEST_WORD
from fstlearn.runtime.costs import TIER
from fstlearn.runtime.engine import ALL, encoded
from fstlearn.wholeword.choice import LISTED_GAIN
from fstlearn.wholeword.generalization import Generalization

TAGS_IN_A_BLOCK = 48
"""One form may fill hundreds of cells. They go in blocks of so many tags, which forms share."""
COARSE_STEP = 1 / 4
"""Their costs are rounded down to steps of so many nats, so that they share states."""
FINE_STEP = 1 / 32
"""The costs below one such step are rounded to these."""
LEAST_CONFIDENCE = 0.1
"""A tagged form with less confidence is seldom first, so it gets no such path. The command looks it
up."""
_ANY_WORD = "\ufffd".encode()
"""Only an environment that asks nothing holds of this."""

Cells = tuple[tuple[str, float], ...]
"""Tags, each with its cost."""
Attested = tuple[str, str, Cells]
"""A base, a listed word, and the cells in which the strategies give that word."""


def find_attested(
    any_base: Graph, known: Generalization, alphabet: Collection[str], ends: CellEnds
) -> list[Attested]:
    """`any_base` ends in links. A form that could never come first in its cell is left out."""
    model, uses = known.model, known.generator.cells.uses
    machine = searchable(any_base.continued(ends.numbered()), alphabet)
    words = searchable(_acceptor(model.lexicon.counts), ())
    # A strategy that fits any word at all shuts out whatever costs more.
    paths = reversed(machine.nbest(_ANY_WORD, ALL))
    ceiling = {text.partition(b"\t")[2]: cost for text, cost in paths}
    prefers_listed = bool(uses) and model.lexicon.has_word_list

    def may_lead(tag: str, number: bytes, cost: float) -> bool:
        is_faint = tag in uses and cost % TIER > cost_of(LEAST_CONFIDENCE)
        return not is_faint and cost <= ceiling.get(number, cost)

    @cache
    def cells(filled: tuple[tuple[bytes, float], ...], may_gain: bool) -> Cells:
        return tuple(
            [
                (tag, _marked(cost, gains))
                for number, cost in filled
                for tag in [ends.tags[int(number)]]
                if (gains := may_gain and tag in uses) or may_lead(tag, number, cost)
            ]
        )

    lemmas = (reading.lemma for own in model.lexemes.values() for reading in own)
    # In sorted order, each search finds most of its states in the processor's cache.
    bases, found = sorted({*model.words, *lemmas, *known.generator.derived}), []
    for base in (x for x in bases if len(x) <= LONGEST_WORD and x not in model.lexicon.spare):
        forms: dict[bytes, list[tuple[bytes, float]]] = {}
        for text, cost in machine.within(asked := encoded(base), words):
            form, _, number = text.partition(b"\t")
            forms.setdefault(form, []).append((number, cost))
        for form, filled in forms.items():
            if own := cells(tuple(filled), prefers_listed and form != asked):
                found.append((base, form.decode(), own))
    return found


def add_attested(
    network: Network,
    attested: Iterable[Attested],
    tags: Sequence[str],
    listed: Container[tuple[str, str]],
) -> None:
    """An affix that is `listed` for a base needs no such path. One of the given `tags` keeps its
    path even so, since two forms share the states of their cells only if all are the same."""
    rank = {tag: n for n, tag in enumerate(tags)}

    @cache
    def end(cells: Cells) -> tuple[Hashable, float]:
        """The state that leads on to these cells, and the cost of reaching it."""
        if len(cells) == 1:
            return (cells[0][0], True), cells[0][1]
        blocks: dict[int, list[tuple[str, float]]] = {}
        for tag, cost in cells:
            blocks.setdefault(rank.get(tag, -1) // TAGS_IN_A_BLOCK, []).append((tag, cost))
        states = tuple([block(tuple(sorted(own))) for _, own in sorted(blocks.items())])
        for state in states:
            network.add(("blocks", states), "", state)
        return ("blocks", states), TIER

    @cache
    def block(cells: Cells) -> Hashable:
        state = ("block", block.cache_info().currsize)
        for tag, cost in cells:
            network.add(state, "", (tag, True), cost - TIER)
        return state

    for base, form, cells in attested:
        if own := [cell for cell in cells if cell[0] in rank or (base, cell[0]) not in listed]:
            network.add("start", change(network, base, form), *end(tuple(own)))


def _marked(cost: float, gains: bool) -> float:
    """A cost below this one, and in its tier."""
    tier, rest = divmod(cost - STEP, TIER)
    if gains:
        rest = math.log1p(math.expm1(rest) / math.exp(LISTED_GAIN))
    return tier * TIER + max(rest - rest % (COARSE_STEP if rest > COARSE_STEP else FINE_STEP), 0)


def _acceptor(words: Iterable[str]) -> Graph:
    network = Network()
    network.add_all("start", (network.pair(word, word) for word in words), FINAL)
    return network.build("start")
