"""Rows that the generator adds to the given ones, for whatever learns to read words.

A table with *Haus, Häuser* and *Kind, Kindern* has no form with both the umlaut and -ern. The
generator makes *Häusern*, so the lemmas' evidence and the guesser see the two together.
"""

import random
from collections.abc import Iterator, Sequence

from fstlearn.model.lexicon import Row
from fstlearn.wholeword.cells import Stem
from fstlearn.wholeword.generator import Generator
from fstlearn.wholeword.tables import given_rows

GENERATED_FORMS = 40_000
"""About so many forms are drawn."""
GENERATED_WEIGHT = 0.4
"""Together, they count this share of what the given rows do."""
LEAST_STEM_CONFIDENCE = 0.3
"""They come from the stems that have this confidence."""


def likely(stems: Sequence[Stem]) -> list[Stem]:
    return [stem for stem in stems if stem.confidence >= LEAST_STEM_CONFIDENCE]


def generated_rows(generator: Generator, stems: Sequence[Stem]) -> Iterator[tuple[Row, float]]:
    """A sample of the stems' forms in the cells that no row fills, each with its weight.

    A form is drawn in proportion to its confidence and its tag's share. One that is lighter than
    `step` is taken only now and then, and weighs that much when it is.
    """
    rows, cells = given_rows(generator.model.lexicon), generator.cells
    filled = {(lemma, tag) for lemma, _, tag in rows}
    affixes = list(map(cells.affixes, stems))
    weights = [
        [stem.confidence * cells.shares[cell.tag] for cell in own]
        for stem, own in zip(stems, affixes, strict=True)
    ]
    total, draw = sum(map(sum, weights)), random.Random(0).random
    step = total / GENERATED_FORMS
    for stem, own, weighed in zip(stems, affixes, weights, strict=True):
        text = generator.model.harmony.spell(stem.text)
        for (tag, _, prefix, suffix), weight in zip(own, weighed, strict=True):
            if draw() * step < weight and (stem.lemma, tag) not in filled:
                share = min(max(weight, step) * len(rows) / total, 1)
                yield (stem.lemma, prefix + text + suffix, tag), GENERATED_WEIGHT * share
