"""Strategies as paths through a network: one for each environment, at its own cost."""

import re
from collections import Counter
from collections.abc import Callable, Collection, Hashable, Iterable, Iterator

from fstlearn.automata.network import STEP, Network, Path
from fstlearn.compile.letters import Letters
from fstlearn.compile.paths import cost_of
from fstlearn.model import symbols
from fstlearn.model.strategy import Frame, Strategy

_OPEN_HEADS, _OPEN_PAIRS = 4, 10
"""Letters that the lexicon lacks are copied after so many changes of a word's beginning, each with
so many pairs."""
_RUNS = {symbols.RUN: symbols.LETTER, symbols.CONSONANTS: symbols.CONSONANT}
_PIECES = re.compile(f"({'|'.join(f'{run}{letter}?' for run, letter in _RUNS.items())})")
STRATEGIES = ("strategy", "")
"""The state that their paths start from."""


def add_strategies(
    network: Network,
    strategies: Iterable[Strategy],
    letters: Letters,
    end: Callable[[str], Hashable],
    is_open: bool = True,
) -> None:
    """`end` names the state that the forms with a tag lead to. Unless `is_open`, a base must keep
    to the alphabet. Of two strategies that are equally sure, the shorter form wins."""
    strategies = list(strategies)
    pairs: Counter[Hashable] = Counter()
    for strategy in strategies:
        pairs[_head(strategy)] += strategy.pairs
    commonest = enumerate(pairs.most_common(_OPEN_HEADS))
    usual = [head for place, (head, n) in commonest if n >= _OPEN_PAIRS or not place]
    opened = {*usual, (("",), ("",), ())} if is_open else set()
    any_letter = [*letters.alphabet, symbols.OTHER]
    places: Counter[str] = Counter()
    for strategy in sorted(strategies, key=lambda s: (s.target_tag, _growth(s))):
        places[strategy.target_tag] += 1
        order = STEP * (2 * places[strategy.target_tag] + len(places))
        state, is_usual = end(strategy.target_tag), _head(strategy) in opened
        for environment, confidence in strategy.environments.items():
            cost = cost_of(confidence * strategy.prior) + order
            copied = any_letter if is_usual and environment[0] == symbols.RUN else letters.alphabet
            for asked, spelled in _spell_doubling(environment, strategy, letters.classes):
                network.add(*_path(network, spelled, asked, copied), state, cost)


def _growth(strategy: Strategy) -> int:
    return len("".join(strategy.target)) - len("".join(strategy.frame.constants))


def _head(strategy: Strategy) -> Hashable:
    """What it does before its run of any letters."""
    (constants, sizes), free = strategy.frame, strategy.frame.sizes.index(0)
    return constants[: free + 1], strategy.target[: free + 1], sizes[:free]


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


def _path(
    network: Network, strategy: Strategy, environment: str, copied: Iterable[str]
) -> tuple[Hashable, Path]:
    """From the last loop that copies a run of letters; strategies that begin alike share those.

    A loop has two states, before a letter and after it, so it also serves for one letter or more.
    """
    pair = network.pair
    state: Hashable = STRATEGIES
    done: Path = ""
    path: Path = ""
    asked = [*environment.split(symbols.NEXT), ""]
    for old, new, variable in zip(strategy.frame.constants, strategy.target, asked, strict=True):
        path += pair(old, new)
        for piece in _PIECES.split(variable):
            if piece[:1] not in _RUNS:
                path += pair(piece, piece)
                continue
            done += path + pair(piece[0], piece[0])
            before, after = ("before", done), ("after", done)
            network.add(state, path, before)
            if not network.has(before):
                for letter in copied if piece[0] == symbols.RUN else symbols.CONSONANT:
                    network.add(before, pair(letter, letter), after)
                network.add(after, "", before)
            state, path = after if piece[1:] else before, ""
    return state, path
