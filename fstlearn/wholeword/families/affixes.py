"""How much each affix behaves like an inflection."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from itertools import islice, permutations

from fstlearn.model.analysis import Analysis, Kind

Affix = tuple[str, Kind]

_COMMON_STEMS = 0.15
"""The share of stems, commonest first, that have had the chance to show their whole paradigms."""
_LEAST_CLASS = 0.03
"""Added to every class of stems, as a share of them, so that a small class proves little."""
_STRICTNESS = 2
"""An inflection keeps a word in its family this many times as often as not."""
_PREFIXING = 0.35
"""With this share of prefixes among the affixes in use, a language inflects at the front."""
_SUFFIXING_LEAST = {Kind.PREFIX: 0.5}
_PREFIXING_LEAST = {Kind.PREFIX: 0.1, Kind.SUFFIX: 0.3}
"""The regularity at which an affix is taken for an inflection outright."""


def regularities(analyses: Mapping[str, Analysis], counts: Mapping[str, int]) -> dict[Affix, float]:
    """An inflection is taken by every stem of its class, and a derivation only by some:

    regularity(x) = the most, over other affixes y, of P(a common stem takes x | it takes y)
    """
    bare = ("", Kind.ROOT)
    takes: dict[tuple[Affix, ...], set[Affix]] = defaultdict(set)
    tokens: Counter[tuple[Affix, ...]] = Counter()
    for word, analysis in analyses.items():
        key = tuple([piece[:2] for piece in analysis])
        peeled, start, end = [(key, bare)], 0, len(key)
        while end > 1 and key[end - 1][1] is Kind.SUFFIX:
            end -= 1
            peeled.append((key[:end], key[end]))
        while start < len(key) - 1 and key[start][1] is Kind.PREFIX:
            peeled.append((key[start + 1 :], key[start]))
            start += 1
        for stem, affix in peeled:
            takes[stem].add(affix)
            tokens[stem] += counts[word]
    stems = [takes[stem] for stem, _ in tokens.most_common() if len(takes[stem]) > 1]
    stems = stems[: int(len(stems) * _COMMON_STEMS) + 1]
    alone = Counter(affix for taken in stems for affix in taken)
    found: dict[Affix, float] = {}
    for (x, y), n in Counter(pair for taken in stems for pair in permutations(taken, 2)).items():
        found[x] = max(found.get(x, 0), n / (alone[y] + _LEAST_CLASS * len(stems)))
    return found


def outright_inflections(
    analyses: Mapping[str, Analysis], regularity: Mapping[Affix, float]
) -> set[Affix]:
    """Pairs of words tell of suffixes only, and little where a language inflects at the front."""
    kinds = Counter(piece.kind for analysis in analyses.values() for piece in analysis)
    prefixing = kinds[Kind.PREFIX] > _PREFIXING * (kinds[Kind.PREFIX] + kinds[Kind.SUFFIX])
    least = _PREFIXING_LEAST if prefixing else _SUFFIXING_LEAST
    return {affix for affix, share in regularity.items() if share > least.get(affix[1], 1)}


def inflecting_suffixes(analyses: Sequence[Analysis], families: Sequence[int]) -> set[str]:
    """Those that mostly keep a word in the family of its stem's commonest other form."""
    branches: dict[tuple[str, ...], dict[str, int]] = defaultdict(dict)
    for analysis, family in zip(analyses, families, strict=True):
        labels = (*map(str, analysis), "")
        for size in range(1, len(labels)):
            branches[labels[:size]].setdefault(labels[size], family)
    balance: Counter[str] = Counter()
    for found in (found for found in branches.values() if len(found) > 1):
        first, second = islice(found.values(), 2)
        for place, (label, family) in enumerate(found.items()):
            balance[label] += 1 if family == (first if place else second) else -_STRICTNESS
    return {label for label, margin in balance.items() if margin > 1 and label[:1] == "+"}
