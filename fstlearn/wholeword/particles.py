"""Particles that leave the start of a lemma and stand after its form: aufhören, hört auf.

A strategy can only move letters that it names, so the plain pairs are learned once, without
their particles, and the commonest strategies are then repeated for every particle.
"""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence

from fstlearn.model.strategy import Frame, Strategy
from fstlearn.model.symbols import CONSONANT, CONSONANTS, RUN, VOWEL

Columns = Mapping[str, Mapping[str, Sequence[str]]]
"""Tag, then lemma, then forms."""

_LEAST_MOVES = 3
_REPEATED = 6
"""Strategies of each tag that are repeated."""


def _moved(lemma: str, form: str) -> str:
    particle = form.rpartition(" ")[2]
    moves = " " in form and lemma.startswith(particle) and not form.startswith(particle)
    return particle if moves and len(lemma) > len(particle) + 2 else ""


def _about_ending(environment: str) -> bool:
    """Whole shapes and classes of letters would take too many arcs, once repeated."""
    return environment[0] == RUN and {CONSONANT, CONSONANTS, VOWEL}.isdisjoint(environment)


class Particles:
    def __init__(self, columns: Columns) -> None:
        moves = [
            (tag, particle)
            for tag, column in columns.items()
            for lemma, forms in column.items()
            if (particle := _moved(lemma, forms[0]))
        ]
        self.tags = {
            tag for tag, n in Counter(tag for tag, _ in moves).items() if n >= _LEAST_MOVES
        }
        moved = Counter(particle for tag, particle in moves if tag in self.tags)
        longest_first = sorted(moved, key=len, reverse=True)
        could_move = Counter(
            next((particle for particle in longest_first if lemma.startswith(particle)), "")
            for tag in self.tags
            for lemma in columns[tag]
        )
        self._usual = [particle for particle, n in moved.items() if 2 * n > could_move[particle]]

    def without(self, tag: str, column: Mapping[str, Sequence[str]]) -> dict[str, Sequence[str]]:
        """The same pairs, but without the particles that usually move."""
        plain: dict[str, Sequence[str]] = {}
        for lemma, forms in column.items():
            particle = _moved(lemma, forms[0])
            if tag in self.tags and particle in self._usual:
                lemma, forms = lemma.removeprefix(particle), [forms[0].rpartition(" ")[0]]
            plain.setdefault(lemma, forms)
        return plain

    def repeat(self, strategies: Iterable[Strategy]) -> Iterator[Strategy]:
        """Each strategy; and the commonest again for each particle, more sure than the plain."""
        rank: Counter[str] = Counter()
        for strategy in strategies:
            yield strategy
            rank[strategy.target_tag] += 1
            if strategy.target_tag not in self.tags or rank[strategy.target_tag] > _REPEATED:
                continue
            (first, *constants), (*target, last) = strategy.frame.constants, strategy.target
            for particle in self._usual:
                # Where one particle begins another, the longer must win.
                doubt = 0.25 / len(particle)
                yield strategy._replace(
                    frame=Frame((particle + first, *constants), strategy.frame.sizes),
                    target=(*target, f"{last} {particle}"),
                    example=f"{particle}{strategy.example} {particle}",
                    environments={
                        environment: round(1 - (1 - confidence) * doubt, 4)
                        for environment, confidence in strategy.environments.items()
                        if confidence > 0.4 and _about_ending(environment)
                    },
                )
