"""Finding harmony: letters that swap in endings, and that an earlier letter picks.

Turkish has *evler* and *atlar*. So e and a stand in like places of endings, and the last vowel
before tells which. They become one archiphoneme, and both words have the ending lⒶr. The letters
that can pick are the alternation's tier: some of the vowels, or else every letter.
"""

import unicodedata
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from functools import cache
from itertools import combinations

from fstlearn.alignment import kept_end
from fstlearn.model.harmony import Alternation, Harmony
from fstlearn.model.symbols import VOWEL
from fstlearn.model.tags import part_of_speech

ALIKE_LETTERS = 3
"""Two places are alike if so many letters on each side are, but for their vowels."""
LEAST_SWAPS = 2
"""Two letters must be seen so many times in like places."""
SWAPPING_SHARE = 0.25
"""That must be this share of the rarer letter's uses."""
LEAST_SHARE_OF_FORMS = 0.015
"""The rarer letter must be in the endings of this share of the forms."""
TRIED_PAIRS = 25
"""So many of the commonest pairs of letters are tried."""
MOST_ALTERNATIONS = 4
"""There are at most so many archiphonemes, since each multiplies the states of the archive."""
MOST_ERRORS_BY_VOWEL = 0.45
"""A tier of vowels may make this share of the errors that the commonest letter would. Compounds and
loans break harmony."""
MOST_ERRORS_BY_NEIGHBOUR = 0.25
"""The letter just before may make this share."""
SHARED_TIER_ERRORS = 0.05
"""An alternation takes an earlier one's tier if that errs on no more than this share of its cases
besides."""
SAMPLED_ROWS = 3000
"""Harmony is sought in an even sample of at most so many rows."""
_SYMBOLS = "ⒶⒷⒸⒹⒺⒻⒼⒽⒾⒿⓀⓁⓂⓃⓄⓅⓆⓇⓈⓉⓊⓋⓌⓍⓎⓏ"

Triggers = tuple[str, dict[str, str]]
"""The default letter, and what each other letter calls for."""
Choices = Sequence[tuple[str, str]]
"""The letters before a place in an ending, the nearest first, and the letter there."""


def find_harmony(rows: Sequence[tuple[str, str, str]], vowels: frozenset[str]) -> Harmony:
    """Classes of letters grow, the commonest pair first, as long as one tier predicts them."""
    cut = [(form, *kept_end(lemma, form), tag) for lemma, form, tag in rows]
    stride = len(cut) // SAMPLED_ROWS + 1
    choices: dict[str, list[tuple[str, str]]] = defaultdict(list)
    for form, start, end, _ in cut[::stride]:
        for at in range(end, len(form)):
            # Doubling is the strategies' to learn.
            if form[at] in vowels or form[at] != form[at - 1]:
                choices[form[at]].append((form[start:at][::-1], form[at]))
    alphabet = {letter for lemma, form, _ in rows for letter in lemma + form}
    classes: dict[frozenset[str], Triggers] = {}
    for pair, swaps in _swaps(((form[end:], tag) for form, _, end, tag in cut[::stride]), vowels):
        joined = [known for known in classes if not known.isdisjoint(pair)]
        letters = frozenset(pair).union(*joined)
        if letters in classes or (not joined and len(classes) == MOST_ALTERNATIONS):
            continue
        cases = [choice for letter in sorted(letters) for choice in choices[letter]]
        rarer = min(len(choices[letter]) for letter in pair)
        usual = (
            swaps >= SWAPPING_SHARE * rarer and rarer >= LEAST_SHARE_OF_FORMS * len(cut) / stride
        )
        if usual and (found := _predict(cases, alphabet, vowels, classes.values())):
            classes = {k: v for k, v in classes.items() if k not in joined} | {letters: found}
    free = [symbol for symbol in _SYMBOLS if symbol not in alphabet]
    return Harmony(
        Alternation(_symbol(letters, free), *found) for letters, found in classes.items() if free
    )


def _swaps(
    endings: Iterable[tuple[str, str]], vowels: frozenset[str]
) -> list[tuple[tuple[str, ...], int]]:
    """Pairs of letters that stand in like places of a word class's endings, commonest first."""
    places: dict[object, Counter[str]] = defaultdict(Counter)
    masks = dict.fromkeys(map(ord, vowels), VOWEL)
    for ending, tag in endings:
        shape, word_class = ending.translate(masks), part_of_speech(tag)
        for at, letter in enumerate(ending):
            text = shape if letter in vowels else ending
            around = text[max(at - ALIKE_LETTERS, 0) : at], text[at + 1 : at + 1 + ALIKE_LETTERS]
            places[word_class, letter in vowels, around][letter] += letter.isalpha()
    swaps: Counter[tuple[str, ...]] = Counter()
    for seen in places.values():
        for (a, _), (b, rarer) in combinations(seen.most_common(), 2):
            swaps[min(a, b), max(a, b)] += rarer
    return [(pair, n) for pair, n in swaps.most_common(TRIED_PAIRS) if n >= LEAST_SWAPS]


def _predict(
    cases: Choices, alphabet: set[str], vowels: frozenset[str], earlier: Collection[Triggers]
) -> Triggers | None:
    """The triggers, if the letter before or the last vowel that is not neutral predicts well."""
    letters = Counter(letter for _, letter in cases)
    (usual, count), tier = letters.most_common(1)[0], set(vowels)
    if not letters.keys() <= vowels:
        tier = alphabet
    errors = cache(lambda *tier: _errors(cases, tier))
    while tier and tier is not alphabet:
        neutral = min(sorted(tier), key=lambda vowel: errors(*sorted(tier - {vowel})))
        if errors(*sorted(tier - {neutral})) > errors(*sorted(tier)) - 1:
            break
        tier.remove(neutral)
    tier = min(tier, alphabet, key=lambda triggers: _errors(cases, triggers))
    # Alternations that share their triggers share their states in the archive.
    for _, after in earlier if tier is not alphabet else ():
        if after.keys() <= vowels and _errors(cases, after) <= _errors(
            cases, tier
        ) + SHARED_TIER_ERRORS * len(cases):
            tier = set(after)
    # One error is added, since a few cases fit some tier by chance.
    most = MOST_ERRORS_BY_NEIGHBOUR if tier is alphabet else MOST_ERRORS_BY_VOWEL
    if _errors(cases, tier) + 1 > most * (len(cases) - count):
        return None
    picked = {trigger: seen.most_common(1)[0][0] for trigger, seen in _tally(cases, tier).items()}
    default = picked.pop("", usual)
    for _, after in (known for known in earlier if known[1].keys() == tier):
        alike = {after[trigger]: letter for trigger, letter in picked.items()}
        picked = {trigger: alike.get(x, usual) for trigger, x in after.items()} | picked
    return default, dict.fromkeys(sorted(alphabet) if tier is alphabet else (), usual) | picked


def _tally(cases: Choices, tier: Collection[str]) -> Mapping[str, Counter[str]]:
    """For each letter of the tier, the letters that are chosen where it is the nearest."""
    others = "".join(set("".join([before for before, _ in cases])).difference(tier))
    seen: dict[str, Counter[str]] = defaultdict(Counter)
    for (trigger, letter), count in Counter([(a.lstrip(others)[:1], b) for a, b in cases]).items():
        seen[trigger][letter] = count
    return seen


def _errors(cases: Choices, tier: Collection[str]) -> float:
    """A trigger of a rarer letter is a third of an error: nothing else would have predicted it."""
    tallies = [seen.most_common(1)[0] for seen in _tally(cases, tier).values()]
    usual = max(tallies, key=lambda tally: tally[1], default=("", 0))[0]
    return len(cases) - sum(count - (letter != usual) / 3 for letter, count in tallies)


def _symbol(letters: Collection[str], free: list[str]) -> str:
    """The first of the letters in a circle, where there is such a sign."""
    like = [s for s in free if unicodedata.normalize("NFKC", s).lower() in letters]
    return free.pop(free.index((like or free)[0]))
