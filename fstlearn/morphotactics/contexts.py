"""What may follow each morpheme or kind of root, and at what cost."""

import math
from collections import Counter, defaultdict
from collections.abc import Collection, Hashable, Mapping
from typing import NamedTuple

from fstlearn.model.analysis import Kind, Morpheme
from fstlearn.morphotactics.spelling import UNCHANGED, Change

START = Morpheme("", Kind.PREFIX, "")
ROOT = Morpheme("", Kind.ROOT, "")
END = Morpheme("", Kind.SUFFIX, "")

Context = Hashable
"""An affix; a root's category and ending; an ending; or, widest of all, a Kind."""

_LEAST_WORDS = 12
"""A root context seen in fewer has no probabilities of its own."""
_LEAST_BACKOFF = 0.05
"""A context leaves at least this probability to the wider one."""
# Every step of a wide context is tried wherever a morpheme could end, so only the likely ones
# are kept. That makes lookup four times as fast, and costs no accuracy.
MOST_AFFIX_COST = 5.0
"""In nats. A context keeps an arc for an affix that costs less than this."""
MOST_CHANGE_COST = 4.0
"""It keeps one for a change of spelling that costs less than this."""
MOST_SUFFIX_COST_AFTER_UNKNOWN = 7.0
"""After an unknown root, a suffix must cost less than this."""
MOST_ROOT_COST_AFTER_UNKNOWN = 3.0
"""A further root of a compound must cost less than this there."""


class Step(NamedTuple):
    """What comes next: an affix, any ROOT or the END, and what that does to a root before it."""

    change: Change
    unit: Morpheme


class Distribution(NamedTuple):
    """Costs of the steps seen in a context, and of falling back on a wider one."""

    steps: dict[Step, float]
    wider: Context | None
    backoff: float


class Contexts:
    """Witten-Bell interpolation of each context's counts with the wider context's."""

    def __init__(
        self,
        seen: Mapping[Context, Counter[Step]],
        wider: Mapping[Context, Context],
        always: Collection[Morpheme],
    ) -> None:
        """Steps to the affixes in `always` are kept, however unlikely."""
        self._wider, self._always = wider, {END, ROOT, *always}
        self._counts: dict[Context, Counter[Step]] = defaultdict(Counter)
        for narrow, counts in seen.items():
            context: Context | None = narrow
            while context is not None:
                self._counts[context].update(counts)
                context = wider.get(context)
        # A change depends on the letters, so it is never offered after just any root.
        for step in [step for step in self._counts[Kind.ROOT] if step.change != UNCHANGED]:
            del self._counts[Kind.ROOT][step]
        for kind, unit in ((Kind.ROOT, END), (Kind.SUFFIX, END), (Kind.PREFIX, ROOT)):
            self._counts[kind][Step(UNCHANGED, unit)] += 1
        self.unpruned: dict[Context, Distribution] = {}
        self.distributions: dict[Context, Distribution] = {}
        for context in (START, *list(self._counts)):
            self.nearest(context)

    def nearest(self, context: Context) -> Context:
        """The context itself, or the nearest wider one that has enough evidence."""
        if context in self.unpruned:
            return context
        parent = self.nearest(self._wider[context]) if context in self._wider else None
        counts = self._counts[context]
        total = counts.total()
        if parent is not None and total < _LEAST_WORDS and not isinstance(context, Morpheme):
            return parent
        kept = {s: n for s, n in counts.items() if n > 1 or total < 200 or parent is None}
        left = (total - sum(kept.values()) + len(kept) + 1) / (total + len(kept) + 1)
        left = max(left, _LEAST_BACKOFF) if parent is not None else 0.0
        scale = (1 - left) / max(sum(kept.values()), 1)
        steps = {
            s: -math.log(n * scale + left * math.exp(-self._cost(parent, s)))
            for s, n in kept.items()
        }
        full = self.unpruned[context] = Distribution(
            steps, parent, -math.log(left) if left else math.inf
        )
        is_wide = context not in self._wider or self._wider[context] is Kind.ROOT
        if is_wide and context is not Kind.PREFIX:
            full = full._replace(steps=self._likely(steps, MOST_AFFIX_COST, math.inf))
        self.distributions[context] = full
        return context

    def flattened(self, narrow: Context) -> Context:
        """A new context with the likely steps of this one and all wider, and no falling back.
        It suits unknown roots, which may end at any letter of any word."""
        costs: dict[Step, float] = {}
        context: Context | None = self.nearest(narrow)
        name, paid = ("flat", context), 0.0
        self.unpruned[name] = Distribution({}, context, 0.0)
        while context is not None and name not in self.distributions:
            steps, context, backoff = self.unpruned[context]
            costs = {step: paid + cost for step, cost in steps.items()} | costs
            paid += backoff
        likely = self._likely(costs, MOST_SUFFIX_COST_AFTER_UNKNOWN, MOST_ROOT_COST_AFTER_UNKNOWN)
        self.distributions.setdefault(name, Distribution(likely, None, math.inf))
        return name

    def _cost(self, context: Context | None, step: Step) -> float:
        if context is None:
            return math.inf
        steps, parent, backoff = self.unpruned[context]
        return steps[step] if step in steps else backoff + self._cost(parent, step)

    def _likely(self, costs: dict[Step, float], affix: float, member: float) -> dict[Step, float]:
        def limit(step: Step) -> float:
            if step.change != UNCHANGED:
                return MOST_CHANGE_COST
            return member if step.unit == ROOT else math.inf if step.unit in self._always else affix

        return {step: cost for step, cost in costs.items() if cost < limit(step)}
