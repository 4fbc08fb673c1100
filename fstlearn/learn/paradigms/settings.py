"""The parameters of the paradigm learner."""

from dataclasses import dataclass


@dataclass(frozen=True)
class ParadigmSettings:
    beam: int = 100
    """N, the number of sub-hypotheses kept: Snover, Jarosz and Brent (2002), section 3.2."""
    searched: int = 16_000
    """The commonest words, which the search runs on: the paper's largest list."""
    shortest_stem: int = 3
    """The paper has no limit; with two letters the scores are the same and the search slower."""
    climb: bool = True
    """Whether hill climbing follows the search (section 5)."""
    least_company: float = 0.05
    """Not in the paper: a suffix must be on this share of the stems of some commoner suffix."""
    variants: bool = True
    """Not in the paper: whether stems that differ by a recurring change are made one."""
