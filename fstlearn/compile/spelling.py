"""Learned spelling changes at the end of a root, as one rewriting transducer."""

from collections.abc import Collection, Sequence
from typing import NamedTuple

from fstlearn.compile.graph import Graph
from fstlearn.compile.network import FINAL, Network
from fstlearn.model.letters import shared_start
from fstlearn.model.symbols import BOUNDARY, OTHER, marker


class Change(NamedTuple):
    """The root loses `strip` and gains `add`, unless this is one of the named changes."""

    strip: str
    add: str


UNCHANGED = Change("", "")
DOUBLING = Change("", "+")
"""The last letter is written twice: stop+ed, stopped."""
UNDOUBLING = Change("+", "")
"""The last letter merges with the same one after the boundary: bake+ed, baked."""


def change_between(form: str, surface: str, following: str) -> Change:
    if form == surface:
        return UNCHANGED
    if surface == form + form[-1]:
        return DOUBLING
    if following and form == surface + following[0]:
        return UNDOUBLING
    kept = shared_start(form, surface)
    return Change(form[kept:], surface[kept:])


def spelling_changes(changes: Sequence[Change], alphabet: Collection[str]) -> Graph:
    """Surface letters to underlying ones, with `marker(i)` wherever change i has applied."""
    network = Network()
    pair = network.pair
    rewrites = [pair(letter, letter) for letter in (*alphabet, OTHER, BOUNDARY)]
    for number, change in enumerate(changes):
        mark = marker(number)
        if change == DOUBLING:
            rewrites += [pair(a + a, a + mark) for a in alphabet]
        elif change == UNDOUBLING:
            rewrites += [pair("", a + mark) + pair(BOUNDARY + a, BOUNDARY + a) for a in alphabet]
        else:
            # The underlying side goes first, so that a composition drops a wrong guess at once.
            rewrites.append(pair("", change.strip + mark) + pair(change.add, ""))
    network.add_all("anywhere", rewrites, "anywhere")
    network.add("anywhere", "", FINAL)
    return network.build("anywhere")
