"""Paths that several of the archive's transducers are made of."""

import math
from collections.abc import Iterable

from fstlearn.alignment import longest_run
from fstlearn.automata.network import FINAL, Network, Path

_LEAST_CONFIDENCE = 1e-4


def cost_of(confidence: float) -> float:
    return -math.log(max(confidence, _LEAST_CONFIDENCE))


def change(network: Network, old: str, new: str) -> Path:
    """Letters that stay are copied, so that words share their endings even if a prefix differs."""
    if old[:2] == new[:2]:
        return network.pair(old, new)
    start, at, _ = longest_run(old, new)
    return network.pair(old[:start], new[:at]) + network.pair(old[start:], new[at:])


def add_cell(network: Network, tag: str, seen: bool) -> None:
    """The state, named (tag, seen), that a generated form's path ends in."""
    label = network.pair("", f"\t{tag}\t{'seen' if seen else 'new'}")
    network.add((tag, seen), "", FINAL)
    for query in ("\t", f"\t{tag}\t"):
        network.add((tag, seen), network.pair(query, "") + label, FINAL)


def add_tags(network: Network, tags: Iterable[str], tagged: bool) -> None:
    """The states, each named ("tag", tag), that a reading's path ends in."""
    for tag in sorted(tags):
        network.add(("tag", tag), network.pair("", "\t" + tag) if tagged else "", FINAL)
