"""Paths that several of the archive's transducers are made of."""

import math
from functools import lru_cache

from fstlearn.alignment import longest_run
from fstlearn.automata.network import Network, Path

LEAST_CONFIDENCE = 1e-4
"""No confidence is taken to be lower than this, so that a cost stays within its tier."""


@lru_cache(maxsize=1 << 12)
def cost_of(confidence: float) -> float:
    return -math.log(max(confidence, LEAST_CONFIDENCE))


def change(network: Network, old: str, new: str) -> Path:
    """Letters that stay are copied, so that words share their endings even if a prefix differs."""
    if old[:2] == new[:2]:
        return network.pair(old, new)
    start, at, _ = longest_run(old, new)
    return network.pair(old[:start], new[:at]) + network.pair(old[start:], new[at:])
