"""What a grammar file says, once it is parsed."""

from dataclasses import dataclass, field
from typing import NamedTuple

from fstlearn.model.cells import Affix, main_class, spelled_tag
from fstlearn.rules.ruleset import RuleSet
from fstlearn.rules.syntax import Pattern, RuleFile


class Statement(NamedTuple):
    """A `word`, `lemma` or `derive` line, for one class. Its pattern's texts are symbols."""

    line: int
    word_class: str
    pattern: Pattern


class GivenStem(NamedTuple):
    letters: str
    word_class: str
    gloss: str


class GivenForm(NamedTuple):
    """An irregular form, or a test."""

    line: int
    word: str
    lemma: str
    word_class: str
    features: tuple[str, ...]

    @property
    def tag(self) -> str:
        return spelled_tag(self.word_class, self.features)


@dataclass(unsafe_hash=True)
class GrammarFile:
    """Two files with the same text are equal."""

    rules: RuleFile = field(compare=False)
    text: str
    """It has the rules of each included file in the place of its `include` line."""
    rule_lines: list[int] = field(compare=False)
    """For each line of the rules' text, its number in the file."""
    classes: list[str] = field(default_factory=list, compare=False)
    affixes: list[Affix] = field(default_factory=list, compare=False)
    """Those of the slots and patterns. A symbol's number is a place in one of these two lists."""
    words: list[Statement] = field(default_factory=list, compare=False)
    lemmas: list[Statement] = field(default_factory=list, compare=False)
    derivations: list[Statement] = field(default_factory=list, compare=False)
    stems: list[GivenStem] = field(default_factory=list, compare=False)
    forms: list[GivenForm] = field(default_factory=list, compare=False)
    tests: list[GivenForm] = field(default_factory=list, compare=False)
    loose_affixes: list[Affix] = field(default_factory=list, compare=False)
    """Those of the `affix` lines."""
    never: list[str] = field(default_factory=list, compare=False)
    slots: dict[Pattern, str] = field(default_factory=dict, compare=False)
    """The name of each, by the piece that it is in the patterns of the `word` lines."""

    @property
    def open_classes(self) -> set[str]:
        """Those that have a `word` line, and so take stems that nobody gave."""
        return {statement.word_class for statement in self.words}

    def rule_set(self) -> RuleSet:
        return RuleSet(self.rules.text, self.rules.name, self.rule_lines)

    def meant(self, name: str) -> list[str]:
        """The class of this name, or else its inflection classes."""
        if name in self.classes:
            return [name]
        return [own for own in self.classes if main_class(own) == name]

    @property
    def optional_rules(self) -> list[str]:
        """Each one's name. One that has none is called by its place among the rules."""
        rules = (item for item in enumerate(self.rules.rules, 1) if item[1].optional)
        return [f"rule {n}" if x.name == f"line {x.line}" else x.name for n, x in rules]
