"""Splitting an affix that is a run of others. One word seldom shows it; all its words do."""

from collections import Counter, defaultdict
from collections.abc import Container, Mapping

import numpy as np

from fstlearn.arrays import Floats
from fstlearn.learn.weighted.lattice import Lattice
from fstlearn.model.analysis import Analysis, Kind, Morpheme

_LEAST_USES = 0.1
"""Each half must be an affix this often, beside the two together."""
_LEAST_SCORE = -1.2
"""And the mean log odds of a cut between them must be above this."""
_LEAST_SCORE_OF_TWO_LETTERS = -0.9
"""Two single letters need this, since nearly every letter is an affix of some word."""


def split_runs(
    analyses: Mapping[str, Analysis], lattice: Lattice, scores: Floats, whole: Container[str]
) -> dict[str, Analysis]:
    """Affixes in `whole` are those that the user has left in one piece."""
    places: dict[Morpheme, list[tuple[int, int]]] = defaultdict(list)
    for number, word in enumerate(lattice.words):
        at = 0
        for piece in analyses[word]:
            if piece.kind is not Kind.ROOT:
                places[piece].append((number, at))
            at += len(piece.surface)
    uses = Counter({affix: len(found) for affix, found in places.items()})
    scores = np.where(lattice.open, scores, -np.inf)
    runs: dict[Morpheme, tuple[Morpheme, ...]] = {}
    for affix in sorted(places, key=lambda affix: len(affix.surface)):
        words, starts = np.array(places[affix]).T
        best = _LEAST_SCORE if len(affix.surface) > 2 else _LEAST_SCORE_OF_TWO_LETTERS
        for cut in () if affix.surface in whole else range(1, len(affix.surface)):
            a, b = (Morpheme(x, affix.kind, x) for x in (affix.form[:cut], affix.form[cut:]))
            common = min(uses[a], uses[b]) >= _LEAST_USES * uses[affix]
            if common and (score := scores[lattice.gap(words, starts + cut)].mean()) > best:
                best, runs[affix] = score, runs.get(a, (a,)) + runs.get(b, (b,))
    return {
        word: analysis
        if runs.keys().isdisjoint(analysis)
        else Analysis([part for piece in analysis for part in runs.get(piece, (piece,))])
        for word, analysis in analyses.items()
    }
