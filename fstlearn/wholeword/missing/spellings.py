"""What the words' spellings alone say of a form that the lexicon lacks, whatever its analysis.

*Happy* is listed, and many words in -y have a partner in -iness. So *happiness* is likely.
"""

from collections.abc import Collection, Sequence
from itertools import islice

import numpy as np

from fstlearn.arrays import Floats, Ints, join, numbered
from fstlearn.fingerprints import Tally, Texts, concatenated, with_number
from fstlearn.fitting.weights import Evidence

SAMPLED_WORDS = 40_000
"""Partners are sought among so many words."""
STEM_LETTERS = 4
"""A rate is narrowed by so many last letters of the stem."""
LONGEST_ENDING = 7
"""A word's ending may have at most so many letters."""
STRENGTH = 4.0
"""Each rate backs off to the wider one with so many imagined words."""
MOST_RELATIVES = 4
"""A form is compared with so many of its relatives."""
NO_ANALOGY = -5.0
"""This log rate stands for a pair of words that share too little."""


def spelling_evidence(
    forms: Sequence[str], relatives: Sequence[Sequence[str]], words: Collection[str]
) -> Evidence:
    """Each form has `relatives`: the listed words of its paradigm, commonest first."""
    asked = [others[:MOST_RELATIVES] or [""] for others in relatives]
    sizes = np.fromiter(map(len, asked), int, len(asked))
    texts = Texts([*forms, *(other for others in asked for other in others)])
    form, evidence = np.repeat(np.arange(len(forms)), sizes), {}
    sample = Texts(list(islice(words, SAMPLED_WORDS)))
    rates = analogies(sample, texts, len(forms) + np.arange(len(form)), form)
    for name, values in zip(("analogy", "analogy, for this ending"), rates, strict=True):
        evidence[f"best {name}"] = np.maximum.reduceat(values, np.cumsum(sizes) - sizes)
        evidence[f"worst {name}"] = np.minimum.reduceat(values, np.cumsum(sizes) - sizes)
    return evidence


def analogies(sample: Texts, texts: Texts, word: Ints, form: Ints) -> tuple[Floats, Floats]:
    """For pairs of `texts`: how often a word of the sample that ends as `word` does has a partner
    that ends as `form` does. As logarithms: that rate, and how far the stem's last letters change
    it. Each further letter draws the rate so far towards that of the stems that have it:

        rate = (hits + STRENGTH * rate) / (other cases + STRENGTH)
    """
    size = texts.shared_starts(word, form)
    cut, rest = texts.starts[word] + size, sample.lengths[sample.owner] - sample.place
    old, new = texts.after(cut), texts.after(texts.starts[form] + size)
    endings = np.flatnonzero((sample.place > 0) & (rest <= LONGEST_ENDING + STEM_LETTERS))
    having = Tally(sample.after(endings))
    change = numbered(numbered(old) * len(old) + numbered(new))
    usable = (size > 1) & (texts.lengths[word] - size <= LONGEST_ENDING) & (having(old) > 0)
    example = np.flatnonzero(usable)[np.unique(change[usable], return_index=True)[1]]
    which, stem_end = _with_both(sample, endings, having, old[example], new[example])

    def hits(letters: int) -> Ints:
        """The stems that take both endings and end in the same so many letters."""
        fits = sample.place[stem_end] >= letters
        theirs = sample.between(stem_end[fits] - letters, stem_end[fits])
        ours = texts.between(cut - np.minimum(letters, size), cut)
        return Tally(with_number(theirs, change[example][which[fits]]))(with_number(ours, change))

    rate = usual = (hits(0) + 0.1) / (having(old) + STRENGTH)
    for letters in range(1, STEM_LETTERS + 1):
        cases = np.maximum(having(texts.after(cut - np.minimum(letters, size))) - 1, 0)
        narrower = (hits(letters) + STRENGTH * rate) / (cases + STRENGTH)
        rate = np.where(letters < size, narrower, rate)
    return np.where(usable, np.log(usual), NO_ANALOGY), np.where(usable, np.log(rate / usual), 0)


def _with_both(
    sample: Texts, endings: Ints, having: Tally, old: Ints, new: Ints
) -> tuple[Ints, Ints]:
    """Each stem that takes both of a pair of endings: the pair's place, and where the stem ends."""
    rarer, other = np.where(having(new) < having(old), (new, old), (old, new))
    endings = endings[Tally(rarer)(sample.after(endings)) > 0]
    numbers = numbered(np.append(rarer, sample.after(endings)))
    which, at = join(numbers[: len(rarer)], numbers[len(rarer) :], len(numbers))
    at = endings[at]
    partner = concatenated(sample.before(at), sample.place[at], other[which])
    listed = Tally(sample.after(sample.starts))(partner) > 0
    return which[listed], at[listed]
