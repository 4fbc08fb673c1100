"""The transducer behind `missing`: the empty string to a line for each missing word."""

from collections import Counter

from fstlearn.alignment import shared_start
from fstlearn.automata.graph import Graph
from fstlearn.automata.network import FINAL, Network
from fstlearn.compile.paths import cost_of
from fstlearn.model.strategy import Form
from fstlearn.wholeword.forms import KnownForms
from fstlearn.wholeword.generalization import Generalization

MOST_EMPTY_CELLS = 150
"""So many of a table's empty cells get lines. Lookup finds the others through `generate`."""
MOST_LONG_LINES = 40
"""After a prefix, a line spells its lemma again and shares no arcs. At most so many do."""
ROWS_FOR_A_LONG_LINE = 8
"""A small table gets one such line for so many rows."""
SHARING_LEMMAS = 4
"""A line is not long if so many lemmas end their lines alike."""


def missing_words(forms: KnownForms, known: Generalization) -> tuple[Graph, set[Form]]:
    """Each line has a form, the letters to drop and to add for its base, a tag, and a status.

    Also returns the forms that are left to `generate`.
    """
    lemmas, uses = known.generator.cells.of_lemma, known.generator.cells.uses
    cells = [found for found in forms.missing if found.base in lemmas and found.tag in uses]
    added = {found: found.base[shared_start(found.base, found.form) :] for found in cells}
    shared = Counter(text for text, _ in {(text, found.base) for found, text in added.items()})
    long = [found for found, text in added.items() if text[2:] and shared[text] < SHARING_LEMMAS]
    most_long = min(MOST_LONG_LINES, uses.total() // ROWS_FOR_A_LONG_LINE)
    network, left_out = Network(), {*cells[MOST_EMPTY_CELLS:], *long[most_long:]}
    for status, own in (("new", forms.missing), ("blocked", forms.blocked)):
        for base, form, tag, confidence, _ in (found for found in own if found not in left_out):
            kept = shared_start(base, form)
            line = f"{form}\t{len(form) - kept}\t{base[kept:]}\t{tag}\t{status}"
            network.add("start", network.pair(line, line), FINAL, cost_of(confidence))
    graph = network.build("start")
    return graph.rewired(input=0 * graph.arcs["input"]), left_out
