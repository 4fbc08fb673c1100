"""The form that a family is cited by: one whose ending is short, and usually the commonest.

    merit(form) = usual log share of its ending + OWN_WEIGHT * own log share - LETTER_COST * letters

A form's share is its count over that of its family's commonest form.
"""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping

from fstlearn.alignment import shared_start
from fstlearn.fitting.smoothing import smoothed

LETTER_COST = 0.35
"""Each letter of the ending costs this much."""
OWN_WEIGHT = 0.5
"""The form's own log share has this weight."""
LEAST_LOG_SHARE = -2.0
"""No own log share is taken to be lower, since a lemma may be rare: *amaze*, beside *amazing*. An
ending that nothing is known of is taken to have this one."""


class Citations:
    def __init__(self, families: Iterable[Mapping[str, float]]) -> None:
        """Each family has its forms' counts."""
        log_shares = defaultdict(list)
        for counts in families:
            for _, ending, log_share in _endings(counts) if len(counts) > 1 else ():
                log_shares[ending].append(log_share)
        self._usual = {
            x: smoothed(sum(own), len(own), LEAST_LOG_SHARE, 1) for x, own in log_shares.items()
        }

    def __call__(self, counts: Mapping[str, float]) -> str:
        return max(_endings(counts), key=self._merit)[0] if len(counts) > 1 else min(counts)

    def _merit(self, form: tuple[str, str, float]) -> float:
        _, ending, log_share = form
        own = OWN_WEIGHT * max(log_share, LEAST_LOG_SHARE)
        return self._usual.get(ending, LEAST_LOG_SHARE) + own - LETTER_COST * len(ending)


def _endings(counts: Mapping[str, float]) -> list[tuple[str, str, float]]:
    stem, top = shared_start(min(counts), max(counts)), max(counts.values())
    return [(word, word[stem:], math.log(count / top)) for word, count in counts.items()]
