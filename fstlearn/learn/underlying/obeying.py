"""The user's rules are obeyed: a word that they respell from a common base and affix is those two.

In a short list the learner may find *cit +ies*. But *city* and *+s* are common, and the rules spell
them *cities*, so that is its analysis.
"""

from collections import Counter
from collections.abc import Iterator, Mapping
from itertools import chain, islice, product

from fstlearn.errors import notice
from fstlearn.learn.attach import attach
from fstlearn.model.analysis import Analysis, Kind, Morpheme
from fstlearn.model.given import Given
from fstlearn.model.lexicon import Lexicon
from fstlearn.morphotactics.cascade import Cascade
from fstlearn.rules.syntax import RuleFile

COMMON_WORDS = 20_000
"""So many of the commonest words are tried as bases, and show which affixes are common."""
SHORTEST_BASE = 3
"""A base has at least so many letters."""
SHORT_WORD = 4
"""If a word of so few letters has forms of its own, the rules spell it by chance, as they do *seed*
from *see* and *+ed*."""
LEAST_AFFIX_SHARE = 0.02
"""An affix is common if it has this share of all the affixes' uses, or if the user gave it."""
LEAST_EXPECTED_RATIO = 0.005
"""A base is common if its count, times its affix's share, is at least this part of the word's."""


def obeying(
    analyses: Mapping[str, Analysis], lexicon: Lexicon, rules: Cascade, given: Mapping[str, Given]
) -> dict[str, Analysis]:
    """A word keeps an analysis that the user gave, or that the rules spell from as good a base."""
    counts, found = lexicon.parts, dict(analyses)
    common = dict.fromkeys(islice(counts, COMMON_WORDS))
    uses = Counter(chain.from_iterable(_affixes(analyses[word]) for word in common))
    shares = {x: n / uses.total() for x, n in uses.items() if n >= LEAST_AFFIX_SHARE * uses.total()}
    shares |= {x: 1 for word in given for x in _affixes(analyses[word])}
    pairs = list(product((word for word in common if len(word) >= SHORTEST_BASE), shares))
    joined = [base + str(x) if x.kind is Kind.SUFFIX else str(x) + base for base, x in pairs]
    spellings = rules.spell(joined)
    words = [spelled.replace("+", "") for spelled in spellings]
    bases = {base for (base, _), word in zip(pairs, words, strict=True) if word in common}
    best: dict[str, tuple[float, str, Morpheme, str]] = {}
    for (base, affix), form, spelled, word in zip(pairs, joined, spellings, words, strict=True):
        if spelled == form or word not in counts or word in given or len(word) <= len(base):
            continue
        weight, is_chance = counts[base] * shares[affix], len(word) <= SHORT_WORD and word in bases
        if weight >= LEAST_EXPECTED_RATIO * counts[word] and not is_chance:
            best[word] = max(best.get(word, (0, "", affix, "")), (weight, base, affix, spelled))
    obeyed = rules.obeyed_by({word: analyses[word] for word in best})
    for word in sorted(best, key=len):
        _, base, affix, spelled = best[word]
        own = analyses[word].stem
        is_as_good = own != word and counts.get(own, 0) >= counts.get(found[base].stem, 0)
        if word in obeyed and is_as_good:
            continue
        if "+" in spelled:
            surface = spelled.split("+")[-(affix.kind is Kind.SUFFIX)]
            new = attach(found[base], word, affix.spelled(surface))
        else:  # A rule has moved the affix into the base.
            labels = (found[base], affix) if affix.kind is Kind.SUFFIX else (affix, found[base])
            new = Analysis.parse(word, " ".join(map(str, labels)))
        found[word] = new
    return found


def _affixes(analysis: Analysis) -> Iterator[Morpheme]:
    return (x.spelled(x.form) for x in analysis if x.kind in (Kind.PREFIX, Kind.SUFFIX))


def tell_of_contradictions(rules: RuleFile, lexicon: Lexicon) -> None:
    """A word contradicts a test if it is the test's morphemes, just joined. So does a given form of
    one of them that has the others round it, but is not spelled as the test says."""
    found: dict[str, str] = {}
    for line, underlying, surfaces in rules.examples:
        plain, morphemes = underlying.replace("+", ""), underlying.split("+")
        letters, words = set(plain).union(*surfaces), [plain] * (plain in lexicon.counts)
        for lemma, form, _ in (row for row in lexicon.teaching if row[0] in morphemes):
            before, _, after = plain.partition(lemma)
            if form.startswith(before) and form.endswith(after) and letters.issuperset(form):
                words.append(form)
        found |= {x: f"{x} for {surfaces[0]} (line {line})" for x in words if x not in surfaces}
    if found:
        notice(f"{rules.name}: against its tests, the input has {', '.join(found.values())}")
