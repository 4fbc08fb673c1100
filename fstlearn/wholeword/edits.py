"""The edits that turn one word into another, and the choice among them."""

from collections import Counter
from collections.abc import Sequence
from functools import lru_cache

from fstlearn.alignment import Run, shared_runs, shared_start
from fstlearn.model.edit import Edit
from fstlearn.model.symbols import AGAIN, LETTER

LONGER_LAST_RUN = 2
"""Of several variables, the last is first tried as the free one if it is so much the longer."""


def possible_edits(a: str, b: str) -> list[Edit]:
    """The edits that keep what two words share, those with the fewest variables first.

    >>> possible_edits("machen", "gemacht")[0].apply("sagen")
    'gesagt'
    """
    start = shared_start(a, b)
    if 2 * start <= len(a):
        return _edits(a, b)
    # The letters of a long shared start do not matter, so many pairs can share this work.
    if start == len(a):
        (added,) = _cached_edits(LETTER, LETTER + b[start:])
        return [added, with_doubling(a, added)]
    return _cached_edits(LETTER * start + a[start:], LETTER * start + b[start:])


def common_edits(pairs: Sequence[tuple[str, str]]) -> list[Edit | None]:
    """For each pair, the one of its possible edits that most other pairs have too."""
    options = [possible_edits(a, b) for a, b in pairs]
    shared = Counter(edit for own in options for edit in set(own))
    # An edit that no other pair has is of most use to other words if it names few letters.
    merit = {edit: n if n > 1 else -len("".join(edit.old)) for edit, n in shared.items()}
    return [max(own, key=merit.__getitem__, default=None) for own in options]


def edge_edit(a: str, b: str) -> Edit | None:
    """The paper's comparison: forwards from a shared beginning, or backwards from an ending."""
    start, end = shared_start(a, b), shared_start(a[::-1], b[::-1])
    run = Run(0, 0, start) if start >= end else Run(len(a) - end, len(b) - end, end)
    return _keeping(a, b, [run], 0) if run.size else None


def with_doubling(a: str, edit: Edit) -> Edit:
    """With AGAIN for a doubled last letter, so that stop/stopped and nod/nodded have one edit."""
    *others, ending = edit.new
    if ending[1:] and not edit.old[-1] and ending[0] == a[-1]:
        return edit._replace(new=(*others, AGAIN + ending[1:]))
    return edit


def _edits(a: str, b: str) -> list[Edit]:
    edge = edge_edit(a, b)
    if edge and not any(edge.old):
        return list(dict.fromkeys([edge, with_doubling(a, edge)]))
    found, runs = [edge] if edge else [], shared_runs(a, b)
    for kept in filter(None, ([run for run in runs if run.size > 1], runs)):
        ends = [0, len(kept) - 1][:: -1 if kept[-1].size > kept[0].size + LONGER_LAST_RUN else 1]
        found += [_keeping(a, b, kept, free) for free in dict.fromkeys(ends)]
    return list(dict.fromkeys(found))


_cached_edits = lru_cache(maxsize=1 << 15)(_edits)


def _keeping(a: str, b: str, runs: list[Run], free: int) -> Edit:
    """The edit whose variables are these runs of shared letters."""
    old, new, i, j = [], [], 0, 0
    for x, y, size in [*runs, (len(a), len(b), 0)]:
        old.append(a[i:x])
        new.append(b[j:y])
        i, j = x + size, y + size
    sizes = [0 if n == free else run.size for n, run in enumerate(runs)]
    return Edit(tuple(old), tuple(new), tuple(sizes))
