"""Every way in which a node might come from a shorter one."""

from collections import Counter
from dataclasses import dataclass, fields

import numpy as np

from fstlearn.arrays import Ints, join
from fstlearn.learn.weighted.derivations.trie import Trie
from fstlearn.learn.weighted.settings import WeightedSettings
from fstlearn.model.analysis import Kind
from fstlearn.model.transform import Transform

COMPOUND = Transform(Kind.ROOT, "", "")
DOUBLED = "+"
"""As a transform's `strip`: nothing goes, and the last letter is doubled."""


@dataclass(frozen=True)
class Edges:
    """Parallel arrays: `word` may be `base` with `transform`, or followed by `member`."""

    word: Ints
    base: Ints
    transform: Ints
    member: Ints

    def __getitem__(self, kept: Ints) -> "Edges":
        return Edges(*(getattr(self, field.name)[kept] for field in fields(self)))


def find_candidates(trie: Trie, settings: WeightedSettings) -> tuple[list[Transform], Edges]:
    """The transforms that enough pairs of words suggest; number 0 is COMPOUND."""
    suffixes, suffixed = _suffix_edges(trie, settings)
    prefixes, prefixed = _front_edges(trie, settings)
    first = 1 + len(prefixes)
    columns = zip(prefixed, (*suffixed[:2], suffixed[2] + first, 0 * suffixed[0]), strict=True)
    return [COMPOUND, *prefixes, *suffixes], Edges(*map(np.concatenate, columns))


def _suffix_edges(trie: Trie, settings: WeightedSettings) -> tuple[list[Transform], list[Ints]]:
    tails = len(trie.tail_initials)
    word, stem, add = _cuts(trie, range(1, settings.longest_suffix + 1), settings.shortest_stem)
    shared = (
        np.bincount(add[trie.listed[word]], minlength=tails)[add] > 1 + trie.listed.sum() // 30_000
    )
    word, stem, add = word[shared], stem[shared], add[shared]

    sizes = range(1, settings.longest_strip + 1)
    base, base_stem, strip = _cuts(trie, sizes, settings.shortest_stem)
    # Two letters are no stem if two more are taken off: it would pair up with anything.
    real = trie.listed[base] & (trie.length[base] < 2 * trie.length[base_stem])
    base, base_stem, strip = base[real], base_stem[real], strip[real]
    left, right = join(stem, base_stem, trie.size)
    kept = trie.tail_initials[add[left]] != trie.tail_initials[strip[right]]
    kept &= trie.length[word[left]] > trie.length[base[right]]
    left, right = left[kept], right[kept]
    double = (trie.letter[stem] == trie.letter[trie.parent[stem]]) & trie.listed[trie.parent[stem]]

    word = np.concatenate((word, word[left], word[double]))
    base = np.concatenate((stem, base[right], trie.parent[stem[double]]))
    key = np.concatenate((add, strip[right] * tails + add[left], tails * tails + add[double]))
    # Short words pair up by accident, so they suggest nothing by themselves.
    evidence = trie.listed[word] & trie.listed[base] & (trie.length[base] > 3)
    keys, counts = np.unique(key[evidence], return_counts=True)
    best = np.argsort(-counts, kind="stable")[: settings.candidates]
    keys = np.sort(keys[best[counts[best] > 1]])
    number = np.searchsorted(keys, key)
    kept = np.append(keys, -1)[number] == key
    transforms = [
        Transform(Kind.SUFFIX, DOUBLED if a == tails else trie.tail_text(a), trie.tail_text(b))
        for a, b in (divmod(k, tails) for k in keys.tolist())
    ]
    return transforms, [word[kept], base[kept], number[kept]]


def _cuts(trie: Trie, sizes: range, shortest_stem: int) -> list[Ints]:
    """Node, stem and tail, for each tail of each node."""
    rows = []
    for size in sizes:
        node = np.flatnonzero(trie.length >= size + shortest_stem)
        rows.append((node, trie.ancestors[size][node], trie.tails[size][node]))
    return [np.concatenate(column) for column in zip(*rows, strict=True)]


def _front_edges(trie: Trie, settings: WeightedSettings) -> tuple[list[Transform], list[Ints]]:
    """Prefixes and compounds: the nodes that end in a listed word."""
    lattice, least = trie.lattice, settings.shortest_member
    words, listed = np.zeros(lattice.substrings, int), np.flatnonzero(trie.listed)
    words[lattice.spans[lattice.span(trie.word[listed], 0, trie.length[listed])]] = listed
    cuts = np.maximum(trie.length - max(least, 1), 0)
    word = np.repeat(np.arange(trie.size), cuts)
    cut = np.arange(len(word)) - (np.cumsum(cuts) - cuts - 1)[word]
    rest = words[lattice.spans[lattice.span(trie.word[word], cut, trie.length[word])]]
    word, cut, rest = (column[rest > 0] for column in (word, cut, rest))
    beginning = trie.nodes[cut, trie.word[word]]
    short = (trie.length[beginning] <= settings.longest_prefix) & (trie.length[beginning] > 1)
    shown = Counter(beginning[short & trie.listed[word] & (trie.length[rest] > 3)].tolist())
    common = shown.most_common(settings.candidates // 10)
    beginnings = np.array(sorted(node for node, count in common if count > 1), int)
    prefixed, joined = np.isin(beginning, beginnings), trie.length[beginning] >= least
    columns = (
        (word[prefixed], word[joined]),
        (rest[prefixed], beginning[joined]),
        (1 + np.searchsorted(beginnings, beginning[prefixed]), 0 * word[joined]),
        (0 * word[prefixed], rest[joined]),
    )
    prefixes = [Transform(Kind.PREFIX, "", trie.texts[node]) for node in beginnings.tolist()]
    return prefixes, [np.concatenate(column) for column in columns]
