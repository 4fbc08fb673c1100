"""What a grammar generates from its stems, as Hunspell's prefixes and suffixes.

A Swahili verb has too many forms to list, but any of its prefixes goes with any of some suffixes.
So its entry is one form, and its rules change that form's beginning or its end; Hunspell crosses
the two. Stems that spell a few common forms alike are taken to spell all of them alike.
"""

import heapq
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from itertools import count, islice
from typing import NamedTuple

import numpy as np

from fstlearn.alignment import shared_start
from fstlearn.compile.portable.affix_classes import SPECIAL_SIGNS, Crossed, Rule
from fstlearn.grammar.notation import Parse
from fstlearn.grammar.relation import Relation
from fstlearn.grammar.shapes import Shapes
from fstlearn.grammar.symbols import END, ROOT, Sort
from fstlearn.model.stems import Fitted

MOST_PREFIX_RUNS = 60_000
"""So many runs of prefixes are kept, the likeliest, over all the classes."""
MOST_SUFFIX_RUNS = 1500
"""So many runs of suffixes are kept for each set of prefixes."""
COMPARED_RUNS = 8
"""Stems are compared by so many runs, and by one for each affix that may stand next to them."""

Arcs = dict[int, list[tuple[float, str, int]]]


class _Paradigm(NamedTuple):
    """The symbols of a class's stem, with runs of prefixes and of suffixes that go together."""

    stem: str
    prefixes: list[str]
    suffixes: list[str]
    """Both have the likeliest first."""

    def shapes(self, prefixes: Sequence[str], suffixes: Sequence[str]) -> list[str]:
        """The entry's shape, and then that shape with each of these runs in place of its own. The
        shortest runs make the entry, so that a rule strips little."""
        before, after = min(self.prefixes, key=len), min(self.suffixes, key=len)
        runs = [*((x, after) for x in (before, *prefixes)), *((before, x) for x in suffixes)]
        return [self.stem.join(pair) for pair in runs]


def crossed_forms(relation: Relation, fitted: Fitted, stems: Sequence[Parse]) -> Crossed:
    users = defaultdict[Rule, list[int]](list)
    """For each rule, the groups of stems that take it."""
    entries: list[tuple[str, str, int]] = []
    groups = count()
    for paradigm in _paradigms(relation, fitted):
        own = [x for x in stems if relation.class_of(x.shape) == relation.class_of(paradigm.stem)]
        few = _compared(paradigm.prefixes, -1), _compared(paradigm.suffixes, 0)
        compared, every = paradigm.shapes(*few), paradigm.shapes(*paradigm[1:])
        alike: dict[tuple[Rule | None, ...], int] = {}
        for stem, lemma in zip(own, relation.lemmas(own), strict=True):
            entry, *words = relation.words(Parse(shape, *stem[1:]) for shape in compared)
            if not _is_written(relation, entry):
                continue
            if (key := tuple(_rules(relation, entry, words, len(few[0])))) not in alike:
                alike[key] = next(groups)
                words = relation.words(Parse(shape, *stem[1:]) for shape in every[1:])
                rules = _rules(relation, entry, words, len(paradigm.prefixes))
                for rule in dict.fromkeys(filter(None, rules)):
                    users[rule].append(alike[key])
            entries.append((entry, lemma, alike[key]))
    # Rules that just the same stems take are one class.
    classes = defaultdict[tuple[bool, tuple[int, ...]], list[Rule]](list)
    for rule, takers in users.items():
        classes[rule.is_prefix, tuple(takers)].append(rule)
    taken = defaultdict[int, list[int]](list)
    for number, (_, takers_of_class) in enumerate(classes):
        for group in takers_of_class:
            taken[group].append(number)
    return Crossed(
        [(word, lemma, taken[group]) for word, lemma, group in entries], list(classes.values())
    )


def _is_written(relation: Relation, word: str) -> bool:
    """A form in which the rules have left an archiphoneme is no word."""
    return (
        bool(word) and not word.strip("".join(relation.written)) and SPECIAL_SIGNS.isdisjoint(word)
    )


def _rules(
    relation: Relation, entry: str, words: Sequence[str], prefixed: int
) -> Iterator[Rule | None]:
    """The rule that makes each word from the entry. The first `prefixed` have other prefixes."""
    for number, word in enumerate(words):
        if number < prefixed:
            kept = shared_start(entry[::-1], word[::-1])
            rule = Rule(True, entry[: len(entry) - kept], word[: len(word) - kept])
        else:
            kept = shared_start(entry, word)
            rule = Rule(False, entry[kept:], word[kept:])
        yield rule if kept and word != entry and _is_written(relation, word) else None


def _compared(runs: Sequence[str], inner: int) -> list[str]:
    nearest = {run[inner]: run for run in reversed(runs) if run}
    return list(dict.fromkeys([*runs[:COMPARED_RUNS], *nearest.values()]))


def _paradigms(relation: Relation, fitted: Fitted) -> Iterator[_Paradigm]:
    shapes = Shapes(relation, [relation.shape(*shape[:2]) for shape in fitted.shapes])
    costs = -np.log(shapes.arc_probabilities(np.array([x.words for x in fitted.shapes], float)))
    arcs: Arcs = defaultdict(list)
    for source, symbol, _, cost, target in shapes.graph.rewired(weight=costs).arcs.tolist():
        arcs[source].append((cost, chr(symbol), target))
    prefixes = defaultdict[tuple[str, int], list[str]](list)
    starts = _likeliest(arcs, shapes.graph.start, lambda run: bool(Sort.CLASS.numbers(run[-1:])))
    for run, state in islice(starts, MOST_PREFIX_RUNS):
        prefixes[ROOT + run[-1], state].append(run[:-2])
    for (middle, state), own in prefixes.items():
        ends = islice(_likeliest(arcs, state, lambda run: run[-1:] == END), MOST_SUFFIX_RUNS)
        yield _Paradigm(middle, own, [run[:-1] for run, _ in ends])


def _likeliest(
    arcs: Arcs, start: int, is_whole: Callable[[str], bool]
) -> Iterator[tuple[str, int]]:
    """Paths from a state, the cheapest first, each with the state that it reaches."""
    queue = [(0.0, "", start)]
    while queue:
        cost, run, state = heapq.heappop(queue)
        if is_whole(run):
            yield run, state
        else:
            for own, symbol, target in arcs[state]:
                heapq.heappush(queue, (cost + own, run + symbol, target))
