"""Whether a morph that is also a word is a root or an affix. All the words that have it decide.

*Able* nearly always follows a root, so it is a suffix in *readable*. *Line* begins many words too,
so it is a root in *online*.
"""

from collections import Counter
from collections.abc import Mapping
from functools import cache
from itertools import islice

from fstlearn.model.analysis import Analysis, Kind

SHORTEST_WORD = 3
"""A morph with fewer letters is spelled like some word by chance."""
COUNTED_WORDS = 60_000
"""So many of the commonest words decide."""
COMMON_SHARE = 0.2
"""The morph must be among this share of them, the commonest."""
AFFIX_SHARE = 0.78
"""It is an affix on one side of a root if it stands there in this share of its words."""
VERY_COMMON_SHARE = 0.015
"""A word among this share of them, such as *way*, ends many compounds anyway."""
VERY_COMMON_AFFIX_SHARE = 0.9
"""So it must stand on that side in this share."""


def settle_kinds(analyses: Mapping[str, Analysis]) -> dict[str, Analysis]:
    """The words are commonest first."""
    counted = list(islice(analyses.values(), COUNTED_WORDS))
    words = {
        word: AFFIX_SHARE if rank > VERY_COMMON_SHARE * len(counted) else VERY_COMMON_AFFIX_SHARE
        for rank, word in enumerate(islice(analyses, int(COMMON_SHARE * len(counted))))
        if len(word) >= SHORTEST_WORD
    }
    totals = Counter(piece.form for analysis in counted for piece in analysis)
    uses = Counter(x for analysis in counted if analysis[1:] for x in _sides(analysis))

    @cache
    def kind(form: str, side: Kind) -> Kind:
        return side if uses[form, side] > words[form] * totals[form] else Kind.ROOT

    found = dict(analyses)
    for word, analysis in analyses.items():
        if analysis[1:] and not words.keys().isdisjoint([piece.form for piece in analysis]):
            kinds = [
                kind(x, side) if x in words else own.kind
                for own, (x, side) in zip(analysis, _sides(analysis), strict=True)
            ]
            if kinds != [piece.kind for piece in analysis]:
                new = Analysis([x._replace(kind=k) for x, k in zip(analysis, kinds, strict=True)])
                found[word] = new if new.has_roots else analysis
    return found


def _sides(analysis: Analysis) -> list[tuple[str, Kind]]:
    """Each form, with its kind. One of several roots has the kind of an affix in its place."""
    kinds = [piece.kind for piece in analysis]
    if kinds.count(Kind.ROOT) > 1:
        first = kinds.index(Kind.ROOT)
        kinds = [Kind.SUFFIX if x is Kind.ROOT else x for x in kinds]
        kinds[first] = Kind.PREFIX
    return [(piece.form, kind) for piece, kind in zip(analysis, kinds, strict=True)]
