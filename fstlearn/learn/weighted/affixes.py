"""From each word's likeliest derivation to its morphemes."""

from collections import Counter
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from fstlearn.learn.attach import attach
from fstlearn.learn.weighted.candidates import COMPOUND, DOUBLED
from fstlearn.learn.weighted.settings import WeightedSettings
from fstlearn.model.analysis import Analysis, Kind, Morpheme
from fstlearn.model.transform import Transform

_KNOWN = 0.15
"""A suffix is known if it is used alone this often, beside the transform that ends in it."""
_COMMONER = 0.7
_ELIDED = 0.02
"""A vowel is one that gets elided if it is lost before this share of suffixes in vowels."""


class Source(NamedTuple):
    base: str
    transform: Transform
    member: str


def read_analyses(
    words: Iterable[str],
    sources: Mapping[str, Source],
    listed: Mapping[str, int],
    vowels: frozenset[str],
    settings: WeightedSettings,
) -> dict[str, Analysis]:
    """Follow each word's chain of sources, listed or not, down to its roots."""
    uses = Counter({s.transform: 0 for s in sources.values() if s.transform.kind is Kind.SUFFIX})
    suffixed = [s for word, s in sources.items() if word in listed and s.transform in uses]
    uses.update(source.transform for source in suffixed)
    suffix = _without_changes(uses, vowels)
    counts: Counter[str] = Counter()
    for transform, count in uses.items():
        counts[suffix[transform]] += count
    inner = ((sources[s.base].transform, s.transform) for s in suffixed if s.base in sources)
    chains = Counter((suffix[first], suffix[then]) for first, then in inner if first in suffix)
    pieces = _split_suffixes(counts, chains, settings.split_suffixes)

    prefixes = _split_prefixes(sources, listed)
    stripped = Counter(s.transform.strip for s in suffixed if s.transform.add[0] in vowels)
    elided = [
        v for v, n in stripped.most_common() if v in vowels and n > _ELIDED * stripped.total()
    ]

    done: dict[str, Analysis] = {}
    for base, transform, _ in suffixed if settings.missing_bases else ():
        # A vowel may just be elided, but a consonant that gives way was a suffix itself.
        _, strip, add = transform
        replaced = counts[strip] > _KNOWN * uses[transform] and suffix[transform] == add
        if replaced and base not in sources and not vowels.issuperset(strip):
            stem = base.removesuffix(strip)
            form = _fuller_base(stem, base, elided, listed) if strip[0] in vowels else stem
            done[base] = Analysis((Morpheme(form, Kind.ROOT, stem), *pieces[strip]))

    def analyze(word: str) -> Analysis:
        if word not in done:
            done[word] = derive(word, *sources[word]) if word in sources else Analysis.whole(word)
        return done[word]

    def derive(word: str, base: str, transform: Transform, member: str) -> Analysis:
        if transform == COMPOUND:
            return Analysis((prefixes.get(base) or analyze(base)) + analyze(member))
        if transform.kind is Kind.PREFIX:
            return Analysis(prefixes[transform.add] + analyze(base))
        added, last = suffix[transform], analyze(base)[-1]
        if last.kind is Kind.SUFFIX and last.surface == transform.strip not in vowels:
            added = transform.add  # That suffix is replaced, not changed.
        if base not in sources and base + added == word and added[0] in vowels:
            base = _fuller_base(base, word, elided, listed)
        if base + added == word:
            return Analysis(analyze(base) + pieces[added])
        changed = attach(analyze(base), word, Morpheme(added, Kind.SUFFIX, added))
        return (
            Analysis(changed[:-1] + pieces.get(added, changed[-1:]))
            if len(changed) > 1
            else changed
        )

    return {word: analyze(word) for word in words}


def _fuller_base(base: str, word: str, elided: list[str], counts: Mapping[str, int]) -> str:
    """Baker is from bake, even if it is too common for that and bak happens to be listed."""
    least = 5 * counts.get(base, 0)
    return next(
        (base + v for v in elided if counts.get(base + v, 0) > least and len(base + v) < len(word)),
        base,
    )


def _without_changes(uses: Counter[Transform], vowels: frozenset[str]) -> dict[Transform, str]:
    """Each transform's suffix. In (y,ies) the i belongs to the base, since -es is known."""
    alone: Counter[str] = Counter()
    for (_, strip, add), count in uses.items():
        alone[add] += count if strip in ("", DOUBLED) else 0

    def suffix(transform: Transform) -> str:
        _, strip, add = transform
        if strip in ("", DOUBLED):
            return add
        # One consonant for another, before a far commoner suffix, is an alternation: (k,ğı).
        swapped = len(strip) == 1 and vowels.isdisjoint(strip + add[0]) and add[1:2] in vowels
        if swapped and alone[add[1:]] > 5 * alone[add]:
            return add[1:]
        endings = (add[k:] for k in range(len(strip) + 2))
        known = (x for x in endings if alone[x] > _KNOWN * uses[transform])
        # Any last letter would do as a suffix, so a lone one must be among the commonest.
        return next((x for x in known if len(x) > 1 or 20 * alone[x] > alone.total()), add)

    return {transform: suffix(transform) for transform in uses}


def _split_suffixes(
    counts: Counter[str], chains: Counter[tuple[str, str]], split: bool
) -> dict[str, tuple[Morpheme, ...]]:
    """A last letter is cut off only if the two are often found apart: any letter is common."""
    pieces: dict[str, tuple[Morpheme, ...]] = {}
    for whole in sorted(counts, key=len):
        count = counts[whole]
        cuts = [
            (chains[first, last], first, last)
            for first, last in ((whole[:k], whole[k:]) for k in range(1, len(whole)))
            if split and min(counts[first], counts[last]) > _COMMONER * count
            if len(last) > 1 or chains[first, last] > _KNOWN * count
        ]
        if cuts:
            _, first, last = max(cuts)
            pieces[whole] = pieces[first] + pieces[last]
        else:
            pieces[whole] = (Morpheme(whole, Kind.SUFFIX, whole),)
    return pieces


def _split_prefixes(
    sources: Mapping[str, Source], listed: Mapping[str, int]
) -> dict[str, tuple[Morpheme, ...]]:
    """Each prefix, or the two commoner ones that it is made of."""
    fronts = (
        (s.transform.add, word in listed)
        for word, s in sources.items()
        if s.transform.kind is Kind.PREFIX
    )
    counts: Counter[str] = Counter()
    for prefix, is_listed in fronts:
        counts[prefix] += is_listed
    pieces: dict[str, tuple[Morpheme, ...]] = {}
    for whole in sorted(counts, key=len):
        cuts = (
            k
            for k in range(1, len(whole))
            if min(counts[whole[:k]], counts[whole[k:]]) > counts[whole]
        )
        cut = next(cuts, 0)
        pieces[whole] = (
            pieces[whole[:cut]] + pieces[whole[cut:]]
            if cut
            else (Morpheme(whole, Kind.PREFIX, whole),)
        )
    return pieces
