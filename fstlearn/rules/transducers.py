"""From a rule to a transducer whose labels are code points, by Pynini's cdrewrite."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable
from functools import reduce
from itertools import starmap, zip_longest

from fstlearn.bindings import pynini, pywrapfst
from fstlearn.model.symbols import BOUNDARY, OTHER
from fstlearn.rules.cases import Case, expand, with_cuts
from fstlearn.rules.marks import composed_letters, taken_apart
from fstlearn.rules.syntax import Choice, Edge, Outside, Pattern, Rule, Sequence, Star, Text

MOST_STATES = 4000
"""A rule's transducer has at most so many states."""
_FIRST, _LAST = "\ud80e", "\ud80f"
_MARKS = 0xD900
"""The marks of a rule's cases are the surrogates from this one on."""
_MOST_MARKED = 60
"""At most so many cases may overlap or differ in context."""


def compile_rule(rule: Rule, letters: list[str], cut: str = "") -> pynini.Fst:
    """Over `letters`, OTHER and BOUNDARY. Raises ValueError if the result would be huge.

    Where the rule takes a boundary away, it writes the letter `cut` between the morphemes.
    """
    if not (composed := composed_letters(rule)):
        return _compile(rule, letters, cut)
    symbols, nothing = [*letters, OTHER, BOUNDARY], pair("", "")
    apart = pynini.union(*(pair(a, composed.get(a, a)) for a in symbols)).closure().optimize()
    joining = pynini.union(*(pair(parts, letter) for letter, parts in composed.items()))
    together = _cdrewrite(joining, nothing, nothing, symbols, "obl")
    return compose(compose(apart, _compile(taken_apart(rule, composed), letters, cut)), together)


def _compile(rule: Rule, letters: list[str], cut: str) -> pynini.Fst:
    # A class with no members rewrites nothing, which is the same as this.
    cases = expand(rule, letters) or [Case(BOUNDARY, BOUNDARY, Text(""), Text(""))]
    cases = [with_cuts(case, cut) for case in cases]
    inside = any_of([*letters, OTHER, BOUNDARY]).closure()
    mode: pynini.CDRewriteMode = "opt" if rule.optional else "obl"
    sources = [case.source for case in cases]
    competing = any(a.startswith(b) for i, a in enumerate(sources) for b in sources[i + 1 :])
    if competing or len({case[2:] for case in cases}) > 1:
        rewrite = _rewrite_marked(cases, letters, rule.optional)
    else:
        left = acceptor_of(cases[0].left, letters, _FIRST)
        right = acceptor_of(cases[0].right, letters, _LAST)
        change = pynini.union(*(_change(case, pair) for case in cases)).optimize()
        rewrite = _cdrewrite(change, left, right, [*letters, OTHER, BOUNDARY, _FIRST, _LAST], mode)
    # The word's edges are symbols while the rule runs, and what it puts outside them is dropped.
    outside = pynini.cross(inside, "")
    opened = pair("", _FIRST) + inside + pair("", _LAST)
    closed = outside + pair(_FIRST, "") + inside + pair(_LAST, "") + outside
    return compose(compose(opened, rewrite), closed)


def _change(case: Case, paired: Callable[[str, str], pynini.Fst]) -> pynini.Fst:
    """A boundary that stays is on one arc, so that an analysis shows where its segments end."""
    old, new = (re.split(f"({BOUNDARY})", text) for text in (case.source, case.target))
    stays = len(old) == len(new) and "".join(old[::2]) != "".join(new[::2])
    pieces = zip(old, new, strict=True) if stays else [(case.source, case.target)]
    return reduce(pynini.concat, starmap(paired, pieces))


def _rewrite_marked(cases: list[Case], letters: list[str], optional: bool) -> pynini.Fst:
    """Apply cases with different contexts in one left-to-right pass.

    First each place where a case's input and right context follow gets two marks. Then a single
    rewrite sees the first mark in its left context and the second in its input, which ties each
    left context to its own change. It swallows the place's later marks, so the first case wins,
    even where an optional rule then leaves the place as it is.
    """
    if len(cases) > _MOST_MARKED:
        raise ValueError(f"it has more than {_MOST_MARKED} cases that differ in context or overlap")
    plain = [*letters, OTHER, BOUNDARY, _FIRST, _LAST]
    marks = [(chr(_MARKS + 2 * n), chr(_MARKS + 2 * n + 1)) for n in range(len(cases))]
    all_marks = [mark for both in marks for mark in both]
    symbols, any_marks = plain + all_marks, any_of(all_marks).closure()
    unmark = pynini.union(any_of(plain), pynini.cross(any_of(all_marks), "")).closure().optimize()

    def ignoring_marks(acceptor: pynini.Fst) -> pynini.Fst:
        marked: pynini.Fst = pynini.compose(unmark, acceptor).project("input").optimize()
        return marked

    no_marks = pynini.cross(any_marks, "")

    def swallowing(read: str, written: str) -> pynini.Fst:
        arcs = zip_longest(read, written, fillvalue="")
        return reduce(
            pynini.concat,
            (no_marks + pair(a, b) if a else pair(a, b) for a, b in arcs),
            pair("", ""),
        )

    letter_first = any_of(plain) + any_of(symbols).closure()
    steps, lefts, changes = [any_of(plain).closure()], [], []
    for case, (first, second) in zip(cases, marks, strict=True):
        ahead = ignoring_marks(
            pair(case.source, case.source) + acceptor_of(case.right, letters, _LAST)
        )
        ahead = pynini.intersect(ahead + any_of(symbols).closure(), letter_first)
        steps.append(_cdrewrite(pair("", first + second), pair("", ""), ahead, symbols, "obl"))
        lefts.append(ignoring_marks(acceptor_of(case.left, letters, _FIRST)) + pair(first, first))
        # An insertion has no letters to swallow the marks with, so it runs up to the next one.
        if case.source:
            changes.append(pair(second, "") + _change(case, swallowing))
        else:
            changes.append(pair(second, "") + no_marks + pair("", case.target) + any_of(plain))
        if optional:
            changes.append(pynini.cross(pair(second, second) + any_marks, "") + any_of(plain))
    steps.append(
        _cdrewrite(pynini.union(*changes), pynini.union(*lefts), pair("", ""), symbols, "obl")
    )
    return reduce(compose, [*steps, unmark])


def _cdrewrite(
    change: pynini.Fst,
    left: pynini.Fst,
    right: pynini.Fst,
    symbols: list[str],
    mode: pynini.CDRewriteMode,
) -> pynini.Fst:
    """cdrewrite determinizes its contexts without any limit, so try that first with one."""
    anything = any_of(symbols).closure().optimize()
    for context in (left, pynini.reverse(right), pynini.reverse(pynini.project(change, "input"))):
        if _outgrows((anything + context).rmepsilon(), MOST_STATES // 8):
            raise ValueError("its context needs too many states; shorten it")
    return pynini.cdrewrite(
        change.optimize(), left.optimize(), right.optimize(), anything, "ltr", mode
    )


def _outgrows(acceptor: pynini.Fst, most: int) -> bool:
    """Whether determinizing would make more states than this. OpenFst's own limit is applied
    only after it has made them all."""
    arcs = [[(arc.ilabel, arc.nextstate) for arc in acceptor.arcs(s)] for s in acceptor.states()]
    subsets = [frozenset([acceptor.start()] if arcs else [])]
    seen = set(subsets)
    for subset in subsets:
        targets: dict[int, set[int]] = {}
        for label, target in (arc for state in subset for arc in arcs[state]):
            targets.setdefault(label, set()).add(target)
        new = set(map(frozenset, targets.values())) - seen
        seen |= new
        subsets += new
        if len(seen) > most:
            return True
    return False


def compose(first: pynini.Fst, second: pynini.Fst, most: int = MOST_STATES) -> pynini.Fst:
    if first.num_states() * second.num_states() > 300 * most:
        raise ValueError("it needs too many states")
    result = pynini.compose(first, second.copy().arcsort("ilabel"))
    if result.num_states() > 10 * most or result.optimize().num_states() > most:
        raise ValueError("it needs too many states")
    return result


def pair(read: str, written: str) -> pynini.Fst:
    """One string to another. Pynini's own compiler would take brackets and surrogates amiss."""
    fst = pynini.Fst()
    state = fst.add_state()
    fst.set_start(state)
    for a, b in zip_longest(map(ord, read), map(ord, written), fillvalue=0):
        fst.add_arc(state, pywrapfst.Arc(a, b, 0, state := fst.add_state()))
    fst.set_final(state)
    return fst


def any_of(symbols: Iterable[str]) -> pynini.Fst:
    fst = pynini.Fst()
    start, end = fst.add_state(), fst.add_state()
    for code in sorted(map(ord, symbols)):
        fst.add_arc(start, pywrapfst.Arc(code, code, 0, end))
    fst.set_start(start).set_final(end)
    return fst


def acceptor_of(pattern: Pattern, letters: Iterable[str] = (), edge: str = "") -> pynini.Fst:
    """`edge` is the symbol for the edge of the word."""
    match pattern:
        case Text(symbols):
            return pair(symbols, symbols)
        case Edge():
            return pair(edge, edge)
        case Outside(excluded):
            return any_of(letter for letter in (*letters, OTHER) if letter not in excluded)
        case Choice(options):
            return pynini.union(*(acceptor_of(option, letters, edge) for option in options))
        case Star(item):
            return acceptor_of(item, letters, edge).closure()
        case Sequence(items):
            return reduce(
                pynini.concat, (acceptor_of(item, letters, edge) for item in items), pair("", "")
            )
