"""Irregular forms among the words that were given a tag alone: found, which is of find."""

from collections import Counter, defaultdict
from itertools import permutations

from fstlearn.lexemes.families import Families
from fstlearn.model.model import ModelData

REGULAR_SHARE = 0.7
"""A tag has a regular ending if this share of its words end in the same two letters."""
TOGETHER_SHARE = 0.05
"""Two tags are of one paradigm if this share of the one's lexemes have the other."""


def irregular_lemmas(model: ModelData, families: Families) -> dict[str, str]:
    """A word with no relative, and without its tag's usual ending, joins a lexeme that lacks that
    cell and has a form with just the same consonants."""
    entries, no_vowels = model.lexicon.tagged, dict.fromkeys(map(ord, model.vowels))
    cells: dict[str, dict[str, str]] = defaultdict(dict)
    endings: dict[str, Counter[str]] = defaultdict(Counter)
    alike = defaultdict(list)
    for word, tag in entries:
        cells[families.lemma(word)][tag] = word
        endings[tag][word[-2:]] += 1
        alike[word.translate(no_vowels)].append((families.lemma(word), tag))
    together = Counter(pair for own in cells.values() for pair in permutations(own, 2))
    lemmas = {}
    for word, tag in entries:
        usual, count = endings[tag].most_common(1)[0]
        is_odd = count > REGULAR_SHARE * endings[tag].total() and not word.endswith(usual)
        if is_odd and set(cells[families.lemma(word)].values()) == {word}:
            rated = [
                (together[other, tag] / endings[other].total(), lemma)
                for lemma, other in alike[word.translate(no_vowels)]
                if tag not in cells[lemma]
            ]
            if rated and max(rated)[0] >= TOGETHER_SHARE:
                lemmas[word] = max(rated)[1]
    return lemmas
