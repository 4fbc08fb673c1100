"""A grammar's patterns as acceptors of its symbols, in which ROOT stands for any letters."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from functools import partial
from typing import Any, NamedTuple

from fstlearn.bindings import pynini
from fstlearn.errors import FstlearnError
from fstlearn.grammar.symbols import ROOT, Sort
from fstlearn.grammar.syntax import GrammarFile, Statement
from fstlearn.model.cells import END, STEM, Cells, main_class
from fstlearn.model.symbols import BOUNDARY
from fstlearn.rules.guard import Blame, guarded
from fstlearn.rules.transducers import MOST_STATES, acceptor_of, any_of, pair

SECONDS = 3.0
"""Compiling the patterns may take so long."""
MOST_DERIVATIONS = 3
"""A stem is derived in at most so many steps from the stems that are known, or from a new root.
Only one of those steps may add a prefix or another root."""


class Patterns(NamedTuple):
    """Each list has an item for each class."""

    words: list[pynini.Fst]
    cited: list[str]
    """The one string of symbols in which its lemmas are cited."""
    derived: list[pynini.Fst]
    """Its derived stems. Each ROOT in one is followed by its BASE."""


def compile_patterns(file: GrammarFile) -> Patterns:
    statements = [*file.words, *file.lemmas, *file.derivations]

    def refusal(number: int | None, cause: str) -> FstlearnError:
        line = 1 if number is None else statements[number].line
        cause = cause if cause.startswith("a ") else f"the pattern would blow up: {cause}"
        return FstlearnError(f"{file.rules.name}:{line}:1: {cause}")

    return guarded(partial(_compile, file, statements), refusal, SECONDS)


def _compile(file: GrammarFile, statements: list[Statement], blame: Blame) -> Patterns:
    def checked(own: list[Statement], allowed: pynini.Fst, cause: str) -> dict[str, pynini.Fst]:
        found: dict[str, pynini.Fst] = {}
        for statement in own:
            blame(next(n for n, other in enumerate(statements) if other is statement))
            fst = acceptor_of(statement.pattern).optimize()
            if pynini.difference(fst, allowed.optimize()).connect().start() >= 0:
                raise ValueError(cause)
            found[statement.word_class] = _small(
                fst | found.get(statement.word_class, pynini.Fst())
            )
        return found

    before, after = _affixes_by_side(file, Sort.INFLECTION)
    inflected = any_of(before).closure() + just(ROOT) + any_of(after).closure()
    cause = "a pattern has STEM once, with only prefixes before it and suffixes after it"
    words, lemmas = (checked(own, inflected, cause) for own in (file.words, file.lemmas))
    before, after = _affixes_by_side(file, Sort.DERIVATION)
    bases = any_of(map(Sort.BASE, range(len(file.classes))))
    derived = (any_of(before).closure() + bases + any_of(after).closure()).closure(1)
    cause = "a derivation needs a class, with any prefixes before it and suffixes after it"
    steps = checked(file.derivations, derived, cause)
    bare = just(ROOT)
    return Patterns(
        [words.get(name, bare) for name in file.classes],
        [_first(lemmas.get(x) or lemmas.get(main_class(x)) or bare) for x in file.classes],
        _derived([steps.get(name, pynini.Fst()) for name in file.classes], before, after),
    )


def _affixes_by_side(file: GrammarFile, sort: Sort) -> tuple[list[str], list[str]]:
    """The symbols that may stand before a stem, and after it. Nothing may stand on either side."""
    labels = [(sort(number), affix.label) for number, affix in enumerate(file.affixes)]
    return [x for x, label in labels if label[:1] != "+"], [x for x, y in labels if y[-1:] != "+"]


def _small(fst: pynini.Fst) -> pynini.Fst:
    if fst.optimize().num_states() > MOST_STATES:
        raise ValueError("it needs too many states")
    return fst


def _first(fst: pynini.Fst) -> str:
    """The shortest of an acceptor's strings, with the affixes that the file has first."""
    lengths = pynini.arcmap(fst, map_type="times", weight=1).arcsort("ilabel")
    return "".join(map(chr, filter(None, pynini.shortestpath(lengths).paths().ilabels())))


def just(text: str) -> pynini.Fst:
    return pair(text, text)


def substituted(fst: pynini.Fst, meanings: Mapping[str, pynini.Fst]) -> pynini.Fst:
    """An acceptor in which each of some symbols has become the strings of another acceptor."""
    kept = {chr(arc.olabel) for state in fst.states() for arc in fst.arcs(state)} - {"\0"}
    changes = (pynini.cross(just(symbol), own) for symbol, own in meanings.items())
    each = pynini.union(any_of(kept - meanings.keys()), *changes).closure().arcsort("ilabel")
    found: pynini.Fst = pynini.compose(fst, each).project("output").optimize()
    return found


def _derived(steps: list[pynini.Fst], prefixes: list[str], suffixes: list[str]) -> list[pynini.Fst]:
    """Recursion is unrolled, since a finite automaton cannot pair prefixes with suffixes."""
    roots = {Sort.BASE(n): just(ROOT + Sort.BASE(n)) for n in range(len(steps))}
    single = [substituted(step, roots) for step in steps]
    member = just(ROOT) + any_of(roots) + any_of(suffixes).closure()
    allowed = ((any_of(prefixes) | member).ques + member).optimize()
    stems = single
    for _ in range(MOST_DERIVATIONS - 1):
        bases = {x: _small(root | own) for (x, root), own in zip(roots.items(), stems, strict=True)}
        deeper = (pynini.intersect(substituted(step, bases), allowed) for step in steps)
        stems = [_small(own | more) for own, more in zip(single, deeper, strict=True)]
    member = any_of(prefixes).closure() + member
    joined = (member + (pair("", BOUNDARY) + member).closure()).optimize()
    return [pynini.compose(own, joined).project("output").optimize() for own in stems]


def cells_of(file: GrammarFile, patterns: Patterns) -> Cells:
    affixes = {ord(Sort.INFLECTION(n)): x for n, x in enumerate(file.affixes)} | {ord(ROOT): STEM}

    def states(fst: pynini.Fst) -> list[list[Any]]:
        order = sorted(fst.states(), key=lambda state: state != fst.start())
        return [list(steps(fst, state, order)) for state in order]

    def steps(fst: pynini.Fst, state: int, order: list[int]) -> Iterable[Any]:
        if float(fst.final(state)) == 0:
            yield ["", [], END]
        for label, target in sorted((arc.ilabel, arc.nextstate) for arc in fst.arcs(state)):
            yield [affixes[label].label, list(affixes[label].features), order.index(target)]

    return Cells(dict(zip(file.classes, map(states, patterns.words), strict=True)))
