"""Hill climbing: moving stems to similar paradigms while that raises the probability."""

from collections import defaultdict
from collections.abc import Iterable, Mapping

from fstlearn.learn.paradigms.probability import NONE, Hypothesis, Suffixes

Move = dict[str, str]
"""New stems for some words."""

_PASSES = 4
"""The climb goes over the paradigms at most so many times."""
_GAIN = 1e-6
"""A move must raise the log probability by more than this."""


class Climber:
    def __init__(self, stem_of: Mapping[str, str], endings: Mapping[str, set[str]]) -> None:
        self.stem_of = dict(stem_of)
        self._endings = endings
        self.hypothesis = Hypothesis()
        self.hypothesis.apply(self._changes(self.stem_of, fresh=True))

    def climb(self) -> None:
        for _ in range(_PASSES):
            before = self.hypothesis.log_probability
            self._move_groups()
            self._move_stems()
            if self.hypothesis.log_probability == before:
                break

    def _move_groups(self) -> None:
        """A paradigm's stems that can take one more suffix, or drop one, do so together."""
        groups: dict[tuple[tuple[str, ...], str, bool], Move] = defaultdict(dict)
        for stem, suffixes in sorted(self.hypothesis.stems.items()):
            paradigm = tuple(sorted(suffixes))
            for suffix in self._endings.get(stem, set()) - suffixes:
                groups[paradigm, suffix, True][stem + suffix] = stem
            for suffix in suffixes - {""}:
                groups[paradigm, suffix, False][stem + suffix] = stem + suffix
        for _, move in sorted(groups.items(), key=lambda item: (-len(item[1]), item[0])):
            if len(move) > 1:
                self._take_best([move])

    def _move_stems(self) -> None:
        """A stem takes one word, the words still whole, or all words, with suffixes in use."""
        used = set().union(*self.hypothesis.stems.values())
        for stem, endings in self._endings.items():
            words = [stem + suffix for suffix in sorted(endings & used)]
            others = [word for word in words if self.stem_of[word] != stem]
            if len(words) > 1 and others:
                whole = [
                    word for word in others if len(self.hypothesis.stems[self.stem_of[word]]) == 1
                ]
                rivals = defaultdict(list)
                for word in others:
                    rivals[self.stem_of[word]].append(word)
                self._take_best(
                    dict.fromkeys(group, stem) for group in (others, whole, *rivals.values())
                )

    def _take_best(self, moves: Iterable[Move]) -> None:
        options = [
            (self.hypothesis.score(changes := self._changes(move)), move, changes)
            for move in moves
            if move
        ]
        score, move, changes = max(options, key=lambda option: round(option[0], 6))
        if score > self.hypothesis.log_probability + _GAIN:
            self.hypothesis.apply(changes)
            self.stem_of |= move

    def _changes(self, move: Move, fresh: bool = False) -> dict[str, Suffixes]:
        changes: dict[str, Suffixes] = {}

        def suffixes(stem: str) -> Suffixes:
            return changes.get(stem, self.hypothesis.stems.get(stem, NONE))

        for word, stem in move.items():
            if not fresh:
                old = self.stem_of[word]
                changes[old] = suffixes(old) - {word[len(old) :]}
            changes[stem] = suffixes(stem) | {word[len(stem) :]}
        return changes
