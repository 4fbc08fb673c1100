"""A grammar's rules as the transducer that spells the lower side of the lexc of slots.py.

It is the grammar's own relation, so it takes any stem, but only the affixes of the patterns. The
rules alone, over all strings, would be hundreds of times as large.
"""

import re
from collections.abc import Collection, Iterator

from fstlearn.automata.graph import Graph
from fstlearn.automata.rewriting import expanded
from fstlearn.bindings import pynini
from fstlearn.compile import att
from fstlearn.grammar.patterns import just
from fstlearn.grammar.relation import Relation
from fstlearn.grammar.symbols import CLOSE, CUT, OPEN, ROOT, Sort
from fstlearn.model.symbols import BOUNDARY, OTHER
from fstlearn.rules.transducers import any_of, pair

AS_IT_IS = "{as.it.is}"
"""This begins a word that no rule touches."""
SIGNS = {BOUNDARY: ">", OPEN: "[", CLOSE: "]"}


def marks(relation: Relation) -> dict[str, str]:
    """A stem has the name of each optional rule that it undergoes, after each of its morphemes."""
    names = enumerate(relation.file.optional_rules)
    return {Sort.APPLIED(n): "{" + re.sub(r"\W", ".", x).replace("0", "O") + "}" for n, x in names}


def spelled_out(relation: Relation) -> dict[str, str]:
    """What the lower side has for the relation's affixes, and the symbols that it leaves out."""
    return {
        sort(number): affix.label.replace("+", BOUNDARY)
        for number, affix in enumerate(relation.file.affixes)
        for sort in (Sort.INFLECTION, Sort.DERIVATION)
    } | {
        sort(number): ""
        for sort, count in (
            (Sort.RESISTED, relation.flag_count),
            (Sort.CLASS, len(relation.file.classes)),
            (Sort.CITED, len(relation.file.classes)),
        )
        for number in range(count)
    }


def rules_text(relation: Relation, shut_out: Collection[str]) -> Iterator[bytes]:
    """No rule gives a word that is `shut_out`."""
    letters = sorted(set(relation.alphabet) - {*SIGNS.values()})
    graph = relation.only_written(relation.by_stem).relabeled("output", {BOUNDARY: "", CUT: ""})
    anything = any_of([*letters, OTHER]).closure().optimize()
    allowed = pynini.difference(
        anything, pynini.union(pynini.Fst(), *map(just, shut_out)).optimize()
    )
    spelling = pynini.compose(expanded(graph, "input", spelled_out(relation)).fst(), allowed)
    unchanged = pair(ROOT, "") + any_of([*letters, OTHER, *SIGNS.values()]).closure()
    names = SIGNS | marks(relation) | {ROOT: AS_IT_IS}
    return att.text(Graph.from_fst((spelling | unchanged).optimize()), letters, names)
