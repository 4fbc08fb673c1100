"""Building a transducer, already minimal, from paths between named states."""

from collections.abc import Callable, Hashable, Iterable
from itertools import repeat, zip_longest
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fstlearn.automata.graph import ARC, LINK, Graph

Path = str
"""A run of arcs, one character for each, as `Network.pair` returns it. Paths join with +."""

FINAL = ("final",)
"""The name of the one final state."""
STEP = 2.0**-18
"""Costs are whole numbers of this, so that under 64 they add up exactly in single precision."""


class _Memo(dict[Any, str]):
    def __init__(self, make: Callable[[Any], str]) -> None:
        self._make = make

    def __missing__(self, key: Hashable) -> str:
        value = self[key] = self._make(key)
        return value


class Network:
    """Paths share their common beginnings and endings, as words do in a minimal automaton."""

    def __init__(self) -> None:
        self._tokens: _Memo = _Memo(lambda _: chr(len(self._tokens)))
        self._copies = _Memo(lambda code: self._tokens["arc", code, code])
        self._insertions = _Memo(lambda code: self._tokens["arc", 0, code])
        self._pairs = _Memo(lambda pair: self._tokens["arc", ord(pair[0]), ord(pair[1])])
        self._sources = _Memo(lambda state: self._tokens["from", state])
        self._targets = _Memo(lambda state: self._tokens["to", state])
        self._paths: dict[str, float] = {}

    def pair(self, read: str, written: str) -> Path:
        """Arcs that read one string and write another, letter beside letter."""
        if read == written:
            return read.translate(self._copies)
        if read and written.startswith(read):
            return read.translate(self._copies) + written[len(read) :].translate(self._insertions)
        return "".join(map(self._pairs.__getitem__, zip_longest(read, written, fillvalue="\0")))

    def link(self, read: int | None, written: int | None) -> Path:
        """An arc that reads or writes a link, by its number. See `Graph.continued`."""
        return self._tokens["arc", *(0 if n is None else LINK + n for n in (read, written))]

    def add(self, source: Hashable, path: Path, target: Hashable, cost: float = 0.0) -> None:
        """Of two paths that differ only in cost, the cheaper is kept."""
        whole = f"{self._sources[source]}{path}{self._targets[target]}"
        if cost < self._paths.setdefault(whole, cost):
            self._paths[whole] = cost

    def add_all(self, source: Hashable, paths: Iterable[Path], target: Hashable) -> None:
        first, last = self._tokens["from", source], self._tokens["to", target]
        self._paths.update(zip([f"{first}{path}{last}" for path in paths], repeat(0)))

    def has(self, state: Hashable) -> bool:
        """Whether any path leaves it."""
        return ("from", state) in self._tokens

    def build(self, start: Hashable) -> Graph:
        """Each cost is paid as early as it can be. The network is left empty, to save memory."""
        first = self._tokens["from", start]
        if not any(path[0] == first for path in self._paths):
            return Graph(np.zeros(0, ARC), np.zeros(0, np.float32), -1)
        paths, costs = list(self._paths), np.fromiter(self._paths.values(), float).clip(0)
        order, self._paths = sorted(range(len(paths)), key=paths.__getitem__), {}
        paths, costs = list(map(paths.__getitem__, order)), costs[order]
        del order
        source, token, steps, target = _minimal_automaton(paths, np.rint(costs / STEP))
        keys: list[Any] = list(self._tokens)
        # The automaton's own start serves as the final state, and its end as a dead end.
        entry = source == 0
        state = {keys[t][1]: int(s) for t, s in zip(token[entry], target[entry], strict=True)}
        state[FINAL] = 0
        table = np.zeros(len(keys), ARC)
        table["target"] = -1
        for number, (kind, *fields) in enumerate(keys):
            if kind == "arc":
                table[number] = (0, *fields, 0.0, -1)
            elif kind == "to":
                table[number] = (0, 0, 0, 0.0, state.get(fields[0], -1))
        arcs = table[token[~entry]]
        arcs["source"], arcs["weight"] = source[~entry], steps[~entry] * STEP
        arcs["target"] = np.where(arcs["target"] < 0, target[~entry], arcs["target"])
        finals = np.full(max(source.max(), target.max()) + 1, np.inf, np.float32)
        ending = arcs["target"] == 0
        np.minimum.at(finals, arcs["source"][ending], arcs["weight"][ending])
        return Graph(arcs[~ending], finals, state[start]).contracted()


def _minimal_automaton(strings: list[str], costs: NDArray[Any]) -> tuple[NDArray[Any], ...]:
    """Sources, labels, weights and targets for sorted strings, none the start of another. It
    empties them.

    Builds their trie a depth at a time, then merges the nodes whose futures hash alike. A node
    is named by the place in the joined strings where it is first reached. Weights are pushed:

        weight(arc) = least(target) - least(source)

    where `least` is the cost of a node's cheapest string, or 0 before the second label.
    """
    sizes = np.fromiter(map(len, strings), np.int32, len(strings))
    end = np.cumsum(sizes, dtype=np.int32)
    joined = "".join(strings)
    strings.clear()
    text = np.frombuffer(joined.encode("utf-32-le", "surrogatepass"), "<u4")
    text = text.astype(np.min_scalar_type(text.max()))
    del joined
    at, node = end - sizes, np.zeros(len(sizes), np.int32)
    levels, least = [], np.zeros(len(text) + 1, np.int32)
    least[end] = costs
    while len(at):
        label = text[at]
        new = np.append(True, (node[1:] != node[:-1]) | (label[1:] != label[:-1]))
        at = at + 1
        levels.append((node[new], at[new]))
        going = at < end
        at, end, node = at[going], end[going], at[new][np.cumsum(new) - 1][going]
    future = np.zeros(len(text) + 1, np.uint64)
    for depth, (parent, child) in reversed(list(enumerate(levels))):
        first = np.flatnonzero(np.append(True, parent[1:] != parent[:-1]))
        if depth > 1:
            least[parent[first]] = np.minimum.reduceat(least[child], first)
        weight = (least[child] - least[parent]).astype(np.int64)
        arcs = _mix(future[child] + _mix(((weight << 32) + text[child - 1] + 1).view(np.uint64)))
        future[parent[first]] = _mix(np.add.reduceat(arcs, first))
    parent, child = (np.concatenate(column) for column in zip(*levels, strict=True))
    del levels
    nodes = np.sort(np.append(np.int32(0), child))
    # States keep the order of the strings, so that a lookup stays within a few cache lines.
    state, future = np.zeros(len(future), np.int32), future[nodes]
    order = np.argsort(future)
    future = future[order]
    opens = np.append(True, future[1:] != future[:-1])
    del future
    first = np.minimum.reduceat(order, np.flatnonzero(opens))
    state[nodes[order]] = np.argsort(np.argsort(first)).astype(np.int32)[
        np.cumsum(opens, dtype=np.int32) - 1
    ]
    is_first = np.zeros(len(state), bool)
    is_first[nodes[first]] = True
    parent, child = parent[is_first[parent]], child[is_first[parent]]
    return state[parent], text[child - 1], least[child] - least[parent], state[child]


def _mix(values: NDArray[Any]) -> NDArray[Any]:
    for multiplier in (0xBF58476D1CE4E5B9, 0x94D049BB133111EB):
        values = (values ^ (values >> np.uint64(29))) * np.uint64(multiplier)
    mixed: NDArray[Any] = values ^ (values >> np.uint64(32))
    return mixed
