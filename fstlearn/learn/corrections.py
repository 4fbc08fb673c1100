"""Corrections that stay local: they change their own words, and the words built on those."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

from fstlearn.learn.attach import respell
from fstlearn.model.analysis import Analysis, Kind, is_splittable
from fstlearn.model.lexemes import untagged
from fstlearn.model.model import ModelData, copy_as
from fstlearn.model.tags import NO_TAG
from fstlearn.wholeword.inflections import inflecting_affixes


def built_on(
    analyses: Mapping[str, Analysis], corrections: Mapping[str, Analysis]
) -> dict[str, Analysis]:
    """The analyses that change, since a run of their morphemes spells a corrected word.

    >>> wrong = {"players": Analysis.parse("players", "play +er +s")}
    >>> str(built_on(wrong, {"player": Analysis.whole("player")})["players"])
    'player +s'
    """
    words = filter(is_splittable, corrections)
    inside = {x[start:end] for x in words for end in range(len(x) + 1) for start in range(end)}
    found = (
        (word, next(_corrected(own, corrections), own))
        for word, own in analyses.items()
        if any(x.kind is Kind.ROOT and (x.form in inside or x.surface in inside) for x in own)
    )
    return {word: new for word, new in found if new != analyses[word]}


def _corrected(own: Analysis, corrections: Mapping[str, Analysis]) -> Iterator[Analysis]:
    """The longest run comes first. It has a root, and a suffix after it may have respelled it."""
    for size in range(len(own), 0, -1):
        for start in range(len(own) - size + 1):
            run = Analysis(own[start : start + size])
            word, cited = run.word, Analysis(run[:-1]).word + run[-1].form
            new = corrections.get(cited) or (
                run[-1].kind is not Kind.ROOT and corrections.get(word)
            )
            if new and run.stem and is_splittable(word):
                pieces = new if new.word == word else respell(new, word)
                corrected = Analysis((*own[:start], *pieces, *own[start + size :]))
                if corrected.has_roots:
                    yield corrected


def with_exceptions(model: ModelData, exceptions: Mapping[str, Analysis]) -> ModelData:
    """They come after all learning, so they teach nothing."""
    counts = dict.fromkeys(exceptions, 1) | model.lexicon.counts
    changed = built_on(model.analyses, exceptions)
    changed = {word: changed[word] for word in changed if word not in model.annotated}
    changed |= {x: own for x, own in exceptions.items() if own != model.analyses.get(x)}
    lexicon = replace(model.lexicon, counts=counts)
    changed = {x: Analysis.whole(x) for x in lexicon.parts if x not in model.analyses} | changed
    model = copy_as(
        ModelData,
        model,
        lexicon=lexicon,
        annotated=model.annotated.difference(exceptions),
        exceptions=frozenset(exceptions),
    )
    return with_analyses(model, changed)


def with_analyses(model: ModelData, changed: Mapping[str, Analysis]) -> ModelData:
    """A word keeps its readings while it has its lemma's roots. Otherwise its lemma is that of the
    word without its inflections, among which are the user's labels, such as +PAST."""
    if not changed:
        return model
    labels = (str(x) for own in changed.values() for x in own if x.kind is not Kind.ROOT)
    inflections = inflecting_affixes(model) | {x for x in labels if x != x.lower()}
    old, model = model, copy_as(ModelData, model, analyses={**model.analyses, **changed})
    lexemes, given = dict(model.lexemes), {form for _, form, _ in model.lexicon.inflections}
    moved = {
        x for x, own in changed.items() if x not in old.analyses or own.stem != old.analysis(x).stem
    }
    for word in (x for x in model.words if x not in given and {x, old.lemma(x)} & moved):
        own = model.analysis(word)
        base = model.lexicon.normalization(own.uninflected(inflections))
        listed = (
            x for x in (old.lemma(word), old.lemma(base)) if x != word and x in model.analyses
        )
        lemma = next((x for x in listed if model.analyses[x].stem == own.stem), base)
        first = old.readings(word)[0]
        keeps_tag = first.tag != NO_TAG and not (word in moved and word in old.grammar.words)
        lexemes[word] = (first._replace(lemma=lemma),) if keeps_tag else untagged(lemma)
    return copy_as(
        ModelData,
        model,
        lexemes={word: own for word, own in lexemes.items() if own != untagged(word)},
        grammar=replace(model.grammar, words=model.grammar.words - moved),
    )
