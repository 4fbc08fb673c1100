"""The stems by which an unlisted word is read as a form of a lemma that the lexicon knows.

If the lexicon has *Haus*, the stem *häus* leads to that lemma at a lower cost than any letters do,
and the guesser then reads the ending. Each such stem takes arcs of its own, so it is listed only
if it is likely to be asked for:

    expected uses(stem) = further forms expected of its lemma * P(its change | the lemma's ending)

A stem is irregular if the strategies would not make it, or if no other lemma changes as it does. No
ending could lead the guesser to it, so the given lemmas' are listed too, with their own affixes.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from fstlearn.alignment import edges
from fstlearn.fitting.endings import LONGEST_ENDING
from fstlearn.fitting.smoothing import BackOff
from fstlearn.model.edit import Edit
from fstlearn.model.model import ModelData
from fstlearn.model.tags import NO_TAG
from fstlearn.wholeword.generalization import Generalization
from fstlearn.wholeword.generated import likely
from fstlearn.wholeword.guesser import first_kept
from fstlearn.wholeword.unlisted import (
    ANY_CLASS,
    COMMON_WORDS,
    Place,
    UnlistedReader,
)

KNOWN_LEMMA_GAIN = 1.5
"""A known lemma gains these log odds over a new one, and the logarithm of its forms' number."""
OWN_CLASS_GAIN = 1.0
"""It gains this much more, in a class that it is known to have."""
LEAST_CLASS_CONFIDENCE = 0.6
"""A lemma has a class if its forms' confidences in that class add up to this."""
OTHER_CLASS_SHARE = 0.1
"""This share of such a lemma's further forms is expected to be of some other class."""
MOST_LEMMAS = 30_000
"""So many lemmas are considered, those with the most forms first."""
LEAST_USES = 0.014
"""A stem is listed if it is expected this often, in as many words again."""
LEAST_USES_BESIDE_A_LIST = 0.0025
"""Rows are little of an archive that has a word list too, so there a stem needs only this."""
PREFIX_COST = 4
"""A stem after a prefix shares no arcs with others, so it must be so many times as common."""
FEWEST_STEMS = 50
"""So many of the likeliest stems are listed, however rare they are."""
LEMMA_ENDING = 3
"""A lemma's likely changes are told by so many of its last letters."""


class KnownStem(NamedTuple):
    stem: str
    lemma: str
    place: Place
    gain: float


class IrregularStem(NamedTuple):
    prefix: str
    stem: str
    lemma: str
    confidence: float
    cells: tuple[tuple[str, str, float], ...]
    """Each suffix, with its tag and that tag's share of the class."""


def irregular_stems(known: Generalization) -> Iterator[IrregularStem]:
    cells, stems = known.generator.cells, likely(known.stems)
    changes = {(lemma, text): edges(lemma, text) for lemma, _, _, text, _, _ in stems}
    lemmas = Counter(changes.values())
    for stem in stems:
        if stem.is_exception or lemmas[changes[stem.lemma, stem.text]] == 1:
            by_prefix = defaultdict(list)
            for tag, _, prefix, suffix in cells.affixes(stem):
                by_prefix[prefix].append((suffix, tag, cells.shares[tag]))
            text = known.model.harmony.spell(stem.text)
            for prefix, own in by_prefix.items():
                uses = stem.confidence * sum([share for *_, share in own])
                if uses >= LEAST_USES * (PREFIX_COST if prefix else 1):
                    yield IrregularStem(prefix, text, stem.lemma, stem.confidence, tuple(own))


def known_stems(model: ModelData, reader: UnlistedReader) -> list[KnownStem]:
    cases: dict[tuple[str, str, Edit], float] = defaultdict(float)
    for lemma, name, change, weight in reader.cases:
        cases[name, lemma[::-1][:LEMMA_ENDING], change] += weight
    by_class = {
        name: BackOff(
            (end, change, n) for (own, end, change), n in cases.items() if name in (ANY_CLASS, own)
        )
        for name in {ANY_CLASS, *reader.class_of.values()}
    }
    head = cache(lambda change: change.head)
    lemmas, rated = list(_lemmas(model, reader)), []
    is_beside_list = model.lexicon.has_word_list and model.has_tags
    least = LEAST_USES_BESIDE_A_LIST if is_beside_list else LEAST_USES
    for lemma, name, gain, expected in lemmas:
        for change, share in by_class[name](lemma[::-1][:LEMMA_ENDING]).items():
            if share * expected < least and len(lemmas) > FEWEST_STEMS:
                break
            if stem := change.reversed().apply(lemma):
                place = reader.widened(Place(change, name, stem[-LONGEST_ENDING - 1 :]))
                first = reader.gain(head(change), first_kept(change, stem))
                uses = share * expected / (PREFIX_COST if head(change) else 1)
                rated += [(uses, KnownStem(stem, lemma, place, gain + first))] if place else []
    rated.sort(key=lambda pair: -pair[0])
    return [stem for n, (uses, stem) in enumerate(rated) if uses >= least or n < FEWEST_STEMS]


def _lemmas(model: ModelData, reader: UnlistedReader) -> Iterator[tuple[str, str, float, float]]:
    """Each lemma with a class, its gain there, and the further forms that it is expected to have.

    By absolute discounting, where n1 lemmas have one form and n2 have two:

        expected forms = forms - n1 / (n1 + 2 * n2)
    """
    forms: Counter[str] = Counter()
    classes: dict[str, dict[str, float]] = defaultdict(dict)
    for word in model.words[:COMMON_WORDS]:
        lemma, tag, confidence = model.readings(word)[0]
        forms[lemma] += 1
        if (name := reader.class_of.get(tag, NO_TAG)) != NO_TAG:
            classes[lemma][name] = classes[lemma].get(name, 0) + confidence
    times = Counter(forms.values())
    discount = times[1] / (times[1] + 2 * times[2] + 1)
    for lemma, count in forms.most_common(MOST_LEMMAS):
        if any(map(str.isalpha, lemma)):
            gain, expected = KNOWN_LEMMA_GAIN + math.log(count), count - discount
            own = [name for name, p in classes[lemma].items() if p >= LEAST_CLASS_CONFIDENCE]
            yield lemma, ANY_CLASS, gain, expected * (OTHER_CLASS_SHARE if own else 1)
            yield from ((lemma, name, gain + OWN_CLASS_GAIN, expected) for name in own)
