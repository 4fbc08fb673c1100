"""Changes of a stem's beginning that go with any change of its ending, as lenition does.

Learned whole, each pairing of the two would need rows of its own. They are learned apart if that
describes the pairs more briefly:

    length(changes) = sum over the distinct changes of (k * letters - count * log(count / pairs))

>>> pairs = {"bróg": ["bhróga"], "bratach": ["bhrataí"], "clog": ["chloga"], "cladach": ["chladaí"]}
>>> ended, begun = apart(pairs)
>>> ended["bróg"], begun["bróga"]
(['bróga'], ['bhróga'])
"""

import math
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence

from fstlearn.alignment import edges
from fstlearn.model.strategy import Frame
from fstlearn.wholeword.differences import Difference
from fstlearn.wholeword.induce import Comparisons, Pair

Answers = Mapping[str, Sequence[str]]

_NEW_LETTER = 3.0
"""k, in nats."""
_LEAST_CHANGED = 0.15
"""The share of pairs whose beginnings must differ. A parted stem shares no arcs with others."""


def apart(answers: Answers) -> tuple[Answers, Answers] | None:
    """Each base with only its ending changed, and each of those with its beginning changed too."""
    cut = {base: edges(base, forms[0]) for base, forms in answers.items()}
    changes = list(cut.values())
    if sum([x.old_prefix != x.prefix for x in changes]) < _LEAST_CHANGED * len(changes):
        return None
    if _length([x[:2] for x in changes]) + _length([x[2:] for x in changes]) >= _length(changes):
        return None
    ended = {base: x.old_prefix + answers[base][0][len(x.prefix) :] for base, x in cut.items()}
    return {a: [b] for a, b in ended.items()}, {b: answers[a][:1] for a, b in ended.items()}


def compare_beginnings(answers: Answers) -> Comparisons:
    examples: dict[Difference, list[Pair]] = defaultdict(list)
    for word, (form,) in answers.items():
        old, new, _, _ = edges(word, form)
        examples[Difference(Frame((old, ""), (0,)), (new, ""))].append((word, form))
    # A lone change of several letters is that word's own.
    shared = {d: own for d, own in examples.items() if own[1:] or len(d.frame.constants[0]) < 2}
    return Comparisons(shared, answers)


def _length(changes: Sequence[tuple[str, ...]]) -> float:
    return sum(
        _NEW_LETTER * len("".join(change)) - count * math.log(count / len(changes))
        for change, count in Counter(changes).items()
    )
