"""Strategies as paths through a network: one for each environment, at its own cost."""

import re
from collections.abc import Callable, Collection, Hashable, Iterable, Iterator
from dataclasses import replace

import numpy as np

from fstlearn.automata.graph import Graph
from fstlearn.automata.network import Network, Path
from fstlearn.compile.paths import cost_of
from fstlearn.model import symbols
from fstlearn.model.strategy import Frame, Strategy

_OPEN_PLACES, _OPEN_PAIRS = 16, 10
_RUNS = {symbols.RUN: symbols.LETTER, symbols.CONSONANTS: symbols.CONSONANT}
STRATEGIES = ("strategy", "")
"""The state that their paths start from."""


class Letters:
    """What the classes of letters in an environment stand for."""

    def __init__(self, alphabet: Collection[str], vowels: Collection[str]) -> None:
        self.alphabet = alphabet
        self.classes: dict[str, Collection[str]] = {
            symbols.LETTER: alphabet,
            symbols.CONSONANT: [letter for letter in alphabet if letter not in vowels],
            symbols.VOWEL: sorted(vowels),
        }

    def spelled_out(self, graph: Graph) -> Graph:
        """An unknown letter takes hundreds of arcs once it is bytes, so few places allow one:
        where there are many, only those that end a run of any letters."""
        arcs, other = graph.arcs, ord(symbols.OTHER)
        is_open = arcs["input"] == ord(symbols.LETTER)
        if is_open.sum() > _OPEN_PLACES:
            is_open &= np.isin(arcs["source"], arcs["source"][arcs["input"] == other])
            is_open &= arcs["source"] != arcs["target"]
        copies = arcs[is_open]
        copies["input"] = copies["output"] = other
        graph = replace(graph, arcs=np.concatenate((arcs, copies)))
        for symbol, letters in self.classes.items():
            graph = graph.with_class(symbol, letters)
        return graph


def add_strategies(
    network: Network,
    strategies: Iterable[Strategy],
    letters: Letters,
    end: Callable[[str], Hashable],
) -> None:
    """`end` names the state that the forms with a tag lead to."""
    for strategy in strategies:
        for environment, confidence in strategy.environments.items():
            cost, state = cost_of(confidence * strategy.prior), end(strategy.target_tag)
            for asked, spelled in _spell_doubling(environment, strategy, letters.classes):
                network.add(*_path(network, spelled, asked), state, cost)


def _spell_doubling(
    environment: str, strategy: Strategy, classes: dict[str, Collection[str]]
) -> Iterator[tuple[str, Strategy]]:
    """A transducer has no memory, so doubling takes a path for each letter."""
    (constants, sizes), target = strategy.frame, strategy.target
    if symbols.AGAIN not in constants[-1] + target[-1]:
        yield environment, strategy
        return
    start, last = environment[:-1], environment[-1]
    if last in _RUNS:
        start, last = environment, _RUNS[last]
    for letter in classes.get(last, last):
        old, new = ((*x[:-1], x[-1].replace(symbols.AGAIN, letter)) for x in (constants, target))
        yield start + letter, strategy._replace(frame=Frame(old, sizes), target=new)


def _path(network: Network, strategy: Strategy, environment: str) -> tuple[Hashable, Path]:
    """From the last loop that copies a run of letters; strategies that begin alike share those."""
    pair = network.pair
    state: Hashable = STRATEGIES
    done: Path = ""
    path: Path = ""
    asked = [*environment.split(symbols.NEXT), ""]
    for old, new, variable in zip(strategy.frame.constants, strategy.target, asked, strict=True):
        path += pair(old, new)
        for piece in re.split(f"([{''.join(_RUNS)}])", variable):
            if piece not in _RUNS:
                path += pair(piece, piece)
                continue
            done += path + pair(piece, piece)
            loop = ("strategy", done)
            network.add(state, path, loop)
            network.add(loop, pair(_RUNS[piece], _RUNS[piece]), loop)
            if piece == symbols.RUN and _is_open(strategy, environment):
                network.add(loop, pair(symbols.OTHER, symbols.OTHER), loop)
            state, path = loop, ""
    return state, path


def _is_open(strategy: Strategy, environment: str) -> bool:
    """Whether its loop copies letters that the lexicon lacks, which takes hundreds of arcs."""
    plain = not strategy.frame.constants[0] and not strategy.target[0]
    return environment[0] == symbols.RUN and (plain or strategy.pairs >= _OPEN_PAIRS)
