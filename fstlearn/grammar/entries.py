"""The entries that a lexicon of stems might have, and their links to the listed words.

An entry is a stem with a class and the optional rules that it undergoes. Each word also has an
entry of its own, of no class, which stands for the chance that the grammar does not fit it.
"""

from itertools import combinations

import numpy as np

from fstlearn.arrays import Bools, Ints, distinct_keys, join
from fstlearn.grammar.candidates import Candidates
from fstlearn.grammar.shapes import Shapes

NO_CLASS = -1
MOST_RULES = 3
"""A stem undergoes at most so many optional rules."""


class Entries:
    def __init__(self, candidates: Candidates, shapes: Shapes, own_stems: Ints) -> None:
        """`own_stems` has each word's number as a stem."""
        words, classes = len(own_stems), shapes.word_class[candidates.shape]
        size = int(classes.max(initial=0)) + 1
        groups, group = distinct_keys(candidates.stem * size + classes)
        candidate, variant, rules = _with_rules(candidates, group, len(groups))
        keys, entry = distinct_keys(group[candidate] * len(rules) + variant)
        stem, word_class = np.divmod(groups[keys // len(rules)], size)
        self.stem: Ints = np.append(stem, own_stems)
        self.word_class: Ints = np.append(word_class, np.full(words, NO_CLASS))
        self.rules: Ints = np.append(rules[keys % len(rules)], np.zeros(words, int))
        """These three describe each entry. Its rules are bits."""
        self.size = len(self.stem)
        shape, word = candidates.shape[candidate], candidates.word[candidate]
        self.cited: Ints = np.append(np.full(len(keys), -1), np.arange(words))
        """Each entry's lemma, if that is a listed word; or else -1."""
        self.cited[entry[shapes.is_cited[shape]]] = word[shapes.is_cited[shape]]

        kept = shapes.is_word[shape]
        self.candidates = candidates.where(candidate[kept])
        """Each is here once for each entry that it fits."""
        own = np.arange(words) * self.size + len(keys) + np.arange(words)
        links, link = distinct_keys(np.append(word[kept] * self.size + entry[kept], own))
        self.link: Ints = link[: kept.sum()]
        """For each candidate. A word may be several forms of one entry, but has one link to it."""
        self.word, self.entry = np.divmod(links, self.size)
        """For each link, in the order of the words."""
        self.is_unfitted: Bools = self.word_class[self.entry] == NO_CLASS
        """Whether a link leads to the word's own entry."""


def _with_rules(candidates: Candidates, group: Ints, size: int) -> tuple[Ints, Ints, Ints]:
    """The candidates of one stem and class are a group. It may undergo any few of the rules that
    its candidates apply. Returns each candidate with each choice that suits it; and the choices."""
    applied, shown = candidates.applied > 0, np.zeros(size, np.int64)
    np.bitwise_or.at(shown, group[applied], candidates.applied[applied])
    masks, mask = distinct_keys(shown)
    choices = [
        (number, sum(chosen))
        for number, bits in enumerate(masks.tolist())
        for count in range(MOST_RULES + 1)
        for chosen in combinations(
            [1 << n for n in range(bits.bit_length()) if bits >> n & 1], count
        )
    ]
    owner, rules = np.array(choices or [(0, 0)]).T
    candidate, choice = join(mask[group], owner, max(len(masks), 1))
    suits = candidates.applied[candidate] & ~rules[choice] == 0
    suits &= candidates.resisted[candidate] & rules[choice] == 0
    return candidate[suits], choice[suits], rules
