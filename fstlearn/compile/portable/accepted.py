"""The words that an export accepts: the listed ones, and the forms that are likely enough."""

from collections.abc import Iterator
from typing import NamedTuple

from fstlearn.model.model import ModelData
from fstlearn.model.strategy import BASE, Form
from fstlearn.model.tags import NO_TAG, TYPO
from fstlearn.wholeword.forms import KnownForms
from fstlearn.wholeword.missing.affixed import AffixedForms
from fstlearn.wholeword.missing.tagged import TaggedForms

_BREADTH = 4
"""An affix class costs little, so this many times as many cells are tried as for an archive."""
_ALSO = 0.3
"""The confidence that a listed word's further tags need, unless they were given."""


class Accepted(NamedTuple):
    lemma: str
    word: str
    tag: str
    base: str = ""
    """If it is generated with an affix: the word that takes it, and the affix."""
    affix: str = ""


def accepted(
    model: ModelData, least_confidence: float, least_count: int, derives: bool = True
) -> list[Accepted]:
    """A word that a table gave is kept whatever its count. One that is left out has no forms.
    Unless it `derives`, only the affixes that inflect make new words."""
    lexicon = model.lexicon
    given = {row for row in lexicon.inflections if row not in lexicon.uses}
    tabled = {word for row in given for word in row[:2]}
    tabled |= {row[0] for row in lexicon.tagged if row not in lexicon.uses}
    kept = {w: n for w, n in lexicon.counts.items() if n >= least_count or w in tabled}
    found, rows = [], set(lexicon.inflections)
    for word in kept:
        first, *others = model.readings(word)
        found.append(Accepted(first.lemma, word, first.tag))
        found += [
            Accepted(lemma, word, tag)
            for lemma, tag, sure in others
            if lemma == first.lemma and TYPO not in tag and tag != NO_TAG
            if sure >= _ALSO or (lemma, word, tag) in rows
        ]
    lemmas, made = {x.lemma for x in found}, set[str]()
    known = KnownForms(model)
    for base, word, tag, confidence, _ in _tagged(known) if least_confidence < 1 else ():
        lemma = base if base in lemmas else model.lemma(base)
        if confidence >= least_confidence and word not in lexicon.counts and lemma in lemmas:
            found.append(Accepted(lemma, word, tag))
            made.add(word)
    if least_confidence >= 1 or not (lexicon.has_word_list or not lexicon.inflections):
        return found
    affixed = AffixedForms(model, known.generator, known.ruled, _BREADTH)
    for base, word, affix, confidence, _ in sorted(
        affixed.proposals.judged("affixed"), key=lambda x: -x.confidence
    ):
        if not (derives or affix in known.inflections or affix == BASE):
            continue
        forms = (form for own in affixed.table.get(base, {}).values() for form in own)
        source = (
            base
            if base in lexicon.counts
            else next((x for x in forms if x in kept), affixed.source(base))
        )
        if (
            confidence >= least_confidence
            and source in kept
            and word not in made
            and word not in lexicon.counts
        ):
            found.append(Accepted(model.lemma(source), word, NO_TAG, base, affix * (affix != BASE)))
            made.add(word)
    return found


def _tagged(known: KnownForms) -> Iterator[Form]:
    """The empty cells of given lemmas, and what words with a tag alone lead to."""
    related = TaggedForms(known.model, known.generator)
    yield from (x for x in related.proposals().judged("tagged") if not related.is_blocked(x))
    yield from known.of_given_lemmas()
