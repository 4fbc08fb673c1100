"""Beyond the search: dropping sporadic suffixes, placing further words, and joining stems."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Mapping
from itertools import combinations

_LEAST_PAIRS = 5
"""Two stem endings alternate only if so many pairs show it."""
_LEAST_SHARE = 0.2
"""This share of the stems with the rarer ending must show it, too."""


def suffixes_by_stem(stem_of: Mapping[str, str]) -> dict[str, set[str]]:
    found: dict[str, set[str]] = defaultdict(set)
    for word, stem in stem_of.items():
        found[stem].add(word[len(stem) :])
    return found


def drop_sporadic(stem_of: Mapping[str, str], least: float) -> dict[str, str]:
    """Inflections come together on the same stems. A suffix that seldom does makes new words."""
    stems: dict[str, set[str]] = defaultdict(set)
    for word, stem in stem_of.items():
        stems[word[len(stem) :]].add(stem)

    def company(own: set[str]) -> float:
        enough = max(len(own) / 2, len(stem_of) / 150)
        others = (other for other in stems.values() if other is not own and len(other) >= enough)
        return max((len(own & other) / len(other) for other in others), default=1)

    sporadic = {suffix for suffix, own in stems.items() if suffix and company(own) < least}
    return {word: word if word[len(stem) :] in sporadic else stem for word, stem in stem_of.items()}


def assign(words: Collection[str], stem_of: Mapping[str, str], shortest: int) -> dict[str, str]:
    """Give each further word the stem with which it fills most cells of a known paradigm."""
    company: dict[str, set[str]] = defaultdict(set)
    for suffixes in suffixes_by_stem(stem_of).values():
        for suffix in suffixes:
            company[suffix] |= suffixes
    longest = max(map(len, company))

    def cuts(word: str) -> Iterator[tuple[str, str]]:
        places = range(max(shortest, len(word) - longest), len(word) + 1)
        return ((word[:k], word[k:]) for k in places if word[k:] in company)

    endings: dict[str, set[str]] = defaultdict(set)
    for stem, suffix in (cut for word in words for cut in cuts(word)):
        endings[stem].add(suffix)
    known = set(stem_of.values())
    found = dict(stem_of)
    for word in words:
        if word not in found:
            fits = [(len(endings[s] & company[x]), s in known, len(s), s) for s, x in cuts(word)]
            cells, *_, stem = max(fits, default=(0, False, 0, word))
            found[word] = stem if cells > 1 else word
    return found


def join_variants(
    stem_of: Mapping[str, str], vowels: frozenset[str], shortest: int
) -> dict[str, tuple[str, str]]:
    """Each word's stem, and that stem's own spelling in the word."""
    suffixes = {word[len(stem) :] for word, stem in stem_of.items()}
    sizes = Counter(stem_of.values())
    spelled = dict(stem_of)
    # A lone word loses its longest suffix on trial: it may be a variant's only form.
    for word in (word for word, stem in stem_of.items() if sizes[stem] == 1):
        spelled[word] = next(
            (word[:k] for k in range(shortest, len(word)) if word[k:] in suffixes), word
        )
    stems = dict.fromkeys(spelled.values())
    joined = {stem: stem for stem in stems}

    def head(stem: str) -> str:
        while joined[stem] != stem:
            stem = joined[stem]
        return stem

    for a, b in (
        *_extended(stems, stem_of, suffixes, vowels, shortest),
        *_alternating(stems, shortest),
    ):
        first, second = sorted((head(a), head(b)), key=lambda stem: (len(stem), stem))
        joined[second] = first
    family = Counter(map(head, spelled.values()))
    return {w: (head(s), s) if family[head(s)] > 1 else (w, w) for w, s in spelled.items()}


def _extended(
    stems: Collection[str],
    words: Collection[str],
    suffixes: set[str],
    vowels: frozenset[str],
    shortest: int,
) -> Iterator[tuple[str, str]]:
    """A stem, and the same with its last letter doubled or with a suffix of vowels left on."""
    for stem in stems:
        for k in range(max(shortest, len(stem) - 3), len(stem)):
            doubled = stem[k:] == stem[k - 1] and stem not in words
            if stem[:k] in stems and (
                doubled or (stem[k:] in suffixes and vowels.issuperset(stem[k:]))
            ):
                yield stem[:k], stem


def _alternating(stems: Collection[str], shortest: int) -> Iterator[tuple[str, str]]:
    """Stems that differ in their last letter or two, as many others do."""
    tails: dict[str, list[str]] = defaultdict(list)
    for stem in sorted(stems):
        for k in range(max(shortest, len(stem) - 2), len(stem)):
            tails[stem[:k]].append(stem[k:])
    counts = Counter(tail for found in tails.values() for tail in found)
    starts: dict[tuple[str, str], list[str]] = defaultdict(list)
    for start, found in tails.items():
        for a, b in combinations(found, 2):
            if a[0] != b[0] and len(a + b) < 4:
                starts[a, b].append(start)
    for (a, b), shown in starts.items():
        if len(shown) >= max(_LEAST_PAIRS, _LEAST_SHARE * min(counts[a], counts[b])):
            yield from ((start + a, start + b) for start in shown)
