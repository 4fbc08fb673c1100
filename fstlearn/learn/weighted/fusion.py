"""Joining a one-letter suffix to the suffix before it, when either needs the other."""

from collections import Counter
from collections.abc import Mapping
from itertools import pairwise

from fstlearn.model.analysis import Analysis, Kind, Morpheme

_NEEDS_FIRST = 1.2
_NEEDS_LAST = 2.0
"""How many times oftener the two must occur together than the last, or the first, elsewhere."""
_CLUSTER = 0.05
"""Two lone consonants are one cluster if the last follows the first this often."""


def fuse_suffixes(
    analyses: dict[str, Analysis], labels: Mapping[str, str], vowels: frozenset[str]
) -> dict[str, Analysis]:
    """Schöne is a word, so schönem looks like +e +m; but no +m is found without that +e."""
    pairs = Counter(pair for analysis in analyses.values() for pair in pairwise(analysis))
    names = {m: labels.get(m.form, m.form) for _, m in pairs if m.kind is Kind.SUFFIX}
    counts: Counter[str] = Counter()
    together: Counter[tuple[str, str]] = Counter()
    for (first, last), count in pairs.items():
        if last in names:
            counts[names[last]] += count
            together[names.get(first, ""), names[last]] += count

    def belong_together(first: str, last: str) -> bool:
        count = together[first, last]
        if len(first + last) == 2 and vowels.isdisjoint(first + last):
            return count > _CLUSTER * counts[last]
        elsewhere = min(
            _NEEDS_FIRST * (counts[last] - count), _NEEDS_LAST * (counts[first] - count)
        )
        return len(last) == 1 and count > 2 and count + counts[first + last] > elsewhere

    fused = {
        (a, b)
        for a, b in pairs
        if a in names and b in names and belong_together(names[a], names[b])
    }

    def join(analysis: Analysis) -> Analysis:
        pieces = list(analysis)
        for i in reversed(range(len(pieces) - 1)):
            if (pieces[i], pieces[i + 1]) in fused:
                surface = pieces[i].surface + pieces[i + 1].surface
                pieces[i : i + 2] = [Morpheme(surface, Kind.SUFFIX, surface)]
        return Analysis(pieces)

    return {w: a if fused.isdisjoint(pairwise(a)) else join(a) for w, a in analyses.items()}
