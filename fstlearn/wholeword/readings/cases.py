"""What the guesser learns from: the given rows, and a sample of the forms worked out from them."""

import random
from collections.abc import Sequence

from fstlearn.wholeword.readings.backwards import reverse_strategies
from fstlearn.wholeword.readings.guesser import Case
from fstlearn.wholeword.tables import Row
from fstlearn.wholeword.tables.known import Tables

_SAMPLE = 40_000
_WORTH = 0.4
"""Of all the worked-out forms together, beside all the given ones."""
_LEAST_CONFIDENCE = 0.3


def gather_cases(rows: Sequence[Row], tables: Tables) -> list[tuple[str, Case]]:
    """Each with its lemma. Worked-out forms join stem changes to endings as no given row did."""
    weighted = [(row, 1.0) for row in rows]
    filled = {(lemma, tag) for lemma, _, tag in rows}
    stems = [stem for stem in tables.stems if stem.confidence > _LEAST_CONFIDENCE]
    shares = [[tables.shares[cell.tag] for cell in tables.affixes(stem)] for stem in stems]
    total = sum(stem.confidence * sum(own) for stem, own in zip(stems, shares, strict=True))
    # A form lighter than `step` is taken only now and then, and weighs that much when it is.
    step, chance = total / _SAMPLE, random.Random(0)
    for stem, own in zip(stems, shares, strict=True):
        weights = [stem.confidence * share for share in own]
        taken = [n for n, weight in enumerate(weights) if chance.random() * step < weight]
        forms = tables.forms(stem) if taken else []
        for n in taken:
            lemma, form, tag, *_ = forms[n]
            if (lemma, tag) not in filled:
                worth = max(weights[n], step) * _WORTH * len(rows) / total
                weighted.append(((lemma, form, tag), min(worth, _WORTH)))
    strategies = reverse_strategies((lemma, form) for (lemma, form, _), _ in weighted)
    return [
        (lemma, Case(form, strategies[lemma, form], tag, weight))
        for (lemma, form, tag), weight in weighted
        if (lemma, form) in strategies
    ]
