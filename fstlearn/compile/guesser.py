"""The part of `lemma` and `lemmatize` that reads any word.

A path reads a stem and writes its lemma, then reads an ending and writes a tag. It may take the
stem from those of the known lemmas, which costs less, or copy any letters. A cost is the best score
less the path's own, so only the differences between one word's paths have a meaning.
"""

import zlib
from collections.abc import Hashable, Iterable, Sequence
from functools import cache
from itertools import starmap

from fstlearn.automata.network import Network, Path
from fstlearn.compile.letters import OPEN_HEADS, OPEN_ROWS, Letters
from fstlearn.compile.paths import change, cost_of
from fstlearn.model.edit import Edit, Pieces
from fstlearn.model.symbols import LETTER, OTHER
from fstlearn.model.tags import NO_TAG
from fstlearn.wholeword.known_lemmas import KnownStem
from fstlearn.wholeword.unlisted import ANY_CLASS, Place, Tags, UnlistedReader

ENDING_STEP = 1 / 16
"""An ending's cost is rounded to steps of so many nats, so that endings share states."""
STEM_STEP = 0.5
"""A known stem's cost is rounded to these, so that stems share their ends."""
MOST_JITTER = 2e-3
"""Up to this much is added to a cost, so that every engine settles ties alike."""


def add_guesser(
    network: Network,
    reader: UnlistedReader,
    stems: Sequence[KnownStem],
    letters: Letters,
    tagged: bool,
    tier: float,
) -> None:
    """From the states `start` and `listed`. A stem must have a letter that the lexicon knows, so
    numbers and signs get no guess. Every path costs at least the `tier`."""
    alphabet, heads = letters.alphabet, dict.fromkeys([(), *reader.heads])
    commonest = sorted(filter(None, heads), key=lambda head: -reader.heads[head])[:OPEN_HEADS]
    opened = [head for head in commonest if reader.heads[head] >= OPEN_ROWS]
    openings = [(head, letter) for head in heads for letter in alphabet if letter.isalpha()]
    gains = {x: reader.gain(*x) for x in (*openings, *((head, OTHER) for head in opened))}
    best = max([0, *gains.values(), *(_rounded(found.gain, STEM_STEP) for found in stems)])
    for stem, lemma, place, gain in stems:
        cost = tier + best - _rounded(gain, STEM_STEP)
        network.add("listed", change(network, stem, lemma), place, cost)
    network.add("start", "", "heads", tier)
    for (head, letter), gain in gains.items():
        # The path reads the head and one letter more. The first letter that it keeps is this one.
        pieces = [*head, (LETTER, LETTER)]
        pieces[pieces.index((LETTER, LETTER))] = letter, letter
        network.add("heads" if head else "signs", _path(network, pieces), head, best - gain)
    network.add("heads", "", "signs")
    signs = (*(sign for sign in alphabet if not sign.isalpha()), OTHER)
    network.add_all("signs", (network.pair(sign, sign) for sign in signs), "signs")
    for head in heads:
        copied = (*alphabet, OTHER) if head in ((), *opened) else alphabet
        network.add_all(head, [network.pair(a, a) for a in copied], head)
    _add_endings(network, reader, stems, tagged)


def _add_endings(
    network: Network, reader: UnlistedReader, stems: Sequence[KnownStem], tagged: bool
) -> None:
    """After any letters, the search finds every context that fits by itself. After a known stem,
    each place leads on to the wider ones."""
    best = max([reader.own_lemma_score, *(x.score for own in reader.guesses.values() for x in own)])
    network.add((), "", ("tag", NO_TAG), best - reader.own_lemma_score)
    reached: set[Place] = set()
    for place in dict.fromkeys(found.place for found in stems):
        while place not in reached and (wider := reader.widened(place)):
            network.add(place, "", wider)
            reached.add(place)
            place = wider
        reached.add(place)

    @cache
    def choice(likely: Tags) -> tuple[Hashable, float]:
        """The state from which these tags are written, and the cost of the likeliest."""
        tags = [(tag, round(cost_of(p), 1) + _jitter(tag)) for tag, p in likely]
        least = min(cost for _, cost in tags)
        if len(tags) == 1 or not tagged:
            return ("tag", tags[0][0] if tagged else NO_TAG), least
        for tag, cost in tags:
            network.add(("tags", *tags), "", ("tag", tag), cost - least)
        return ("tags", *tags), least

    parts, jitter = cache(lambda edit: (edit.head, edit.tail)), cache(_jitter)
    for place, guesses in reader.guesses.items():
        head, tail = parts(place.change)
        closing = _path(network, _closing(tail, place.context))
        sources = [
            x for x in (place, Place(place.change, ANY_CLASS, place.context)) if x in reached
        ]
        for ending, likely, score in guesses:
            path, (state, cost) = network.pair(ending, ""), choice(likely)
            cost += _rounded(best - score, ENDING_STEP) + jitter((place.change, ending))
            network.add(head, closing + path, state, cost)
            for source in sources:
                network.add(source, path, state, cost)


def _closing(tail: Pieces, context: str) -> Pieces:
    """An edit's tail, for a stem whose last letters are `context`."""
    pieces = []
    for old, new in reversed(tail):
        pieces.append((context[-1], context[-1]) if old == LETTER and context else (old, new))
        context = context[: max(len(context) - len(old), 0)]
    return ((context, context), *reversed(pieces))


def _path(network: Network, pieces: Iterable[tuple[str, str]]) -> Path:
    return "".join(starmap(network.pair, pieces))


def _rounded(cost: float, step: float) -> float:
    return round(cost / step) * step


def _jitter(key: str | tuple[Edit, str]) -> float:
    return MOST_JITTER * zlib.crc32(ascii(key).encode()) / 2**32
