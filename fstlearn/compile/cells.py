"""How every path of `generate` ends: it reads the rest of the query, and writes tag and status."""

from collections.abc import Iterable

from fstlearn.automata.graph import Graph
from fstlearn.automata.network import FINAL, Network
from fstlearn.model.strategy import BASE

ITSELF = ("itself",)
"""The state after a base that is its own form with the tag BASE. Only that tag asks for it."""


class CellEnds:
    """Long tags are much of a small archive, so each is spelled in one place, behind a link."""

    def __init__(self, tags: Iterable[str]) -> None:
        self.tags: list[str] = []
        self._numbers: dict[str, int] = {}
        self.extend(tags)

    def extend(self, tags: Iterable[str]) -> None:
        """The links so far keep their numbers. 0 is that of ITSELF."""
        self.tags += sorted(set(tags) - self._numbers.keys())
        self._numbers = {tag: 2 * number + 1 for number, tag in enumerate(self.tags)}

    def link(self, tag: str, seen: bool) -> int:
        return self._numbers[tag] + seen

    def add(self, network: Network) -> None:
        """The states, ITSELF and each (tag, seen), from which a network leaves by these links."""
        for cell in ((tag, seen) for tag in self.tags for seen in (False, True)):
            network.add(cell, network.link(None, self.link(*cell)), FINAL)
        network.add(ITSELF, network.link(None, 0), FINAL)

    def graph(self) -> Graph:
        """From the links on."""
        network = Network()
        pair = network.pair
        for tag in self.tags:
            for seen, status in ((False, "\tnew"), (True, "\tseen")):
                entry, cell = network.link(self.link(tag, seen), None), "\t" + tag
                for rest in ("", pair("\t", cell + status), pair(cell + "\t", cell + status)):
                    network.add("start", entry + rest, FINAL)
        entry = network.link(0, None)
        network.add("start", entry + pair(f"\t{BASE}\t", f"\t{BASE}\tseen"), FINAL)
        return network.build("start")

    def numbered(self) -> Graph:
        """The same, but it only writes a tab and the tag's place in `tags`."""
        network = Network()
        for number, tag in enumerate(self.tags):
            entry = network.link(self.link(tag, False), None)
            network.add("start", entry + network.pair("", f"\t{number}"), FINAL)
        return network.build("start")
