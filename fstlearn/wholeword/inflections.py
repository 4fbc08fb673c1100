"""Which affixes inflect, by the lexemes that their words are in."""

from collections import Counter

from fstlearn.model.model import ModelData

_STRICTNESS = 2
"""An inflection keeps a word in its base's lexeme this many times as often as not."""


def inflecting_affixes(model: ModelData) -> frozenset[str]:
    """As an analysis prints them. A base that is no word is in the lexeme of its commonest form."""
    balance: Counter[str] = Counter()
    lemmas: dict[str, str] = {}
    counts = model.lexicon.parts
    for base, word, affix in model.derivations:
        lemma = model.lemma(word)
        if base in counts:
            lemmas[base] = model.lemma(base)
        if base in lemmas:
            balance[str(affix)] += 1 if lemma == lemmas[base] else -_STRICTNESS
        lemmas.setdefault(base, lemma)
    return frozenset(affix for affix, margin in balance.items() if margin > 1)
