"""The user's ways of writing an analysis: which pieces are roots, and what each is called."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from functools import cache
from itertools import groupby

from fstlearn.fitting.smoothing import smoothed
from fstlearn.model.analysis import Analysis, Kind, Morpheme
from fstlearn.model.given import Given

_UNSEEN_AFFIX = 0.5
"""What an affix of one letter that no word has counts, beside 1 for such a root."""
_COMPOUNDING = 0.05
"""A further root in a word has its weight multiplied by this."""
_MOST_ROOT_USES = 5
"""A root's uses count up to this many."""


def mark_affixes(
    given: Mapping[str, Given], analyses: Mapping[str, Analysis]
) -> dict[str, Analysis]:
    """Where the user did not say, pieces are of the kinds that the learner found them to be."""
    uses: Counter[tuple[Kind, str]] = Counter()
    if not all(own.marked for own in given.values()):
        for piece, count in Counter(p for analysis in analyses.values() for p in analysis).items():
            uses[piece.kind, piece.surface] += count

    def kinds(pieces: list[Morpheme]) -> list[Kind]:
        learned = analyses.get("".join([piece.surface for piece in pieces]), ())
        if [piece.surface for piece in learned] == [piece.surface for piece in pieces]:
            return [piece.kind for piece in learned]
        return _likeliest_kinds(pieces, uses)

    def marked(analysis: Analysis) -> Analysis:
        pieces: list[Morpheme] = []
        for hyphen, run in groupby(analysis, lambda piece: piece.kind is Kind.HYPHEN):
            part = list(run)
            found = [Kind.HYPHEN] * len(part) if hyphen else kinds(part)
            pieces += [piece._replace(kind=kind) for piece, kind in zip(part, found, strict=True)]
        return Analysis(pieces)

    return {word: x.analysis if x.marked else marked(x.analysis) for word, x in given.items()}


def _likeliest_kinds(pieces: list[Morpheme], uses: Counter[tuple[Kind, str]]) -> list[Kind]:
    """One piece is the root. Each other is an affix of its side, or a further root."""

    def weight(piece: Morpheme, kind: Kind) -> float:
        if kind is Kind.ROOT:
            return 1 + min(uses[kind, piece.surface], _MOST_ROOT_USES) if piece.surface else 1e-9
        return uses[kind, piece.surface] + _UNSEEN_AFFIX / len(piece.form)

    def reading(head: int) -> tuple[float, list[Kind]]:
        total, kinds = math.log(weight(pieces[head], Kind.ROOT)), []
        for place, piece in enumerate(pieces):
            affix = Kind.PREFIX if place < head else Kind.SUFFIX
            as_affix, as_root = weight(piece, affix), _COMPOUNDING * weight(piece, Kind.ROOT)
            kinds.append(Kind.ROOT if place == head or as_root > as_affix else affix)
            total += math.log(max(as_affix, as_root)) * (place != head)
        return total, kinds

    return max(map(reading, range(len(pieces))), key=lambda found: found[0])[1]


def follow_labels(
    analyses: Mapping[str, Analysis], given: Mapping[str, Analysis]
) -> dict[str, Analysis]:
    """A morph that the user has met gets the user's commonest name for it: the commonest beside
    the same neighbours, if it has several. Any other allomorph follows its label."""
    names: dict[tuple[Kind, str], Counter[str]] = defaultdict(Counter)
    beside: dict[tuple[Kind, str, int, str], Counter[str]] = defaultdict(Counter)
    for analysis in given.values():
        for piece, before, after in _with_neighbours(analysis):
            names[piece.kind, piece.surface][piece.form] += 1
            beside[piece.kind, piece.surface, -1, before][piece.form] += 1
            beside[piece.kind, piece.surface, 1, after][piece.form] += 1
    disputed = {morph for morph, found in names.items() if len(found) > 1}

    @cache
    def usual(piece: Morpheme) -> Morpheme:
        own, label = (names.get((piece.kind, text)) for text in (piece.surface, piece.form))
        name = (own or label or Counter([piece.form])).most_common(1)[0][0]
        # A root that the user only cut, without respelling it, keeps what the learner found.
        kept = piece.kind is Kind.ROOT and name == piece.surface
        return piece if kept else piece._replace(form=name)

    def in_context(piece: Morpheme, before: str, after: str) -> Morpheme:
        if (morph := (piece.kind, piece.surface)) not in disputed:
            return usual(piece)
        votes = [
            beside.get((*morph, -1, before), Counter()),
            beside.get((*morph, 1, after), Counter()),
        ]
        overall = names[morph]

        def support(name: str) -> float:
            share = overall[name] / overall.total()
            return math.prod(smoothed(seen[name], seen.total(), share, 1) for seen in votes) / share

        return piece._replace(form=max(overall, key=support))

    def followed(analysis: Analysis) -> Analysis:
        if disputed and any((piece.kind, piece.surface) in disputed for piece in analysis):
            return Analysis([in_context(*found) for found in _with_neighbours(analysis)])
        return Analysis(map(usual, analysis))

    return {word: followed(analysis) for word, analysis in analyses.items()}


def _with_neighbours(analysis: Analysis) -> Iterable[tuple[Morpheme, str, str]]:
    surfaces = ["", *(piece.surface for piece in analysis), ""]
    return zip(analysis, surfaces, surfaces[2:], strict=False)
