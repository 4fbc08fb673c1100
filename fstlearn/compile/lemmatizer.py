"""The transducer behind `lemmatize`: listed words, the given lemmas' other forms, and guesses."""

from collections.abc import Collection

from fstlearn.automata.graph import Graph, union
from fstlearn.automata.network import Network
from fstlearn.compile.guesser import guesser
from fstlearn.compile.paths import add_tags, change
from fstlearn.compile.strategies import cost_of
from fstlearn.model.symbols import ANY
from fstlearn.model.tags import NO_TAG
from fstlearn.runtime.costs import COPY, DERIVED, LISTED, WORKED_OUT
from fstlearn.wholeword import Relations
from fstlearn.wholeword.readings import Readings, derived_chance

_IN_ORDER = 1e-4
"""Added for each place in a word's ranking, so that every engine settles ties alike."""


def lemmatizer(relations: Relations, alphabet: Collection[str]) -> Graph:
    """A word to lines of lemma and tag."""
    network, readings = Network(), relations.readings
    for word, found in readings.listed.items():
        for place, (lemma, tag, confidence) in enumerate(found):
            cost = LISTED + cost_of(confidence) + _IN_ORDER * place
            network.add("start", change(network, word, lemma), ("tag", tag), cost)
    network.add("start", "", "copy", COPY)
    network.add("copy", network.pair(ANY, ANY), "copy")
    network.add("copy", "", ("tag", NO_TAG))
    add_tags(network, {NO_TAG, *(r.tag for found in readings.listed.values() for r in found)})
    return union(
        (network.build("start"), 0),
        (_derived(relations, readings), DERIVED),
        (guesser(readings, alphabet), WORKED_OUT),
    )


def _derived(relations: Relations, readings: Readings) -> Graph:
    """Stems that take the same spelled backs after the same front lead to the same state."""
    network, tables, spell = Network(), relations.tables, relations.model.harmony.spell
    states: dict[tuple[tuple[str, str], ...], int] = {}
    order = {tag: place for place, tag in enumerate(tables.shares)}
    for stem in readings.derived:
        backs: dict[str, list[tuple[str, str]]] = {}
        for tag, _, front, back in tables.affixes(stem):
            if derived_chance(stem.confidence, tables.shares[tag]):
                backs.setdefault(front, []).append((back, tag))
        path = change(network, spell(stem.text), stem.lemma) if backs else ""
        for front, cells in backs.items():
            state = states.setdefault(tuple(cells), len(states))
            network.add(
                "start", network.pair(front, "") + path, state, round(cost_of(stem.confidence), 1)
            )
    for shared, state in states.items():
        for back, tag in shared:
            cost = cost_of(tables.shares[tag]) + _IN_ORDER * order[tag] / 10
            network.add(state, network.pair(back, ""), ("tag", tag), cost)
    add_tags(network, {tag for shared in states for _, tag in shared})
    return network.build("start")
