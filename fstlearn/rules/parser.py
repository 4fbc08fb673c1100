"""From the text of a rule file to its syntax tree. docs/rules.md describes the notation."""

import re
import unicodedata
from collections.abc import Iterable
from itertools import count
from typing import NoReturn

from fstlearn.errors import FstlearnError, nearest
from fstlearn.model.symbols import BOUNDARY
from fstlearn.rules import syntax
from fstlearn.rules.syntax import (
    Choice,
    Edge,
    Example,
    Outside,
    Pattern,
    Rule,
    Sequence,
    Star,
    Text,
)

_TOKEN = re.compile(
    r"\(\s*(?:->|→)\s*\)|->|→|(?:[αβ]\s*)?\[\s*[+-]\s*[\w-]+\s*\]|\\.|\S",
)
_COMMENT = re.compile(r"(?:[^;\\]|\\.?)*")
_CLASS = re.compile(r"\s*([\w-]+)\s*=(?!>)")
_NAME = re.compile(r"\s*([^\s:/\\_{}()\[\]>→][^:/\\{}()\[\]>→]*?)\s*:(?!\s*(?:->|→|\())")
_TEST = re.compile(r"\s*test\s+(?![:=]\s)")
_CLOSERS = {"/", "_", ",", "}", ")", "->", "(->)", ""}
_MOST_TOKENS = 500
"""A rule has at most so many symbols."""
_MOST_MEMBERS = 500
"""A class has at most so many members."""


def parse_rules(text: str, name: str, numbers: Iterable[int] = ()) -> syntax.RuleFile:
    """`numbers` are the lines' numbers, if they were taken from another file.

    Raises FstlearnError with the line, the column and the cause of the first mistake.
    """
    if len(text.encode()) > syntax.MOST_BYTES:
        raise FstlearnError(f"{name}: a rule file may be at most 1 MB")
    classes: dict[str, tuple[str, ...]] = {}
    letters: set[str] = set()
    rules: list[Rule] = []
    examples = []
    lines = unicodedata.normalize("NFC", text).split("\n")
    for number, whole in zip(numbers or count(1), lines, strict=False):
        code = _COMMENT.match(whole)
        line = _Line(code[0] if code else "", name, number, classes, letters)
        if not line.text.strip():
            continue
        if _TEST.match(line.text) and not re.search("->|→", line.text):
            examples.append(line.example())
        elif defined := _CLASS.match(line.text):
            classes[defined[1]] = line.members(defined)
        elif len(rules) == syntax.MOST_RULES:
            line.fail(0, f"a rule file may have at most {syntax.MOST_RULES:,} rules")
        else:
            rules.append(line.rule())
    return syntax.RuleFile(name, text, tuple(rules), tuple(examples), frozenset(letters))


def joined_rules(texts: list[str]) -> str:
    r"""One rule file that applies several in turn. A class whose name is taken gets another.

    >>> joined_rules(["V = a", "V = e\nx -> y / [+V] _"]).split("\n")
    ['V = a', 'V2 = e', 'x -> y / [+V2] _']
    """
    lines: list[str] = []
    taken: set[str] = set()
    for number, text in enumerate(texts, 1):
        own = unicodedata.normalize("NFC", text).split("\n")
        names = {defined[1] for defined in map(_CLASS.match, own) if defined}
        for name in sorted(names & taken):
            new = f"{name}{number}"
            while new in names | taken:
                new += "_"
            taken.add(new)
            use = re.compile(rf"(^\s*(?={name}\s*=(?!>))|\[\s*[+-]\s*(?={name}\s*\])){name}")
            own = [use.sub(rf"\g<1>{new}", line) for line in own]
        taken |= names
        lines += own
    return "\n".join(lines)


class _Line:
    """A recursive-descent parser for one line."""

    def __init__(
        self,
        text: str,
        file: str,
        number: int,
        classes: dict[str, tuple[str, ...]],
        letters: set[str],
    ) -> None:
        self.text, self._file, self._number = text, file, number
        self._classes, self._letters = classes, letters
        self._tokens: list[tuple[str, int]] = []
        self._variables: dict[str, Choice] = {}
        self._name = ""

    def fail(self, at: int, cause: str) -> NoReturn:
        rule = f"rule {self._name}: " if self._name else ""
        raise FstlearnError(f"{self._file}:{self._number}:{at + 1}: {rule}{cause}")

    def example(self) -> Example:
        underlying, arrow, surfaces = self.text.strip().removeprefix("test").partition("=>")
        if not arrow or not underlying.strip():
            self.fail(len(self.text.rstrip()), "a test is written: test city+s => cities")
        expected = sorted({re.sub(r"\\(.)", r"\1", s.strip()) for s in surfaces.split(",")})
        return Example(self._number, re.sub(r"\\(.)", r"\1", underlying.strip()), tuple(expected))

    def members(self, defined: re.Match[str]) -> tuple[str, ...]:
        if defined[1] in self._classes or defined[1] == "ANY":
            self.fail(defined.start(1), f"class {defined[1]} is already defined")
        members: list[str] = []
        for match in re.compile(r"(?:\\.|[^\s,])++").finditer(self.text, defined.end()):
            if inner := re.fullmatch(r"\[\+([\w-]+)\]", match[0]):
                members += self._class(inner[1], match.start())
            elif sign := re.search(r"[\[\]{}()+#*?/_]", re.sub(r"\\.", "..", match[0])):
                self.fail(
                    match.start() + sign.start(), f"write \\{sign[0]} for {sign[0]} in a class"
                )
            else:
                members.append("" if match[0] in ("0", "∅") else re.sub(r"\\(.)", r"\1", match[0]))
            if len(members) > _MOST_MEMBERS or len(match[0]) > 20:
                self.fail(match.start(), f"class {defined[1]} is too large")
        if not members:
            self.fail(defined.end(), f"class {defined[1]} has no members")
        self._letters.update("".join(members))
        return tuple(members)

    def rule(self) -> Rule:
        named = _NAME.match(self.text)
        self._name = named[1] if named else ""
        for match in _TOKEN.finditer(self.text, named.end() if named else 0):
            token = (
                match[0] if match[0][0] == "\\" else "".join(match[0].split()).replace("→", "->")
            )
            self._tokens.append((token, match.start()))
            if token[0] in "αβ" and len(token) > 1 and token[0] not in self._variables:
                self._variables[token[0]] = self._variable(token, match.start())
        too_long = len(self._tokens) > _MOST_TOKENS
        self._tokens = [("", len(self.text.rstrip())), *reversed(self._tokens)]

        source, source_at = self._part("what is rewritten")
        arrow = self._expect("expected -> here", "->", "(->)")
        target, target_at = self._part("what it becomes")
        left = right = Sequence(())
        if self._expect("expected / or the end of the rule", "/", ""):
            left = self._sequence(0)
            self._expect("the context has no _ to show where the change is", "_")
            right = self._sequence(0)
            self._expect("expected the end of the rule", "")
        rule = Rule(
            self._name or f"line {self._number}",
            self._number,
            source,
            target,
            left,
            right,
            arrow != "->",
        )
        if too_long:
            self.fail(0, f"it would blow up: it has more than {_MOST_TOKENS} symbols")
        self._check(rule, source_at, target_at)
        return rule

    def _expect(self, cause: str, *wanted: str) -> str:
        token, at = self._tokens[-1]
        if token not in wanted:
            self.fail(at, cause + (f", not {token}" if token and "expected" in cause else ""))
        return self._tokens.pop()[0] if token else ""

    def _part(self, what: str) -> tuple[Sequence, int]:
        at = self._tokens[-1][1]
        part = self._sequence(0)
        if not part.items:
            self.fail(at, f"{what} is missing; write 0 for nothing")
        return part, at

    def _sequence(self, depth: int) -> Sequence:
        if depth > syntax.MOST_NESTING:
            self.fail(self._tokens[-1][1], f"nesting may go at most {syntax.MOST_NESTING} deep")
        items = []
        while self._tokens[-1][0] not in _CLOSERS:
            item, signs = self._atom(depth), ""
            while self._tokens[-1][0] in ("?", "*"):
                signs += self._tokens.pop()[0]
            items.append(
                Star(item) if "*" in signs else Choice((item, Text(""))) if signs else item
            )
        return Sequence(tuple(items))

    def _atom(self, depth: int) -> Pattern:
        token, at = self._tokens.pop()
        if token == "(":
            group = self._sequence(depth + 1)
            self._expect("expected ) here", ")")
            return group
        if token == "{":
            options = [self._sequence(depth + 1)]
            while self._expect("expected , or } here", ",", "}") == ",":
                options.append(self._sequence(depth + 1))
            return Choice(tuple(options))
        if token[0] in self._variables:
            return self._variable(token, at) if len(token) > 1 else self._variables[token]
        if token[0] == "[" and len(token) > 1:
            members = () if token == "[+ANY]" else self._class(token[2:-1], at)
            inside = token[1] == "+" and members
            return Choice(tuple(map(Text, members))) if inside else Outside(frozenset(members))
        if token in ("[", "]"):
            self.fail(at, "a class is written [+NAME] or [-NAME]")
        if token in ("?", "*", "\\"):
            self.fail(at, f"{token} has nothing to apply to; write \\{token} for the character")
        fixed: dict[str, Pattern] = {"0": Text(""), "∅": Text(""), "+": Text(BOUNDARY), "#": Edge()}
        if token not in fixed:
            self._letters.add(token[-1])
        return fixed.get(token) or Text(token[-1])

    def _variable(self, token: str, at: int) -> Choice:
        if token[2] != "+" or token[3:-1] == "ANY":
            self.fail(at, f"{token[0]} needs a class that lists its members")
        choice = Choice(tuple(map(Text, self._class(token[3:-1], at + 1))), token[0])
        self._check_sizes(
            len(self._variables.get(token[0], choice).options), len(choice.options), at
        )
        return choice

    def _class(self, name: str, at: int) -> tuple[str, ...]:
        if name not in self._classes:
            self.fail(at, f"unknown class {name}; nearest: {nearest(name, self._classes, 1)}")
        return self._classes[name]

    def _check_sizes(self, first: int, second: int, at: int) -> None:
        if first != second:
            self.fail(at, f"classes of unequal size: {first} members cannot match {second}")

    def _check(self, rule: Rule, source_at: int, target_at: int) -> None:
        for part, at in ((rule.source, source_at), (rule.target, target_at)):
            if any(isinstance(inner, Star | Edge) for inner in syntax.walk(part)):
                self.fail(at, "* and # may stand only in the context")
        bound = syntax.variables(Sequence((rule.source, rule.left, rule.right)))
        for variable in sorted(syntax.variables(rule.target).keys() - bound.keys()):
            self.fail(
                target_at, f"{variable} is unbound: it must also be in the input or the context"
            )
        inputs, outputs = (syntax.free_choices(part) for part in (rule.source, rule.target))
        for n, output in enumerate(outputs):
            paired = inputs[n] if n < len(inputs) else Text("")
            if paired != output and any(
                isinstance(p, Outside) for x in (paired, output) for p in syntax.walk(x)
            ):
                self.fail(target_at, "[+ANY] and [-X] list no members, so they can only be copied")
            try:
                sizes = [len(syntax.strings(choice, [])) for choice in (paired, output)]
            except ValueError as error:
                self.fail(target_at, f"it would blow up: {error}")
            self._check_sizes(sizes[0], sizes[1], target_at)
