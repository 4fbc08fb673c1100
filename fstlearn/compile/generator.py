"""The transducers behind `generate`: listed cells, strategies, rules, and the missing words."""

from collections.abc import Collection, Iterable, Mapping

import numpy as np
import pynini

from fstlearn.alignment import shared_start
from fstlearn.arrays import largest
from fstlearn.automata.graph import Graph, union
from fstlearn.automata.network import FINAL, Network
from fstlearn.compile.inflector import inflector
from fstlearn.compile.paths import add_cell, change, cost_of
from fstlearn.compile.strategies import STRATEGIES, Letters, add_strategies
from fstlearn.model import symbols
from fstlearn.model.model import ModelData
from fstlearn.model.strategy import Form
from fstlearn.model.tags import NO_TAG
from fstlearn.morphotactics.cascade import Cascade
from fstlearn.runtime.costs import LISTED, WORKED_OUT
from fstlearn.wholeword.forms import Cells, KnownForms
from fstlearn.wholeword.ruled import Ruled

_COMMON_LETTERS = 100


def copied_letters(model: ModelData, rules: Cascade | None) -> list[str]:
    """Those that strategies copy by name. Any other is OTHER."""
    text = "".join(model.lexicon.counts).encode("utf-32-le", "surrogatepass")
    uses = np.bincount(np.frombuffer(text, "<u4"), minlength=1)
    common = largest(uses, _COMMON_LETTERS).tolist()
    named = "".join(e for strategy in model.strategies for e in strategy.environments)
    letters = {chr(code) for code in common if uses[code] * 100_000 > uses[common[0]]}
    letters |= {a for a in set(named) if not symbols.is_symbol(a)}
    return sorted(letters | model.vowels | set(rules.alphabet if rules else ()))


def generator(known: KnownForms, alphabet: Collection[str]) -> Graph:
    """A base to its forms. After a tab, and perhaps a tag and a tab, each comes with its cell."""
    model, ruled, tables = known.model, known.ruled, known.generator
    letters, network = Letters(alphabet, model.vowels), Network()
    read = sorted(
        Form(lemma, word, tag, confidence, True)
        for word, readings in model.lexemes.items()
        for lemma, tag, confidence in readings
        if tag != NO_TAG
    )
    given = {form[:3] for form in known.cells.listed if form.tag[0] != "+"}
    cells = _list(network, known.cells.listed, LISTED)
    cells |= _list(network, (form for form in read if form[:3] not in given), WORKED_OUT)
    strategies = [
        s
        for s in model.strategies
        if s.source_tag or not (s.target_tag in ruled.affixes or s.target_tag in tables.cells)
    ]
    network.add("start", "", STRATEGIES, WORKED_OUT)
    add_strategies(network, strategies, letters, lambda tag: (tag, False))
    for tag, seen in sorted(cells | {(strategy.target_tag, False) for strategy in strategies}):
        add_cell(network, tag, seen)
    parts = [letters.spelled_out(network.build("start")), *inflector(model, tables, letters)]
    if ruled.rules and ruled.affixes:
        parts.append(_rule_generator(ruled.affixes, ruled.rules, alphabet))
    return union(*((part, 0) for part in parts))


def _list(network: Network, forms: Iterable[Form], tier: float) -> set[tuple[str, bool]]:
    """Returns the cells that they end in."""
    cells = set()
    for base, form, tag, confidence, seen in forms:
        network.add("start", change(network, base, form), (tag, seen), tier + cost_of(confidence))
        cells.add((tag, seen))
    return cells


def _rule_generator(ruled: Mapping[str, Ruled], rules: Cascade, alphabet: Collection[str]) -> Graph:
    """The same, for any base and these tags, as the rules spell them."""
    affixed, marks = Network(), Network()
    letters = [affixed.pair(letter, letter) for letter in (*alphabet, symbols.OTHER)]
    # The rules must not see the cell, so a marker past the end of the word stands for it.
    for number, (prefix, dropped, suffix, confidence) in enumerate(ruled.values()):
        mark = symbols.marker(number)
        before, after = (affix.replace("+", symbols.BOUNDARY) for affix in (prefix, suffix))
        affixed.add("start", affixed.pair("", before), ("base", before), WORKED_OUT)
        affixed.add_all(("base", before), letters, ("base", before))
        for ending in dropped:
            path = affixed.pair(ending, "") + affixed.pair("", after)
            affixed.add(("base", before), path, mark, cost_of(confidence))
        affixed.add(mark, affixed.pair("", mark), FINAL)
        marks.add("start", marks.pair(mark, mark), FINAL)
    spelling = rules.forward(alphabet).fst() + marks.build("start").fst()
    graph = Graph.from_fst(pynini.compose(affixed.build("start").fst(), spelling.arcsort("ilabel")))
    for number, tag in enumerate(ruled):
        cell = Network()
        add_cell(cell, tag, False)
        graph = graph.continued(symbols.marker(number), cell.build((tag, False)))
    return graph.relabeled("output", {symbols.BOUNDARY: ""})


def missing_words(cells: Cells) -> Graph:
    """Nothing to lines of: form, letters to drop and add for its base, tag, and status."""
    network = Network()
    for status, forms in (("new", cells.missing), ("blocked", cells.blocked)):
        for base, form, tag, confidence, _ in forms:
            kept = shared_start(base, form)
            line = f"\t{len(form) - kept}\t{base[kept:]}\t{tag}\t{status}"
            network.add("start", network.pair(form, form), line, cost_of(confidence))
            network.add(line, network.pair(line, line), FINAL)
    graph = network.build("start")
    return graph.rewired(input=0 * graph.arcs["input"])
