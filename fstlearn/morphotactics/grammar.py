"""The weighted grammar that analyzes words it has never seen."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Collection, Hashable, Iterable, Iterator, Mapping
from itertools import chain, islice
from typing import NamedTuple

import numpy as np

from fstlearn.automata.graph import Graph, union
from fstlearn.automata.network import FINAL, Network
from fstlearn.bindings import pynini
from fstlearn.model.analysis import Analysis, Kind, Morpheme
from fstlearn.model.model import ModelData
from fstlearn.model.symbols import BOUNDARY, OTHER, marker
from fstlearn.morphotactics.cascade import Cascade, model_cascade
from fstlearn.morphotactics.contexts import END, ROOT, START
from fstlearn.morphotactics.hmm import Hmm, estimate
from fstlearn.morphotactics.root_letters import NO_LETTERS, Ending
from fstlearn.morphotactics.spelling import UNCHANGED, spelling_changes

_STUDIED = 45_000
"""The grammar is estimated from so many of the commonest words, and as many of the others."""
_JITTER = 0.02
"""Up to this much is added to an arc's cost, so that paths do not tie."""
_NOTATION = "+- "
"""Never part of a morpheme, so a word with one of these has no path through the grammar."""
_COMPOSING = 60.0
"""Seconds. This grows with the lexicon as well as with the rules."""
_MOST_FAILURE = 3.0
"""A word that breaks the rules costs at most so many nats more."""
_RARE_MEMBER = 0.5
"""The cost, besides its own, of a root that was not seen as a later member of a compound."""
BACK_OFF_SHARE = 0.6
"""An ending backs off if it was seen before less than this share of the letters."""
SAME_COST = 1e-6
"""Costs that differ by less than this are equal, but for rounding."""
_AFTER_OTHER = Ending(OTHER, "VC")
"""Where every unknown letter leads, since each such place takes hundreds of arcs."""


class Grammar(NamedTuple):
    graph: Graph
    """Surface letters, with a BOUNDARY between segments, to analyses."""
    alphabet: list[str]
    """The letters that OTHER does not stand for."""
    hmm: Hmm


def model_grammar(
    model: ModelData, stated: Collection[Morpheme] = (), backs_off: bool = True
) -> Grammar:
    trusted = [model.analyses[word] for word in sorted(model.annotated)]
    counts, rules = model.lexicon.counts, model_cascade(model)
    return build_grammar(model.analyses, counts, trusted, rules, backs_off, stated)


def build_grammar(
    analyses: Mapping[str, Analysis],
    counts: Mapping[str, int],
    trusted: Collection[Analysis] = (),
    rules: Cascade | None = None,
    backs_off: bool = True,
    stated: Collection[Morpheme] = (),
) -> Grammar:
    """The roots and the affix order, composed with the spelling changes.

    With rules there are two such grammars. One spells underlying morphemes by the rules; the
    other is for words that break them, and costs as much as those are rare.

    A letter model that `backs_off` is far smaller, but has many paths for one analysis.
    """
    analyses = studied(analyses)
    hmm = estimate(analyses, counts, trusted, stated)
    hmm = hmm if backs_off else hmm._replace(usual={})
    alphabet = _alphabet([hmm])
    if rules is None:
        return Grammar(settle_ties(spelled(hmm, alphabet)), [*alphabet, *_NOTATION], hmm)
    obeying = rules.obeyed_by(analyses)
    failure = -math.log(1 - (len(obeying) + 0.5) / (len(analyses) + 1))
    ruled = estimate(obeying, counts, stated=stated)
    ruled = ruled if backs_off else ruled._replace(usual={})
    alphabet = sorted({*_alphabet([hmm, ruled]), *rules.alphabet} - set(_NOTATION))
    # Only a learned morpheme may have an archiphoneme, or show that a letter can be lost.
    written = [letter for letter in alphabet if letter in rules.letters]
    pieces = {piece for word in obeying for piece in analyses[word]}
    lost = {
        a
        for form, _, surface in pieces
        if form != surface
        for a in Counter(form) - Counter(surface)
    }
    inverse, underlying = rules.inverse(alphabet, lost), spelled(ruled, alphabet, written).fst()
    by_rule = rules.rules.composed(inverse, underlying, _COMPOSING)
    both = union(
        (Graph.from_fst(by_rule), 0), (spelled(hmm, alphabet), min(failure, _MOST_FAILURE))
    )
    return Grammar(settle_ties(both.contracted()), [*alphabet, *_NOTATION], hmm)


def studied(analyses: Mapping[str, Analysis]) -> Mapping[str, Analysis]:
    """The commonest words and an even sample of the rest. More would add only time."""
    if len(analyses) <= 2 * _STUDIED:
        return analyses
    stride = -(-len(analyses) // _STUDIED) - 1
    rest = islice(analyses.items(), _STUDIED, None, stride)
    return dict(chain(islice(analyses.items(), _STUDIED), rest))


def _alphabet(hmms: Iterable[Hmm]) -> list[str]:
    texts: list[str] = []
    for hmm in hmms:
        texts += [
            *hmm.letters[NO_LETTERS],
            *(text for pair in (*hmm.roots, *hmm.changes) for text in pair),
        ]
        texts += [unit.surface for context in hmm.unpruned.values() for _, unit in context.steps]
    return sorted(set("".join(texts)) - {OTHER, *_NOTATION})


def spelled(hmm: Hmm, letters: Iterable[str], written: Collection[str] | None = None) -> Graph:
    """One HMM's grammar: its morphemes composed with its spelling changes.

    An unknown root has only the letters that are `written`, if those are not all.
    """
    alphabet = [letter for letter in letters if letter not in _NOTATION]
    underlying = morphotactics(hmm, alphabet if written is None else written)
    if not hmm.changes:
        return underlying
    changes = spelling_changes(hmm.changes, alphabet).fst().arcsort("olabel")
    return Graph.from_fst(pynini.compose(changes, underlying.fst())).contracted().minimized()


def morphotactics(hmm: Hmm, alphabet: Collection[str]) -> Graph:
    """Underlying letters, with markers for changes, to analyses: the roots and affix order."""
    network = Network()
    _add_steps(network, hmm)
    _add_listed_roots(network, hmm)
    _add_unknown_roots(network, hmm, alphabet)
    return network.build(START).trimmed()


def settle_ties(graph: Graph) -> Graph:
    """Add a tiny, fixed, random cost to each arc that reads, so that no two paths are equal."""
    noise = np.random.RandomState(0).uniform(0, _JITTER, len(graph.arcs))
    reads = (graph.arcs["input"] != 0) & (graph.arcs["input"] != ord(BOUNDARY))
    return graph.rewired(weight=graph.arcs["weight"] + noise * reads)


def _add_steps(network: Network, hmm: Hmm) -> None:
    pair = network.pair
    marks = {change: pair(marker(number), "") for number, change in enumerate(hmm.changes)}
    marks[UNCHANGED] = ""
    boundary = pair(BOUNDARY, " ")
    spellings = {}
    for context, (steps, wider, backoff) in hmm.contexts.items():
        if wider is not None:
            network.add(context, "", wider, backoff)
        # A prefix brings its boundary with it; every other morpheme leaves it to the next.
        opening = context is Kind.PREFIX or getattr(context, "kind", None) is Kind.PREFIX
        for (change, unit), cost in steps.items():
            path = marks[change] + ("" if opening or unit == END else boundary)
            if unit == END:
                network.add(context, path, FINAL, cost)
            elif unit == ROOT:
                network.add(context, path, "any root" if opening else "member", cost)
            else:
                if unit not in spellings:
                    spellings[unit] = pair(unit.surface, "")
                network.add(context, path + spellings[unit], ("name", unit), cost)
    for unit in spellings:
        path = pair("", str(unit)) + (boundary if unit.kind is Kind.PREFIX else "")
        network.add(("name", unit), path, unit if unit in hmm.contexts else unit.kind)


def _add_listed_roots(network: Network, hmm: Hmm) -> None:
    for (form, surface), (cost, context) in hmm.roots.items():
        path = network.pair(surface, form)
        long = len(form) > hmm.shortest
        network.add("long root" if long else "any root", path, context, cost)
        if (form, surface) in hmm.members:
            network.add("member", path, context, hmm.members[form, surface])
    network.add("any root", "", "long root")
    network.add("member", "", "any root" if hmm.has_unknown_members else "long root", _RARE_MEMBER)


def _add_unknown_roots(network: Network, hmm: Hmm, alphabet: Collection[str]) -> None:
    rare = [letter for letter in alphabet if letter not in hmm.letters[NO_LETTERS]]
    network.add("any root", "", ("letters", NO_LETTERS), hmm.unknown)
    for state, letter, cost, following in _letter_steps(hmm):
        if letter == OTHER:
            network.add(state, "", ("rare letter", following), cost)
        elif not letter or letter in alphabet:
            network.add(state, network.pair(letter, letter), ("letters", following), cost)
    for ending, (cost, context) in hmm.exits.items():
        if ending.letter == OTHER:
            for letter in (*rare, OTHER):
                path, extra = network.pair(letter, letter), hmm.rare.get(letter, hmm.rare[OTHER])
                following = _AFTER_OTHER if letter == OTHER else ending
                network.add(("rare letter", ending), path, ("letters", following), round(extra))
        if len(ending.shape) + 1 >= hmm.shortest:
            network.add(("letters", ending), "", context, cost)


def _letter_steps(hmm: Hmm) -> Iterator[tuple[Hashable, str, float, Hashable]]:
    """From a state, a letter or none, at a cost, to the next state's name.

    All the letters never seen after an ending cost the same beyond their usual cost, so one arc
    to a shared row stands for them exactly.
    """
    for ending, row in hmm.letters.items():
        extra = {letter: row[letter][0] - cost for letter, cost in hmm.usual.items()}
        backoff = max(extra.values(), default=0)
        seen = [letter for letter, cost in extra.items() if cost < backoff - SAME_COST]
        backs_off = len(seen) < BACK_OFF_SHARE * len(extra)
        yield from ((("letters", ending), a, *row[a]) for a in (seen if backs_off else row))
        if backs_off:
            shape = row[OTHER][1].shape
            yield ("letters", ending), "", backoff, shape
            yield from ((("letters", shape), a, hmm.usual[a], row[a][1]) for a in row)
