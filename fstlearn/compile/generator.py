"""The transducer behind `generate`: listed cells and siblings, beside what is worked out."""

from collections.abc import Callable, Iterable
from functools import cache

from fstlearn.automata.graph import Graph, union
from fstlearn.automata.network import STEP, Network
from fstlearn.compile.attested import add_attested
from fstlearn.compile.cells import ITSELF
from fstlearn.compile.paths import change, cost_of
from fstlearn.compile.worked_out import WorkedOut
from fstlearn.model.strategy import BASE, Form
from fstlearn.model.tags import NO_TAG, TYPO
from fstlearn.runtime.costs import DERIVED, LISTED, WORKED_OUT
from fstlearn.wholeword.forms import KnownForms
from fstlearn.wholeword.siblings import Siblings, siblings

_SIBLING, _LIKELY = 0.8, 0.3
"""The confidence in another inflection of an inflected word's stem; and that which an unseen form
of the word itself needs, to come before it."""


def generator(known: KnownForms, worked_out: Callable[[], WorkedOut]) -> Graph:
    """A base to its forms. After a tab, and perhaps a tag and a tab, each comes with its cell."""
    model, listed, network = known.model, known.cells.listed, Network()
    filled = _add_siblings(network, known)
    _add_listed(
        network,
        (f for f in listed if f.seen or f.confidence > _LIKELY or (f.base, f.tag) not in filled),
    )
    given = {form[:3] for form in listed if form.tag[0] != "+"}
    for word, readings in model.lexemes.items():
        for lemma, tag, confidence in readings:
            if tag != NO_TAG and TYPO not in tag and (lemma, word, tag) not in given:
                cost = WORKED_OUT + cost_of(confidence)
                network.add("start", change(network, lemma, word), (tag, True), cost)
    filled |= {(base, tag) for base, _, tag, _, _ in listed}
    graph, ends, attested = worked_out()
    add_attested(network, attested, known, filled)
    ends.extend(known.tags)
    ends.add(network)
    return union((network.build("start"), LISTED), (graph, 0)).continued(ends.graph())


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
    for word, start, others in siblings(known.model, known.cells.listed, known.inflections):
        network.add(
            "start", change(network, word, start), state(others), DERIVED + cost_of(_SIBLING)
        )
        filled.update([(word, tag) for _, tag in others])
    return filled
