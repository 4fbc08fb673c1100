"""Step 1: the rules, run backwards, propose underlying forms for the surface morphs."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Mapping
from functools import cache
from itertools import pairwise

from fstlearn.automata.graph import Graph
from fstlearn.automata.network import FINAL, Network
from fstlearn.automata.utf8 import searchable
from fstlearn.bindings import pynini
from fstlearn.model.analysis import Analysis, Kind, Morpheme
from fstlearn.model.symbols import BOUNDARY
from fstlearn.morphotactics.cascade import Cascade

_MOST_PROPOSALS = 64
"""The rules propose at most so many forms for a morph in one context."""
_ROUNDS = 8
"""The affixes choose among their proposals so many times."""
_COMMONER = 5
"""How many times commoner than its spelling a root's proposed form must be."""


class Proposer:
    """Finds what one segment may stand for, given the letters on either side of it."""

    def __init__(self, rules: Cascade) -> None:
        alphabet = sorted({*rules.alphabet, *rules.letters})
        inverse = rules.inverse(alphabet)
        self._machines = []
        for place in (0, 1):
            graph = Graph.from_fst(
                pynini.compose(inverse, _only_segment(place, alphabet, rules).fst())
            )
            self._machines.append(
                searchable(graph.relabeled("input", {BOUNDARY: "+"}), [*alphabet, "+"])
            )

    def __call__(self, analysis: Analysis, index: int) -> list[str]:
        before, after = Analysis(analysis[:index]).word, analysis[index + 1 : index + 3]
        window = "+".join(filter(None, [before, *(m.surface for m in (analysis[index], *after))]))
        paths = self._machines[bool(before)].nbest(window.encode(), _MOST_PROPOSALS)
        return [form.decode() for form, _ in paths if form]


def _only_segment(place: int, alphabet: list[str], rules: Cascade) -> Graph:
    """Keeps the segment at this place. The first is spelled out: it has no archiphonemes."""
    network = Network()
    for segment in range(3):
        letters = sorted(rules.letters) if segment == 0 else alphabet
        for letter in letters:
            kept = letter if segment == place else ""
            network.add(segment, network.pair(letter, kept), segment, 1.0 if kept else 0.0)
        network.add(segment, network.pair(BOUNDARY, ""), min(segment + 1, 2))
        network.add(segment, "", FINAL)
    return network.build(0)


def affix_forms(
    analyses: Mapping[str, Analysis], propose: Proposer, contexts: int
) -> dict[tuple[Kind, str], str]:
    """For each affix's spelling, the proposal that accounts for most of all the affixes."""
    places: dict[tuple[Kind, str], list[tuple[Analysis, int]]] = defaultdict(list)
    labels: dict[tuple[Kind, str], Counter[str]] = defaultdict(Counter)
    for analysis in analyses.values():
        for index, (form, kind, surface) in enumerate(analysis):
            if kind is not Kind.ROOT:
                places[kind, surface].append((analysis, index))
                labels[kind, surface][form] += 1
    fits: dict[tuple[Kind, str], dict[str, float]] = {}
    for morph, found in places.items():
        sample = found[:: len(found) // contexts + 1]
        proposed = Counter(form for place in sample for form in propose(*place))
        fits[morph] = {morph[1]: 0.05} | {
            form: (n / len(sample)) ** 2 for form, n in proposed.items()
        }
    weight: dict[tuple[Kind, str], float] = defaultdict(lambda: 1.0)
    for _ in range(_ROUNDS):
        expected: dict[tuple[Kind, str], float] = defaultdict(float)
        for (kind, surface), fit in fits.items():
            scores = {form: weight[kind, form] * share for form, share in fit.items()}
            scale = len(places[kind, surface]) / sum(scores.values())
            for form, score in scores.items():
                expected[kind, form] += score * scale
        weight = expected
    # Where the evidence is even, the form nearest the spelling is the least speculative.
    chosen = {
        (kind, surface): max(
            fit, key=lambda f: (round(weight[kind, f] * fit[f], 3), f == surface, -len(f), f)
        )
        for (kind, surface), fit in fits.items()
    }
    spellings = Counter((kind, form) for (kind, _), form in chosen.items())
    forms = {}
    for (kind, surface), form in chosen.items():
        label = labels[kind, surface].most_common(1)[0][0]
        # What the rules relate to nothing else keeps whatever tie the learner found for it.
        tied = chosen.get((kind, label), label) if label != surface else surface
        forms[kind, surface] = tied if spellings[kind, form] == 1 else form
    return forms


def propose_forms(
    analyses: Mapping[str, Analysis], counts: Mapping[str, int], propose: Proposer, contexts: int
) -> dict[str, Analysis]:
    """Relabel every affix, and give a root that is no word the commonest word it may stand for."""
    affixes = affix_forms(analyses, propose, contexts)

    @cache
    def affix(piece: Morpheme) -> Morpheme:
        return piece._replace(form=affixes.get((piece.kind, piece.surface), piece.form))

    @cache
    def root(piece: Morpheme, following: Morpheme) -> Morpheme:
        forms = propose(Analysis((piece, following)), 0)
        best = max(forms, key=lambda form: counts.get(form, 0), default=piece.form)
        return (
            piece._replace(form=best)
            if counts.get(best, 0) > _COMMONER * counts.get(piece.form, 0)
            else piece
        )

    def underlying(analysis: Analysis) -> Analysis:
        pieces = [piece if piece.kind is Kind.ROOT else affix(piece) for piece in analysis]
        for i, (piece, following) in enumerate(pairwise(analysis)):
            if (
                piece.kind is Kind.ROOT
                and following.kind is Kind.SUFFIX
                and piece.form not in counts
            ):
                pieces[i] = root(piece, following)
        return Analysis(pieces)

    return {word: underlying(analysis) for word, analysis in analyses.items()}
