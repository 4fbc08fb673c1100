"""The transducer behind `spell`: underlying morphemes, joined by +, to the word."""

from itertools import islice

from fstlearn.automata.graph import Graph, union
from fstlearn.automata.network import FINAL, Network
from fstlearn.automata.utf8 import searchable, to_bytes
from fstlearn.model.analysis import is_splittable
from fstlearn.model.model import ModelData
from fstlearn.model.symbols import BOUNDARY, OTHER
from fstlearn.morphotactics.cascade import Cascade
from fstlearn.morphotactics.grammar import Grammar, settle_ties, spelled
from fstlearn.runtime.costs import COPIED_LETTER, COPY, GRAMMAR, LISTED
from fstlearn.runtime.engine import best_outputs

_BATCH = 50_000


def speller(model: ModelData, grammar: Grammar, rules: Cascade | None) -> Graph:
    """Over bytes. The rules, or else the grammar, spell; a table holds the words they miss."""
    if rules:
        alphabet = [*rules.alphabet, "+"]
        forward = rules.forward(rules.alphabet).relabeled("input", {BOUNDARY: "+"})
        general = settle_ties(forward.relabeled("output", {BOUNDARY: ""}))
    else:
        alphabet = grammar.alphabet
        whole = spelled(grammar.hmm._replace(contexts=grammar.hmm.unpruned), alphabet)
        backwards = settle_ties(whole).inverted().relabeled("input", {"+": "", " ": "+"})
        learned = backwards.relabeled("output", {BOUNDARY: ""}).contracted()
        general = union((learned, 0), (_joiner(alphabet), COPY))
    machine, table = searchable(general, alphabet), Network()
    words = (
        (word, a)
        for word, a in model.analyses.items()
        if (rules or len(a) > 1) and is_splittable(word)
    )
    spelled_before: set[int] = set()
    wrong = []
    while batch := [(word, analysis.underlying) for word, analysis in islice(words, _BATCH)]:
        for (word, form), got in zip(
            batch, best_outputs(machine, [form for _, form in batch]), strict=True
        ):
            # Of two words with the same morphemes, the commoner is listed first and must win.
            if got != word and hash(form) not in spelled_before:
                wrong.append((form, word))
            spelled_before.add(hash(form))
    table.add_all("start", (table.pair(form, word) for form, word in wrong), FINAL)
    return to_bytes(union((table.build("start"), LISTED), (general, GRAMMAR)), alphabet)


def _joiner(alphabet: list[str]) -> Graph:
    """For morphemes that the grammar does not know: just drop the boundaries."""
    network = Network()
    for letter in (*alphabet, OTHER):
        network.add("start", network.pair(letter, letter.strip("+")), "start", COPIED_LETTER)
    network.add("start", "", FINAL)
    return network.build("start")
