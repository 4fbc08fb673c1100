"""Strategies as paths through a network: one for each environment, at its own cost."""

import re
from collections import Counter
from collections.abc import Callable, Collection, Hashable, Iterable, Iterator, Sequence

from fstlearn.automata.network import STEP, Network, Path
from fstlearn.compile.letters import OPEN_HEADS, OPEN_ROWS, Letters
from fstlearn.compile.paths import cost_of
from fstlearn.model import symbols
from fstlearn.model.edit import Edit, Pieces
from fstlearn.model.strategy import Strategy

_RUNS = {symbols.RUN: symbols.LETTER, symbols.CONSONANTS: symbols.CONSONANT}
_PIECES = re.compile(f"({'|'.join(f'{run}{letter}?' for run, letter in _RUNS.items())})")
STRATEGIES = ("strategy", "")
"""The state that their paths start from."""


def add_strategies(
    network: Network,
    strategies: Sequence[Strategy],
    letters: Letters,
    end: Callable[[str], Hashable],
    is_open: bool = True,
) -> None:
    """`end` names the state that the forms with a tag lead to. Unless `is_open`, a base must keep
    to the alphabet. Of two strategies that are equally sure, the shorter form wins."""
    pairs: Counter[Pieces] = Counter()
    for strategy in strategies:
        pairs[strategy.edit.head] += strategy.pairs
    commonest = enumerate(pairs.most_common(OPEN_HEADS))
    usual = [head for place, (head, n) in commonest if n >= OPEN_ROWS or not place]
    opened = {*usual, ()} if is_open else set()
    any_letter = [*letters.alphabet, symbols.OTHER]
    places: Counter[str] = Counter()
    for strategy in sorted(strategies, key=lambda s: (s.target_tag, _growth(s.edit))):
        places[strategy.target_tag] += 1
        order = STEP * (2 * places[strategy.target_tag] + len(places))
        state, is_usual = end(strategy.target_tag), strategy.edit.head in opened
        for environment, confidence in strategy.environments.items():
            cost = cost_of(confidence * strategy.prior) + order
            copied = any_letter if is_usual and environment[0] == symbols.RUN else letters.alphabet
            for asked, spelled in _spell_doubling(environment, strategy.edit, letters.classes):
                network.add(*_path(network, spelled, asked, copied), state, cost)


def _growth(edit: Edit) -> int:
    return len("".join(edit.new)) - len("".join(edit.old))


def _spell_doubling(
    environment: str, edit: Edit, classes: dict[str, Collection[str]]
) -> Iterator[tuple[str, Edit]]:
    """A transducer has no memory, so doubling takes a path for each letter."""
    if symbols.AGAIN not in edit.old[-1] + edit.new[-1]:
        yield environment, edit
        return
    start, last = environment[:-1], environment[-1]
    if last in _RUNS:
        start, last = environment, _RUNS[last]
    for letter in classes.get(last, last):
        old, new = ((*x[:-1], x[-1].replace(symbols.AGAIN, letter)) for x in edit[:2])
        yield start + letter, Edit(old, new, edit.sizes)


def _path(
    network: Network, edit: Edit, environment: str, copied: Iterable[str]
) -> tuple[Hashable, Path]:
    """From the last loop that copies a run of letters; strategies that begin alike share those.

    A loop has two states, before a letter and after it, so it also serves for one letter or more.
    """
    pair = network.pair
    state: Hashable = STRATEGIES
    done: Path = ""
    path: Path = ""
    asked = [*environment.split(symbols.NEXT), ""]
    for old, new, variable in zip(edit.old, edit.new, asked, strict=True):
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
