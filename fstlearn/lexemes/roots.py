"""The forms of a lexeme have the same roots, so the others correct one that was cut unlike them.

The lexeme takes the roots that most of its forms have. Each other form is then cut again round
them, at the places that make this score highest, on each side:

    score = log(words that have the affixes beyond the place) - LETTER_COST * letters off the roots

So beside *run +s*, an uncut *running* becomes *run +ing*, and not *run +ning*.
"""

import math
from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import accumulate, islice

from fstlearn.alignment import cut_like, longest_run, shared_runs
from fstlearn.model.analysis import Analysis, Kind, Morpheme

LETTER_COST = 2.0
"""A root costs so many nats for each letter that it is longer or shorter than in the lemma."""
MOST_LETTERS_OFF = 3
"""Its end is sought within so many letters."""
SAMPLED_WORDS = 60_000
"""The affixes are counted in so many of the commonest words."""
NEW_AFFIX_SCORE = -1.0
"""What stands beside the whole roots may be an affix that no other word has, with this score."""
LEAST_SHARED = 0.5
"""A form that has a smaller share of the roots' letters is suppletive, and stays as it is."""

Pieces = tuple[Morpheme, ...]
Affixes = tuple[Pieces, float]
"""A run of affixes, and the logarithm of its count."""


class Recutter:
    def __init__(self, analyses: Iterable[Analysis]) -> None:
        runs: Counter[tuple[Kind, Pieces]] = Counter()
        runs.update({(Kind.PREFIX, ()), (Kind.SUFFIX, ())})
        for analysis in islice(analyses, SAMPLED_WORDS):
            start, end = _root_span(analysis)
            runs[Kind.PREFIX, analysis[:start]] += 1
            runs[Kind.SUFFIX, analysis[end:]] += 1
        for (kind, run), count in list(runs.items()):
            runs.update({(kind, (piece,)): count for piece in run if run[1:]})
        self._affixes: dict[tuple[Kind, str], Affixes] = {}
        """By side and spelling: the commonest run."""
        for (kind, run), count in runs.most_common():
            self._affixes.setdefault((kind, Analysis(run).word), (run, math.log(count)))
        self._usual = self._affixes[Kind.SUFFIX, ""][1] - LETTER_COST
        """A letter is cut off a lemma only if it has this score as a suffix."""

    def lexeme_roots(self, forms: Sequence[Analysis]) -> Analysis:
        """Those that most of the forms have. The lemma's analysis is first."""
        stems = [analysis.stem for analysis in forms]
        roots = _roots(forms[stems.index(max(stems, key=Counter(stems).__getitem__))])
        # A root has its own spelling where no suffix changes it: it is amaze, and not amaz.
        is_bare = stems[0][:-1] == roots.stem and forms[0][-1].kind is Kind.ROOT
        is_bare = is_bare and self._suffixes(forms[0], len(forms[0].word) - 1)[1] < self._usual
        return _roots(forms[0]) if is_bare else roots

    def recut(self, own: Analysis, roots: Analysis) -> Analysis:
        if own.stem == roots.stem:
            return own
        word, text = own.word, roots.word
        runs = shared_runs(text, word)
        if sum([run.size for run in runs]) < LEAST_SHARED * len(text):
            return own
        (lacking, start, _), last = runs[0], runs[-1]
        end, unmatched = last.at + last.size, len(text) - last.start - last.size
        starts = [(x, start - lacking - x, self._prefixes(own, x)) for x in range(start + 1)]
        # With no suffix after it, nothing would account for a change in the root's last letter.
        latest = len(word) - (word[-1] != roots[-1].form[-1])
        ends = [
            (x, max(end - x, x - end - unmatched), self._suffixes(own, x))
            for x in range(max(start + 1, end - MOST_LETTERS_OFF), latest + 1)
            if x <= end + unmatched + MOST_LETTERS_OFF
        ]
        if not lacking and (rest := word[:start]):
            starts.append((start, 0, ((Morpheme(rest, Kind.PREFIX, rest),), NEW_AFFIX_SCORE)))
        if not unmatched and (rest := word[end:]):
            ends.append((end, 0, ((Morpheme(rest, Kind.SUFFIX, rest),), NEW_AFFIX_SCORE)))
        if all(score == -math.inf for *_, (_, score) in ends):
            return own
        (start, before), (end, after) = map(_best, (starts, ends))
        surfaces = cut_like(word[start:end], roots.segments) if roots[1:] else [word[start:end]]
        spelled = list(filter(None, surfaces))
        if len(spelled) != len(roots) or (roots[1:] and any(map(_is_lost, roots, spelled))):
            return own
        return Analysis((*before, *map(Morpheme.spelled, roots, spelled), *after))

    def _prefixes(self, own: Analysis, end: int) -> Affixes:
        """Those that spell the word up to here. They keep its `own` cuts, if they can."""
        word, cuts = _cuts(own)
        whole = own[: max(bisect_left(cuts, end) - 1, 0)]
        for kept in (whole, ()):
            if found := self._affixes.get((Kind.PREFIX, word[len(Analysis(kept).word) : end])):
                return (*_as(Kind.PREFIX, kept), *found[0]), found[1]
        return (), -math.inf

    def _suffixes(self, own: Analysis, start: int) -> Affixes:
        """The same, from here on."""
        word, cuts = _cuts(own)
        whole = own[bisect_right(cuts, start) :]
        for kept in (whole, ()):
            text = word[start : len(word) - len(Analysis(kept).word)]
            if found := self._affixes.get((Kind.SUFFIX, text)):
                return (*found[0], *_as(Kind.SUFFIX, kept)), found[1]
        return (), -math.inf


def _is_lost(member: Morpheme, letters: str) -> bool:
    """One member of a compound must not make up for another that is not there."""
    return longest_run(member.surface, letters).size <= LEAST_SHARED * len(member.surface)


def _best(options: Iterable[tuple[int, int, Affixes]]) -> tuple[int, Pieces]:
    """Each option has a place, how many letters that is off the roots, and the affixes beyond."""
    place, _, (pieces, _) = max(options, key=lambda x: x[2][1] - LETTER_COST * max(x[1], 0))
    return place, pieces


@lru_cache(maxsize=1)
def _cuts(analysis: Analysis) -> tuple[str, list[int]]:
    """The word, and where each of its pieces starts, and then its end."""
    return analysis.word, [0, *accumulate([len(piece.surface) for piece in analysis])]


def _as(kind: Kind, pieces: Iterable[Morpheme]) -> list[Morpheme]:
    return [p if p.kind is kind else Morpheme(p.surface, kind, p.surface) for p in pieces]


def _root_span(analysis: Analysis) -> tuple[int, int]:
    """From the first root to the last."""
    places = [n for n, piece in enumerate(analysis) if piece.kind is Kind.ROOT] or [0]
    return places[0], places[-1] + 1


def _roots(analysis: Analysis) -> Analysis:
    """With whatever stands between them. Each is spelled as it is alone."""
    pieces = analysis[slice(*_root_span(analysis))]
    return Analysis([x.spelled(x.form) if x.kind is Kind.ROOT else x for x in pieces])
