"""What the known stems' endings say of a stem's class, and of its optional rules."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from functools import cache
from typing import NamedTuple

from fstlearn.grammar.inference import NEW_ENTRY_FACTOR
from fstlearn.grammar.relation import Relation
from fstlearn.grammar.spellings import DISCOUNT, IMAGINED_LETTERS, IMAGINED_STEMS, LONGEST_ENDING
from fstlearn.model.stems import Stem
from fstlearn.model.symbols import OTHER

SURPRISE = 2.5
"""It costs so many nats for a stem to treat a rule otherwise than its ending suggests."""
LEAST_STEMS = 2.5
"""An ending is kept if so many stems of a class have it."""
_STOP = " "


class Kind(NamedTuple):
    word_class: int
    costs: tuple[tuple[float, float], ...]
    """For each optional rule, those of undergoing it and of resisting it."""

    @property
    def likeliest_rules(self) -> int:
        """A bit for each optional rule that such a stem is likelier to undergo than to resist."""
        return sum(
            [(undergoing < resisting) << n for n, (undergoing, resisting) in enumerate(self.costs)]
        )


class Ending(NamedTuple):
    letters: str
    kind: Kind
    stems: float
    weight: float
    """That of a new stem with it, before its other letters. A known stem has 1 for each word."""


class Endings:
    def __init__(self, relation: Relation, stems: Sequence[Stem]) -> None:
        self._relation, self._stems = relation, defaultdict[tuple[int, str], float](float)
        self._votes = defaultdict[tuple[int, str], Counter[str]](Counter)
        self._classes = {name: number for number, name in enumerate(relation.file.classes)}
        for stem in stems:
            root, number = _last_root(stem), self._classes[stem.word_class]
            votes = dict.fromkeys(stem.undergoes, 1) | dict.fromkeys(stem.resists, -1)
            for start in range(max(len(root) - LONGEST_ENDING, 0), len(root) + 1):
                self._stems[number, root[start:]] += stem.confidence
                if votes:
                    self._votes[number, root[start:]].update(votes)
        letters = Counter(_STOP.join(filter(None, map(_last_root, stems))))
        uses = {a: letters.pop(a, 0) + IMAGINED_LETTERS for a in (*relation.written, _STOP)}
        uses[OTHER] = letters.total() + IMAGINED_LETTERS
        self._stopping = uses[_STOP] / sum(uses.values())
        self.letter_costs = {a: math.log(sum(uses.values()) / n) for a, n in uses.items()}
        del self.letter_costs[_STOP]
        self.guess = cache(self._guess)

    def _guess(self, word_class: int, ending: str) -> Kind:
        """For each rule, what most stems do with the longest ending that shows anything."""
        undergoing, resisting, names = (0.0, SURPRISE), (SURPRISE, 0.0), self._relation.optional
        wider = self.guess(word_class, ending[1:]).costs if ending else (resisting,) * len(names)
        votes = self._votes.get((word_class, ending), Counter())
        own = (undergoing if votes[x] > 0 else resisting if votes[x] else None for x in names)
        return Kind(word_class, tuple([x or y for x, y in zip(own, wider, strict=True)]))

    def kind(self, stem: Stem) -> Kind:
        """What its row does not say is guessed."""
        number, ending = self._classes[stem.word_class], _last_root(stem)[-LONGEST_ENDING:]
        while ending and (number, ending) not in self._votes:
            ending = ending[1:]
        sure = dict.fromkeys(stem.undergoes, (0.0, math.inf))
        sure |= dict.fromkeys(stem.resists, (math.inf, 0.0))
        guessed = self.guess(number, ending).costs
        return Kind(number, tuple(map(sure.get, self._relation.optional, guessed)))

    def of_new_stems(self) -> Iterator[Ending]:
        """Their weights are the terms of the sum in spellings.py."""
        opened = sorted(map(self._classes.__getitem__, self._relation.file.open_classes))
        scale = NEW_ENTRY_FACTOR * self._stopping / (LONGEST_ENDING + 1)
        written = set(self._relation.written)
        for number in opened:
            count = self._stems[number, ""] + IMAGINED_STEMS
            yield Ending("", self.guess(number, ""), math.inf, scale * count)
        for (number, ending), count in self._stems.items():
            if ending and count >= LEAST_STEMS and number in opened and written.issuperset(ending):
                yield Ending(ending, self.guess(number, ending), count, scale * (count - DISCOUNT))


def _last_root(stem: Stem) -> str:
    """Nothing, if the stem ends in a suffix."""
    last = stem.morphemes.rpartition(" ")[2]
    return "" if last[0] == "+" else last
