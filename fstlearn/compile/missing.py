"""The transducer behind `missing`: the empty string to a line for each missing word."""

from collections import Counter

from fstlearn.alignment import shared_start
from fstlearn.automata.graph import Graph
from fstlearn.automata.network import FINAL, Network
from fstlearn.compile.paths import cost_of
from fstlearn.model.strategy import Form
from fstlearn.wholeword.forms import KnownForms

_SHARED = 4
"""A line is short if so many lemmas end their lines alike."""
_LINES, _LONG_LINES, _ROWS_PER_LINE = 150, 40, 8
"""The most lines for a table's empty cells; and the most long ones, in all and by its size."""


def missing_words(known: KnownForms) -> tuple[Graph, set[Form]]:
    """Each line has a form, the letters to drop and add for its base, a tag, and a status.

    Also returns the forms that are left to `generate`.
    """
    network, left_out = Network(), _left_to_generate(known)
    for status, forms in (("new", known.cells.missing), ("blocked", known.cells.blocked)):
        for found in (found for found in forms if found not in left_out):
            line = f"\t{_way_back(found)}\t{found.tag}\t{status}"
            path = network.pair(found.form, found.form) + network.pair(line, line)
            network.add("start", path, FINAL, cost_of(found.confidence))
    graph = network.build("start")
    return graph.rewired(input=0 * graph.arcs["input"]), left_out


def _way_back(found: Form) -> str:
    kept = shared_start(found.base, found.form)
    return f"{len(found.form) - kept}\t{found.base[kept:]}"


def _left_to_generate(known: KnownForms) -> set[Form]:
    """Of a table's empty cells only the best are kept. After a prefix or an infix, a line spells
    its lemma again and shares nothing with others, so those are fewer."""
    uses, lemmas = known.generator.uses, {row[0] for row in known.model.lexicon.inflections}
    cells = [f for f in known.cells.missing if f.base in lemmas and f.tag in uses]
    added = {found: _way_back(found).partition("\t")[2] for found in cells}
    shared = Counter(text for text, _ in {(text, found.base) for found, text in added.items()})
    long = [found for found, text in added.items() if len(text) > 2 and shared[text] < _SHARED]
    most_long = min(_LONG_LINES, uses.total() // _ROWS_PER_LINE)
    return {*cells[_LINES:], *long[most_long:]}
