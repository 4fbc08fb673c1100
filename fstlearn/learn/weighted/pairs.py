"""What a table's pairs show of where to cut: gemacht, from machen, has ge- and -t."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from fstlearn.alignment import longest_run
from fstlearn.arrays import Floats
from fstlearn.learn.weighted.lattice import Lattice
from fstlearn.learn.weighted.script import unpack
from fstlearn.model.tags import part_of_speech

_SHORTEST_CORE = 2
"""A lemma and its form show an affix only if they share a run of so many letters."""
_LEAST_LEMMAS = 3
"""That must show an affix, unless there are hardly more."""
_CITED = 0.4
"""The share of a part of speech's pairs that must drop an ending, for it to be no part of stems."""
_SURE = 4.0
"""The log odds of a cut that a pair shows."""

Edges = Mapping[str, set[range]]
"""For each word, stretches of places, each of which has a cut somewhere."""


class _Pair(NamedTuple):
    lemma: str
    form: str
    part: str
    start: int
    at: int
    size: int
    """Of the letters that the two share, which begin at `start` in the one, `at` in the other."""


def stem_edges(rows: Sequence[tuple[str, str, str]]) -> Edges:
    pairs = [
        pair
        for lemma, form, part in dict.fromkeys((a, b, part_of_speech(tag)) for a, b, tag in rows)
        if lemma != form and " " not in lemma + form
        if (pair := _Pair(lemma, form, part, *longest_run(lemma, form))).size >= _SHORTEST_CORE
    ]
    dropped: dict[str, Counter[str]] = defaultdict(Counter)
    for pair in pairs:
        dropped[pair.part][pair.lemma[pair.start + pair.size :]] += 1
    cited = {
        part: max((x for x, n in seen.items() if n >= _CITED * seen.total()), key=len, default="")
        for part, seen in dropped.items()
    }
    found = [(pair.lemma, *edge) for pair in pairs for edge in _edges(pair, cited[pair.part])]
    lemmas = Counter(affix for _, affix in {(lemma, affix) for lemma, _, _, affix in found})
    least = min(_LEAST_LEMMAS, len({pair.lemma for pair in pairs}) / _LEAST_LEMMAS)
    edges: dict[str, set[range]] = defaultdict(set)
    for _, word, places, affix in found:
        if lemmas[affix] >= least:
            edges[word].add(places)
    return edges


def _edges(pair: _Pair, cited: str) -> Iterator[tuple[str, range, str]]:
    """Word, places and affix. A letter that the affix changed may go to either side."""
    lemma, form, _, start, at, size = pair
    stem = lemma.removesuffix(cited) or lemma
    if stem != lemma:
        yield lemma, range(len(stem), len(stem) + 1), f"+{cited}"
    if at > start and start <= 1 and not form.startswith(lemma[:2]):
        yield form, range(at - start, at + 1), f"{form[:at]}+"
    end = at + min(size, len(stem) - start)
    if at < end < len(form) and start + size >= len(stem) - _SHORTEST_CORE:
        changed = start + size < len(stem) or form[end] == form[end - 1]
        yield form, range(end, min(end + changed, len(form) - 1) + 1), f"+{form[end:]}"


def with_edges(scores: Floats, lattice: Lattice, edges: Edges) -> Floats:
    """In each stretch, the gap that was already the likeliest is made a sure cut."""
    raised = scores.copy()
    for word, stretches in edges.items():
        if (number := lattice.numbers.get(unpack(word))) is not None:
            for places in stretches:
                gaps = lattice.gap(
                    np.array(number), np.array([len(unpack(word[:k])) for k in places])
                )
                best = gaps[scores[gaps].argmax()]
                raised[best] = max(scores[best], _SURE)
    return raised
