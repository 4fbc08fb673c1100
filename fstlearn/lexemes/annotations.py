"""What the user's own analyses say of lemmas."""

from collections import Counter
from collections.abc import Container, Iterator

from fstlearn.lexemes.families import Families
from fstlearn.model.analysis import Analysis, Kind
from fstlearn.model.model import ModelData

LEAST_USES = 10
"""The list decides whether an affix inflects, once so many words that were not given have it."""


def annotated_lemmas(model: ModelData, families: Families) -> dict[str, str]:
    """A word that is kept whole is a lemma. Any other loses its inflections, if it has some.

    An affix inflects if the list shows that it does; or if the list hardly has it, and the user
    gave it a label, such as +PAST, rather than a spelling. So does one between two that inflect.
    """
    given = {word: model.analyses[word] for word in sorted(model.annotated)}
    labels = {
        str(p)
        for a in given.values()
        for p in a
        if p.form != p.form.lower() and p.kind is not Kind.ROOT
    }
    others = (a for word, a in model.analyses.items() if labels and word not in given)
    uses = Counter(str(piece) for analysis in others for piece in analysis)
    inflections = families.inflections | {label for label in labels if uses[label] < LEAST_USES}
    inflections |= {x for analysis in given.values() for x in _between(analysis, inflections)}
    normalize, lemmas = model.lexicon.normalization, {}
    for word, analysis in given.items():
        stem = normalize(
            analysis[0].form if len(analysis) == 1 else analysis.uninflected(inflections)
        )
        if len(analysis) == 1 or stem not in word:
            # The user has spelled the lemma out.
            lemmas[word] = stem
            if stem in model.lexicon.counts and stem not in given:
                lemmas[stem] = stem
    for word, analysis in given.items():
        if word not in lemmas and (stem := analysis.uninflected(inflections)) != word:
            lemmas[word] = lemmas.get(stem) or families.of_stem(stem)
    return lemmas


def _between(analysis: Analysis, inflections: Container[str]) -> Iterator[str]:
    for kind in (Kind.PREFIX, Kind.SUFFIX):
        labels = [str(piece) for piece in analysis if piece.kind is kind]
        if places := [n for n, label in enumerate(labels) if label in inflections]:
            yield from labels[places[0] : places[-1]]
