"""The environments that an archive needs.

Most narrow environments hold of one or two lemmas, and only make a strategy surer where it would
have won anyway. Such a one is kept only if some known lemma would otherwise get another form. That
nearly halves a table's `generate`.
"""

import re
from collections import Counter
from itertools import product

from fstlearn.model.strategy import ENDED, Strategy
from fstlearn.model.symbols import CONSONANT, CONSONANTS, LETTER, NEXT, RUN, VOWEL
from fstlearn.wholeword.applying import Applier
from fstlearn.wholeword.generator import Generator

OTHER_LEMMAS = 200
"""A stem's strategies are tried on its own lemmas, and on so many others of their classes."""
SURE = 0.9
"""An environment is kept, too, if a confidence above this would fall far without it."""
FAR_FALL = 0.2
"""A confidence falls far if it loses this much."""
_SHORT_ENDING = re.compile(f"{RUN}[^{RUN}{LETTER}{CONSONANT}{CONSONANTS}{VOWEL}]{{1,3}}")
"""Such an environment takes very few arcs, so it is always kept."""


def pruned_strategies(generator: Generator) -> list[Strategy]:
    """The strategies that make stems, with fewer environments."""
    pruned = []
    for name, source in product(generator.cells.by_stem, ("", ENDED)):
        applier = generator.strategies.applier(source, (name,))
        needed = _needed(
            applier, generator.lemmas_like(name, OTHER_LEMMAS) if applier.strategies else []
        )
        for number, strategy in enumerate(applier.strategies):
            kept = {e: p for e, p in strategy.environments.items() if (-number, e) in needed}
            pruned.append(strategy._replace(environments=kept))
    return pruned


def _needed(applier: Applier, lemmas: list[str]) -> set[tuple[int, str]]:
    """Each is a strategy's number, negated so that the first wins a tie, and an environment."""
    needed = {
        (-number, environment)
        for number, strategy in enumerate(applier.strategies)
        for place, environment in enumerate(strategy.environments)
        if not place or _SHORT_ENDING.fullmatch(environment.replace(NEXT, ""))
    }
    trials = []
    for lemma in lemmas:
        options = [
            (confidence, (-number, environment), form)
            for values, found in applier.holding(lemma)
            for number, own in found.items()
            for form in [applier.strategies[number].edit.fill(values)]
            for confidence, environment in own
        ]
        trials += [sorted(options, reverse=True)] * bool(options)
    uses = Counter(key for options in trials for _, key, form in options if form == options[0][2])
    size = -1
    while size < len(needed):
        size = len(needed)
        for options in trials:
            (best, key, form), kept = options[0], next((x for x in options if x[1] in needed), None)
            if not kept or kept[2] != form:
                # Of the environments that would mend it, the one that most lemmas use is taken.
                mending = (x for x in options if x[2] == form and (not kept or x > kept))
                needed.add(
                    max((x[1] for x in mending if x[0] >= best - FAR_FALL), key=uses.__getitem__)
                )
            elif best > max(kept[0] + FAR_FALL, SURE):
                needed.add(key)
    return needed
