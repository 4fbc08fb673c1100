"""The transducer behind `lemma`, and the same as a table."""

from itertools import chain, islice

from fstlearn.automata.graph import Graph
from fstlearn.automata.network import FINAL, Network
from fstlearn.automata.utf8 import searchable
from fstlearn.compile.generator import copied_letters
from fstlearn.compile.lemmatizer import lemmatizer
from fstlearn.compile.paths import change
from fstlearn.model.analysis import is_splittable
from fstlearn.model.lemmas import hyphenated_lemma
from fstlearn.model.model import ModelData
from fstlearn.model.symbols import ANY
from fstlearn.morphotactics.cascade import model_cascade
from fstlearn.runtime.costs import COPY
from fstlearn.runtime.engine import best_outputs
from fstlearn.wholeword import Relations

_LISTED = 170_000
"""So many of the commonest words. Any other's lemma is worked out at lookup, to the same result."""


def lemma_table(relations: Relations) -> Graph:
    """A listed word to its lemma. A tab may follow a word; an unlisted one comes back with it."""
    network, model, lemmas = Network(), relations.model, relations.lemmas
    rarer = () if model.lexicon.has_tags else islice(model.analyses.items(), _LISTED)
    rest = (
        (word, lemmas.of(a))
        for word, a in rarer
        if word not in lemmas.table and is_splittable(word)
    )
    entries = chain(lemmas.table.items(), rest)
    network.add_all("start", (change(network, *entry) for entry in entries), "end")
    network.add("end", "", FINAL)
    network.add("end", network.pair("\t", ""), FINAL)
    network.add("start", "", "copy", COPY)
    network.add("copy", network.pair(ANY, ANY), "copy")
    network.add("copy", network.pair("\t", "\t"), FINAL)
    return network.build("start")


def lemmas_of(model: ModelData, words: list[str]) -> list[str]:
    """As the archive would give them."""
    relations = Relations(model)
    if not model.lexicon.has_tags:
        of = relations.lemmas.of
        return [hyphenated_lemma(word, lambda part: of(model.analysis(part))) for word in words]
    alphabet = copied_letters(model, model_cascade(model))
    machine = searchable(lemmatizer(relations, alphabet), alphabet)
    return [reading.partition("\t")[0] for reading in best_outputs(machine, words)]
