"""A draft's classes, each with its slots and with the words that those fit."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from fstlearn.draft.classes import by_class
from fstlearn.draft.examples import Example
from fstlearn.draft.slots import Slots, find_slots, fits, places
from fstlearn.model.analysis import Kind
from fstlearn.model.cells import Affix

MOST_AFFIXES = 400
"""So many are placed, over all the classes."""
LEAST_AFFIX_SHARE = 0.0005
"""An affix that nobody has glossed needs this share of its class's words."""
LEAST_AFFIX_WORDS = 2
"""It also needs so many."""
SIDES = Kind.PREFIX, Kind.SUFFIX


class WordClass(NamedTuple):
    name: str
    sides: dict[Kind, Slots]
    examples: list[Example]

    def fits(self, example: Example) -> bool:
        return all(fits(example.side(kind), self.sides[kind]) for kind in SIDES)

    def words_by_slot(self, kind: Kind) -> list[dict[Affix, list[Example]]]:
        """Each slot's affixes with their words, the commonest affix first."""
        found: list[dict[Affix, list[Example]]] = [{} for _ in self.sides[kind]]
        for example in self.examples:
            run = example.side(kind)
            for affix, at in zip(run, places(run, self.sides[kind]) or (), strict=True):
                found[at].setdefault(affix, []).append(example)
        return [dict(sorted(x.items(), key=lambda item: -len(item[1]))) for x in found if x]


def is_common(words: int, of_class: int) -> bool:
    return words >= max(LEAST_AFFIX_WORDS, LEAST_AFFIX_SHARE * of_class)


def word_classes(examples: Sequence[Example]) -> list[WordClass]:
    """A word that its stem's class does not fit goes to another that does, if there is one."""
    members = by_class(examples)
    uses = Counter((name, y) for name, own in members.items() for x in own for y in x.inflections)
    glossed = {y.affix for x in examples if x.is_glossed for y in x.pieces}
    kept = [
        (name, affix)
        for (name, affix), words in uses.most_common()
        if affix in glossed or is_common(words, len(members[name]))
    ]
    placed, classes = set(kept[:MOST_AFFIXES]), []
    for name, own in members.items():
        usable = [x for x in own if all((name, affix) in placed for affix in x.inflections)]
        sides = {kind: find_slots(Counter(x.side(kind) for x in usable)) for kind in SIDES}
        classes.append(WordClass(name, sides, []))
    for word_class in classes:
        for example in members[word_class.name]:
            others = () if example.word_class == word_class.name else classes
            for found in (x for x in (word_class, *others) if x.fits(example)):
                found.examples.append(example)
                break
    for word_class in classes:
        word_class.examples.sort(key=lambda example: -example.tokens)
    return [word_class for word_class in classes if word_class.examples]
