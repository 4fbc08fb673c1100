"""Paths that several of the archive's transducers are made of."""

from collections.abc import Iterable

from fstlearn.automata.network import FINAL, Network, Path
from fstlearn.model.letters import shared_start


def change(network: Network, old: str, new: str) -> Path:
    """Letters that stay are copied, so that words share their endings even if a prefix differs."""
    if shared_start(old, new) < 2:
        if (at := old.find(new[:3])) > 0:
            return network.pair(old[:at], "") + network.pair(old[at:], new)
        if (at := new.find(old[:3])) > 0:
            return network.pair("", new[:at]) + network.pair(old, new[at:])
    return network.pair(old, new)


def add_cell(network: Network, tag: str, seen: bool) -> None:
    """The state, named (tag, seen), that a generated form's path ends in."""
    label = network.pair("", f"\t{tag}\t{'seen' if seen else 'new'}")
    network.add((tag, seen), "", FINAL)
    for query in ("\t", f"\t{tag}\t"):
        network.add((tag, seen), network.pair(query, "") + label, FINAL)


def add_tags(network: Network, tags: Iterable[str]) -> None:
    """The states, each named ("tag", tag), that a reading's path ends in."""
    for tag in sorted(tags):
        network.add(("tag", tag), network.pair("", "\t" + tag), FINAL)
