"""The parameters of the greedy learner."""

from dataclasses import dataclass


@dataclass(frozen=True)
class GreedySettings:
    """Defaults are those of Lignos, Chan, Marcus and Yang (2009), by section."""

    shortest_stem: int = 3
    """Letters that must be left once an affix is taken off (2.1.3)."""
    longest_affix: int = 5
    """In letters (2.5.1)."""
    shortest_prefix: int = 2
    """Prefixes of one letter are mostly accidents (2.5.1)."""
    top_affixes: int = 50
    """Affixes of each kind that are paired into transforms (2.1.3)."""
    common_count: int = 1
    """A word counts towards scores if it occurs more often than this (2.5.1)..."""
    common_frequency: float = 1e-6
    """...and makes up more than this share of the tokens (2.5.1)."""
    least_precision: float = 0.01
    """The segmentation precision that a transform must exceed (2.5.3)."""
    most_overlap: float = 5.0
    """The highest acceptable ratio of stem overlap to base overlap (2.5.3)."""
    overlap_stem: int = 4
    """Letters that stand for a base's stem in that ratio (2.1.3)."""
    most_rejections: int = 20
    """Learning stops when one round rejects more transforms than this (2.5.3)."""
    doubling: bool = True
    """Whether a pair may double or merge a letter at the join (2.5.2)."""
    compound_order: int = 4
    """The order of the letter model that splits compounds; 0 splits none (2.6)."""
    least_pairs: int = 2
    """Not in the paper, whose lists are large: a single pair is no pattern."""
    least_common: int = 1000
    """Not in the paper: with no counts, or fewer common words than this, all are common."""
