"""The cells of a grammar's paradigms, found by their affixes or by their features.

A class may have millions of cells, so they are kept as the paths of an automaton. It is plain data,
which lookup can search without Pynini.
"""

from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from functools import cache, cached_property
from typing import Any, NamedTuple, TypeVar

Wanted = TypeVar("Wanted", bound=Hashable)

END = -1
"""A step that leads here ends the word."""
MOST_UNSAID_FEATURES = 4
"""A tag may leave out so many of its cell's features, as N;PL does of N;PL;NOM."""


class Affix(NamedTuple):
    label: str
    """It is written `ni+` or `+lAr`, and is empty if the affix is nothing."""
    features: tuple[str, ...] = ()

    @property
    def gloss(self) -> str:
        return ".".join(self.features)


STEM = Affix("STEM")
"""It stands among a cell's affixes where the stem goes."""


class Cell(NamedTuple):
    word_class: str
    affixes: tuple[Affix, ...]

    @property
    def features(self) -> tuple[str, ...]:
        return tuple([feature for affix in self.affixes for feature in affix.features])

    @property
    def tag(self) -> str:
        return spelled_tag(self.word_class, self.features)

    @property
    def labels(self) -> tuple[str, ...]:
        """Those of the stem and the affixes that are more than nothing."""
        return tuple([affix.label for affix in self.affixes if affix.label])

    @property
    def sides(self) -> tuple[tuple[Affix, ...], tuple[Affix, ...]]:
        """The affixes before the stem, and those after it."""
        at = self.affixes.index(STEM)
        return self.affixes[:at], self.affixes[at + 1 :]

    def stem_of(self, labels: Sequence[str]) -> Sequence[str]:
        """An analysis's labels without this cell's affixes; or none, if it does not have those."""
        own = self.labels
        at, after = own.index(STEM.label), len(own) - 1 - own.index(STEM.label)
        stem = labels[at : max(len(labels) - after, 0)]
        return stem if [*own[:at], *stem, *own[at + 1 :]] == list(labels) else []


def main_class(word_class: str) -> str:
    """What follows a dot is an inflection class, which tags leave out."""
    return word_class.partition(".")[0]


def spelled_tag(word_class: str, features: Iterable[str]) -> str:
    """
    >>> spelled_tag("V.weak", ["1", "SG"]), spelled_tag("NOUN", ["Number=Plur", "Case=Nom"])
    ('V;1;SG', 'NOUN|Case=Nom|Number=Plur')
    """
    if "=" in "".join(own := list(features)):
        return "|".join([main_class(word_class), *sorted(dict.fromkeys(own), key=str.lower)])
    return ";".join([main_class(word_class), *own])


def written(features: Iterable[str]) -> str:
    """As a parse has them."""
    return "".join([f";{feature}" for feature in features])


def tag_parts(tag: str) -> list[str]:
    """A tag's class and features, in their order."""
    return list(filter(None, map(str.strip, tag.replace("|", ";").split(";"))))


class Cells:
    def __init__(self, classes: Mapping[str, Sequence[Sequence[Sequence[Any]]]]) -> None:
        """Each class has a list of states, of which the first is the start. A state is a list of
        steps, and a step is an affix's label, its features and the next state."""
        self.classes = classes
        self._steps = {
            name: [[(Affix(label, tuple(own)), to) for label, own, to in state] for state in states]
            for name, states in classes.items()
        }
        self.with_labels, self.with_tag = cache(self._with_labels), cache(self._with_tag)

    def _with_labels(self, word_class: str, labels: tuple[str, ...]) -> list[Cell]:
        """The cells that have these affixes, and so differ only in their features."""

        def rest(wanted: tuple[str, ...], affix: Affix) -> tuple[str, ...] | None:
            if not affix.label:
                return wanted
            return wanted[1:] if wanted[:1] == (affix.label,) else None

        return [cell for cell, left in self._walk(word_class, labels, rest) if not left]

    def _with_tag(self, tag: str, most_unsaid: int = MOST_UNSAID_FEATURES) -> list[Cell]:
        """The cells that have the tag's features, in any order, and the fewest others. If any have
        them in the tag's own order, only those."""
        parts = tag_parts(tag)
        named = next((part for part in parts if part in map(main_class, self._steps)), None)
        names = [name for name in self._steps if named in (None, main_class(name))]
        if named:
            parts.remove(named)

        def after(wanted: tuple[str, ...], affix: Affix) -> tuple[str, ...] | None:
            size = len(affix.features)
            return wanted[size:] if wanted[:size] == affix.features else None

        ordered = (self._walk(name, tuple(parts), after) for name in names)
        if found := [cell for walk in ordered for cell, left in walk if not left]:
            return found

        def rest(wanted: tuple[tuple[str, ...], int], affix: Affix) -> Any:
            features, spare = list(wanted[0]), wanted[1]
            for feature in affix.features:
                if feature in features:
                    features.remove(feature)
                elif not ("=" in feature and feature in parts):  # CoNLL-U says a thing only once.
                    spare -= 1
            return (tuple(features), spare) if spare >= 0 else None

        for spare in range(most_unsaid + 1 if set(parts) <= self.features else 0):
            walks = (self._walk(name, (tuple(parts), spare), rest) for name in names)
            if found := [cell for walk in walks for cell, (left, _) in walk if not left]:
                return found
        return []

    @cached_property
    def has_prefix_features(self) -> bool:
        for states in self._steps.values():
            reached = [0]
            for affix, target in (step for state in reached for step in states[state]):
                if affix.features:
                    return True
                reached += [target] * (affix != STEM and target not in reached)
        return False

    @cached_property
    def features(self) -> set[str]:
        return {feature for affix in self.affixes for feature in affix.features}

    @property
    def affixes(self) -> list[Affix]:
        steps = (step for states in self._steps.values() for state in states for step in state)
        return list(dict.fromkeys(affix for affix, _ in steps))

    def _walk(
        self, word_class: str, wanted: Wanted, rest: Callable[[Wanted, Affix], Wanted | None]
    ) -> Iterator[tuple[Cell, Wanted]]:
        """Each cell that `rest` lets through, affix by affix, with what is still wanted after it.
        A path that comes back to a state with nothing gained is given up."""
        states = self._steps[word_class]
        stack: list[tuple[tuple[int, ...], Wanted, tuple[Affix, ...]]] = [((0,), wanted, ())]
        while stack:
            since_gain, left, affixes = stack.pop()
            for affix, target in reversed(states[since_gain[-1]]):
                if target == END:
                    yield Cell(word_class, affixes), left
                elif (after := rest(left, affix)) is not None:
                    visited = since_gain if after == left else ()
                    if target not in visited:
                        stack.append(((*visited, target), after, (*affixes, affix)))
