"""The transducers that are read off a grammar's weighted relation, one for each key.

A tag follows its lemma, but a prefix's features are read before the stem, and `generate` must write
a whole tag after a whole form. A transducer can do either only by a copy of its states for each
tag. So those keys spell out only the common tags. Any tag can be had in a parse, with the features
in the order of the word, and a tab on each side of the lemma:

    nitakupiga  <->  ;1;SG;FUT;OBJ2SG <TAB> piga <TAB> V
"""

from collections.abc import Collection, Hashable, Iterable, Mapping
from functools import cached_property

from fstlearn.automata.graph import LINK, Graph, union
from fstlearn.automata.network import FINAL, Network
from fstlearn.automata.rewriting import expanded, without_silent_loops
from fstlearn.automata.utf8 import to_bytes
from fstlearn.compile.cells import CellEnds
from fstlearn.grammar.lexicon import WeightedLexicon
from fstlearn.grammar.symbols import END, OPEN, Sort, is_letter
from fstlearn.grammar.views import Views
from fstlearn.model.cells import Affix, Cell, main_class, written
from fstlearn.model.symbols import ANY, BOUNDARY, OTHER
from fstlearn.runtime.costs import GUESSED

COMMON_TAGS = 400
"""So many of the likeliest tags are in `generate`, and in a `lemmatize` that cannot have all."""
MOST_COPIES = 50
"""Those tags may need so many copies of a lemma's states: one for each set of prefixes."""
MOST_WHOLE_COPIES = 8
"""So many copies may have all the stems. `lemmatize` has no more, and if `generate` needs more, its
copies know only the stems that the user gave."""
CLASS_ALONE = 0.01
"""A reading whose tag is only a class costs this much more than the same with its whole tag."""


class GrammarKeys:
    def __init__(self, lexicon: WeightedLexicon) -> None:
        relation = self._relation = lexicon.relation
        self._lexicon, self._views = lexicon, Views(relation)
        self._whole = self._views.whole(lexicon.graph())
        self.alphabet = list(filter(is_letter, relation.named))
        self.writes_hyphens = "-" in relation.alphabet
        self.is_aligned = self._views.is_aligned and not self.writes_hyphens
        self._affixes = {Sort.INFLECTION(n): x for n, x in enumerate(relation.file.affixes)}
        self._classes = {Sort.CLASS(n): x for n, x in enumerate(relation.file.classes)}
        tags = lexicon.frames.common_tags(COMMON_TAGS)
        self._likeliest = {tag: relation.cells.with_tag(tag, 0) for tag in tags}
        self._cells = self._common(MOST_COPIES)
        self.tags = list(self._cells)

    def _common(self, most_copies: int) -> dict[str, list[Cell]]:
        """The likeliest tags that so many copies of a lemma can serve, with their cells."""
        found, copies = {}, set[Hashable]()
        for tag, cells in self._likeliest.items():
            if len(more := copies.union(map(_prefixed, cells))) <= most_copies:
                found[tag], copies = cells, more
        return found

    def analyses(self) -> Graph:
        """Words with their boundaries, to analyses."""
        printed = self._relation.spaced | {BOUNDARY: " "}
        return expanded(self._views.morphemes(self._whole), "output", printed)

    def spellings(self) -> Graph:
        """Morphemes joined by + to words. Of the stems it needs only those that a rule affects."""
        whole = self._views.whole(self._lexicon.for_spelling())
        graph = self._views.morphemes(whole).inverted().relabeled("output", {BOUNDARY: ""})
        return expanded(graph, "input", self._relation.labels | {BOUNDARY: "+"})

    @cached_property
    def lemmas_with_symbols(self) -> Graph:
        return self._views.lemmas(self._whole)

    def lemmas(self) -> Graph:
        silent = dict.fromkeys((OPEN, *self._affixes, *self._classes), "")
        return self.lemmas_with_symbols.relabeled("output", silent)

    @cached_property
    def has_ordered_tags(self) -> bool:
        """Whether a word shows all its features after its stem, and in the order of its tag."""
        return not self._relation.cells.has_prefix_features and "=" not in "".join(
            self._relation.cells.features
        )

    def parses(self) -> Graph:
        return self._with_features("\t")

    def readings(self) -> Graph:
        """A word to its lemma, a tab and its tag; or its class alone, if the tag is not common."""
        if self.has_ordered_tags:
            return self._with_features("")
        cells = self._common(MOST_WHOLE_COPIES)
        ends, tags = CellEnds(list(cells)), Network()
        for tag in cells:
            tags.add(
                "start", tags.link(ends.link(tag, False), None) + tags.pair("", f"\t{tag}"), FINAL
            )
        network = self._with_tags(cells, ends)
        lemma, silent = ("lemma of any tag",), [network.pair(x, "") for x in self._affixes]
        network.add("start", "", "prefixes", CLASS_ALONE)
        network.add("prefixes", network.pair(OPEN, ""), lemma)
        self._add_letters(network, lemma)
        for symbol, name in self._classes.items():
            network.add(lemma, network.pair(symbol, f"\t{main_class(name)}"), "suffixes")
        for state in ("prefixes", "suffixes"):
            network.add_all(state, silent, state)
        network.add("suffixes", network.pair(END, ""), FINAL)
        graph = _ended(self.lemmas_with_symbols).composed(network.build("start"))
        return graph.continued(tags.build("start"))

    def forms(self) -> Graph:
        """As `generate` has them. The two kinds of query share their stems where they can."""
        ends, whole = CellEnds(self.tags), _ended(self.lemmas_with_symbols)
        common = self._with_tags(self._cells, ends)
        if self._cells == self._common(MOST_WHOLE_COPIES):
            graph = whole.composed(self._with_any_tag(common).build("start"))
        else:
            smallest = self._views.lemmas(self._views.whole(self._lexicon.smallest()))
            each = _ended(smallest).composed(common.build("start"))
            graph = union(
                (each, 0), (whole.composed(self._with_any_tag(Network()).build("start")), 0)
            )
        links = graph.arcs["output"] * (graph.arcs["output"] >= LINK)
        graph = graph.rewired(
            input=graph.arcs["output"] - links, output=graph.arcs["input"] + links
        )
        return graph.continued(ends.graph())

    def in_bytes(self, graph: Graph) -> Graph:
        return to_bytes(without_silent_loops(graph).contracted(), self.alphabet)

    def beside(self, others: Graph, own: Graph, cost: float = GUESSED) -> Graph:
        """One of these graphs, among the `others` of its key, which are over bytes. All before a
        word's last hyphen is copied, unless the grammar writes hyphens itself."""
        network = Network()
        network.add("start", "", FINAL)
        for state in () if self.writes_hyphens else ("start", "any"):
            network.add(state, network.pair(ANY, ANY), "any")
            network.add("any", network.pair("-", "-"), FINAL)
        joined = to_bytes(network.build("start"), ()).fst() + self.in_bytes(own).fst()
        return union((others, 0), (Graph.from_fst(joined), cost))

    def united(
        self, own: Graph, others: Graph, letters: Collection[str], costs: tuple[float, float]
    ) -> tuple[Graph, list[str]]:
        """The same for `others` that are over these letters. Also returns the letters of both."""
        alphabet = sorted({*letters, *self.alphabet})
        own = own.with_class(OTHER, {OTHER, *alphabet} - {*self.alphabet})
        others = others.with_class(OTHER, {OTHER, *alphabet} - {*letters})
        return union((without_silent_loops(own, BOUNDARY), costs[0]), (others, costs[1])), alphabet

    def _with_features(self, opening: str) -> Graph:
        texts = {symbol: written(affix.features) for symbol, affix in self._affixes.items()}
        texts |= {symbol: f"\t{main_class(name)}" for symbol, name in self._classes.items()}
        return expanded(self.lemmas_with_symbols, "output", texts | {OPEN: opening})

    def _with_tags(self, tagged: Mapping[str, list[Cell]], ends: CellEnds) -> Network:
        """From symbols to a lemma and a link to its tag. A state for the lemma's letters remembers
        the features before it."""
        network, symbols = Network(), {affix: symbol for symbol, affix in self._affixes.items()}
        classes = {name: symbol for symbol, name in self._classes.items()}

        def read(affixes: Iterable[Affix], then: str) -> str:
            return network.pair("".join(map(symbols.__getitem__, affixes)) + then, "")

        for tag, cells in tagged.items():
            for cell in cells:
                (before, after), lemma = cell.sides, _prefixed(cell)
                network.add("start", read(before, OPEN), lemma)
                path = read((), classes[cell.word_class]) + read(after, END)
                network.add(lemma, path + network.link(None, ends.link(tag, False)), FINAL)
        for lemma in dict.fromkeys(_prefixed(cell) for cells in tagged.values() for cell in cells):
            self._add_letters(network, lemma)
        return network

    def _with_any_tag(self, network: Network) -> Network:
        """Adds the paths from symbols to a query: the prefixes' features, each with a tab after it;
        the lemma; and two tabs, the class and the other features."""
        pair, lemma = network.pair, ("lemma",)
        network.add("start", "", "prefixes")
        for symbol, (_, features) in self._affixes.items():
            network.add("prefixes", pair(symbol, "".join([f"{x}\t" for x in features])), "prefixes")
            network.add("suffixes", pair(symbol, written(features)), "suffixes")
        network.add("prefixes", pair(OPEN, ""), lemma)
        self._add_letters(network, lemma)
        for symbol, name in self._classes.items():
            network.add(lemma, pair(symbol, f"\t\t{main_class(name)}"), "suffixes")
        network.add("suffixes", pair(END, ""), FINAL)
        return network

    def _add_letters(self, network: Network, state: Hashable) -> None:
        network.add_all(
            state, [network.pair(a, a) for a in (*self._relation.alphabet, OTHER)], state
        )


def _prefixed(cell: Cell) -> tuple[str, ...]:
    return "lemma", *(feature for affix in cell.sides[0] for feature in affix.features)


def _ended(graph: Graph) -> Graph:
    """A copy that writes END last."""
    network = Network()
    network.add("start", network.pair("", END), FINAL)
    return Graph.from_fst(graph.fst() + network.build("start").fst())
