"""The hidden Markov model over prefixes, roots and suffixes, estimated from analyses.

It weights the archive's grammar, and the learners resegment with it.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Mapping
from functools import cache
from itertools import chain, islice, pairwise
from typing import NamedTuple

import numpy as np

from fstlearn.model.analysis import Analysis, Kind, Morpheme, is_splittable
from fstlearn.morphotactics.categories import induce_categories
from fstlearn.morphotactics.contexts import END, ROOT, START, Context, Contexts, Distribution, Step
from fstlearn.morphotactics.root_letters import Ending, RootLetters
from fstlearn.morphotactics.spelling import UNCHANGED, Change, change_between

# These were chosen by measuring accuracy on unseen words against size and lookup speed.
_MOST_ROOTS = 40_000
"""At most so many roots are listed."""
_CATEGORIES = 16
"""They fall in so many categories, by the affixes that they take."""
_MOST_CHANGES = 60
"""That apply to any root. Rarer ones stay with the roots that have them."""
_FREQUENCY_WEIGHT = 0.3
"""A root counts once for each word it is in, and this much for each e-fold of its tokens."""
LEAST_ROOT_COUNT = 2.5
"""A root is listed if it counts so much, and so much again for each letter that it is shorter than
usual, since short strings turn up everywhere."""
_LONG_ROOT = 5
"""A root of so many letters is never taken to be shorter than usual."""
SHORT_ROOT_SHARE = 0.02
"""An unknown root may be as short as this share of the known ones are."""
LONG_ENOUGH_ROOT = 3
"""An unknown root of so many letters is always allowed."""
_FEW_ROOTS = 3000
"""So many of the commonest words are listed whatever they count."""
_UNKNOWN = -1
"""This is the category of a root that is not listed."""

Root = tuple[str, str]
"""A form and its spelling before any general change."""
Pairs = Counter[tuple[Morpheme, Morpheme]]


class Hmm(NamedTuple):
    contexts: dict[Context, Distribution]
    unpruned: dict[Context, Distribution]
    """The same with the unlikely steps too, for spelling, where the morphemes are given."""
    roots: dict[Root, tuple[float, Context]]
    """Each listed root's cost, and the context that it leads to."""
    members: dict[Root, float]
    """The same cost where the root is a later member of a compound."""
    unknown: float
    """The cost of a root that is not listed."""
    letters: dict[Ending, dict[str, tuple[float, Ending]]]
    """The letter model of unknown roots: each next letter's cost and the ending it makes."""
    exits: dict[Ending, tuple[float, Context]]
    """The cost of ending an unknown root here, and the context that it leads to."""
    changes: list[Change]
    rare: dict[str, float]
    """The further cost of a letter that the letter model takes for OTHER."""
    shortest: int
    """The fewest letters of an unknown root."""
    usual: dict[str, float]
    """The costs that the letter model backs off to. If empty, the grammar spells out every row."""
    has_unknown_members: bool = False
    """Whether a compound's later members may be unknown, as they may where the cuts are given."""


def estimate(
    analyses: Mapping[str, Analysis],
    counts: Mapping[str, int],
    trusted: Collection[Analysis] = (),
    stated: Collection[Morpheme] = (),
) -> Hmm:
    """Each word counts once, commonest first. A `trusted` analysis counts many times over.
    A morpheme that the user has `stated` is kept however rare it is, as if one more word had it."""
    host = list(islice((x for own in analyses.values() for x in own if x.kind is Kind.ROOT), 1))
    imagined = [Analysis([x, *host]) for x in stated if x.kind is Kind.PREFIX]
    imagined += [Analysis([*host, x]) for x in stated if x.kind is Kind.SUFFIX]
    pairs = _count_pairs(chain(analyses.values(), imagined))
    trust = max(3, len(analyses) // (200 + 2 * len(trusted)))
    for pair, count in _count_pairs(trusted).items():
        pairs[pair] += trust * count
    steps, changes = _root_steps(pairs)
    known = [(form, form) for form, kind, _ in stated if kind is Kind.ROOT]
    steps |= {root: {} for root in known if root not in steps}
    weights = {
        root: (sum(taken.values()) or 1) + _FREQUENCY_WEIGHT * math.log(counts.get(root[1]) or 1)
        for root, taken in steps.items()
    }
    lengths = sorted(len(root) for root, _ in weights) or [1]
    shortest = min(lengths[int(SHORT_ROOT_SHARE * len(lengths))], LONG_ENOUGH_ROOT)
    listed = _listed_roots(
        weights, lengths[len(lengths) // 2] - 1, islice(analyses.values(), _FEW_ROOTS)
    )
    listed = list(dict.fromkeys([*listed, *known]))
    categories = _categorize([root for root in listed if steps[root]], steps)
    spelling = RootLetters([surface for _, surface in weights])
    leads = {root: (categories.get(root, _UNKNOWN), spelling.ending(root[1])) for root in steps}

    seen: dict[Context, Counter[Step]] = defaultdict(Counter)
    wider: dict[Context, Context] = {START: Kind.PREFIX}
    for (before, after), count in pairs.items():
        if before.kind is not Kind.ROOT:
            seen[before][Step(UNCHANGED, ROOT if after.kind is Kind.ROOT else after)] += count
            wider[before] = before.kind
    for root, taken in steps.items():
        own = seen[leads[root]]
        for step, count in taken.items():
            own[step] = own.get(step, 0) + count
    for ending in spelling.endings():
        wider |= {(category, ending): ending for category in range(_UNKNOWN, _CATEGORIES)}
        wider[ending] = Kind.ROOT
    contexts = Contexts(seen, wider, {*chain(*trusted), *stated})

    total = sum(weights.values()) + 1
    unlisted = max(total - sum(weights[root] for root in listed), total / 20)
    letters, exits, usual = spelling.letter_model()
    return Hmm(
        contexts.distributions,
        contexts.unpruned,
        {root: (_rounded(weights[root] / total), contexts.nearest(leads[root])) for root in listed},
        _member_costs(pairs, categories),
        -math.log(unlisted / total),
        letters,
        {end: (cost, contexts.flattened((_UNKNOWN, end))) for end, cost in exits.items()},
        changes,
        spelling.rare,
        shortest,
        usual,
    )


def _count_pairs(analyses: Iterable[Analysis]) -> Pairs:
    """Annotations can hold what the grammar cannot: hyphens, zero morphemes, rootless runs."""
    joint = (END, START)
    pairs = Counter(pairwise(chain([START], chain.from_iterable(a + joint for a in analyses))))
    del pairs[joint]
    pieces = {after for _, after in pairs}
    unfit = {m for m in pieces if not is_splittable(m.surface) or (m.form and not m.surface)}
    for before, after in list(pairs):
        rootless = before.kind is Kind.PREFIX and after.kind is Kind.SUFFIX
        if rootless or (unfit and (before in unfit or after in unfit)):
            del pairs[before, after]
    return pairs


def _root_steps(pairs: Pairs) -> tuple[dict[Root, dict[Step, int]], list[Change]]:
    """What follows each root, and the spelling changes that are common enough to be general."""
    after_roots = [
        (form, surface, after, count, change_between(form, surface, after.surface))
        for ((form, kind, surface), after), count in pairs.items()
        if kind is Kind.ROOT
    ]
    shown = Counter(row[-1] for row in after_roots if row[-1] is not UNCHANGED)
    changes = [c for c, n in shown.most_common(_MOST_CHANGES) if n > 1 and len(c.strip) < 4]
    general = {UNCHANGED, *changes}
    make_step = cache(Step)
    steps: dict[Root, dict[Step, int]] = defaultdict(dict)
    for form, surface, after, count, change in after_roots:
        taken = steps[form, form if change in general else surface]
        step = make_step(
            change if change in general else UNCHANGED, ROOT if after.kind is Kind.ROOT else after
        )
        taken[step] = taken.get(step, 0) + count
    return steps, changes


def _listed_roots(
    weights: Mapping[Root, float], usual: int, commonest: Iterable[Analysis]
) -> list[Root]:
    common = {piece.form for analysis in commonest for piece in analysis if piece.kind is Kind.ROOT}
    heavy = [
        root
        for root, weight in weights.items()
        if root[0] in common
        or weight
        >= LEAST_ROOT_COUNT + LEAST_ROOT_COUNT * max(0, min(usual, _LONG_ROOT) - len(root[0]))
    ]
    return sorted(heavy, key=lambda root: (root[0] not in common, -weights[root]))[:_MOST_ROOTS]


def _categorize(roots: list[Root], steps: Mapping[Root, Mapping[Step, int]]) -> dict[Root, int]:
    numbers: dict[Step, int] = {}
    features = [numbers.setdefault(step, len(numbers)) for root in roots for step in steps[root]]
    bases = [number for number, root in enumerate(roots) for _ in steps[root]]
    found = induce_categories(
        np.array(bases, int), np.array(features, int), len(roots), _CATEGORIES
    )
    return dict(zip(roots, found.tolist(), strict=True))


def _member_costs(pairs: Pairs, listed: Collection[Root]) -> dict[Root, float]:
    members: Counter[Root] = Counter()
    for (before, root), count in pairs.items():
        if root.kind is Kind.ROOT and before.kind is not Kind.PREFIX:
            members[root.form, root.form] += count
    total = members.total()
    return {
        root: _rounded((n - 0.5) / total) for root, n in members.items() if n > 1 and root in listed
    }


def _rounded(probability: float) -> float:
    """Roots whose costs are equal share states, so costs go in steps."""
    return round(-math.log(probability) * 2) / 2
