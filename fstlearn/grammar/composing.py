"""The patterns, with any letters for a stem, composed with each rule in turn.

All the rules as one transducer could be far larger, since that must also spell what no pattern has.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import reduce

from fstlearn.automata.graph import Graph
from fstlearn.automata.rewriting import passing
from fstlearn.bindings import pynini
from fstlearn.grammar.flags import with_flags, with_marks
from fstlearn.grammar.patterns import Patterns, just, substituted
from fstlearn.grammar.symbols import CLOSE, CUT, OPEN, ROOT, Sort
from fstlearn.grammar.syntax import GrammarFile
from fstlearn.model.symbols import BOUNDARY, OTHER
from fstlearn.rules.guard import Blame
from fstlearn.rules.transducers import any_of, compile_rule, pair

MOST_STATES = 100_000
"""The relation may have so many states."""
GROWTH = 2.0
"""It is minimized whenever the rules have multiplied its states by this."""
MOST_OPTIONAL_RULES = 60
"""A stem's rules are the bits of one number, so they may have only so many names."""


def composed(
    file: GrammarFile, patterns: Patterns, stem_letters: list[str], letters: list[str], blame: Blame
) -> pynini.Fst:
    """A stem has the `stem_letters`, and the rules are compiled over all the `letters`."""
    names = file.optional_rules
    if len(set(names)) > MOST_OPTIONAL_RULES:
        raise ValueError(f"more than {MOST_OPTIONAL_RULES} of them are optional")
    relation, flags, has_cuts = _underlying(file, patterns, stem_letters), 0, False
    size = relation.num_states()
    plain, cut = any_of([*letters, OTHER, BOUNDARY]).closure().optimize(), [*letters, CUT]
    for number, rule in enumerate(file.rules.rules):
        blame(number)
        rewrite = Graph.from_fst(plain @ compile_rule(rule._replace(optional=False), cut, CUT))
        step = with_marks(rewrite, flags) if rule.optional else rewrite
        relation = pynini.compose(relation, (passing(step, CUT) if has_cuts else step).fst())
        if rule.optional:
            relation, flags = with_flags(Graph.from_fst(relation), flags), flags + 1
        has_cuts = has_cuts or ord(CUT) in rewrite.arcs["output"]
        if relation.num_states() > GROWTH * size:
            size = relation.optimize().num_states()
        if size > MOST_STATES:
            raise ValueError("it needs too many states")
    return relation.optimize()


def _underlying(file: GrammarFile, patterns: Patterns, letters: list[str]) -> pynini.Fst:
    """From symbols to underlying letters. Any derivational affixes may stand in a stem."""
    affixes = Graph.from_fst(pynini.union(pynini.Fst(), *patterns.derived)).arcs["input"]
    deriving = Sort.DERIVATION.numbers("".join(map(chr, set(affixes.tolist()))))
    before, after = (
        any_of(Sort.DERIVATION(n) for n in deriving if file.affixes[n].label[end] == "+")
        for end in (-1, 0)
    )
    names = file.optional_rules  # The flags of rules that share a name stand together.
    flags = "".join(map(Sort.IDLE, sorted(range(len(names)), key=lambda n: names.index(names[n]))))
    closing, inner = CLOSE + flags, just(flags)
    stem = before.closure() + any_of(letters).closure(1) + (inner + after).closure()
    if ord(BOUNDARY) in affixes:
        stem += (inner + just(BOUNDARY) + stem).closure()
    stem = just(OPEN) + stem + just(closing)
    words = pynini.Fst()
    for number, (own, cited) in enumerate(zip(patterns.words, patterns.cited, strict=True)):
        root = {ROOT: just(ROOT + Sort.CLASS(number))}
        words.union(substituted(own | just(cited + Sort.CITED(number)), root))
    lexical = substituted(words.optimize(), {ROOT: stem})
    spellings = reduce(pynini.Fst.union, _spellings(file, closing), any_of([*letters, BOUNDARY]))
    found: pynini.Fst = pynini.compose(lexical, spellings.closure().optimize()).optimize()
    return found


def _spellings(file: GrammarFile, closing: str) -> Iterator[pynini.Fst]:
    """An affix's symbol stands on the arc of its boundary."""
    for number, (label, _) in enumerate(file.affixes):
        for symbol in (Sort.INFLECTION(number), Sort.DERIVATION(number)):
            if label.endswith("+"):
                yield pair("", label[:-1]) + pair(symbol, BOUNDARY)
            else:
                yield pair(symbol, label.replace("+", BOUNDARY))
    classes = (sort(n) for sort in (Sort.CLASS, Sort.CITED) for n in range(len(file.classes)))
    yield from (pair(symbol, "") for symbol in (OPEN, *closing, *classes))
