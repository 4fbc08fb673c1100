"""The transducers behind `generate`: listed cells, strategies, and the missing words."""

import math
import re
from collections.abc import Collection, Hashable, Iterable, Iterator, Mapping

import pynini

from fstlearn.automata.graph import Graph
from fstlearn.automata.network import FINAL, Network, Path
from fstlearn.model import symbols
from fstlearn.model.letters import shared_start
from fstlearn.model.strategy import Cells, Form, Strategy
from fstlearn.morphotactics.cascade import Cascade
from fstlearn.runtime.costs import UNLISTED

_LEAST_CONFIDENCE = 1e-4
_OPEN_PLACES = 500
_RUNS = {symbols.RUN: symbols.LETTER, symbols.CONSONANTS: symbols.CONSONANT}


def cost_of(confidence: float) -> float:
    return -math.log(max(confidence, _LEAST_CONFIDENCE))


def generator(
    listed: Iterable[Form],
    strategies: Iterable[Strategy],
    alphabet: Collection[str],
    vowels: Collection[str],
) -> Graph:
    """A base to its forms. After a tab, and perhaps a tag and a tab, each comes with its cell."""
    consonants = [letter for letter in alphabet if letter not in vowels]
    classes = {
        symbols.LETTER: alphabet,
        symbols.CONSONANT: consonants,
        symbols.VOWEL: sorted(vowels),
    }
    network = Network()
    cells = set()
    for base, form, tag, confidence, seen in listed:
        front = len(form) - len(base) if form.endswith(base) else 0
        path = network.pair("", form[:front]) + network.pair(base, form[front:])
        network.add("start", path, (tag, seen), cost_of(confidence))
        cells.add((tag, seen))
    network.add("start", "", ("strategy", ""), UNLISTED)
    for strategy in strategies:
        cells.add((strategy.target_tag, False))
        for environment, confidence in strategy.environments.items():
            cost = cost_of(confidence * strategy.prior)
            for asked, target in _spell_doubling(environment, strategy.target, classes):
                _add_strategy(network, strategy._replace(target=target), asked, cost)
    for tag, seen in sorted(cells):
        _add_cell(network, tag, seen)
    graph = network.build("start")
    # An unknown letter takes hundreds of arcs once it is bytes, so only a few places allow one.
    if (graph.arcs["input"] == ord(symbols.LETTER)).sum() <= _OPEN_PLACES:
        classes[symbols.LETTER] = [*alphabet, symbols.OTHER]
    for symbol, letters in classes.items():
        graph = graph.with_class(symbol, letters)
    return graph


def rule_generator(priors: Mapping[str, float], rules: Cascade, alphabet: Collection[str]) -> Graph:
    """The same, for any base and these affixes, as the rules spell them."""
    affixed, marks = Network(), Network()
    letters = [affixed.pair(letter, letter) for letter in (*alphabet, symbols.OTHER)]
    # The rules must not see the cell, so a marker past the end of the word stands for it.
    for number, (tag, prior) in enumerate(priors.items()):
        mark, joined = symbols.marker(number), tag.replace("+", symbols.BOUNDARY)
        before, after = ("", joined) if tag[0] == "+" else (joined, "")
        affixed.add("start", affixed.pair("", before), ("base", before), UNLISTED)
        affixed.add_all(("base", before), letters, ("base", before))
        affixed.add(("base", before), affixed.pair("", after), ("mark", tag), cost_of(prior))
        affixed.add(("mark", tag), affixed.pair("", mark), FINAL)
        marks.add("start", marks.pair(mark, mark), FINAL)
    spelling = rules.forward(alphabet).fst() + marks.build("start").fst()
    graph = Graph.from_fst(pynini.compose(affixed.build("start").fst(), spelling.arcsort("ilabel")))
    for number, tag in enumerate(priors):
        cell = Network()
        _add_cell(cell, tag, False)
        graph = graph.continued(symbols.marker(number), cell.build((tag, False)))
    return graph.relabeled("output", {symbols.BOUNDARY: ""})


def _add_cell(network: Network, tag: str, seen: bool) -> None:
    """The state, named (tag, seen), that a form's path ends in."""
    label = network.pair("", f"\t{tag}\t{'seen' if seen else 'new'}")
    network.add((tag, seen), "", FINAL)
    for query in ("\t", f"\t{tag}\t"):
        network.add((tag, seen), network.pair(query, "") + label, FINAL)


def missing_words(cells: Cells) -> Graph:
    """Nothing to lines of: form, letters to drop and add for its base, tag, and status."""
    network = Network()
    for status, forms in (("new", cells.missing), ("blocked", cells.blocked)):
        for base, form, tag, confidence, _ in forms:
            kept = shared_start(base, form)
            change = f"\t{len(form) - kept}\t{base[kept:]}\t{tag}\t{status}"
            network.add("start", network.pair(form, form), change, cost_of(confidence))
            network.add(change, network.pair(change, change), FINAL)
    graph = network.build("start")
    return graph.rewired(input=0 * graph.arcs["input"])


def _spell_doubling(
    environment: str, target: tuple[str, ...], classes: dict[str, Collection[str]]
) -> Iterator[tuple[str, tuple[str, ...]]]:
    """A transducer has no memory, so doubling takes a path for each letter."""
    if symbols.AGAIN not in target[-1]:
        yield environment, target
        return
    start, last = environment[:-1], environment[-1]
    if last in _RUNS:
        start, last = environment, _RUNS[last]
    for letter in classes.get(last, last):
        yield start + letter, (*target[:-1], target[-1].replace(symbols.AGAIN, letter))


def _add_strategy(network: Network, strategy: Strategy, environment: str, cost: float) -> None:
    """Strategies that begin alike share the loop that copies a run of letters."""
    pair = network.pair
    state: Hashable = ("strategy", "")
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
            if piece == symbols.RUN:
                network.add(loop, pair(symbols.OTHER, symbols.OTHER), loop)
            state, path = loop, ""
    network.add(state, path, (strategy.target_tag, False), cost)
