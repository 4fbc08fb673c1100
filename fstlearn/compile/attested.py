"""The paths of `generate` that say of a worked-out form that the lexicon has it.

A strategy cannot know that. So each known base is run through the strategies beside an acceptor
of the lexicon, and what comes out is listed once more, as `seen`, at a cost just below its own.
Beside a word list such a form, if it has a given tag, also gains:

    odds(listed form) = ATTESTED * odds(form)
"""

import math
from collections.abc import Collection, Container, Hashable, Iterable
from functools import cache

from fstlearn.automata.graph import Graph
from fstlearn.automata.network import FINAL, STEP, Network
from fstlearn.automata.utf8 import searchable
from fstlearn.compile.cells import CellEnds
from fstlearn.compile.paths import change, cost_of
from fstlearn.model.normalization import LONGEST_WORD
from fstlearn.runtime.costs import ATTESTED, TIER
from fstlearn.runtime.engine import ALL, encoded
from fstlearn.wholeword.forms import KnownForms

_BLOCK = 48
"""One form may fill hundreds of cells. They go in blocks of so many tags, which forms share."""
_COARSE, _FINE = 1 / 4, 1 / 32
"""Their costs are rounded down to these, the lowest to the second, so that they share states."""
_FAINT = 0.1
"""A tagged form with less confidence is seldom first. If it is, the command looks it up."""
_ANY_WORD = "\ufffd".encode()
"""Only an environment that asks nothing holds of this."""

Cells = tuple[tuple[str, float], ...]
"""Tags, each with its cost."""
Attested = tuple[str, str, Cells]
"""A base, a listed word, and the cells in which that is worked out."""


def find_attested(
    worked_out: Graph, known: KnownForms, alphabet: Collection[str], ends: CellEnds
) -> list[Attested]:
    """`worked_out` ends in links. A form that could never come first in its cell is left out."""
    model, uses = known.model, known.generator.uses
    machine = searchable(worked_out.continued(ends.numbered()), alphabet)
    words = searchable(_acceptor(model.lexicon.counts), ())
    # A strategy that fits any word at all shuts out whatever costs more.
    paths = reversed(machine.nbest(_ANY_WORD, ALL))
    ceiling = {text.partition(b"\t")[2]: cost for text, cost in paths}
    prefers_listed = bool(uses) and model.lexicon.has_word_list

    def may_lead(tag: str, number: bytes, cost: float) -> bool:
        is_faint = tag in uses and cost % TIER > cost_of(_FAINT)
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

    found = []
    for base in (base for base in known.bases if len(base) <= LONGEST_WORD):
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
    known: KnownForms,
    listed: Container[tuple[str, str]],
) -> None:
    """An affix that is `listed` for a base needs none of it. A tag keeps its place, since a form's
    cells share states with another's only if they are all the same."""
    rank = {tag: n for n, (tag, _) in enumerate(known.generator.uses.most_common())}

    @cache
    def end(cells: Cells) -> tuple[Hashable, float]:
        """The state that leads on to these cells, and the cost of reaching it."""
        if len(cells) == 1:
            return (cells[0][0], True), cells[0][1]
        blocks: dict[int, list[tuple[str, float]]] = {}
        for tag, cost in cells:
            blocks.setdefault(rank.get(tag, -1) // _BLOCK, []).append((tag, cost))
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
    """Below `cost`, and in its tier."""
    tier, rest = divmod(cost - STEP, TIER)
    if gains:
        rest -= math.log(ATTESTED / (1 + (ATTESTED - 1) * math.exp(-rest)))
    return tier * TIER + max(rest - rest % (_COARSE if rest > _COARSE else _FINE), 0)


def _acceptor(words: Iterable[str]) -> Graph:
    network = Network()
    network.add_all("start", (network.pair(word, word) for word in words), FINAL)
    return network.build("start")
