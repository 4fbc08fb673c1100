"""The archive's weights, which say where an answer came from as well as how likely it is.

The ways to an answer cost so differently that the best path takes the most trusted one:

    analyze, segment, spell    LISTED < 1 < GRAMMAR <= the grammar's paths < COPY <= a plain copy
    generate, lemmatize        a tier for each Source, and within it -log(confidence)

The kernel first searches under a bound of 1 (CHEAP in viterbi.c), so a listed word never pays for
a search of the grammar. Released archives hold these values, so they cannot change within a format.
"""

import math
from enum import IntEnum

LISTED = 0.0
"""A word of the lexicon costs this."""
HYPHEN = 1 / 32
"""Each hyphen between two parts of a word costs this."""
PART_ONLY = 1 / 16
"""A part that the lexicon has only beside a hyphen costs this."""
GRAMMAR = 2.0
"""A path through the grammar costs at least this."""
TIER = 16.0
"""The costs from one source span so many nats."""
DERIVED = TIER
GUESSED = 2 * TIER
"""In format 1 this was one tier, and nothing was derived."""
BY_GRAMMAR = 8 * TIER
"""In `generate`, a form from a grammar file costs at least this."""
BEHIND_GRAMMAR = 16 * TIER
"""Beside a grammar file, what the learner says of an unlisted word costs this much more."""
LAST_RESORT = 2 * BEHIND_GRAMMAR
"""A new stem costs this much more in a shape that takes none. It is still generated in it."""
COPY = 1000.0
"""Copying a word that nothing else fits costs this."""
COPIED_LETTER = 25.0
"""Each of its letters costs this much more."""


class Source(IntEnum):
    """Where an answer of `generate` or `lemmatize` comes from, the most trusted first."""

    GIVEN = -1
    """It is listed, and certain, as only a row of the user's can be."""
    LISTED = 0
    DERIVED = 1
    """It follows from the other forms of its lemma or its stem."""
    GUESSED = 2

    @classmethod
    def of(cls, cost: float) -> "Source":
        """
        >>> [Source.of(cost).name for cost in (0, 0.1, 17, 50)]
        ['GIVEN', 'LISTED', 'DERIVED', 'GUESSED']
        """
        return cls.GIVEN if round(cost, 2) == 0 else cls(min(int(cost / TIER), cls.GUESSED))


def confidence(cost: float, kept: float = 1) -> float:
    """A guess keeps the share `kept` of it."""
    return round(math.exp(-(cost % TIER)) * (kept if Source.of(cost) is Source.GUESSED else 1), 4)
