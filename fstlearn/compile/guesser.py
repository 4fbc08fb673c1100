"""The part of `lemma` and `lemmatize` that reads any word: the strategies, run backwards.

A path reads a stem and writes its lemma, then reads an ending and writes a tag. It may take the
stem from a list, which costs less, or copy any letters. Costs are scores turned upside down, so
only their differences for one word have a meaning.
"""

import zlib
from collections.abc import Hashable, Iterable, Sequence
from functools import cache

from fstlearn.automata.network import Network, Path
from fstlearn.compile.letters import Letters
from fstlearn.compile.paths import change, coarse, cost_of
from fstlearn.model.symbols import LETTER, OTHER
from fstlearn.model.tags import NO_TAG
from fstlearn.runtime.costs import WORKED_OUT
from fstlearn.wholeword.backwards import Pieces
from fstlearn.wholeword.unlisted import ANY_CLASS, Place, Tags, UnlistedReader
from fstlearn.wholeword.vouched import Supported

_STEPS = 16
"""Costs are rounded to so many steps in a nat, so that endings share states."""
_OPEN_HEADS, _OPEN_ROWS = 6, 8
"""After so many of the commonest, with so many rows, a word may have unknown letters."""
_JITTER = 2e-3
"""The most that is added to settle ties alike in every engine."""


def add_guesser(
    network: Network,
    reader: UnlistedReader,
    supported: Sequence[Supported],
    letters: Letters,
    tagged: bool,
) -> None:
    """From the states `start` and `listed`. A stem has a letter that the lexicon knows, so numbers
    and signs get no guess."""
    alphabet = letters.alphabet
    heads = {(): -1} | {found.head: number for number, found in enumerate(reader.changes)}
    gains = {
        (head, a): reader.beginning(number, a) if head else 0
        for head, number in heads.items()
        for a in alphabet
        if a.isalpha()
    }
    commonest = sorted(reader.heads, key=lambda head: -reader.heads[head])[:_OPEN_HEADS]
    usual = {(), *(head for head in commonest if reader.heads[head] >= _OPEN_ROWS)}
    gains |= {(h, OTHER): reader.beginning(heads[h], OTHER) for h in heads if h in usual and h}
    best = max([0, *gains.values(), *(coarse(found.gain) for found in supported)])
    for stem, lemma, place, gain in supported:
        network.add("listed", change(network, stem, lemma), place, WORKED_OUT + best - coarse(gain))
    network.add("start", "", "heads", WORKED_OUT)
    for (head, letter), gain in gains.items():
        network.add(
            "heads" if head else "signs", _opening(network, head, letter), head, best - gain
        )
    network.add("heads", "", "signs")
    signs = (*(sign for sign in alphabet if not sign.isalpha()), OTHER)
    network.add_all("signs", (network.pair(sign, sign) for sign in signs), "signs")
    for head in heads:
        copied = (*alphabet, OTHER) if head in usual else alphabet
        network.add_all(head, [network.pair(a, a) for a in copied], head)
    _add_endings(network, reader, supported, tagged)


def _opening(network: Network, head: Pieces, letter: str) -> Path:
    """The head and one letter more, where the first letter to be kept is this one."""
    pieces = [*head, (LETTER, LETTER)]
    pieces[pieces.index((LETTER, LETTER))] = letter, letter
    return _path(network, pieces)


def _path(network: Network, pieces: Iterable[tuple[str, str]]) -> Path:
    return "".join([network.pair(old, new) for old, new in pieces])


def _add_endings(
    network: Network, reader: UnlistedReader, supported: Sequence[Supported], tagged: bool
) -> None:
    """After any letters, every context that fits is found by itself. After a listed stem, each
    place leads on to the wider ones."""
    best = max([reader.unknown, *(g.score for found in reader.guesses.values() for g in found)])
    network.add((), "", ("tag", NO_TAG), best - reader.unknown)
    reached: set[Place] = set()
    for place in dict.fromkeys(found.place for found in supported):
        while place not in reached and (wider := reader.widened(place)):
            network.add(place, "", wider)
            reached.add(place)
            place = wider
        reached.add(place)

    @cache
    def choice(likely: Tags) -> tuple[Hashable, float]:
        tags = [(tag, round(cost_of(p), 1) + _jitter(tag)) for tag, p in likely]
        least = min(cost for _, cost in tags)
        if len(tags) == 1 or not tagged:
            return ("tag", tags[0][0] if tagged else NO_TAG), least
        for tag, cost in tags:
            network.add(("tags", *tags), "", ("tag", tag), cost - least)
        return ("tags", *tags), least

    for place, guesses in reader.guesses.items():
        found = reader.changes[place.change]
        closing = _path(network, found.closing(place.context))
        sources = [x for x in (place, place._replace(word_class=ANY_CLASS)) if x in reached]
        for ending, likely, score in guesses:
            path, (state, cost) = network.pair(ending, ""), choice(likely)
            cost += _rounded(best - score) + _jitter((place.change, ending))
            network.add(found.head, closing + path, state, cost)
            for source in sources:
                network.add(source, path, state, cost)


def _rounded(cost: float) -> float:
    return round(cost * _STEPS) / _STEPS


def _jitter(key: object) -> float:
    return _JITTER * zlib.crc32(str(key).encode()) / 2**32
