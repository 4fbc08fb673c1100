"""The environments that an archive needs.

Most narrow environments hold of one or two lemmas, and only make a strategy surer where it would
have won anyway. Such a one is kept only if some known lemma would otherwise get another form.
"""

from collections import Counter
from collections.abc import Sequence

from fstlearn.model.strategy import Strategy
from fstlearn.wholeword.generator import Generator
from fstlearn.wholeword.induce import Option

_PROBES = 200
"""Lemmas that are tried for a stem, besides those that were given with it."""
_GENERAL = 4
"""An environment that gives the first form of so many of them is kept in any case."""
_SURE, _AS_SURE = 0.9, 0.2
"""A confidence above the first may fall by only the second. Of the environments that are that near
to the surest, the most general is the one kept."""


def needed_environments(strategies: Sequence[Strategy], generator: Generator) -> list[Strategy]:
    """The same strategies, those that make stems with fewer environments."""
    pruned = [s for s in strategies if s.source_tag or s.target_tag not in generator.cells]
    for name in generator.cells:
        applier = generator.applier("", (name,))
        probes = filter(None, map(applier.options, generator.bases(name, _PROBES)))
        needed = _needed(applier.strategies, [sorted(own, reverse=True) for own in probes])
        for number, strategy in enumerate(applier.strategies):
            kept = {e: c for e, c in strategy.environments.items() if (-number, e) in needed}
            pruned.append(strategy._replace(environments=kept))
    return pruned


def _needed(strategies: Sequence[Strategy], probes: Sequence[list[Option]]) -> set[tuple[int, str]]:
    """Each probe has its options, the surest first. A strategy's widest environment stays."""
    uses = Counter(o[1:3] for options in probes for o in options if o[3] == options[0][3])
    needed = {(-n, e) for n, s in enumerate(strategies) for e in list(s.environments)[:1]}
    needed |= {key for key, count in uses.items() if count >= _GENERAL}
    size = -1
    while size < len(needed):
        size = len(needed)
        for options in probes:
            form, first = options[0][3], next((o for o in options if o[1:3] in needed), None)
            if not first or first[3] != form:
                better = (o for o in options if o[3] == form and (not first or o > first))
                alike = (o[1:3] for o in better if o[0] >= options[0][0] - _AS_SURE)
                needed.add(max(alike, key=uses.__getitem__))
            elif options[0][0] > max(first[0] + _AS_SURE, _SURE):
                needed.add(options[0][1:3])
    return needed
