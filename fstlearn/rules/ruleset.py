"""A rule file, compiled: spelling forms, tracing them, running them backwards, and its tests."""

from __future__ import annotations

import unicodedata
from collections.abc import Callable, Iterable
from functools import lru_cache, partial, reduce
from importlib import resources
from typing import NamedTuple, TypeVar

from fstlearn.bindings import pynini
from fstlearn.errors import FstlearnError
from fstlearn.model.symbols import BOUNDARY, OTHER
from fstlearn.rules.guard import Blame, guarded
from fstlearn.rules.marks import composed_letters
from fstlearn.rules.parser import parse_rules
from fstlearn.rules.syntax import Outside, RuleFile, walk
from fstlearn.rules.transducers import MOST_STATES, any_of, compile_rule, compose, pair

T = TypeVar("T")
_COMPILING = 5.0
"""Compiling the rules may take so many seconds."""
_USING = 3.0
"""Using them may take so many, so that a command that does both ends within ten."""
LONGEST_FORM = 2000
"""Rules may not make a form of more letters than this."""
SHOWN_FORMS = 12
"""A failed test shows at most so many of the forms that it got."""
MOST_ANSWERS = 200
"""Optional rules, and any rules run backwards, can give more forms than anyone could read."""


class Step(NamedTuple):
    rule: str
    forms: tuple[str, ...]


class Checked(NamedTuple):
    failures: list[str]
    warnings: list[str]


class RuleSet:
    """Forms go in and out as text with `+` for the boundary."""

    def __init__(self, text: str, name: str = "rules", numbers: Iterable[int] = ()) -> None:
        """`numbers` are those of the lines, if they were taken from another file."""
        self.file = parse_rules(text, name, numbers)
        self.letters = rule_letters(self.file)
        self._optional = any(rule.optional for rule in self.file.rules)
        self._rewrites_any = any(
            isinstance(p, Outside) for r in self.file.rules for p in walk(r.source)
        )
        self._compiled: dict[tuple[str, ...], list[pynini.Fst]] = {}
        self.transducers(self.letters)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, RuleSet) and self.file.text == other.file.text

    def __hash__(self) -> int:
        return hash(self.file.text)

    def apply(self, underlying: str) -> list[str]:
        """Every spelling: one, unless an optional rule applies."""
        return _spellings(underlying, self.trace(underlying))

    def trace(self, underlying: str) -> list[Step]:
        """The rules that change the form, and what each makes of it."""
        letters = self._prepared(underlying)
        # Rules that give one form each cannot take long, and are spared the cost of a process.
        return self.guarded(partial(self._trace, underlying, letters), fork=self._optional)

    def derivation(self, underlying: str, word: str) -> list[Step]:
        """The fewest steps by which the rules spell the form as this word; none, if they cannot."""
        work = partial(self._derivation, underlying, word, self._prepared(underlying))
        return self.guarded(work, fork=self._optional)

    def _derivation(self, typed: str, word: str, letters: list[str], blame: Blame) -> list[Step]:
        ways: dict[str, list[Step]] = {typed: []}
        for number, fst in enumerate(self.transducers(letters)):
            blame(number)
            found = [
                (new, steps + [Step(self.file.rules[number].name, (new,))] * (new != old))
                for old, steps in ways.items()
                for made in [(_lattice([old], letters) @ fst).project("output").optimize()]
                for new in _shortest(made, typed, letters)
            ]
            ways = dict(sorted(found, key=lambda way: -len(way[1])))
        return min((ways[x] for x in ways if x.replace("+", "") == word), key=len, default=[])

    def underlying(self, segmented: str) -> list[str]:
        """The forms that the rules would spell with these segments, shortest first."""
        segmented, letters = unicodedata.normalize("NFC", segmented), self._prepared(segmented)
        return sorted(self.guarded(partial(self._backwards, segmented, letters)), key=len)

    def _backwards(self, segmented: str, letters: list[str], blame: Blame) -> tuple[str, ...]:
        lattice = _lattice([segmented], letters)
        for number, fst in reversed(list(enumerate(self.transducers(letters)))):
            blame(number)
            lattice = (fst @ lattice).project("input").optimize()
        return _shortest(lattice, segmented, letters)

    def check(self, exactly: bool = True) -> Checked:
        """Run the file's own `test` lines. Unless `exactly`, one need not list every spelling."""
        name, examples = self.file.name, self.file.examples
        letters = self._prepared("".join(example.underlying for example in examples))
        traces = self.guarded(partial(self._traces, letters))
        failures, used = [], {step.rule for steps in traces for step in steps}
        for (line, underlying, expected), steps in zip(examples, traces, strict=True):
            found = _spellings(underlying, steps)
            if tuple([form for form in found if exactly or form in expected]) != expected:
                gives = ", ".join(found[:SHOWN_FORMS]) + " and more" * (len(found) > SHOWN_FORMS)
                failures.append(
                    f"{name}:{line}: {underlying} gives {gives}, not {', '.join(expected)}"
                )
        unused = [rule for rule in self.file.rules if rule.name not in used]
        return Checked(failures, [f"{name}:{r.line}: no test uses rule {r.name}" for r in unused])

    def alphabet_for(self, letters: Iterable[str]) -> list[str]:
        """OTHER can only be copied, so a rule that rewrites any letter must have each by name."""
        return sorted({*self.letters, *letters} - {"+"}) if self._rewrites_any else self.letters

    def cascade(self, letters: list[str]) -> pynini.Fst:
        """All the rules as one transducer, which keeps the boundaries."""
        return self.guarded(partial(_cascade, self.transducers(letters), letters))

    def transducers(self, letters: list[str]) -> list[pynini.Fst]:
        if (compiled := self._compiled.get(tuple(letters))) is None:
            compiled = _transducers(self, tuple(letters))
            self._compiled = {tuple(letters): compiled}  # So that the guard's process has them.
        return compiled

    def composed(
        self, first: pynini.Fst, second: pynini.Fst, seconds: float = _USING, optimize: bool = False
    ) -> pynini.Fst:
        """Of two transducers that the rules have shaped."""
        return self.guarded(partial(_composed, first, second, optimize), seconds)

    def guarded(self, work: Callable[[Blame], T], seconds: float = _USING, fork: bool = True) -> T:
        return within_limits(self.file, work, seconds if fork else None)

    def _prepared(self, text: str) -> list[str]:
        """The alphabet for a text, with the rules compiled over it."""
        letters = self.alphabet_for(unicodedata.normalize("NFC", text))
        self.transducers(letters)
        return letters

    def _traces(self, letters: list[str], blame: Blame) -> list[list[Step]]:
        return [self._trace(x.underlying, letters, blame) for x in self.file.examples]

    def _trace(self, underlying: str, letters: list[str], blame: Blame) -> list[Step]:
        steps, typed = [], unicodedata.normalize("NFC", underlying)
        forms: tuple[str, ...] = (typed,)
        lattice = _lattice(forms, letters)
        for number, fst in enumerate(self.transducers(letters)):
            blame(number)
            result = _shortest((lattice @ fst).project("output").optimize(), typed, letters)
            if result != forms:
                steps.append(Step(self.file.rules[number].name, forms := result))
                lattice = _lattice(forms, letters)
        return steps


def rule_letters(file: RuleFile) -> list[str]:
    """Those that the rules name, and those that hide a mark which they name."""
    hidden = (a + parts for rule in file.rules for a, parts in composed_letters(rule).items())
    return sorted({*file.letters, *"".join(hidden)})


def within_limits(file: RuleFile, work: Callable[[Blame], T], seconds: float | None) -> T:
    """Do work whose cost the rules decide, or refuse it in the name of one."""

    def refusal(number: int | None, cause: str) -> FstlearnError:
        if number is None:
            return FstlearnError(f"{file.name}: the rules together would blow up: {cause}")
        rule = file.rules[number]
        return FstlearnError(f"{file.name}:{rule.line}:1: rule {rule.name} would blow up: {cause}")

    return guarded(work, refusal, seconds)


@lru_cache(maxsize=4)
def _transducers(rules: RuleSet, letters: tuple[str, ...]) -> list[pynini.Fst]:
    """A model keeps its rules as text, so each step of an export opens the same ones again."""
    return rules.guarded(partial(_compile, rules, list(letters)), _COMPILING)


def _compile(rules: RuleSet, letters: list[str], blame: Blame) -> list[pynini.Fst]:
    compiled = []
    for number, rule in enumerate(rules.file.rules):
        blame(number)
        compiled.append(compile_rule(rule, letters).arcsort("ilabel"))
    return compiled


def _spellings(underlying: str, steps: list[Step]) -> list[str]:
    forms = steps[-1].forms if steps else (unicodedata.normalize("NFC", underlying),)
    return sorted({form.replace("+", "") for form in forms})


def _cascade(steps: list[pynini.Fst], letters: list[str], blame: Blame) -> pynini.Fst:
    whole = any_of([*letters, OTHER, BOUNDARY]).closure().optimize()
    for number, fst in enumerate(steps):
        blame(number)
        whole = compose(whole, fst, 5 * MOST_STATES)
    return whole


def _composed(first: pynini.Fst, second: pynini.Fst, optimize: bool, _: Blame) -> pynini.Fst:
    whole = pynini.compose(first, second)
    return whole.optimize() if optimize else whole


def _lattice(forms: Iterable[str], letters: list[str]) -> pynini.Fst:
    """Letters that the rules do not name travel as OTHER, and keep their order."""
    known = {letter: letter for letter in letters} | {"+": BOUNDARY}
    texts = ["".join([known.get(letter, OTHER) for letter in form]) for form in forms]
    if max(map(len, texts), default=0) > LONGEST_FORM:
        raise ValueError(f"it makes a form of more than {LONGEST_FORM:,} letters")
    return reduce(pynini.Fst.union, (pair(text, text) for text in texts), pynini.Fst()).optimize()


def _shortest(lattice: pynini.Fst, typed: str, letters: list[str]) -> tuple[str, ...]:
    """The lattice's forms, with the letters of the `typed` one in the place of OTHER."""
    if lattice.start() < 0:
        return ()
    unnamed, results = [a for a in typed if a not in letters and a != "+"], set()
    lengths = pynini.arcmap(lattice, map_type="times", weight=1)
    paths = pynini.shortestpath(lengths, nshortest=MOST_ANSWERS).paths()
    while not paths.done():
        others, found = iter(unnamed), (chr(label) for label in paths.olabels() if label)
        results.add(
            "".join([next(others) if s == OTHER else s for s in found]).replace(BOUNDARY, "+")
        )
        paths.next()
    return tuple(sorted(results))


def shipped_grammars(suffix: str = ".rules") -> dict[str, str]:
    """The files of one kind that come with the package, by name."""
    files = (x for x in resources.files("fstlearn.grammars").iterdir() if x.name.endswith(suffix))
    return {file.name.removesuffix(suffix): file.read_text("utf-8") for file in files}
