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
from fstlearn.compile.paths import change
from fstlearn.model.normalization import LONGEST_WORD
from fstlearn.runtime.costs import ATTESTED, TIER
from fstlearn.runtime.engine import ALL, encoded
from fstlearn.wholeword.forms import KnownForms

_BLOCK = 12
"""One form may fill hundreds of cells. They go in blocks of so many tags, which forms share."""
_COARSE = 1 / 8
"""Their costs are rounded down to this, so that they share states."""
_ANY_WORD = "\ufffd".encode()
"""Only an environment that asks nothing holds of this."""

Filled = tuple[tuple[bytes, float], ...]
"""The numbers of a form's tags, each with its cost."""


def add_attested(
    network: Network,
    worked_out: Graph,
    known: KnownForms,
    alphabet: Collection[str],
    ends: CellEnds,
    listed: Container[tuple[str, str]],
) -> None:
    """`worked_out` ends in links. `listed` are the bases and affixes that need none of it."""
    model, tags = known.model, ends.tags
    machine = searchable(worked_out.continued(ends.numbered()), alphabet)
    words = searchable(_acceptor(model.lexicon.counts), ())
    # A strategy that fits any word at all shuts out whatever costs more.
    paths = reversed(machine.nbest(_ANY_WORD, ALL))
    ceiling = {text.partition(b"\t")[2]: cost for text, cost in paths}
    is_affix = {b"%d" % n: tag in known.affixes for n, tag in enumerate(tags)}
    rank = {tag: n for n, (tag, _) in enumerate(known.generator.uses.most_common())}

    @cache
    def end(filled: Filled, gains: bool) -> tuple[Hashable, float]:
        """The state that leads on to these cells, and the cost of reaching it."""
        cells = [(tags[int(n)], _marked(x, gains and not is_affix[n])) for n, x in filled]
        if len(cells) == 1:
            return (cells[0][0], True), cells[0][1]
        blocks: dict[int, list[tuple[str, float]]] = {}
        for tag, cost in cells:
            blocks.setdefault(rank.get(tag, -1) // _BLOCK, []).append((tag, cost))
        states = tuple([block(tuple(own)) for own in blocks.values()])
        for state in states:
            network.add(("blocks", states), "", state)
        return ("blocks", states), TIER

    @cache
    def block(cells: tuple[tuple[str, float], ...]) -> Hashable:
        state = ("block", block.cache_info().currsize)
        for tag, cost in cells:
            network.add(state, "", (tag, True), cost - TIER)
        return state

    prefers_listed = bool(known.generator.classes) and model.lexicon.has_word_list
    for base in (base for base in known.bases if len(base) <= LONGEST_WORD):
        forms: dict[bytes, list[tuple[bytes, float]]] = {}
        for text, cost in machine.within(asked := encoded(base), words):
            form, _, number = text.partition(b"\t")
            if is_affix[number] and (base, tags[int(number)]) in listed:
                continue
            if cost <= ceiling.get(number, cost) or (prefers_listed and form != asked):
                forms.setdefault(form, []).append((number, cost))
        for form, filled in forms.items():
            word = form.decode()
            state, cost = end(tuple(filled), prefers_listed and word != base)
            network.add("start", change(network, base, word), state, cost)


def _marked(cost: float, gains: bool) -> float:
    """Below `cost`, and in its tier."""
    tier, rest = divmod(cost - STEP, TIER)
    if gains:
        rest -= math.log(ATTESTED / (1 + (ATTESTED - 1) * math.exp(-rest)))
    return tier * TIER + (rest - rest % _COARSE if rest > _COARSE else max(rest, 0))


def _acceptor(words: Iterable[str]) -> Graph:
    network = Network()
    network.add_all("start", (network.pair(word, word) for word in words), FINAL)
    return network.build("start")
