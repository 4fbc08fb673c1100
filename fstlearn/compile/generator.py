"""The transducer behind `generate`: the listed forms, beside what any base gets."""

from collections.abc import Callable, Iterable
from functools import cache

from fstlearn.automata.graph import Graph, union
from fstlearn.automata.network import STEP, Network
from fstlearn.compile.any_base import AnyBase
from fstlearn.compile.attested import add_attested
from fstlearn.compile.cells import ITSELF
from fstlearn.compile.paths import change, cost_of
from fstlearn.model.model import ModelData
from fstlearn.model.strategy import BASE, Form
from fstlearn.model.tags import NO_TAG, TYPO
from fstlearn.runtime.costs import DERIVED, GUESSED, LISTED
from fstlearn.wholeword.forms import ALWAYS_LISTED, KnownForms
from fstlearn.wholeword.siblings import Siblings

SIBLING_CONFIDENCE = 0.8
"""Another inflection of an inflected word's stem has this confidence."""


def generator(model: ModelData, forms: KnownForms, any_base: Callable[[], AnyBase]) -> Graph:
    """A base to its forms. After a tab, and perhaps a tag and a tab, each comes with its cell.

    `any_base` is asked for last, since another core may be making it.
    """
    network = Network()

    @cache
    def siblings(others: Siblings) -> Siblings:
        for place, (ending, tag) in enumerate(others):
            network.add(others, network.pair("", ending), (tag, True), STEP * bool(place))
        return others

    for word, start, others in forms.siblings:
        cost = DERIVED + cost_of(SIBLING_CONFIDENCE)
        network.add("start", change(network, word, start), siblings(others), cost)
    filled = {(word, tag) for word, _, others in forms.siblings for _, tag in others}
    # An unseen form of the word itself comes before a sibling only if it is likely.
    _add_listed(
        network,
        (
            x
            for x in forms.listed
            if x.seen or x.confidence > ALWAYS_LISTED or (x.base, x.tag) not in filled
        ),
    )
    given = {form[:3] for form in forms.listed if form.tag[0] != "+"}
    for word, readings in model.lexemes.items():
        for lemma, tag, confidence in readings:
            if tag != NO_TAG and TYPO not in tag and (lemma, word, tag) not in given:
                cost = GUESSED + cost_of(confidence)
                network.add("start", change(network, lemma, word), (tag, True), cost)
    graph, ends, attested, tags = any_base()
    add_attested(network, attested, tags, filled | {(x.base, x.tag) for x in forms.listed})
    ends.extend(forms.tags)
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
