"""Which affixes inflect, by the lexemes that their words are in."""

from collections import Counter

from fstlearn.model.model import ModelData

KEPT_RATIO = 2
"""An affix inflects if it keeps a word in its base's lexeme so many times as often as not."""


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
            balance[str(affix)] += 1 if lemma == lemmas[base] else -KEPT_RATIO
        lemmas.setdefault(base, lemma)
    return frozenset(affix for affix, margin in balance.items() if margin > 1)
