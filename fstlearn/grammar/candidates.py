"""Every way in which the relation fits each of some words.

A candidate is a stem, a shape, and what the optional rules did. A shape is a class with the affixes
that are spelled, so cells that differ only in their features are one candidate.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import partial
from itertools import count
from typing import NamedTuple

import numpy as np

from fstlearn.arrays import Ints, distinct_keys
from fstlearn.automata.graph import Graph
from fstlearn.automata.network import FINAL, Network
from fstlearn.automata.rewriting import without_silent_loops
from fstlearn.automata.utf8 import to_bytes
from fstlearn.bindings import pynini
from fstlearn.grammar.patterns import just, substituted
from fstlearn.grammar.relation import Relation
from fstlearn.grammar.symbols import CLOSE, CUT, OPEN, ROOT, Sort
from fstlearn.model.symbols import BOUNDARY, OTHER
from fstlearn.processes import WORTH_FORKING, shared_out
from fstlearn.rules.guard import Blame
from fstlearn.rules.ruleset import within_limits
from fstlearn.rules.transducers import any_of
from fstlearn.runtime.engine import ALL, encoded, load_machine
from fstlearn.runtime.openfst import StoredFst

SHORTEST_STEM = 2
"""A stem that was not given has at least so many letters."""
MOST_CHANGED_LETTERS = 6
"""The rules may have changed or moved so many of a stem's letters."""
MOST_CANDIDATES = 600
"""A word keeps so many candidates, those with the fewest changes."""
SECONDS = 3.0
"""Searching may take so long, besides the time for each word."""
SECONDS_A_WORD = 0.002
"""That is some twenty times what a large grammar needs."""


class Candidates(NamedTuple):
    """Parallel arrays. Words, stems and shapes are given by number."""

    word: Ints
    stem: Ints
    shape: Ints
    applied: Ints
    resisted: Ints
    """These two have a bit for each name of an optional rule."""

    def where(self, chosen: Ints) -> Candidates:
        return Candidates(*(column[chosen] for column in self))

    def joined(self, other: Candidates) -> Candidates:
        return Candidates(*map(np.concatenate, zip(self, other, strict=True)))


class Finder:
    """It numbers the stems and shapes that it meets."""

    def __init__(self, relation: Relation, words: Sequence[str]) -> None:
        self._relation, self._words = relation, words
        self.stems: dict[str, int] = defaultdict(count().__next__)
        self.shapes: dict[str, int] = defaultdict(count().__next__)
        self._flags = list(relation.flag_bits)

    def plain(self, given: Iterable[tuple[str, str]]) -> Candidates:
        """With stems that are not derived: those `given`, each with a class; and any letters, in a
        class that is not closed."""
        relation, known = self._relation, defaultdict[str, Network](Network)
        for stem, name in given:
            path = relation.in_alphabet(stem)
            known[name].add("start", known[name].pair(path, path), FINAL)
        unknown = pynini.closure(any_of([*relation.written, OTHER]), SHORTEST_STEM)
        stems = {name: known[name].build("start").fst() for name in relation.file.classes}
        stems |= {name: stems[name] | unknown for name in sorted(relation.file.open_classes)}
        return self._found(list(stems.values()), None)

    def derived(self, roots: Iterable[str]) -> Candidates:
        """With the stems that are derived from these roots, each of which ends in its BASE."""
        relation, network = self._relation, Network()
        flags, bases = any_of(self._flags).closure(), range(len(relation.file.classes))
        meanings = {x: just(x) + flags for x in (*map(Sort.BASE, bases), *relation.suffixes)}
        meanings[ROOT] = any_of([*relation.stem_letters, OTHER]).closure(1)
        stems = [substituted(own, meanings) for own in relation.derived]
        # The search keeps to these roots as it goes, which is faster than composing with them.
        paths = [*roots, *relation.labels, *self._flags]
        network.add_all("hub", [network.pair(x, x) for x in (*paths, OPEN, " ")], "hub")
        network.add("hub", "", FINAL)
        return self._found(stems, to_bytes(network.build("hub"), ()).stored())

    def _found(self, stems: list[pynini.Fst], roots: StoredFst | None) -> Candidates:
        relation, words = self._relation, self._words
        machine = to_bytes(_searched(relation, stems, self._flags), relation.named).stored()

        def search(own: Sequence[str]) -> tuple[list[int], bytes]:
            work = partial(_outputs, machine, roots, own)
            return within_limits(relation.file.rules, work, SECONDS + SECONDS_A_WORD * len(own))

        halves = [words[: len(words) // 2], words[len(words) // 2 :]]
        found = shared_out(search, halves if len(words) in WORTH_FORKING else [words], True)
        word = np.repeat(np.arange(len(words)), [size for own, _ in found for size in own])
        fields = b"".join([text for _, text in found]).replace(OPEN.encode(), b"\t").split(b"\t")
        starts, start = _numbered(fields[0:-1:3])
        middles, middle = _numbered(fields[1::3])
        ends, end = _numbered(fields[2::3])
        pairs, outer = distinct_keys(start * len(ends) + end)
        shapes = [starts[n // len(ends)] + ROOT + ends[n % len(ends)] for n in pairs.tolist()]
        inside = self._described(middles, self.stems)[middle]
        outside = self._described(shapes, self.shapes)[outer]
        every = Candidates(word, inside[:, 0], outside[:, 0], *(inside | outside).T[1:])
        return every.where(every.applied & every.resisted == 0)

    def _described(self, texts: list[str], numbers: dict[str, int]) -> Ints:
        """Shape (texts, 3): the number of each without its flags, and the bits of those."""
        found = np.zeros((len(texts), 3), np.int64)
        bare = texts if "".join(texts).isalpha() else list(map(self._relation.unflagged, texts))
        found[:, 0] = list(map(numbers.__getitem__, bare))
        for flag, bits in self._relation.flag_bits.items() if bare is not texts else ():
            found[[flag in text for text in texts], 1:] |= bits
        return found


def _searched(relation: Relation, stems: list[pynini.Fst], flags: Iterable[str]) -> Graph:
    """From words to the symbols of their candidates, with a tab for CLOSE and a space for BOUNDARY.
    Each letter of a stem that the rules have changed costs 1."""
    classes = range(len(relation.file.classes))
    affixes = any_of(relation.labels).closure()
    closed = (x + just(CLOSE) + any_of(flags).closure() for x in stems)
    inside = pynini.union(*(x + just(Sort.CLASS(n)) for n, x in enumerate(closed)))
    lexical = Graph.from_fst((affixes + just(OPEN) + inside + affixes).optimize())
    lexical = lexical.relabeled("output", dict.fromkeys(map(Sort.BASE, classes), ""))
    idle = dict.fromkeys(map(Sort.IDLE, range(relation.flag_count)), "")
    spelling = relation.only_written(relation.graph).relabeled("input", relation.featureless | idle)
    spelling = spelling.relabeled("output", {BOUNDARY: "", CUT: ""})
    graph = Graph.from_fst(pynini.compose(lexical.fst(), spelling.fst()).invert().optimize())
    read, written = graph.arcs["input"], graph.arcs["output"]
    changed = (read != written) & np.isin(written, [*map(ord, relation.alphabet)])
    graph = graph.rewired(weight=changed).relabeled("output", {CLOSE: "\t", BOUNDARY: " "})
    return without_silent_loops(graph)


def _outputs(
    stored: StoredFst, roots: StoredFst | None, words: Sequence[str], _: Blame
) -> tuple[list[int], bytes]:
    """How many each word has, and all of them, each with a tab after it."""
    machine, within = load_machine(stored), roots and load_machine(roots)
    sizes, texts = [], []
    for word in map(encoded, words):
        if within:
            paths = machine.within(word, within)
        else:
            paths = machine.nbest(word, ALL, MOST_CHANGED_LETTERS + 1)
        sizes.append(min(len(paths), MOST_CANDIDATES))
        texts += [text for text, _ in paths[:MOST_CANDIDATES]]
    return sizes, b"\t".join([*texts, b""])


def _numbered(texts: list[bytes]) -> tuple[list[str], Ints]:
    """The different texts, and each text's place among them."""
    numbers: dict[bytes, int] = defaultdict(count().__next__)
    places = np.fromiter(map(numbers.__getitem__, texts), np.int64, len(texts))
    return list(map(bytes.decode, numbers)), places
