"""From the text of a grammar file to its statements. docs/grammars.md describes the notation.

Every line that is no statement is left to the parser of rule files.
"""

import re
import unicodedata
from collections.abc import Callable, Iterator
from typing import NamedTuple, NoReturn

from fstlearn.errors import FstlearnError, nearest
from fstlearn.grammar.symbols import ROOT, SYMBOLS_OF_A_SORT, Sort, is_letter
from fstlearn.grammar.syntax import GivenForm, GivenStem, GrammarFile, Statement
from fstlearn.model.cells import STEM, Affix, main_class
from fstlearn.model.normalization import LONGEST_WORD
from fstlearn.rules.parser import joined_rules, parse_rules
from fstlearn.rules.ruleset import RuleSet
from fstlearn.rules.syntax import MOST_NESTING, Choice, Pattern, Sequence, Star, Text

_USAGE = {
    "slot": "slot Tense = na+ PRS, li+ PST",
    "part": "part Ending = Number Case?",
    "word": "word N = STEM Number",
    "lemma": "lemma V = STEM +en",
    "derive": "derive N = ADJ +ness",
    "stem": 'stem V = som "read", andik',
    "form": "form went = go V PST",
    "affix": "affix +ness NMLZ, un+",
    "never": "never +t, b+",
    "include": "include english",
    "test": "test go V PST => went",
}
_KEYWORD = re.compile(rf"\s*({'|'.join(_USAGE)})(?:\s+(?![\s:=])|\s*$)")
_CODE = re.compile(r'(?:"[^"\n]*"|[^;\\]|\\.?)*')
_RULE_CODE = re.compile(r"(?:[^;\\]|\\.?)*")
_NAME = r"[^\W\d][\w.-]*"
_DEFINITION = re.compile(rf"({_NAME})\s*=(?!>)")
_ENTRY = re.compile(r'(?:"[^"]*"|[^,\s]|,(?=\S)|\s+(?=[^,\s]))+')
_SYMBOL = re.compile(r"[()|?*]|(?:\\.|[^\s()|?*])+")
_LETTERS = r'(?:\\[^\s+]|[^\s+\\",])+'
_NOTHING = ("0", "∅")


class _Line(NamedTuple):
    """A statement, with any lines that continue it."""

    file: str
    number: int
    keyword: str
    text: str
    start: int
    """Where the text goes on after the keyword."""

    def fail(self, at: int, cause: str) -> NoReturn:
        number, column = self.number + self.text.count("\n", 0, at), self.text.rfind("\n", 0, at)
        raise FstlearnError(f"{self.file}:{number}:{at - column}: {cause}")

    def misworded(self, at: int) -> NoReturn:
        self.fail(at, f"this statement is written like: {_USAGE[self.keyword]}")

    def definition(self) -> tuple[str, int]:
        """The name before the =, and where the text goes on."""
        found = _DEFINITION.match(self.text, self.start) or self.misworded(self.start)
        return found[1], found.end()

    def entries(self, start: int) -> Iterator[tuple[list[str], int]]:
        """The words of each stretch between commas, and where it starts."""
        found = [x for x in _ENTRY.finditer(self.text, start) if x[0].strip()]
        for entry in found or self.misworded(len(self.text.rstrip())):
            yield re.findall(r'"[^"]*"|\S+', entry[0]), entry.end() - len(entry[0].lstrip())

    def affix(self, words: list[str], at: int) -> Affix:
        label, *features = words
        if label not in _NOTHING and not re.fullmatch(rf"\+{_LETTERS}|{_LETTERS}\+", label):
            self.fail(at, f"{label} is no affix: a prefix is written ni+, and a suffix +lAr")
        if len(label) > LONGEST_WORD:
            self.fail(at, f"an affix may have at most {LONGEST_WORD} letters")
        return Affix("" if label in _NOTHING else _unescaped(label), self.features(features, at))

    def features(self, words: list[str], at: int) -> tuple[str, ...]:
        for word in words:
            if word[0] == "+" or word[-1] == "+":
                self.fail(
                    self.text.index(word, at), f"a comma and a space must stand before {word}"
                )
            if sign := re.search(r'[|"\\]', word):
                self.fail(self.text.index(word, at), f"a feature cannot have {sign[0]}")
        return tuple(words)


def parse_grammar(text: str, name: str, include: Callable[[str], str]) -> GrammarFile:
    """`include` gives the text of a rule file by its name.

    Raises FstlearnError with the line, the column and the cause of the first mistake.
    """
    written, statements = list[str](), list[_Line]()
    rules, numbers = list[str](), list[int]()
    for number, lines in _with_continuations(unicodedata.normalize("NFC", text), name):
        keyword = _KEYWORD.match(lines[0])
        code = "\n".join([_uncommented(x, _CODE if keyword else _RULE_CODE) for x in lines])
        if keyword and _is_statement(keyword[1], code[keyword.end() :]):
            line, own = _Line(name, number, keyword[1], code, keyword.end()), [""] * len(lines)
            if keyword[1] == "include":
                own = lines = [*map(str.strip, _included(line, include).split("\n")), ""]
            statements.append(line)
        else:
            own = [code.replace("\n", " "), *[""] * (len(lines) - 1)]
        written += lines
        rules += own
        numbers += [number] * len(own)
    file = GrammarFile(parse_rules("\n".join(rules), name, numbers), "\n".join(written), numbers)
    return _Parser(file, statements).parsed()


def with_rules(file: GrammarFile, rules: RuleSet) -> GrammarFile:
    """As if it included them."""
    text = joined_rules([file.text, "\n".join(map(str.strip, rules.file.text.split("\n")))])
    return parse_grammar(text, file.rules.name, str)


def model_file(text: str) -> GrammarFile:
    """The grammar that a model holds. Its `include` lines have been replaced by their rules."""
    return parse_grammar(text, "the model's [grammar]", lambda _: "")


def _with_continuations(text: str, name: str) -> list[tuple[int, list[str]]]:
    """Each line that is not indented, with its number and with the lines up to the next."""
    groups: list[tuple[int, list[str]]] = [(0, [])]
    for number, line in enumerate(text.split("\n"), 1):
        if odd := next((sign for sign in line if not is_letter(sign) or sign == "\0"), None):
            at = f"{name}:{number}:{line.index(odd) + 1}"
            raise FstlearnError(f"{at}: a grammar cannot have the character U+{ord(odd):04X}")
        has_code = bool(_uncommented(line, _RULE_CODE).strip())
        if number == 1 or (has_code and not (line[0].isspace() and _has_code(groups[-1][1]))):
            groups.append((number, []))
        groups[-1][1].append(line)
    return groups[1:]


def _has_code(lines: list[str]) -> bool:
    return bool(_uncommented(lines[0], _RULE_CODE).strip())


def _uncommented(line: str, code: re.Pattern[str]) -> str:
    return found[0] if (found := code.match(line)) else ""


def _unescaped(text: str) -> str:
    return re.sub(r"\\(.)", r"\1", text)


def _is_statement(keyword: str, rest: str) -> bool:
    """A rule may begin with the same letters, and `test city+s => cities` is a rule's test."""
    if keyword == "test":
        underlying = rest.partition("=>")[0].split()
        return len(underlying) > 1 and "+" not in underlying[0] + underlying[1][0]
    return not re.search("->|→", re.sub('"[^"]*"', "", rest))


def _included(line: _Line, include: Callable[[str], str]) -> str:
    try:
        return include(line.text[line.start :].strip() or line.misworded(line.start))
    except FstlearnError as error:
        line.fail(line.start, str(error))


class _Parser:
    """A name may be used before the line that defines it."""

    def __init__(self, file: GrammarFile, lines: list[_Line]) -> None:
        self._file, self._lines = file, lines
        self._numbers: dict[Affix, int] = {}
        self._definitions: dict[str, _Line] = {}
        self._patterns: dict[tuple[str, Sort], Pattern] = {}

    def parsed(self) -> GrammarFile:
        self._declare()
        file = self._file
        for line in self._lines:
            match line.keyword:
                case "slot" | "part":
                    self._named(line.definition()[0], Sort.INFLECTION, line, line.start, 0)
                case "word" | "lemma" | "derive":
                    self._statement(line)
                case "stem":
                    file.stems += self._stems(line)
                case "form":
                    file.forms.append(self._irregular(line))
                case "test":
                    rest, _, words = line.text[line.start :].partition("=>")
                    file.tests += [self._form(line, word, rest) for word in words.split(",")]
                case "affix":
                    file.loose_affixes += [line.affix(*x) for x in line.entries(line.start)]
                case "never":
                    file.never += [line.affix(*x).label for x in line.entries(line.start)]
        file.affixes = list(self._numbers)
        return file

    def _declare(self) -> None:
        """A class is declared by its `word` lines, and a closed one by any line that fills it."""
        for line in sorted(self._lines, key=lambda line: line.keyword != "word"):
            if line.keyword in ("slot", "part"):
                if (name := line.definition()[0]) in self._definitions or name == STEM.label:
                    line.fail(line.start, f"{name} is already defined")
                self._definitions[name] = line
            elif line.keyword in ("word", "stem", "derive", "form"):
                name = (
                    self._irregular(line).word_class
                    if line.keyword == "form"
                    else line.definition()[0]
                )
                classes = self._file.classes
                if name not in classes and (line.keyword == "word" or not self._file.meant(name)):
                    classes.append(name)
                if len(classes) > SYMBOLS_OF_A_SORT:
                    line.fail(line.start, f"there may be at most {SYMBOLS_OF_A_SORT:,} classes")

    def _classes(self, name: str, line: _Line, at: int) -> list[str]:
        """Those of this name, with any inflection classes."""
        classes = self._file.classes
        found = [own for own in classes if name in (own, main_class(own))]
        return found or line.fail(at, f"unknown class {name}; nearest: {nearest(name, classes)}")

    def _statement(self, line: _Line) -> None:
        (name, at), file = line.definition(), self._file
        if line.keyword == "derive":
            pattern = self._pattern(line, at, Sort.DERIVATION, 0)
            file.derivations += [Statement(line.number, x, pattern) for x in file.meant(name)]
            return
        statement = Statement(line.number, name, self._pattern(line, at, Sort.INFLECTION, 0))
        if line.keyword == "word":
            file.words.append(statement)
        elif self._classes(name, line, line.start) and name in (x.word_class for x in file.lemmas):
            line.fail(line.start, f"the lemma of {name} is already defined")
        else:
            file.lemmas.append(statement)

    def _stems(self, line: _Line) -> Iterator[GivenStem]:
        name, start = line.definition()
        for (letters, *gloss), at in line.entries(start):
            is_glossed = len(gloss) == 1 and re.fullmatch('"[^"\t\n]*"', gloss[0])
            if not re.fullmatch(_LETTERS, letters) or (gloss and not is_glossed):
                line.misworded(at)
            yield GivenStem(_unescaped(letters), name, "".join(gloss).strip('"'))

    def _irregular(self, line: _Line) -> GivenForm:
        word, _, rest = line.text[line.start :].partition("=")
        return self._form(line, word, rest)

    def _form(self, line: _Line, word: str, description: str) -> GivenForm:
        if len(word.split()) != 1 or len(description.split()) < 2 or "+" in word:
            line.misworded(line.start)
        lemma, name, *features = description.split()
        if max(len(word), len(lemma)) > LONGEST_WORD:
            line.fail(line.start, f"a word may have at most {LONGEST_WORD} letters")
        if line.keyword == "test":
            self._classes(name, line, line.text.index(name, line.text.index(lemma) + len(lemma)))
        word, lemma = _unescaped(word.strip()), _unescaped(lemma)
        return GivenForm(line.number, word, lemma, name, line.features(features, line.start))

    def _affix(self, affix: Affix, sort: Sort, line: _Line, at: int) -> Pattern:
        if affix == Affix("") or (sort is Sort.DERIVATION and not affix.label):
            return Text("")
        if (number := self._numbers.setdefault(affix, len(self._numbers))) == SYMBOLS_OF_A_SORT:
            line.fail(at, f"there may be at most {SYMBOLS_OF_A_SORT:,} affixes")
        return Text(sort(number))

    def _named(self, name: str, sort: Sort, user: _Line, at: int, depth: int) -> Pattern:
        """A slot or a part, as the line `user` names it."""
        if name not in self._definitions:
            known = [*self._definitions, *(self._file.classes if sort is Sort.DERIVATION else ())]
            user.fail(at, f"unknown name {name}; nearest: {nearest(name, [*known, STEM.label])}")
        if (name, sort) not in self._patterns:
            line = self._definitions[name]
            if line.keyword == "part":
                pattern = self._pattern(line, line.definition()[1], sort, depth + 1)
            else:
                entries = line.entries(line.definition()[1])
                pattern = Choice(
                    tuple([self._affix(line.affix(*x), sort, line, x[1]) for x in entries])
                )
                self._file.slots.setdefault(pattern, name)
            self._patterns[name, sort] = pattern
        return self._patterns[name, sort]

    def _pattern(self, line: _Line, start: int, sort: Sort, depth: int) -> Pattern:
        found = [(symbol[0], symbol.start()) for symbol in _SYMBOL.finditer(line.text, start)]
        symbols = [("", len(line.text.rstrip())), *reversed(found)]
        pattern = self._alternatives(line, symbols, sort, depth)
        if symbols[-1][0]:
            line.fail(symbols[-1][1], "this ) closes nothing")
        return pattern

    def _alternatives(
        self, line: _Line, symbols: list[tuple[str, int]], sort: Sort, depth: int
    ) -> Pattern:
        """Takes symbols from the end of the list, up to a closing bracket."""
        if depth > MOST_NESTING:
            cause = f"brackets and parts may nest at most {MOST_NESTING} deep"
            line.fail(symbols[-1][1], f"{cause}, and a part cannot hold itself")
        options: list[list[Pattern]] = [[]]
        while (symbol := symbols[-1][0]) not in (")", ""):
            at, items = symbols.pop()[1], options[-1]
            if symbol in "|?*" and not items:
                line.fail(at, f"{symbol} has nothing to apply to; write 0 for nothing")
            if symbol == "|":
                options.append([])
            elif symbol in "?*":
                items[-1] = Star(items[-1]) if symbol == "*" else Choice((Text(""), items[-1]))
                if symbols[-1][0] in ("?", "*"):
                    line.fail(symbols[-1][1], f"{symbols[-1][0]} cannot follow {symbol}")
            elif symbol == "(":
                items.append(self._alternatives(line, symbols, sort, depth + 1))
                if not symbols.pop()[0]:
                    line.fail(at, "this ( is never closed")
            else:
                items.append(self._atom(symbol, line, at, sort, depth))
        if not options[-1]:
            line.fail(symbols[-1][1], "something is missing here; write 0 for nothing")
        return Choice(tuple([Sequence(tuple(items)) for items in options]))

    def _atom(self, symbol: str, line: _Line, at: int, sort: Sort, depth: int) -> Pattern:
        classes = self._file.classes
        if "+" in symbol or symbol in _NOTHING:
            return self._affix(line.affix([symbol], at), sort, line, at)
        if symbol == STEM.label and sort is Sort.DERIVATION:
            line.fail(at, f"a class stands where STEM would: {_USAGE['derive']}")
        if symbol == STEM.label:
            return Text(ROOT)
        is_class = symbol in classes or symbol in map(main_class, classes)
        if is_class and (sort is Sort.DERIVATION or symbol not in self._definitions):
            bases = self._classes(symbol, line, at)
            return Choice(tuple([Text(Sort.BASE(classes.index(name))) for name in bases]))
        return self._named(symbol, sort, line, at, depth)
