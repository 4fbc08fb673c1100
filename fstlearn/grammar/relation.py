"""The grammar as one transducer, from the symbols of symbols.py to words. It takes any stem."""

from __future__ import annotations

import re
import string
import unicodedata
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cached_property, lru_cache, partial

import numpy as np

from fstlearn.automata.graph import Graph
from fstlearn.automata.utf8 import searchable
from fstlearn.grammar.composing import composed
from fstlearn.grammar.flags import by_stem
from fstlearn.grammar.notation import Notation, Parse
from fstlearn.grammar.patterns import cells_of, compile_patterns
from fstlearn.grammar.symbols import CLOSE, CUT, OPEN, ROOT, Sort
from fstlearn.grammar.syntax import GrammarFile
from fstlearn.model.analysis import is_splittable
from fstlearn.model.lexicon import Lexicon
from fstlearn.model.symbols import BOUNDARY, OTHER
from fstlearn.rules.ruleset import rule_letters, within_limits
from fstlearn.runtime.engine import Machine, best_outputs

SECONDS = 7.0
"""Compiling the rules, and composing the patterns with them, may take so long."""
MOST_LETTERS = 80
"""So many of a list's commonest letters are told apart. Any other is OTHER."""
LEAST_LETTER_RATIO = 1e-4
"""A letter is not among them if it is this much rarer than the commonest."""


class Relation(Notation):
    def __init__(self, file: GrammarFile, written: Sequence[str], abstract: Sequence[str]) -> None:
        """An unknown stem has the `written` letters. A given one may have `abstract` ones too."""
        self.patterns = compile_patterns(file)
        super().__init__(file, cells_of(file, self.patterns))
        self.written, self.stem_letters = list(written), [*written, *abstract]
        self.alphabet = sorted({*self.stem_letters, *_letters(file)})
        self.named = [*self.alphabet, *string.punctuation, *string.digits, " ", *self.labels]
        self.named += [OPEN, CLOSE]
        """OTHER does not stand for these, so a number or a sign is no stem."""
        work = partial(composed, file, self.patterns, [*self.stem_letters, OTHER], self.alphabet)
        self.graph = Graph.from_fst(within_limits(file.rules, work, SECONDS))
        """Its words keep their boundaries."""
        table = str.maketrans(self.featureless)
        shapes = enumerate(shape.translate(table) for shape in self.patterns.cited)
        self.cited = [shape.replace(ROOT, ROOT + Sort.CLASS(number)) for number, shape in shapes]
        """For each class, the shape of its lemmas."""
        alike = [(ord(symbol), ord(own)) for symbol, own in self.featureless.items() if own]
        self.derived = [
            own.copy().relabel_pairs(alike, alike) if alike else own
            for own in self.patterns.derived
        ]
        """For each class, its derived stems, with one symbol for each label."""
        self._rare = re.compile(f"[^ {re.escape(''.join([*self.stem_letters, *self.labels]))}]")

    @cached_property
    def by_stem(self) -> Graph:
        """The graph with flags that say what the stem does, whether or not this word shows it."""
        return by_stem(self.graph, self.flag_count)

    def only_written(self, graph: Graph) -> Graph:
        """A form in which the rules have left an archiphoneme is no word."""
        abstract = {*self.alphabet} - {*self.written, "-"}
        kept = ~np.isin(graph.arcs["output"], [*map(ord, abstract)])
        return replace(graph, arcs=graph.arcs[kept]).trimmed()

    def in_alphabet(self, stem: str) -> str:
        """With OTHER for each rare letter."""
        return self._rare.sub(OTHER, stem)

    def segmented(self, parses: Iterable[Parse]) -> list[str]:
        """Each one's word, with a space for each boundary."""
        return best_outputs(self._speller, list(map(self.lexical, parses)))

    def words(self, parses: Iterable[Parse]) -> list[str]:
        return [word.replace(" ", "") for word in self.segmented(parses)]

    def lemmas(self, parses: Iterable[Parse]) -> list[str]:
        cited = [Parse(self.cited[self.class_of(x.shape)], x.stem, x.rules) for x in parses]
        distinct = dict.fromkeys(cited)
        return list(map(dict(zip(distinct, self.words(distinct), strict=True)).__getitem__, cited))

    @cached_property
    def _speller(self) -> Machine:
        graph = self.by_stem.relabeled("input", self.featureless | {BOUNDARY: " "})
        graph = graph.relabeled("output", {BOUNDARY: " ", CUT: " "})
        return searchable(Graph.from_fst(graph.fst().optimize()), self.named)


def relation_for(file: GrammarFile, lexicon: Lexicon, roots: Iterable[str] = ()) -> Relation:
    """A letter of the grammar that the words lack is an archiphoneme, unless it is a small letter.
    `roots` are any that the user gave outside the file."""
    uses, own = Counter("".join(lexicon.counts)), _letters(file)
    least = LEAST_LETTER_RATIO * max(uses.values(), default=0)
    common = (letter for letter, count in uses.most_common(MOST_LETTERS) if count >= least)
    letters = {letter for letter in common if unicodedata.category(letter)[0] in "LM"}
    letters |= uses.keys() & {"'", *lexicon.normalization.letters, *own}
    letters |= {letter for letter in own if letter.isalpha() and not letter.isupper()}
    written = sorted(filter(is_splittable, letters))
    abstract = own.intersection("".join([*roots, *(x.letters for x in file.stems)])) - letters
    return _last_relation(file, tuple(written), tuple(sorted(abstract)))


def _letters(file: GrammarFile) -> set[str]:
    return {*rule_letters(file.rules), *"".join([affix.label for affix in file.affixes])} - {"+"}


_last_relation = lru_cache(maxsize=1)(Relation)
"""Learning and exporting ask for the same one."""
