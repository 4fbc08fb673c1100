"""The part of `lemma` and `lemmatize` that reads any word: the strategies, run backwards.

A path reads a stem and writes its lemma, then reads an ending and writes a tag. It may take the
stem from a list, which costs less, or copy any letters. Costs are scores turned upside down, so
only their differences for one word have a meaning.
"""

import zlib
from collections import Counter
from collections.abc import Collection, Iterable

from fstlearn.automata.graph import Graph
from fstlearn.automata.network import Network, Path
from fstlearn.compile.paths import add_tags, change, cost_of
from fstlearn.model.symbols import LETTER, OTHER
from fstlearn.model.tags import NO_TAG
from fstlearn.wholeword.backwards import Pieces
from fstlearn.wholeword.unlisted import Tags, UnlistedReader

_STEPS = 4
"""Costs are rounded to so many steps in a nat, so that stems and endings share states."""
_OPEN_HEADS = 12
"""After so many of the commonest, a word may have letters that the lexicon lacks."""
_JITTER = 2e-3
"""The most that is added to settle ties alike in every engine."""


def guesser(reader: UnlistedReader, alphabet: Collection[str], tagged: bool) -> Graph:
    """A stem has a letter that the lexicon knows, so numbers and signs get no guess."""
    network, letters = Network(), [letter for letter in alphabet if letter.isalpha()]
    heads = {(): -1} | {found.head: number for number, found in enumerate(reader.changes)}
    gains = {(h, a): reader.beginning(n, a) if h else 0 for h, n in heads.items() for a in letters}
    uses = Counter(reader.changes[place.change].head for place in reader.classes)
    usual = {(), *(head for head, _ in uses.most_common(_OPEN_HEADS))}
    gains |= {
        (head, OTHER): reader.beginning(heads[head], OTHER)
        for head in heads
        if head in usual and head
    }
    best = max([0, *gains.values(), *(found.gain for found in reader.supported)])
    for stem, lemma, place, gain in reader.supported:
        network.add("start", change(network, stem, lemma), place, _rounded(best - gain))
    for (head, letter), gain in gains.items():
        network.add(
            "start" if head else "signs", _opening(network, head, letter), head, best - gain
        )
    network.add("start", "", "signs")
    signs = (*(sign for sign in alphabet if not sign.isalpha()), OTHER)
    network.add_all("signs", (network.pair(sign, sign) for sign in signs), "signs")
    for head in heads:
        copied = (LETTER, OTHER)[: 1 + (head in usual)]
        network.add_all(head, [network.pair(a, a) for a in copied], head)
    for place, narrower in reader.classes.items():
        found = reader.changes[place.change]
        network.add(found.head, _path(network, found.closing(place.context)), place)
        for other in narrower:
            network.add(place, "", ("endings", other))
        if wider := reader.widened(place):
            network.add(place, "", wider)
    _add_endings(network, reader, tagged)
    return network.build("start").with_class(LETTER, alphabet)


def _opening(network: Network, head: Pieces, letter: str) -> Path:
    """The head and one letter more, where the first letter to be kept is this one."""
    pieces = [*head, (LETTER, LETTER)]
    pieces[pieces.index((LETTER, LETTER))] = letter, letter
    return _path(network, pieces)


def _path(network: Network, pieces: Iterable[tuple[str, str]]) -> Path:
    return "".join([network.pair(old, new) for old, new in pieces])


def _add_endings(network: Network, reader: UnlistedReader, tagged: bool) -> None:
    best = max([reader.unknown, *(g.score for found in reader.guesses.values() for g in found)])
    network.add((), "", ("tag", NO_TAG), best - reader.unknown)
    choices: dict[Tags, None] = {}
    for place, guesses in reader.guesses.items():
        network.add(place, "", ("endings", place))
        if wider := reader.widened(place):
            network.add(place, "", wider)
        for ending, likely, score in guesses:
            tags = tuple([(tag, round(cost_of(p), 1) + _jitter(tag)) for tag, p in likely])
            cost = _rounded(best - score) + _jitter((place.change, ending))
            if not tagged:
                tags, cost = ((NO_TAG, 0),), cost + min(own for _, own in tags)
            choices[tags] = None
            network.add(("endings", place), network.pair(ending, ""), ("tags", tags), cost)
    for tags in choices:
        for tag, cost in tags:
            network.add(("tags", tags), "", ("tag", tag), cost)
    add_tags(network, {NO_TAG, *(tag for tags in choices for tag, _ in tags)}, tagged)


def _rounded(cost: float) -> float:
    return round(cost * _STEPS) / _STEPS


def _jitter(key: object) -> float:
    return _JITTER * zlib.crc32(str(key).encode()) / 2**32
