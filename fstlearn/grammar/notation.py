"""Between a grammar's symbols and what a reader sees: labels, tags, and the names of rules."""

import math
import re
from collections.abc import Iterable
from functools import cache
from itertools import pairwise
from typing import NamedTuple

from fstlearn.grammar.symbols import CLOSE, OPEN, ROOT, Sort
from fstlearn.grammar.syntax import GrammarFile
from fstlearn.model.cells import STEM, Cells

ORDER_COST = 0.002
"""An affix with features costs so many nats, times the square root of its place in the file."""


class Parse(NamedTuple):
    shape: str
    """The symbols of a word's class and its spelled affixes, with ROOT for its stem."""
    stem: str
    """Letters, with any derivational affixes' symbols, and a space between a compound's members."""
    rules: int
    """A bit for each name of an optional rule that the stem undergoes."""


class Notation:
    def __init__(self, file: GrammarFile, cells: Cells) -> None:
        self.file, self.cells, names = file, cells, file.optional_rules
        self.optional, self.flag_count = list(dict.fromkeys(names)), len(names)
        """The names of the optional rules. A stem undergoes all the rules of one name, or none."""
        bits = list(enumerate(1 << self.optional.index(name) for name in names))
        self.flag_bits = {Sort.APPLIED(n): (bit, 0) for n, bit in bits}
        self.flag_bits |= {Sort.RESISTED(n): (0, bit) for n, bit in bits}
        """For each flag: its rule's bit among those that are applied, and among those resisted."""

        first = {affix.label: n for n, affix in reversed(list(enumerate(file.affixes)))}
        sorts, classes = (Sort.INFLECTION, Sort.DERIVATION), range(len(file.classes))
        self._symbols = {(sort, x): sort(n) for x, n in first.items() for sort in sorts if x}
        self.labels = {symbol: label for (_, label), symbol in self._symbols.items()}
        """Affixes that are written alike share one of these symbols."""
        self.suffixes = [symbol for symbol, label in self.labels.items() if label[0] == "+"]
        self.featureless = dict.fromkeys(map(Sort.CITED, classes), "") | {
            sort(number): self._symbols.get((sort, affix.label), "")
            for number, affix in enumerate(file.affixes)
            for sort in sorts
        }
        """What becomes of each symbol, when only the spelling of affixes is of interest."""
        self.order_costs = {STEM: 0.0} | {
            affix: ORDER_COST * math.sqrt(place) * bool(affix.features)
            for place, affix in enumerate(file.affixes, 2)
        }
        """No list can tell apart cells that are spelled alike, so the file's order ranks them."""
        self.spaced = {x: f" {y}" if y[0] == "+" else f"{y} " for x, y in self.labels.items()}
        """Each affix as it is printed beside a root."""
        self._printed = str.maketrans(self.spaced | dict.fromkeys(map(Sort.CLASS, classes), ""))
        self._unflagged = str.maketrans(dict.fromkeys(self.flag_bits, ""))
        self._joints = re.compile(f"[ {''.join(self.suffixes)}]")
        self.tags, self.flags = cache(self._tags), cache(self._flags)

    def shape(self, word_class: str, labels: Iterable[str]) -> str:
        stem = ROOT + Sort.CLASS(self.file.classes.index(word_class))
        return "".join(
            stem if x == STEM.label else self._symbols[Sort.INFLECTION, x] for x in labels
        )

    def shape_labels(self, shape: str) -> tuple[str, ...]:
        return tuple(self.labels.get(x, STEM.label) for x in shape if x in self.labels or x == ROOT)

    def class_of(self, shape: str) -> int:
        return ord(shape[shape.index(ROOT) + 1]) - ord(Sort.CLASS(0))

    def _tags(self, shape: str) -> list[str]:
        """Those of a shape's cells, in the order of their costs."""
        name = self.file.classes[self.class_of(shape)]
        cells = self.cells.with_labels(name, self.shape_labels(shape))
        order = sorted(cells, key=lambda cell: sum(map(self.order_costs.__getitem__, cell.affixes)))
        return list(dict.fromkeys(cell.tag for cell in order))

    def morphemes(self, stem: str) -> str:
        """As `analyze` prints them."""
        return stem.translate(self._printed)

    def analysis(self, parse: Parse) -> str:
        return self.morphemes(parse.shape.replace(ROOT, parse.stem))

    def stem(self, morphemes: str) -> str:
        """The reverse of `morphemes`."""
        pieces = morphemes.split(" ")
        symbols = [self._symbols.get((Sort.DERIVATION, x), x) for x in pieces]
        joints = (" " * (a[-1] != "+" and b[0] != "+") for a, b in pairwise(pieces))
        return "".join([x + y for x, y in zip(symbols, [*joints, ""], strict=True)])

    def rule_names(self, rules: int) -> tuple[str, ...]:
        return tuple([name for bit, name in enumerate(self.optional) if rules >> bit & 1])

    def flags_of(self, name: int, undergoes: bool) -> str:
        """Those of the rules whose name has this place in `optional`."""
        wanted = (1 << name, 0) if undergoes else (0, 1 << name)
        return "".join([flag for flag, bits in self.flag_bits.items() if bits == wanted])

    def _flags(self, rules: int) -> str:
        return "".join([self.flags_of(n, bool(rules >> n & 1)) for n in range(len(self.optional))])

    def flagged(self, stem: str, rules: int) -> str:
        """A stem with its flags before each of its suffixes and later members."""
        flags = self.flags(rules)
        return stem if stem.isalpha() else self._joints.sub(lambda joint: flags + joint[0], stem)

    def unflagged(self, text: str) -> str:
        return text.translate(self._unflagged)

    def lexical(self, parse: Parse) -> str:
        """All its symbols, as the relation reads them."""
        shape, stem, rules = parse
        return shape.replace(ROOT, OPEN + self.flagged(stem, rules) + CLOSE + self.flags(rules))

    def parse(self, lexical: str) -> Parse:
        """The reverse of `lexical`."""
        before, stem, after = self.unflagged(lexical).replace(OPEN, CLOSE).split(CLOSE)
        rules = {bit for flag, (bit, _) in self.flag_bits.items() if flag in lexical}
        return Parse(before + ROOT + after, stem, sum(rules))
