"""What the words' spellings alone say of a form that the lexicon lacks, whatever its analysis."""

from collections.abc import Collection, Sequence
from itertools import islice

import numpy as np

from fstlearn.arrays import Bools, Floats, Ints, join, numbered
from fstlearn.fingerprints import Tally, Texts, concatenated, with_number
from fstlearn.fitting.weights import Evidence

_SAMPLE = 40_000
_RUNS = (3, 5)
_CONTEXT, _LONGEST_ENDING, _STRENGTH = 4, 7, 4.0
_WITNESSES = 4
_NO_ANALOGY = (-5.0, 0.0)


def spelling_evidence(
    forms: Sequence[str], witnesses: Sequence[Sequence[str]], words: Collection[str]
) -> Evidence:
    """Each form has `witnesses`: the listed words that it was made from, commonest first."""
    sample = list(islice(words, _SAMPLE))
    heard, padded = Texts([f" {' '.join(sample)} "]), Texts([f" {form} " for form in forms])
    evidence: Evidence = {"bias": np.ones(len(forms))}
    for size in _RUNS:
        evidence[f"unheard run of {size}"] = _has_unheard_run(forms, witnesses, padded, heard, size)
    asked = [others[:_WITNESSES] or [""] for others in witnesses]
    sizes = np.fromiter(map(len, asked), int, len(asked))
    texts = Texts([*forms, *(other for others in asked for other in others)])
    form = np.repeat(np.arange(len(forms)), sizes)
    rates = analogies(Texts(sample), texts, len(forms) + np.arange(len(form)), form)
    for name, values in zip(("analogy", "analogy, for this ending"), rates, strict=True):
        evidence[f"best {name}"] = np.maximum.reduceat(values, np.cumsum(sizes) - sizes)
        evidence[f"worst {name}"] = np.minimum.reduceat(values, np.cumsum(sizes) - sizes)
    return evidence


def _has_unheard_run(
    forms: Sequence[str], witnesses: Sequence[Sequence[str]], padded: Texts, heard: Texts, size: int
) -> Bools:
    """Of so many letters, which neither the sample nor the form's own witnesses have."""
    at, known = (np.flatnonzero(t.place + size <= t.lengths[t.owner]) for t in (padded, heard))
    at = at[Tally(heard.between(known, known + size))(padded.between(at, at + size)) == 0]
    found = [False] * len(forms)
    for n, place in zip(padded.owner[at].tolist(), padded.place[at].tolist(), strict=True):
        if not found[n]:
            found[n] = f" {forms[n]} "[place : place + size] not in f" {' '.join(witnesses[n])} "
    return np.array(found, bool)


def analogies(sample: Texts, texts: Texts, word: Ints, form: Ints) -> tuple[Floats, Floats]:
    """For pairs of `texts`: how often a word of the sample that ends as `word` does has a partner
    that ends as `form` does. As logarithms: that rate, and how far the stem's last letters change
    it. Each further letter draws the rate so far towards that of the stems that have it:

        rate = (hits + STRENGTH * rate) / (other cases + STRENGTH)
    """
    size = texts.shared_starts(word, form)
    cut, rest = texts.starts[word] + size, sample.lengths[sample.owner] - sample.place
    old, new = texts.after(cut), texts.after(texts.starts[form] + size)
    endings = np.flatnonzero((sample.place > 0) & (rest <= _LONGEST_ENDING + _CONTEXT))
    having, change = (
        Tally(sample.after(endings)),
        numbered(numbered(old) * len(old) + numbered(new)),
    )
    usable = (size > 1) & (texts.lengths[word] - size <= _LONGEST_ENDING) & (having(old) > 0)
    example = np.flatnonzero(usable)[np.unique(change[usable], return_index=True)[1]]
    which, stem_end = _with_both(sample, endings, having, old[example], new[example])

    def hits(letters: int) -> Ints:
        """The stems that take both endings and end in the same so many letters."""
        fits = sample.place[stem_end] >= letters
        theirs = sample.between(stem_end[fits] - letters, stem_end[fits])
        ours = texts.between(cut - np.minimum(letters, size), cut)
        return Tally(with_number(theirs, change[example][which[fits]]))(with_number(ours, change))

    rate = usual = (hits(0) + 0.1) / (having(old) + _STRENGTH)
    for letters in range(1, _CONTEXT + 1):
        cases = np.maximum(having(texts.after(cut - np.minimum(letters, size))) - 1, 0)
        narrower = (hits(letters) + _STRENGTH * rate) / (cases + _STRENGTH)
        rate = np.where(letters < size, narrower, rate)
    overall, shift = _NO_ANALOGY
    return np.where(usable, np.log(usual), overall), np.where(usable, np.log(rate / usual), shift)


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
