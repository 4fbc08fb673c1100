"""Learned spelling changes at the end of a root, as one rewriting transducer."""

from collections.abc import Collection, Sequence
from typing import NamedTuple

from fstlearn.alignment import shared_start
from fstlearn.automata.graph import Graph
from fstlearn.automata.network import FINAL, Network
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
    # No change may leave a segment empty, or analysis could loop without reading anything.
    rewrites = [pair(letter, letter) for letter in (*alphabet, OTHER)]
    deletions = []
    for number, change in enumerate(changes):
        mark = marker(number)
        if change == DOUBLING:
            rewrites += [pair(a + a, a + mark) for a in alphabet]
        elif change == UNDOUBLING:
            deletions += [pair("", a + mark) + pair(BOUNDARY + a, BOUNDARY + a) for a in alphabet]
        else:
            # The underlying side goes first, so that a composition drops a wrong guess at once.
            path = pair("", change.strip + mark) + pair(change.add, "")
            (rewrites if change.add else deletions).append(path)
    network.add_all("empty", rewrites, "begun")
    network.add_all("begun", rewrites + deletions, "begun")
    network.add("begun", pair(BOUNDARY, BOUNDARY), "empty")
    network.add("begun", "", FINAL)
    return network.build("empty")
