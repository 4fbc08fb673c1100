"""A grammar's `affix`, `never` and `stem` lines, which guide the learner."""

from collections import Counter
from collections.abc import Collection, Iterator

from fstlearn.grammar.fitting import fit_grammar
from fstlearn.grammar.parser import parse_grammar
from fstlearn.grammar.senses import loose_morphemes
from fstlearn.grammar.syntax import GrammarFile
from fstlearn.grammar.writing import escaped
from fstlearn.learn.corrections import built_on, with_analyses
from fstlearn.model.analysis import Analysis, Kind, Morpheme
from fstlearn.model.lexicon import Lexicon
from fstlearn.model.model import ModelData

SHORTEST_WHOLE_STEM = 3
"""The morphemes of a word spell a shorter stem too often by chance."""


def hinted_analyses(file: GrammarFile, lexicon: Lexicon) -> dict[str, Analysis]:
    """The affixes are fitted as a grammar that takes up to three on each side, in any order. So one
    is cut off only where what is left looks like a stem."""
    labels = [escaped(x.label) for x in file.loose_affixes if x.label]
    before, after = (", ".join(["0", *(x for x in labels if x[end] == "+")]) for end in (-1, 0))
    pattern = f"slot P = {before}\nslot S = {after}\nword X = P P P STEM S S S"
    pattern += "".join([f"\nstem X = {escaped(stem.letters)}" for stem in file.stems])
    free = parse_grammar(f"{file.rules.text}\n{pattern}", file.rules.name, str)
    return fit_grammar(free, lexicon, {})[1].analyses


def with_whole_stems(model: ModelData, file: GrammarFile) -> ModelData:
    """The learner's cuts inside a given stem are undone, unless the user has made them."""
    stems = (model.lexicon.normalization(stem.letters) for stem in file.stems)
    whole = {stem: Analysis.whole(stem) for stem in stems if len(stem) >= SHORTEST_WHOLE_STEM}
    changed = built_on(model.analyses, whole).items()
    return with_analyses(model, {x: own for x, own in changed if x not in model.annotated})


def with_stated_parts(model: ModelData) -> ModelData:
    """A learned morpheme is cut in two if one part is the user's, and the other is an affix that is
    theirs too or at least as common. So `me+` cuts `wame+`, and the stem *andik* cuts *andika*. A
    stem that is a word does not, since the learner has weighed that cut already."""
    whole = set(loose_morphemes(model))
    stated = {
        x
        for x in whole
        if x.kind is not Kind.ROOT
        or (len(x.form) >= SHORTEST_WHOLE_STEM and x.form not in model.lexicon.attested)
    }
    uses = Counter(piece for own in model.analyses.values() for piece in own if stated)

    def halves(piece: Morpheme) -> Iterator[tuple[Morpheme, ...]]:
        form, kind, surface = piece
        kinds = (kind, Kind.SUFFIX if kind is Kind.ROOT else kind)
        for at in range(1, len(form)) if form == surface and piece not in whole else ():
            parts = [Morpheme(x, y, x) for x, y in zip((form[:at], form[at:]), kinds, strict=True)]
            others = [x for x in parts if x not in stated]
            if not others[1:] and all(
                x.kind is not Kind.ROOT and uses[x] >= uses[piece] for x in others
            ):
                yield tuple(parts)

    cuts = {piece: parts for piece in uses for parts in halves(piece)}
    changed = {
        word: Analysis(x for piece in own for x in cuts.get(piece, (piece,)))
        for word, own in model.analyses.items()
        if cuts and word not in model.annotated and not cuts.keys().isdisjoint(own)
    }
    return with_analyses(model, changed)


def without_affixes(model: ModelData, never: Collection[str]) -> ModelData:
    """Each such affix joins its root, as do any between them, unless the user has cut the word."""
    denied = {(Kind.SUFFIX if x[:1] == "+" else Kind.PREFIX, x.strip("+")) for x in never}
    changed = {
        word: _joined(analysis, denied)
        for word, analysis in model.analyses.items()
        if any(_is_among(piece, denied) for piece in analysis) and word not in model.annotated
    }
    return with_analyses(model, changed)


def _is_among(piece: Morpheme, denied: Collection[tuple[Kind, str]]) -> bool:
    return (piece.kind, piece.form) in denied or (piece.kind, piece.surface) in denied


def _joined(analysis: Analysis, denied: Collection[tuple[Kind, str]]) -> Analysis:
    at = next((n for n, piece in enumerate(analysis) if _is_among(piece, denied)), None)
    roots = [n for n, piece in enumerate(analysis) if piece.kind is Kind.ROOT]
    if at is None or not roots:
        return analysis
    side = [n for n in roots if (n < at) == (analysis[at].kind is Kind.SUFFIX)] or roots
    start, end = sorted((at, min(side, key=lambda n: abs(n - at))))
    letters = Analysis(analysis[start : end + 1]).word or analysis[start].form
    root = Morpheme(letters, Kind.ROOT, Analysis(analysis[start : end + 1]).word)
    return _joined(Analysis((*analysis[:start], root, *analysis[end + 1 :])), denied)
