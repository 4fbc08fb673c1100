"""The hidden Markov model over prefixes, roots and suffixes, estimated from analyses.

It weights the archive's grammar, and the learners resegment with it.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass
from itertools import chain, pairwise
from typing import NamedTuple

import numpy as np

from fstlearn.compile.categories import induce_categories
from fstlearn.compile.spelling import UNCHANGED, Change, change_between
from fstlearn.model.analysis import Analysis, Kind, Morpheme
from fstlearn.model.letters import find_vowels
from fstlearn.model.symbols import OTHER


@dataclass(frozen=True)
class HmmSettings:
    """Chosen by measuring accuracy on unseen words against archive size."""

    roots: int = 40_000
    """The most roots that are listed; the rest go through the letter model."""
    categories: int = 16
    changes: int = 60
    """The most spelling changes that apply to any root; the rest stay with their own."""
    least_context: int = 12
    """Words that a context must be seen in to have probabilities of its own."""
    least_backoff: float = 0.05
    """The share that every context leaves for steps it has not seen."""
    frequency_weight: float = 0.5
    """A root counts once for each word it is in, and this much for each e-fold of its tokens."""
    unknown_cost: float = 0.0
    unknown_scale: float = 1.0
    member_backoff: float = 2.0
    least_root: float = 1.7


START = Morpheme("", Kind.PREFIX, "")
ROOT = Morpheme("", Kind.ROOT, "")
END = Morpheme("", Kind.SUFFIX, "")


class Step(NamedTuple):
    """What comes next: an affix, any ROOT or the END, and what that does to a root before it."""

    change: Change
    unit: Morpheme


class Ending(NamedTuple):
    """A root's last letter, and which of the two before it are vowels."""

    letter: str
    shape: str


Context = Hashable
Root = tuple[str, str]
"""A form and its spelling before any general change."""


class Distribution(NamedTuple):
    """Costs of the steps seen in a context, and of falling back on a wider one."""

    steps: dict[Step, float]
    wider: Context | None
    backoff: float


@dataclass(frozen=True)
class Hmm:
    contexts: dict[Context, Distribution]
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
    member_backoff: float


NO_LETTERS = Ending("", "")
_UNKNOWN = -1
_LETTERS = 64


def estimate(
    analyses: Mapping[str, Analysis],
    counts: Mapping[str, int],
    settings: HmmSettings,
    trusted: Iterable[Analysis] = (),
) -> Hmm:
    """Each word counts once. What a `trusted` analysis holds counts many times over."""
    pairs = _count_pairs(analyses.values())
    for pair, count in _count_pairs(trusted).items():
        pairs[pair] += 20 * count
    steps, members, changes = _root_steps(pairs, settings)
    weights = _root_weights(steps, counts, settings)
    listed = [r for r, w in weights.items() if w >= settings.least_root][: settings.roots]
    categories = _categorize(listed, steps, settings)
    spelling = _Spelling([surface for _, surface in weights])

    seen: dict[Context, Counter[Step]] = defaultdict(Counter)
    wider: dict[Context, Context] = {START: Kind.PREFIX}
    for (before, after), count in pairs.items():
        if before.kind is not Kind.ROOT:
            seen[before][Step(UNCHANGED, ROOT if after.kind is Kind.ROOT else after)] += count
            wider[before] = before.kind
    leads: dict[Root, Context] = {}
    for root, taken in steps.items():
        ending = spelling.ending(root[1])
        leads[root] = context = (categories.get(root, _UNKNOWN), ending)
        own = seen[context]
        for step, count in taken.items():
            own[step] += count
    for ending in spelling.endings():
        wider |= {(c, ending): ending for c in range(_UNKNOWN, settings.categories)}
        wider |= {ending: ending.letter, ending.letter: Kind.ROOT}
    contexts = _smooth(seen, wider, settings)

    def nearest(context: Context) -> Context:
        return context if context in contexts else nearest(wider[context])

    total = sum(weights.values()) + 1
    unlisted = total - sum(weights[root] for root in listed)
    letters, exits = spelling.letter_model()
    joined = sum(members.values())
    return Hmm(
        contexts,
        {root: (_rounded(weights[root] / total), nearest(leads[root])) for root in listed},
        {
            root: _rounded((members[root] - 0.5) / joined)
            for root in listed
            if members[root] > 1
        },
        -math.log(unlisted / total) + settings.unknown_cost,
        {e: {a: (c * settings.unknown_scale, t) for a, (c, t) in row.items()} for e, row in letters.items()},
        {ending: (cost, nearest((_UNKNOWN, ending))) for ending, cost in exits.items()},
        changes,
        settings.member_backoff,
    )


def _count_pairs(analyses: Iterable[Analysis]) -> Counter[tuple[Morpheme, Morpheme]]:
    joint = (END, START)
    pairs = Counter(pairwise(chain([START], chain.from_iterable(a + joint for a in analyses))))
    del pairs[joint]
    # A zero morpheme would let the grammar loop without reading anything.
    for pair in [p for p in pairs if any(m.kind is Kind.HYPHEN or m.form and not m.surface for m in p)]:
        del pairs[pair]
    return pairs


def _root_steps(
    pairs: Counter[tuple[Morpheme, Morpheme]], settings: HmmSettings
) -> tuple[dict[Root, dict[Step, int]], Counter[Root], list[Change]]:
    """What follows each root, how often it is a later member of a compound, and the changes."""
    after_roots = [
        (a, b, count, change_between(a.form, a.surface, b.surface))
        for (a, b), count in pairs.items()
        if a.kind is Kind.ROOT
    ]
    shown = Counter(change for *_, change in after_roots if change != UNCHANGED)
    changes = [c for c, count in shown.most_common(settings.changes) if count > 1 and len(c.strip) < 4]
    general = {UNCHANGED, *changes}
    steps: dict[Root, dict[Step, int]] = defaultdict(dict)
    for root, after, count, change in after_roots:
        key = (root.form, root.form if change in general else root.surface)
        step = Step(change if change in general else UNCHANGED, ROOT if after.kind is Kind.ROOT else after)
        steps[key][step] = steps[key].get(step, 0) + count
    members: Counter[Root] = Counter()
    for (before, root), count in pairs.items():
        if root.kind is Kind.ROOT and before.kind is not Kind.PREFIX:
            members[root.form, root.form] += count
    return steps, members, changes


def _root_weights(
    steps: Mapping[Root, Mapping[Step, int]], counts: Mapping[str, int], settings: HmmSettings
) -> dict[Root, float]:
    """Heaviest first."""
    weights = {
        root: sum(taken.values()) + settings.frequency_weight * math.log(counts.get(root[1]) or 1)
        for root, taken in steps.items()
    }
    return dict(sorted(weights.items(), key=lambda item: -item[1]))


def _categorize(
    roots: list[Root], steps: Mapping[Root, Mapping[Step, int]], settings: HmmSettings
) -> dict[Root, int]:
    numbers: dict[Step, int] = {}
    feature = [numbers.setdefault(step, len(numbers)) for root in roots for step in steps[root]]
    base = np.repeat(np.arange(len(roots)), [len(steps[root]) for root in roots]) if roots else []
    found = induce_categories(np.array(base, int), np.array(feature, int), len(roots), settings.categories)
    return dict(zip(roots, found.tolist(), strict=True))


def _smooth(
    seen: Mapping[Context, Counter[Step]], wider: Mapping[Context, Context], settings: HmmSettings
) -> dict[Context, Distribution]:
    """Witten-Bell interpolation, from the widest contexts down."""
    pooled: dict[Context, Counter[Step]] = defaultdict(Counter)
    for narrow, counts in seen.items():
        context: Context | None = narrow
        while context is not None:
            pooled[context].update(counts)
            context = wider.get(context)
    # A change depends on the letters, so it is never offered after just any root.
    pooled[Kind.ROOT] = Counter({s: n for s, n in pooled[Kind.ROOT].items() if not any(s.change)})
    pooled[Kind.ROOT][Step(UNCHANGED, END)] += 1
    pooled[Kind.SUFFIX][Step(UNCHANGED, END)] += 1
    pooled[Kind.PREFIX][Step(UNCHANGED, ROOT)] += 1
    contexts: dict[Context, Distribution] = {}

    def cost(context: Context | None, step: Step) -> float:
        if context is None:
            return math.inf
        steps, parent, backoff = contexts[context]
        return steps[step] if step in steps else backoff + cost(parent, step)

    def build(context: Context) -> Context:
        """Returns the context itself, or the nearest wider one that has enough evidence."""
        if context in contexts:
            return context
        counts, parent = pooled[context], build(wider[context]) if context in wider else None
        total = counts.total()
        if parent is not None and total < settings.least_context and not isinstance(context, Morpheme):
            return parent
        kept = {s: n for s, n in counts.items() if n > 1 or total < 200 or parent is None}
        left = (total - sum(kept.values()) + len(kept) + 1) / (total + len(kept) + 1)
        left = max(left, settings.least_backoff) if parent is not None else 0.0
        scale = (1 - left) / max(sum(kept.values()), 1)
        steps = {s: -math.log(n * scale + left * math.exp(-cost(parent, s))) for s, n in kept.items()}
        contexts[context] = Distribution(steps, parent, -math.log(left) if left else math.inf)
        return context

    for context in (START, *list(pooled)):
        build(context)
    return contexts


def _rounded(probability: float) -> float:
    """Roots whose costs are equal share states, so costs go in steps."""
    return round(-math.log(probability) * 2) / 2


class _Spelling:
    """The letters of roots: how each root ends, and a model for making up new ones."""

    def __init__(self, roots: list[str]) -> None:
        self._sample = roots[:: len(roots) // 30_000 + 1]
        vowels = find_vowels(self._sample)
        shown = Counter("".join(self._sample))
        common = [a for a, n in shown.most_common(_LETTERS) if n * 10_000 > shown.total()]
        self._classes = {letter: "V" if letter in vowels else "C" for letter in (*common, OTHER)}
        self._endings: dict[str, Ending] = {"": NO_LETTERS}

    def _extend(self, ending: Ending, letter: str) -> Ending:
        shape = (ending.shape + self._classes.get(ending.letter, ""))[-2:]
        return Ending(letter if letter in self._classes else OTHER, shape)

    def ending(self, root: str) -> Ending:
        tail = root[-3:]
        if tail not in self._endings:
            self._endings[tail] = self._extend(self.ending(tail[:-1]), tail[-1])
        return self._endings[tail]

    def endings(self) -> list[Ending]:
        shapes = ("", "C", "V", "CC", "CV", "VC", "VV")
        return [Ending(letter, shape) for letter in self._classes for shape in shapes]

    def letter_model(
        self,
    ) -> tuple[dict[Ending, dict[str, tuple[float, Ending]]], dict[Ending, float]]:
        """The costs of each next letter, and of stopping, after each ending."""
        grams = Counter(
            (root[max(i - 3, 0) : i], root[i : i + 1])
            for root in self._sample
            for i in range(len(root) + 1)
        )
        after: dict[Ending, Counter[str]] = defaultdict(Counter)
        overall = Counter([*self._classes, ""])
        for (history, letter), count in grams.items():
            known = letter if not letter or letter in self._classes else OTHER
            after[self.ending(history)][known] += count
            overall[known] += count
        letters, exits = {}, {}
        for ending in (NO_LETTERS, *self.endings()):
            row, total = after[ending], after[ending].total() + 5
            costs = {a: -math.log((row[a] + 5 * n / overall.total()) / total) for a, n in overall.items()}
            letters[ending] = {a: (costs[a], self._extend(ending, a)) for a in self._classes}
            if ending.letter:
                exits[ending] = costs[""]
        return letters, exits
