"""Step 4: telling prefixes, stems, suffixes and noise apart by perplexity and length."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from itertools import pairwise

from fstlearn.learn.underlying.settings import RefineSettings
from fstlearn.model.analysis import Analysis, Kind, Morpheme

Likeness = dict[Kind, float]
"""How much a morph looks like each kind. What looks like none is noise."""

_FULL_LIST = 70_000
"""In a list with fewer words than this, the threshold shrinks in step."""


def rate_morphs(words: Iterable[Sequence[str]], settings: RefineSettings) -> dict[str, Likeness]:
    """A prefix can have many things after it, a suffix many before it, and a stem is long."""
    before: dict[str, Counter[str]] = defaultdict(Counter)
    after: dict[str, Counter[str]] = defaultdict(Counter)
    size = 0
    for morphs in words:
        size += 1
        for first, second in pairwise(("", *morphs, "")):
            after[first][second] += 1
            before[second][first] += 1
    # No morph of a short list has a hundred different neighbours.
    b = max(settings.threshold * min(1, size / _FULL_LIST), 2)
    return {
        morph: {
            Kind.PREFIX: _sigmoid(10 / b * (_perplexity(after[morph]) - b)),
            Kind.SUFFIX: _sigmoid(10 / b * (_perplexity(before[morph]) - b)),
            Kind.ROOT: _sigmoid(2 * (len(morph) - settings.stem_length)),
        }
        for morph in before
    }


def is_noise(piece: Morpheme, rated: Mapping[str, Likeness]) -> bool:
    return piece.form not in rated or rated[piece.form][piece.kind] < 0.5


def tag_segments(segments: Sequence[str], rated: Mapping[str, Likeness]) -> Analysis:
    """The most stem-like segment is a root. Noise is no morpheme, so it joins a neighbour."""

    def stemness(index: int) -> float:
        like = rated[segments[index]]
        affix = max(
            like[Kind.PREFIX] * (index < len(segments) - 1), like[Kind.SUFFIX] * (index > 0)
        )
        return like[Kind.ROOT] * (1.01 - affix)

    head = max(range(len(segments)), key=stemness)
    pieces: list[Morpheme] = []
    carried = ""
    for index, segment in enumerate(segments):
        affix = Kind.PREFIX if index < head else Kind.SUFFIX
        kinds = [kind for kind in (affix, Kind.ROOT) if rated[segment][kind] >= 0.5]
        if index == head or kinds:
            kind = Kind.ROOT if index == head or carried else kinds[0]
            pieces.append(Morpheme(carried + segment, kind, carried + segment))
            carried = ""
        elif index < head:
            carried += segment
        else:
            joined = pieces[-1].surface + segment
            pieces[-1] = Morpheme(joined, pieces[-1].kind, joined)
    return Analysis(pieces)


def _perplexity(neighbours: Counter[str]) -> float:
    total = neighbours.total()
    return math.exp(-sum(n / total * math.log(n / total) for n in neighbours.values()))


def _sigmoid(x: float) -> float:
    return 1 / (1 + math.exp(-max(x, -50)))
