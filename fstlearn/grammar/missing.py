"""The forms of known stems that the list lacks, though it might be expected to have them.

expected(form) = its stem's words * P(shape | class)
confidence     = the stem's confidence * (1 - exp(-expected))
"""

import math
from collections.abc import Container
from heapq import nlargest

from fstlearn.grammar.endings import Endings
from fstlearn.grammar.notation import Parse
from fstlearn.grammar.relation import Relation
from fstlearn.model.stems import Fitted
from fstlearn.model.strategy import Form

MOST_STEMS = 4000
"""So many stems are tried, those with the most words."""
MOST_SHAPES = 12
"""Each is tried with so many of its class's commonest shapes."""
MOST_FORMS = 1000
"""So many forms are kept."""


def missing_forms(
    relation: Relation, fitted: Fitted, endings: Endings, listed: Container[str]
) -> list[Form]:
    """Best first."""
    shares: dict[str, list[tuple[float, str]]] = {}
    for name in relation.file.classes:
        own = [shape for shape in fitted.shapes if shape.word_class == name and shape.words]
        total = sum([shape.words for shape in own])
        shares[name] = nlargest(
            MOST_SHAPES, [(x.words / total, relation.shape(*x[:2])) for x in own]
        )
    tried: dict[Parse, float] = {}
    for stem in nlargest(MOST_STEMS, fitted.stems, key=lambda stem: stem.words):
        rules = endings.kind(stem).likeliest_rules
        for share, shape in shares[stem.word_class] if stem.words > 1 else ():
            confidence = stem.confidence * -math.expm1(-stem.words * share)
            tried[Parse(shape, relation.stem(stem.morphemes), rules)] = round(confidence, 2)
    lemmas, forms, written = relation.lemmas(tried), relation.words(tried), {*relation.written, "-"}
    found = (
        Form(lemma, form, relation.tags(parse.shape)[0], confidence, False)
        for lemma, form, (parse, confidence) in zip(lemmas, forms, tried.items(), strict=True)
        if confidence and form and form not in listed and written.issuperset(form + lemma)
    )
    return nlargest(MOST_FORMS, found, key=lambda form: form.confidence)
