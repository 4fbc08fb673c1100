"""A grammar's `affix`, `never` and `stem` lines, which guide the learner."""

from collections.abc import Collection

from fstlearn.grammar.fitting import fit_grammar
from fstlearn.grammar.parser import parse_grammar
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
