"""A grammar's part in the sources of Hunspell and lexc: which stems and words go there."""

import os
from collections.abc import Iterable, Sequence

from fstlearn.compile.portable.affix_classes import Crossed
from fstlearn.compile.portable.paradigms import crossed_forms
from fstlearn.compile.portable.slot_rules import rules_text
from fstlearn.compile.portable.slots import SlotSource
from fstlearn.grammar.endings import Endings
from fstlearn.grammar.fitting import model_relation
from fstlearn.grammar.irregular import Irregular
from fstlearn.grammar.notation import Parse
from fstlearn.grammar.relation import Relation
from fstlearn.model.cells import main_class, tag_parts
from fstlearn.model.model import ModelData
from fstlearn.model.stems import Stem
from fstlearn.wholeword.accepted import Accepted

SURE_CONFIDENCE = 0.8
"""Hunspell takes all the forms of a learned stem that has this confidence."""
SURE_WORDS = 2
"""The stem must also explain so many listed words."""


def hunspell_words(
    model: ModelData, words: Sequence[Accepted], listed: Sequence[Accepted], least_confidence: float
) -> tuple[list[Accepted], Crossed]:
    """The `words` as the irregular forms correct them, and all the forms of the sure stems."""
    relation, least = model_relation(model), max(least_confidence, SURE_CONFIDENCE)
    stems = _cited(model, relation, (x for x in model.grammar.stems if _is_sure(x, least)), listed)
    crossed = crossed_forms(relation, model.grammar, list(stems))
    irregular, shut_out = _irregular(model, relation)
    kept = [x for x in words if x.word not in shut_out] + irregular
    return kept, crossed._replace(forbidden=sorted(shut_out))


def _is_sure(stem: Stem, least_confidence: float) -> bool:
    return stem.confidence == 1 or (
        stem.confidence >= least_confidence and stem.words >= SURE_WORDS
    )


def lexc_texts(
    model: ModelData, path: str, listed: Sequence[Accepted], least_confidence: float
) -> Iterable[tuple[str, str]]:
    """The path and the text of the source, and of the rules beside it."""
    relation, name = model_relation(model), os.path.splitext(path)[0]
    likely = (stem for stem in model.grammar.stems if stem.confidence >= least_confidence)
    stems = _cited(model, relation, likely, listed)
    known = {
        (lemma, main_class(relation.file.classes[relation.class_of(x.shape)]))
        for x, lemma in stems.items()
    }
    irregular, shut_out = _irregular(model, relation)
    regular = model.grammar.words.difference(x.word for x in irregular)
    others = [
        x
        for x in listed
        if x.word not in regular or "-" in x.word or (x.lemma, tag_parts(x.tag)[0]) not in known
    ]
    files = {"lexc": path, "rules": f"{name}.rules.att", "name": name}
    shown = {key: os.path.basename(file) for key, file in files.items()}
    text = SlotSource(relation, list(stems)).text(model, [*others, *irregular], shown)
    rules = rules_text(relation, sorted(shut_out))
    return [(path, text), (files["rules"], b"".join(rules).decode())]


def _cited(
    model: ModelData, relation: Relation, stems: Iterable[Stem], listed: Sequence[Accepted]
) -> dict[Parse, str]:
    """Each stem as it is cited, with its lemma. A learned one needs a word that is `listed`."""
    endings, lemmas = Endings(relation, model.grammar.stems), {word.lemma for word in listed}
    kinds = {stem: endings.kind(stem) for stem in stems}
    cited = [
        Parse(relation.cited[kind.word_class], relation.stem(stem.morphemes), kind.likeliest_rules)
        for stem, kind in kinds.items()
    ]
    found = zip(kinds, cited, relation.lemmas(cited), strict=True)
    return {parse: lemma for stem, parse, lemma in found if stem.confidence == 1 or lemma in lemmas}


def _irregular(model: ModelData, relation: Relation) -> tuple[list[Accepted], set[str]]:
    """The irregular forms, and the unlisted regular ones that they shut out."""
    irregular = Irregular(relation, model.lexicon.normalization)
    forms = [Accepted(form.lemma, form.word, irregular.tag(form)) for form in irregular.forms]
    return forms, irregular.shut_out().difference(model.words)
