"""The transducer behind `generate`: listed cells, siblings, strategies and rules."""

from collections.abc import Collection, Iterable, Mapping
from functools import cache

from fstlearn.automata.graph import Graph, union
from fstlearn.automata.network import FINAL, STEP, Network
from fstlearn.compile.attested import add_attested
from fstlearn.compile.cells import ITSELF, CellEnds
from fstlearn.compile.inflector import inflector
from fstlearn.compile.letters import Letters
from fstlearn.compile.paths import change, cost_of
from fstlearn.compile.strategies import STRATEGIES, add_strategies
from fstlearn.lexemes.inflections import inflecting_affixes
from fstlearn.model import symbols
from fstlearn.model.strategy import BASE, Form
from fstlearn.model.tags import NO_TAG
from fstlearn.morphotactics.cascade import Cascade
from fstlearn.runtime.costs import DERIVED, LISTED, WORKED_OUT
from fstlearn.wholeword.forms import KnownForms
from fstlearn.wholeword.pruning import needed_environments
from fstlearn.wholeword.ruled import Ruled
from fstlearn.wholeword.siblings import Siblings, siblings

_SIBLING, _LIKELY = 0.8, 0.3
"""The confidence in another inflection of an inflected word's stem; and that which an unseen form
of the word itself needs, to come before it."""


def generator(known: KnownForms, letters: Letters) -> Graph:
    """A base to its forms. After a tab, and perhaps a tag and a tab, each comes with its cell."""
    model, listed, network, ends = known.model, known.cells.listed, Network(), CellEnds(known.tags)
    filled = _add_siblings(network, known)
    _add_listed(
        network,
        (f for f in listed if f.seen or f.confidence > _LIKELY or (f.base, f.tag) not in filled),
    )
    given = {form[:3] for form in listed if form.tag[0] != "+"}
    for word, readings in model.lexemes.items():
        for lemma, tag, confidence in readings:
            if tag != NO_TAG and (lemma, word, tag) not in given:
                cost = WORKED_OUT + cost_of(confidence)
                network.add("start", change(network, lemma, word), (tag, True), cost)
    filled |= {(base, tag) for base, _, tag, _, _ in listed}
    worked_out = _worked_out(known, letters, ends)
    add_attested(network, worked_out, known, letters.alphabet, ends, filled)
    ends.add(network)
    return union((network.build("start"), LISTED), (worked_out, 0)).continued(ends.graph())


def _add_listed(network: Network, forms: Iterable[Form]) -> None:
    """Of forms that tie, in a base or in a cell, the shortest costs a step less."""
    firsts: dict[tuple[object, ...], Form] = {}
    for found in sorted(forms, key=lambda f: (len(f.form), f.form, f.tag)):
        base, form, tag, confidence, seen = found
        if (form, tag) == (base, BASE):
            network.add("start", network.pair(base, base), ITSELF, cost_of(confidence))
            continue
        ties = (base, confidence), (base, confidence, tag)
        steps = sum([firsts.setdefault(tie, found) is not found for tie in ties])
        cost = cost_of(confidence) + steps * STEP
        network.add("start", change(network, base, form), (tag, seen), cost)


def _add_siblings(network: Network, known: KnownForms) -> set[tuple[str, str]]:
    """Returns the words and tags that they fill."""

    @cache
    def state(others: Siblings) -> Siblings:
        for place, (ending, tag) in enumerate(others):
            network.add(others, network.pair("", ending), (tag, True), STEP * bool(place))
        return others

    filled: set[tuple[str, str]] = set()
    model = known.model
    for word, start, others in siblings(model, known.cells.listed, inflecting_affixes(model)):
        network.add(
            "start", change(network, word, start), state(others), DERIVED + cost_of(_SIBLING)
        )
        filled.update([(word, tag) for _, tag in others])
    return filled


def _worked_out(known: KnownForms, letters: Letters, ends: CellEnds) -> Graph:
    """The forms of any base, up to their links."""
    model, ruled, tables = known.model, known.ruled, known.generator
    network = Network()
    strategies = needed_environments(model.strategies, tables)
    direct = (
        s
        for s in strategies
        if s.source_tag or not (s.target_tag in ruled.affixes or s.target_tag in tables.cells)
    )
    network.add("start", "", STRATEGIES, WORKED_OUT)
    add_strategies(network, direct, letters, lambda tag: (tag, False))
    ends.add(network)
    parts = [
        letters.spelled_out(network.build("start")),
        inflector(tables, strategies, model.harmony, letters, ends),
    ]
    if ruled.rules and ruled.affixes:
        parts.append(_rule_generator(ruled.affixes, ruled.rules, letters.alphabet, ends))
    return union(*((part, 0) for part in parts))


def _rule_generator(
    ruled: Mapping[str, Ruled], rules: Cascade, alphabet: Collection[str], ends: CellEnds
) -> Graph:
    """The same, for any base and these tags, as the rules spell them."""
    affixed, links = Network(), Network()
    letters = [affixed.pair(letter, letter) for letter in (*alphabet, symbols.OTHER)]
    for tag, (prefix, dropped, suffix, confidence) in ruled.items():
        link = ends.link(tag, False)
        before, after = (affix.replace("+", symbols.BOUNDARY) for affix in (prefix, suffix))
        affixed.add("start", affixed.pair("", before), ("base", before), WORKED_OUT)
        affixed.add_all(("base", before), letters, ("base", before))
        for ending in dropped:
            path = affixed.pair(ending, "") + affixed.pair("", after) + affixed.link(None, link)
            affixed.add(("base", before), path, FINAL, cost_of(confidence) + 2 * STEP)
        links.add("start", links.link(link, link), FINAL)
    spelling = Graph.from_fst(rules.forward(alphabet).fst() + links.build("start").fst())
    graph = affixed.build("start").composed(spelling)
    return graph.relabeled("output", {symbols.BOUNDARY: ""}).contracted().minimized()
