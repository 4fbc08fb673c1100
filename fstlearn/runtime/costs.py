"""The archive's weights that are signals as well as costs.

The ways to an answer cost so differently that the best path takes the most trusted one, and a
path's cost tells the runtime which that was:

    analyze, segment, spell    LISTED < 1 < GRAMMAR <= the grammar's paths < COPY <= a plain copy
    generate, lemmatize        listed < DERIVED <= by other forms < WORKED_OUT <= the rest

The kernel first searches under a bound of 1 (CHEAP in viterbi.c), so a listed word never pays for
a search of the grammar. Released archives hold these values: they cannot change within a format.
"""

LISTED = 0.0
HYPHEN = 1 / 32
"""For each hyphen between two parts of a word."""
PART_ONLY = 1 / 16
"""For a part that the lexicon has only beside a hyphen."""
GRAMMAR = 2.0
TIER = 16.0
"""Within a tier, the rest of a cost is the negative logarithm of a confidence."""
DERIVED = TIER
WORKED_OUT = 2 * TIER
"""In format 1 it was one tier, and nothing was derived."""
ATTESTED = 20.0
"""By how much a word list's having a form raises its odds, where a table gave the cells."""
COPY = 1000.0
COPIED_LETTER = 25.0
