"""The transducer behind `spell`: underlying morphemes, joined by +, to the word."""

from collections.abc import Iterator
from itertools import islice

from fstlearn.automata.graph import Graph, union
from fstlearn.automata.network import FINAL, Network
from fstlearn.automata.utf8 import to_bytes
from fstlearn.model.analysis import is_splittable
from fstlearn.model.model import ModelData
from fstlearn.model.symbols import BOUNDARY, OTHER
from fstlearn.morphotactics.cascade import Cascade
from fstlearn.morphotactics.grammar import Grammar, settle_ties, spelled, studied
from fstlearn.runtime.costs import BEHIND_GRAMMAR, COPIED_LETTER, COPY, GRAMMAR, LISTED
from fstlearn.runtime.engine import best_outputs, load_machine

BATCH_WORDS = 50_000
"""So many words are spelled at once, which bounds the memory."""


def speller(
    model: ModelData, grammar: Grammar, rules: Cascade | None, first: Graph | None = None
) -> Graph:
    """Over bytes. The rules, or else the grammar, spell; a table holds the words they miss.
    `first` is a grammar file's speller, which takes precedence."""
    if rules:
        alphabet = [*rules.alphabet, "+"]
        forward = rules.forward(rules.alphabet).relabeled("input", {BOUNDARY: "+"})
        general = settle_ties(forward.relabeled("output", {BOUNDARY: ""}))
    else:
        alphabet = grammar.alphabet
        general = union(*_learned(model, grammar), (_joiner(alphabet), COPY))
    general = to_bytes(general, alphabet)
    general = union((first, 0), (general, BEHIND_GRAMMAR)) if first else general
    machine, table = load_machine(general.stored()), Network()
    words = (
        (word, a)
        for word, a in model.analyses.items()
        if (rules or first or len(a) > 1) and is_splittable(word)
    )
    spelled_before: set[int] = set()
    wrong = []
    while batch := [(word, analysis.underlying) for word, analysis in islice(words, BATCH_WORDS)]:
        for (word, form), got in zip(
            batch, best_outputs(machine, [form for _, form in batch]), strict=True
        ):
            # Of two words with the same morphemes, the commoner is listed first and must win.
            if got != word and hash(form) not in spelled_before:
                wrong.append((form, word))
            spelled_before.add(hash(form))
    table.add_all("start", (table.pair(form, word) for form, word in wrong), FINAL)
    return union((to_bytes(table.build("start"), ()), LISTED), (general, GRAMMAR))


def _learned(model: ModelData, grammar: Grammar) -> Iterator[tuple[Graph, float]]:
    """The grammar backwards, if any word is respelled. It lists the roots of those words, and the
    roots that are too short to be unknown: the others' endings say as much."""
    forms = {
        piece.form
        for analysis in studied(model.analyses).values()
        if any(form != surface for form, _, surface in analysis)
        for piece in analysis
    }
    if forms:
        hmm = grammar.hmm
        roots = {r: x for r, x in hmm.roots.items() if r[0] in forms or len(r[0]) < hmm.shortest}
        hmm = hmm._replace(contexts=hmm.unpruned, roots=roots, has_unknown_members=True)
        backwards = settle_ties(spelled(hmm, grammar.alphabet)).inverted()
        backwards = backwards.relabeled("input", {"+": "", " ": "+"})
        yield backwards.relabeled("output", {BOUNDARY: ""}).contracted(), 0


def _joiner(alphabet: list[str]) -> Graph:
    """For morphemes that the grammar does not know: just drop the boundaries."""
    network = Network()
    for letter in (*alphabet, OTHER):
        network.add("start", network.pair(letter, letter.strip("+")), "start", COPIED_LETTER)
    network.add("start", "", FINAL)
    return network.build("start")
