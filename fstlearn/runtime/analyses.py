"""From normalized words to Analysis objects: by one search where that will do, or else by two."""

from collections.abc import Callable, Sequence

from fstlearn.model.analysis import HYPHEN, Analysis, Kind, Morpheme
from fstlearn.model.normalization import LONGEST_WORD
from fstlearn.runtime.engine import Machine, best_outputs

_NOTATION = (Analysis, Morpheme, Kind.PREFIX, Kind.ROOT, Kind.SUFFIX, HYPHEN)


def find_analyses(
    words: Sequence[str], analyze: Machine, segment: Callable[[], Machine] | None, aligned: bool
) -> list[Analysis]:
    """`aligned` says that `analyze` writes each space just as it has read a segment."""
    quick = analyze.analyses(words, _NOTATION) if aligned else [None] * len(words)
    if all(quick):
        return quick  # type: ignore[return-value]
    missed = [word for word, found in zip(words, quick, strict=True) if not found]
    rest = iter(by_two_searches(missed, analyze, segment() if segment else None))
    return [found or next(rest) for found in quick]


def by_two_searches(
    words: Sequence[str], analyze: Machine, segment: Machine | None
) -> list[Analysis]:
    """Without `segment`, the analyses are aligned with their words."""
    # A newline would end the word early, so the engine sees a space, and splits nothing.
    lines = [word.replace("\n", " ") for word in words]
    texts = best_outputs(analyze, lines, LONGEST_WORD)
    cuts = best_outputs(segment, lines, LONGEST_WORD) if segment else [""] * len(lines)
    return [
        Analysis.whole(word) if text == line else Analysis.parse(word, text, cut)
        for word, line, text, cut in zip(words, lines, texts, cuts, strict=True)
    ]
