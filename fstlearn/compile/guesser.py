"""The part of `lemmatize` that reads any word: the strategies, run backwards.

A path reads a stem and writes its lemma, then reads an ending and writes a tag. It may take the
stem from a list, which costs less, or copy any letters. Costs are scores turned upside down, so
only their differences for one word have a meaning.
"""

import zlib
from collections import Counter
from collections.abc import Collection, Iterable

from fstlearn.automata.graph import Graph
from fstlearn.automata.network import Network, Path
from fstlearn.compile.paths import add_tags, change
from fstlearn.compile.strategies import cost_of
from fstlearn.model.symbols import LETTER, OTHER
from fstlearn.wholeword.readings import Readings
from fstlearn.wholeword.readings.backwards import Pieces
from fstlearn.wholeword.readings.guesser import Guesser, Tags
from fstlearn.wholeword.readings.stems import StemScores

_STEPS = 4
"""A listed stem's cost is rounded to so many steps in a nat, so that stems share states."""
_OPEN_HEADS = 12
"""After so many of the commonest, a word may have letters that the lexicon lacks."""
_JITTER = 2e-3
"""The most that is added to settle ties alike in every engine."""


def guesser(readings: Readings, alphabet: Collection[str]) -> Graph:
    network, scores = Network(), StemScores(readings.ranker)
    heads = {found.head: number for number, found in enumerate(scores.changes)}
    fronts = {(h, a): scores.front(n, a) for h, n in heads.items() for a in (*alphabet, OTHER)}
    uses = Counter(scores.changes[place.change].head for place in scores.classes)
    usual = {(), *(head for head, _ in uses.most_common(_OPEN_HEADS))}
    supported = list(scores.supported(readings.listed))
    best = max([0, *fronts.values(), *(found.gain for found in supported)])
    for stem, lemma, place, gain in supported:
        cost = round((best - gain) * _STEPS) / _STEPS
        network.add("start", change(network, stem, lemma), place, cost)
    for (head, letter), score in fronts.items():
        if letter != OTHER or head in usual:
            network.add("start", _opening(network, head, letter), head, best - score)
    for head in heads:
        network.add_all(
            head, [network.pair(a, a) for a in (LETTER, OTHER)[: 1 + (head in usual)]], head
        )
    for place, narrower in scores.classes.items():
        found = scores.changes[place.change]
        network.add(found.head, _path(network, found.closing(place.context)), place)
        for other in narrower:
            network.add(place, "", ("endings", other))
        if wider := scores.widened(place):
            network.add(place, "", wider)
    _add_endings(network, scores, readings.ranker.guesser)
    return network.build("start").with_class(LETTER, alphabet)


def _opening(network: Network, head: Pieces, letter: str) -> Path:
    """The head and one letter more, where the first letter to be kept is this one."""
    pieces = [*head, (LETTER, LETTER)]
    pieces[pieces.index((LETTER, LETTER))] = letter, letter
    return _path(network, pieces)


def _path(network: Network, pieces: Iterable[tuple[str, str]]) -> Path:
    return "".join([network.pair(old, new) for old, new in pieces])


def _add_endings(network: Network, scores: StemScores, guesses: Guesser) -> None:
    scored = {
        place: [(guess, score + scores.unknown(place)) for guess, score in found]
        for place, found in scores.endings.items()
    }
    best = max((score for found in scored.values() for _, score in found), default=0)
    choices: dict[Tags, None] = {}
    for place, found in scored.items():
        network.add(place, "", ("endings", place))
        if wider := scores.widened(place):
            network.add(place, "", wider)
        for guess, score in found:
            tags = tuple([(tag, round(cost_of(p), 1)) for tag, p in guesses.tags(guess)])
            choices[tags] = None
            ending, cost = guesses.strategies[guess.strategy].ending, best - score
            network.add(
                ("endings", place),
                network.pair(ending, ""),
                ("tags", tags),
                cost + _jitter(guess.strategy),
            )
    for tags in choices:
        for tag, cost in tags:
            network.add(("tags", tags), "", ("tag", tag), cost + _jitter(tag))
    add_tags(network, {tag for tags in choices for tag, _ in tags})


def _jitter(key: object) -> float:
    return _JITTER * zlib.crc32(str(key).encode()) / 2**32
