"""The choosers of cuts and glosses. Each block of phrases is seen through what the others show."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

from fstlearn.context.chooser import Example
from fstlearn.context.cuts import CutSlots
from fstlearn.context.glosses import (
    ITSELF,
    PLACED,
    TRANSLATED,
    UNPLACED,
    UNTRANSLATED,
    Cut,
    GlossSlots,
    labels,
)
from fstlearn.context.morphemes import Morphemes, Usage
from fstlearn.context.store import Choosers
from fstlearn.context.training.weights import NO_LABELS, SCHEDULE, blocks, trained
from fstlearn.model.glossed import UNKNOWN, GlossedWord, Morph, Phrase, Sense, bare
from fstlearn.model.model import ModelData
from fstlearn.model.orthography import Orthography, senses
from fstlearn.processes import shared_out

MOST_WORDS = 100_000
"""The weights are trained on an even sample of about so many words. All give their morphemes."""
LEAST_WORDS_TO_FORK = 5000
"""The examples from fewer words are made faster in one process."""
_SCHEDULE = SCHEDULE._replace(rate=0.07, l1=0.5, l2=3.0)
"""Slower than for tags, since most features here are rare."""
_IMAGINED: list[list[Example]] = [
    [("", f"0\t{better}\n0\t{worse}", False, 0)]
    for better, worse in ((TRANSLATED, UNTRANSLATED), (PLACED, UNPLACED))
] * 20
"""These make a translation, and a morpheme's place, count from the start."""


def gloss_choosers(model: ModelData) -> Choosers:
    spelling = Orthography.of(model.lexicon)
    phrases = _as_edited(model.lexicon.phrases, model.morphemes, spelling)
    glosses = list(dict.fromkeys([UNKNOWN, ITSELF, *(sense.gloss for sense in model.morphemes)]))
    numbers, usages = {gloss: n for n, gloss in enumerate(glosses)}, _usages(phrases, spelling)
    stride = sum(len(phrase.words) for phrase in phrases) // MOST_WORDS + 1

    def of_block(block: Sequence[Phrase]) -> tuple[list[list[Example]], list[list[Example]]]:
        rest = _rows(usages - _usages(block, spelling))
        others = Morphemes(_without(model.morphemes, senses(block, spelling)), rest, spelling)
        cut_slots, gloss_slots = CutSlots(others), GlossSlots(glosses, others)
        # New text may have no translation, so every other phrase is learned without.
        shown = [Phrase(x.words, x.translation * (n % 2)) for n, x in enumerate(block[::stride])]
        return (
            [[example] for phrase in shown for example in _cut_examples(phrase, cut_slots)],
            [list(_gloss_examples(phrase, gloss_slots, numbers)) for phrase in shown],
        )

    found = shared_out(of_block, blocks(phrases), usages.total() > LEAST_WORDS_TO_FORK)
    for_cuts, for_glosses = ([x for own in found for x in own[n]] for n in (0, 1))
    stems = (sense.form for sense in model.morphemes if not sense.allomorphs)
    stated = [*model.annotated, *filter(model.analyses.__contains__, stems)]
    cut_by_user = set(map(spelling.key, stated)) - {x.text for x in usages}
    cut_by_user |= set(map(spelling.key, model.exceptions))
    tables = {
        "glosses": glosses,
        "senses": model.morphemes,
        "usages": _rows(usages),
        "annotated": sorted(cut_by_user),
        "spelling": spelling[1:],
        "manner": model.lexicon.manner,
    }
    weights = trained(list(map(labels, glosses)), for_glosses + _IMAGINED, _SCHEDULE)
    return Choosers(tables, {"cuts": trained(NO_LABELS, for_cuts, _SCHEDULE), "glosses": weights})


def _as_edited(
    phrases: Sequence[Phrase], edited: Sequence[Sense], spelling: Orthography
) -> list[Phrase]:
    """Where a morpheme has lost one gloss and gained one, that was renamed."""
    before, after = {x[:2] for x in senses(phrases, spelling)}, {x[:2] for x in edited}
    lost, gained = (Counter(form for form, _ in own) for own in (before - after, after - before))
    names = {form: gloss for form, gloss in after - before if lost[form] == gained[form] == 1}
    renamed = {Morph(*x): Morph(x[0], names[x[0]]) for x in before - after if x[0] in names}

    def word(text: str, morphs: tuple[Morph, ...]) -> GlossedWord:
        return GlossedWord(text, tuple([renamed.get(morph, morph) for morph in morphs]))

    return [x._replace(words=tuple([word(*own) for own in x.words])) for x in phrases]


def _usages(phrases: Iterable[Phrase], spelling: Orthography) -> Counter[GlossedWord]:
    words = (word for phrase in phrases for word in phrase.words if word.morphs)
    return Counter(GlossedWord(spelling.key(text), morphs) for text, morphs in words)


def _rows(usages: Counter[GlossedWord]) -> list[Usage]:
    return [
        Usage(key, [form for form, _ in morphs], [gloss for _, gloss in morphs], tokens)
        for (key, morphs), tokens in usages.most_common()
    ]


def _without(whole: Iterable[Sense], part: Iterable[Sense]) -> Iterator[Sense]:
    taken = {sense[:2]: sense for sense in part}
    for sense in whole:
        if not (own := taken.get(sense[:2])):
            yield sense
        elif sense.tokens > own.tokens:
            left = Counter(dict(sense.allomorphs)) - Counter(dict(own.allomorphs))
            yield Sense(*sense[:2], sense.tokens - own.tokens, tuple(left.items()))


def _cut_examples(phrase: Phrase, slots: CutSlots) -> Iterator[Example]:
    texts = ["", *(word.text for word in phrase.words), ""]
    for place, word in enumerate(phrase.words):
        cuts, slot = slots(*texts[place : place + 3])
        right = word.cut if word.cut in cuts else word.cut.lower()
        cuts = cuts if right in cuts else [cut.lower() for cut in cuts]
        if cuts[1:] and right in cuts:
            yield (*slot, cuts.index(right))


def _gloss_examples(
    phrase: Phrase, slots: GlossSlots, numbers: dict[str, int]
) -> Iterator[Example]:
    """A morpheme whose gloss is not among its options teaches only its neighbours."""
    words = [word for word in phrase.words if word.morphs]
    cuts = [Cut(text, tuple([bare(form) for form, _ in morphs])) for text, morphs in words]
    morphs = (morph for word in words for morph in word.morphs)
    for (form, gloss), (options, slot) in zip(morphs, slots(cuts, phrase.translation), strict=True):
        if gloss and UNKNOWN in options:
            gloss = ITSELF if gloss == bare(form) and ITSELF in options else UNKNOWN
        if gloss in options:
            yield (*slot, options.index(gloss))
        else:
            yield "", str(numbers.get(gloss, numbers[options[0]])), False, 0
