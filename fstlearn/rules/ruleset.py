"""A rule file, compiled: spelling forms, tracing them, running them backwards, and its tests."""

import unicodedata
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from functools import reduce
from importlib import resources
from typing import NamedTuple

import pynini

from fstlearn.errors import FstlearnError
from fstlearn.model.symbols import BOUNDARY, OTHER
from fstlearn.rules.parser import parse_rules
from fstlearn.rules.syntax import Outside, Rule, walk
from fstlearn.rules.transducers import MOST_STATES, any_of, compile_rule, compose, pair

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

    def __init__(self, text: str, name: str = "rules") -> None:
        self.file = parse_rules(text, name)
        self.letters = sorted(self.file.letters)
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
        steps = self.trace(underlying)
        forms = steps[-1].forms if steps else (unicodedata.normalize("NFC", underlying),)
        return sorted({form.replace("+", "") for form in forms})

    def trace(self, underlying: str) -> list[Step]:
        """The rules that change the form, and what each makes of it."""
        underlying = unicodedata.normalize("NFC", underlying)
        letters = self.alphabet_for(underlying)
        steps = []
        forms: tuple[str, ...] = (underlying,)
        for rule, fst in zip(self.file.rules, self.transducers(letters), strict=True):
            if (result := _rewrite(forms, letters, [fst])) != forms:
                steps.append(Step(rule.name, forms := result))
        return steps

    def underlying(self, segmented: str) -> list[str]:
        """The forms that the rules would spell with these segments, shortest first."""
        segmented = unicodedata.normalize("NFC", segmented)
        letters = self.alphabet_for(segmented)
        backwards = [pynini.invert(fst) for fst in reversed(self.transducers(letters))]
        return sorted(_rewrite([segmented], letters, backwards), key=len)

    def check(self) -> Checked:
        """Run the file's own `test` lines."""
        name, failures, used = self.file.name, [], set()
        for line, underlying, expected in self.file.examples:
            used |= {step.rule for step in self.trace(underlying)}
            if tuple(found := self.apply(underlying)) != expected:
                gives, wanted = ", ".join(found), ", ".join(expected)
                failures.append(f"{name}:{line}: {underlying} gives {gives}, not {wanted}")
        unused = [rule for rule in self.file.rules if rule.name not in used]
        return Checked(failures, [f"{name}:{r.line}: no test uses rule {r.name}" for r in unused])

    def alphabet_for(self, letters: Iterable[str]) -> list[str]:
        """OTHER can only be copied, so a rule that rewrites any letter must have each by name."""
        return sorted({*self.letters, *letters} - {"+"}) if self._rewrites_any else self.letters

    def cascade(self, letters: list[str]) -> pynini.Fst:
        """All the rules as one transducer, which keeps the boundaries."""
        whole = any_of([*letters, OTHER, BOUNDARY]).closure().optimize()
        for rule, fst in zip(self.file.rules, self.transducers(letters), strict=True):
            with self._blamed_on(rule):
                whole = compose(whole, fst, 5 * MOST_STATES)
        return whole

    def transducers(self, letters: list[str]) -> list[pynini.Fst]:
        if tuple(letters) not in self._compiled:
            compiled = []
            for rule in self.file.rules:
                with self._blamed_on(rule):
                    compiled.append(compile_rule(rule, letters).arcsort("ilabel"))
            self._compiled = {tuple(letters): compiled}
        return self._compiled[tuple(letters)]

    @contextmanager
    def _blamed_on(self, rule: Rule) -> Iterator[None]:
        try:
            yield
        except ValueError as error:
            where = f"{self.file.name}:{rule.line}:1"
            raise FstlearnError(f"{where}: rule {rule.name} would blow up: {error}") from None


def _rewrite(forms: Iterable[str], letters: list[str], steps: list[pynini.Fst]) -> tuple[str, ...]:
    """Letters that the rules do not name travel as OTHER, and keep their order."""
    known = {letter: letter for letter in letters} | {"+": BOUNDARY}
    results = set()
    for form in forms:
        symbols = "".join([known.get(letter, OTHER) for letter in form])
        lattice = reduce(
            lambda a, b: (a @ b).project("output").optimize(), steps, pair(symbols, symbols)
        )
        if lattice.start() < 0:
            continue
        lengths = pynini.arcmap(lattice, map_type="times", weight=1)
        paths = pynini.shortestpath(lengths, nshortest=MOST_ANSWERS).paths()
        while not paths.done():
            others = (letter for letter in form if letter not in known)
            found = (chr(label) for label in paths.olabels() if label)
            results.add(
                "".join([next(others) if s == OTHER else s for s in found]).replace(BOUNDARY, "+")
            )
            paths.next()
    return tuple(sorted(results)[:MOST_ANSWERS])


def shipped_grammars() -> dict[str, str]:
    """The grammars that come with the package, by name."""
    files = (
        file
        for file in resources.files("fstlearn.grammars").iterdir()
        if file.name.endswith(".rules")
    )
    return {file.name.removesuffix(".rules"): file.read_text("utf-8") for file in files}
