"""Changes of a stem's beginning that go with any change of its ending, as lenition does.

Learned whole, each pairing of the two would need rows of its own. They are learned apart if that
describes the pairs more briefly:

    length(changes) = sum over the distinct ones of LETTER_COST * letters - count * log(share)

>>> pairs = {"bróg": ["bhróga"], "bratach": ["bhrataí"], "clog": ["chloga"], "cladach": ["chladaí"]}
>>> ended, begun = apart(pairs)
>>> ended["bróg"], begun.answers["bróga"]
(['bróga'], ['bhróga'])
"""

import math
from collections import Counter, defaultdict
from collections.abc import Sequence

from fstlearn.alignment import edges
from fstlearn.model.edit import Edit
from fstlearn.wholeword.induce import Comparisons, Pair

Answers = dict[str, list[str]]

LETTER_COST = 3.0
"""Each letter of a distinct change takes so many nats to describe."""
LEAST_CHANGED_SHARE = 0.15
"""This share of the pairs must change their beginnings, as a stem in two steps shares no arcs."""


def apart(answers: Answers) -> tuple[Answers, Comparisons] | None:
    """Each base with only its ending changed, and the pairs that then change its beginning."""
    cuts = [edges(base, forms[0]) for base, forms in answers.items()]
    if sum([x.old_prefix != x.prefix for x in cuts]) < LEAST_CHANGED_SHARE * len(cuts):
        return None
    if _length([x[:2] for x in cuts]) + _length([x[2:] for x in cuts]) >= _length(cuts):
        return None
    ended, begun = {}, {}
    for (base, forms), cut in zip(answers.items(), cuts, strict=True):
        ended[base] = [cut.old_prefix + forms[0][len(cut.prefix) :]]
        begun[ended[base][0]] = forms[:1]
    examples: dict[Edit, list[Pair]] = defaultdict(list)
    for word, (form,) in begun.items():
        old, new, _, _ = edges(word, form)
        examples[Edit((old, ""), (new, ""), (0,))].append((word, form))
    # A change of several letters that only one word shows is that word's own.
    return ended, Comparisons(
        {e: x for e, x in examples.items() if x[1:] or not e.old[0][1:]}, begun
    )


def _length(changes: Sequence[tuple[str, ...]]) -> float:
    return sum(
        LETTER_COST * len("".join(change)) - count * math.log(count / len(changes))
        for change, count in Counter(changes).items()
    )
