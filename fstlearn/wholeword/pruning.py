"""The environments that an archive needs.

Most narrow environments hold of one or two lemmas, and only make a strategy surer where it would
have won anyway. Such a one is kept only if some known lemma would otherwise get another form.
"""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import product

from fstlearn.model.strategy import ENDED, Strategy
from fstlearn.model.symbols import CONSONANT, CONSONANTS, LETTER, NEXT, RUN, VOWEL
from fstlearn.wholeword.generator import Generator
from fstlearn.wholeword.induce import Option

_PROBES = 200
"""Lemmas that are tried for a stem, besides those that were given with it."""
_SURE, _AS_SURE = 0.9, 0.2
"""A confidence above the first may fall by only the second. Of the environments that are that near
to the surest, the most general is the one kept."""
_SHORT_ENDING = re.compile(f"{RUN}[^{RUN}{LETTER}{CONSONANT}{CONSONANTS}{VOWEL}]{{1,3}}")
"""Such an environment takes very few arcs, so it is kept too."""


def needed_environments(strategies: Sequence[Strategy], generator: Generator) -> list[Strategy]:
    """The same strategies, those that make stems with fewer environments."""
    pruned = [s for s in strategies if not generator.makes_stem(s)]
    for name, source in product(generator.cells, ("", ENDED)):
        applier = generator.strategies.applier(source, (name,))
        if not applier.strategies:
            continue
        probes = filter(None, map(applier.options, generator.bases(name, _PROBES)))
        needed = _needed(applier.strategies, [sorted(own, reverse=True) for own in probes])
        # A strategy that is repeated for each particle keeps the same environments for all.
        kinds = [(s.restriction, s.pairs) for s in applier.strategies]
        shared = {(kinds[-number], environment) for number, environment in needed}
        for kind, strategy in zip(kinds, applier.strategies, strict=True):
            kept = {e: c for e, c in strategy.environments.items() if (kind, e) in shared}
            pruned.append(strategy._replace(environments=kept))
    return pruned


def _needed(strategies: Sequence[Strategy], probes: Sequence[list[Option]]) -> set[tuple[int, str]]:
    """Each probe has its options, the surest first. A strategy's widest environment stays."""
    uses = Counter(o[1:3] for options in probes for o in options if o[3] == options[0][3])
    needed = {
        (-number, environment)
        for number, strategy in enumerate(strategies)
        for place, environment in enumerate(strategy.environments)
        if not place or _SHORT_ENDING.fullmatch(environment.replace(NEXT, ""))
    }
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
