"""Which words of a tagged lexicon are forms of one another."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping

from fstlearn.wholeword.tagged import Entry

Made = dict[Entry, dict[Entry, float]]
"""What the strategies make of each entry, and how sure they are."""

_LEAST_LINK = 0.03
_MOST_CLASHES = 2
_MARKED = 0.7
"""A tag is marked if this share of its words end in the same two letters."""


def number_paradigms(made: Made) -> dict[Entry, int]:
    """Related words share a number. The surest links go first; one that would put two words in
    several cells joins two paradigms by accident, and is left out."""
    number = {entry: n for n, entry in enumerate(made)}
    members = {n: [entry] for entry, n in number.items()}
    links = [(-c, a, b) for a, results in made.items() for b, c in results.items() if b in made]
    for doubt, a, b in sorted(links):
        kept, joined = number[a], number[b]
        tags = Counter(tag for _, tag in members[kept] + members[joined])
        if kept != joined and -doubt >= _LEAST_LINK and tags.total() - len(tags) <= _MOST_CLASHES:
            members[kept] += members[joined]
            number |= dict.fromkeys(members.pop(joined), kept)
    return number


def irregular_forms(
    made: Made, paradigms: Mapping[Entry, int], vowels: frozenset[str]
) -> Iterator[tuple[Entry, Entry]]:
    """Words without their tag's usual ending or any relative, each with a word that lacks that
    cell and has just the same consonants: found, and find."""
    filled = {(number, tag) for (_, tag), number in paradigms.items()}
    spellings = Counter(number for number, _ in {(n, word) for (word, _), n in paradigms.items()})
    endings: dict[str, Counter[str]] = defaultdict(Counter)
    for word, tag in made:
        endings[tag][word[-2:]] += 1
    no_vowels = dict.fromkeys(map(ord, vowels))
    lacking: dict[Entry, list[tuple[float, Entry]]] = defaultdict(list)
    for entry, results in made.items():
        for (_, tag), confidence in results.items():
            if (paradigms[entry], tag) not in filled:
                lacking[entry[0].translate(no_vowels), tag].append((confidence, entry))
    for word, tag in made:
        usual, count = endings[tag].most_common(1)[0]
        odd = count > _MARKED * endings[tag].total() and not word.endswith(usual)
        sources = lacking.get((word.translate(no_vowels), tag))
        if odd and sources and spellings[paradigms[word, tag]] == 1:
            yield (word, tag), max(sources)[1]
