"""Steps 4 to 7: forcing apart the morphs that are too common for Viterbi to split."""

import math
from collections import Counter
from collections.abc import Mapping
from functools import cache

from fstlearn.automata.utf8 import searchable
from fstlearn.learn.attach import respell
from fstlearn.learn.underlying.settings import RefineSettings
from fstlearn.learn.underlying.tagging import is_noise, rate_morphs
from fstlearn.model.analysis import Analysis, Kind, Morpheme
from fstlearn.morphotactics.grammar import Grammar
from fstlearn.morphotactics.sides import analysis_side

_ALTERNATIVES = 4
"""So many ways of splitting a stem are tried."""


def split_morphs(
    analyses: Mapping[str, Analysis], grammar: Grammar, settings: RefineSettings
) -> dict[str, Analysis]:
    """Each morph gets its likeliest split that has no noise, if there is one."""
    rated = rate_morphs(([m.form for m in a] for a in analyses.values()), settings)
    machine = searchable(analysis_side(grammar.graph), grammar.alphabet)
    uses = Counter(m for a in analyses.values() for m in a if m.kind is not Kind.ROOT)
    affixes = {
        (m.kind, m.surface): m for m, _ in reversed(uses.most_common()) if not is_noise(m, rated)
    }
    total = uses.total()

    def split_stem(stem: Morpheme) -> list[Morpheme]:
        """Into PRE* STM SUF*."""
        for text, _ in machine.nbest(stem.form.encode(), _ALTERNATIVES):
            found = Analysis.parse(stem.form, text.decode())
            roots = sum(piece.kind is Kind.ROOT for piece in found)
            if len(found) > roots == 1 and not any(is_noise(piece, rated) for piece in found):
                return respell(found, stem.surface)
        return [stem]

    def split_affix(affix: Morpheme) -> list[Morpheme]:
        """Into affixes of its own kind."""
        size = len(affix.surface)
        best: dict[int, tuple[float, list[Morpheme]]] = {0: (0.0, [])}
        for start, end in ((i, j) for j in range(1, size + 1) for i in range(j) if j - i < size):
            if start in best and (piece := affixes.get((affix.kind, affix.surface[start:end]))):
                path = (best[start][0] - math.log(uses[piece] / total), [*best[start][1], piece])
                best[end] = min(best.get(end, path), path)
        return best[size][1] if size in best else [affix]

    @cache
    def split(piece: Morpheme) -> list[Morpheme]:
        if piece.kind is Kind.ROOT:
            return split_stem(piece)
        return split_affix(piece) if settings.split_affixes else [piece]

    return {word: Analysis([p for m in a for p in split(m)]) for word, a in analyses.items()}
