"""The letters that strategies copy, and what the classes of letters stand for."""

from collections.abc import Collection

import numpy as np

from fstlearn.arrays import largest
from fstlearn.automata.graph import Graph
from fstlearn.model import symbols
from fstlearn.model.model import ModelData
from fstlearn.morphotactics.cascade import Cascade

MOST_LETTERS = 100
"""At most so many of the commonest letters are copied by name."""
RARE_LETTERS_SHARE = 0.008
"""A class of letters takes an arc for each, so it leaves out the rarest, up to this share of the
text."""
OPEN_PLACES = 4
"""An unknown letter takes some 200 arcs. So a fixed variable may hold one only if a transducer has
no more such places than this."""
OPEN_HEADS = 4
"""For the same reason, one is copied after only so many of the commonest changes of a beginning."""
OPEN_ROWS = 10
"""Each of those changes must have so many rows."""


class Letters:
    def __init__(self, model: ModelData, rules: Cascade | None) -> None:
        text = "".join(model.lexicon.counts).encode("utf-32-le", "surrogatepass")
        uses = np.bincount(np.frombuffer(text, "<u4"), minlength=1)
        common = largest(uses, MOST_LETTERS).tolist()
        named = "".join(e for strategy in model.strategies for e in strategy.environments)
        letters = {chr(code) for code in common if uses[code] * 100_000 > uses[common[0]]}
        letters |= {a for a in set(named) if not symbols.is_symbol(a)}
        self.alphabet = sorted(letters | model.vowels | set(rules.alphabet if rules else ()))
        """Those that are copied by name. Any other is OTHER."""
        share = np.cumsum(uses[common[::-1]]) / (uses.sum() or 1)
        rare = {
            chr(code) for code in np.array(common[::-1], int)[share < RARE_LETTERS_SHARE].tolist()
        }
        usual = [letter for letter in self.alphabet if letter not in rare]
        self.classes: dict[str, Collection[str]] = {
            symbols.LETTER: usual,
            symbols.CONSONANT: [letter for letter in usual if letter not in model.vowels],
            symbols.VOWEL: [letter for letter in usual if letter in model.vowels],
        }

    def spelled_out(self, graph: Graph, is_open: bool = True) -> Graph:
        """With an arc for each letter of each class. Unless `is_open`, none is for OTHER."""
        if is_open and (graph.arcs["input"] == ord(symbols.LETTER)).sum() <= OPEN_PLACES:
            graph = graph.with_class(symbols.LETTER, [*self.alphabet, symbols.OTHER])
        for symbol, letters in self.classes.items():
            graph = graph.with_class(symbol, letters)
        return graph
