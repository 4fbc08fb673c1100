"""A Hunspell dictionary: the .dic of stems, and the .aff of rules and settings."""

import string
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator

from fstlearn.compile.portable.affix_classes import NONE_CROSSED, Crossed, Rule, arranged, classes
from fstlearn.compile.portable.spellings import input_settings
from fstlearn.errors import notice
from fstlearn.model.model import ModelData
from fstlearn.model.normalization import Normalization
from fstlearn.model.tags import NO_TAG
from fstlearn.wholeword.accepted import Accepted

_NEEDS_AFFIX, _CIRCUMFIX = range(2)
MOST_FLAGS = 65_000
"""Hunspell allows so many."""
MOST_TRIED_LETTERS = 100
"""Hunspell tries so many of the commonest letters, in looking for the word that was meant."""
SHOWN_WORDS = 3
"""A warning gives so many examples."""


def hunspell_files(
    model: ModelData, accepted: Iterable[Accepted], crossed: Crossed = NONE_CROSSED
) -> tuple[str, str]:
    """It also accepts the `crossed` forms, which are too many to list."""
    normalize = model.lexicon.normalization.for_lookup(model.lexicon.counts)
    plain = (x._replace(lemma=normalize(x.lemma), word=normalize(x.word)) for x in accepted)
    words = list(dict.fromkeys(piece for word in plain for piece in _single(word)))
    stems, alone = arranged(words)
    made = list(classes(stems))
    seconds = list(dict.fromkeys(rule.then for own in made for rule in own.rules if rule.then))
    count = _CIRCUMFIX + 1 + len(made) + len(seconds)
    is_few = count <= len(string.ascii_letters) and not crossed.entries
    names = string.ascii_letters.swapcase() if is_few else [str(n + 1) for n in range(count)]
    comma, flags = "" if is_few else ",", defaultdict[str, list[str]](list)
    following = dict(zip(seconds, names[count - len(seconds) :], strict=False))

    def block(name: str, rules: dict[Rule, set[str]], is_second: bool = False) -> Iterator[str]:
        first = next(iter(rules))
        kind = "PFX" if first.is_prefix else "SFX"
        paired = first.is_prefix if is_second else any(x.is_prefix for x in first.then)
        yield f"\n{kind} {name} {'Y' if paired else 'N'} {len(rules)}"
        for rule, edges in rules.items():
            more = [following[rule.then]] if rule.then else []
            more += [names[_CIRCUMFIX]] * paired
            add = (rule.add or "0") + f"/{comma.join(more)}" * bool(more)
            condition = _condition(rule, edges) + _fields(rule.tag)
            yield f"{kind} {name} {rule.strip or 0} {add} {condition}"

    affix_lines = [*_settings(normalize, [x.word for x in words]), *["FLAG num"] * (not is_few)]
    affix_lines += [f"NEEDAFFIX {names[_NEEDS_AFFIX]}", f"CIRCUMFIX {names[_CIRCUMFIX]}"]
    for name, (rules, own) in zip(names[_CIRCUMFIX + 1 :], made, strict=False):
        affix_lines += block(name, rules)
        for stem in own:
            flags[stem].append(name)
    for then, name in following.items():
        affix_lines += block(name, {rule: set() for rule in then}, is_second=True)
    free = {x.word for x in alone if x[1:3] == (x.lemma, NO_TAG)}
    entries = [
        f"{stem}/{comma.join([*own, *[names[_NEEDS_AFFIX]] * (stem not in free)])}"
        for stem, own in flags.items()
    ]
    entries += [_entry(x) for x in alone if x[1:3] != (x.lemma, NO_TAG) or x.word not in flags]
    _announce(model, {word.word for word in words}, len(entries))
    if crossed.entries:
        more_entries, more_lines = _crossed_lines(crossed, count + 1)
        entries, affix_lines = entries + more_entries, affix_lines + more_lines
    return "\n".join([str(len(entries)), *sorted(entries), ""]), "\n".join([*affix_lines, ""])


def _crossed_lines(crossed: Crossed, first: int) -> tuple[list[str], list[str]]:
    """Entries and affix lines. The flag `first` forbids a word, and the classes follow it."""
    flags, lines = range(first + 1, MOST_FLAGS), [f"\nFORBIDDENWORD {first}"]
    for flag, rules in zip(flags, crossed.classes, strict=False):
        kind = "PFX" if rules[0].is_prefix else "SFX"
        lines.append(f"\n{kind} {flag} Y {len(rules)}")
        lines += [f"{kind} {flag} {rule.strip or 0} {rule.add or 0} ." for rule in rules]
    entries, bound = set[str](), [_NEEDS_AFFIX + 1] * crossed.needs_affix
    for word, lemma, own in crossed.entries:
        names = ",".join(map(str, [*(flags[n] for n in own if n < len(flags)), *bound]))
        entries.add(f"{word}/{names}".removesuffix("/") + f"\tst:{lemma}")
    stems, size = len({lemma for _, lemma, _ in crossed.entries}), sum(map(len, crossed.classes))
    notice(f"it also accepts further forms of {stems:,} lemmas, by {size:,} rules")
    return [*entries, *(f"{word}/{first}" for word in crossed.forbidden)], lines


def _single(word: Accepted) -> Iterator[Accepted]:
    """Hunspell checks one word at a time. Of a form with spaces, the longest keeps the reading."""
    pieces = word.word.split()
    for piece in pieces:
        is_main = piece == max(pieces, key=len)
        yield Accepted(word.lemma, piece, word.tag) if is_main else Accepted(piece, piece, NO_TAG)


def _condition(rule: Rule, edges: Collection[str]) -> str:
    letters = "".join(sorted({edge[-1] if rule.is_prefix else edge[0] for edge in edges}))
    beside = f"[{letters}]" if letters[1:] else letters or "."
    return rule.strip + beside if rule.is_prefix else beside + rule.strip


def _fields(tag: str) -> str:
    return "" if tag == NO_TAG else f"\tis:{'_'.join(tag.split())}"


def _entry(word: Accepted) -> str:
    stem = f"\tst:{'_'.join(word.lemma.split())}" * (word.lemma != word.word)
    return (
        word.word.replace("/", "\\/")
        + stem
        + _fields(word.tag).replace("\t", " " if stem else "\t")
    )


def _settings(normalization: Normalization, words: list[str]) -> Iterator[str]:
    """For suggestions: the letters to try, commonest first, and those that differ by an accent."""
    uses = Counter("".join(words))
    tried = [sign for sign, _ in uses.most_common(MOST_TRIED_LETTERS) if not sign.isdigit()]
    related: dict[str, list[str]] = defaultdict(list)
    for letter in filter(str.isalpha, tried):
        related[unicodedata.normalize("NFD", letter)[0]].append(letter)
    yield from (
        "# Written by fstlearn.",
        "SET UTF-8",
        *["LANG tr_TR"] * normalization.has_dotless_i,
    )
    yield from [f"TRY {''.join(tried)}"] * bool(tried)
    yield from input_settings(normalization, uses.keys() | {"-"})
    rows = ["".join(own) for own in related.values() if own[1:]]
    yield from (f"MAP {row}" for row in ([len(rows), *rows] if rows else ()))


def _announce(model: ModelData, words: Collection[str], entries: int) -> None:
    listed = sum([word in model.lexicon.counts for word in words])
    notice(
        f"the dictionary accepts {len(words):,} words, {listed:,} listed and "
        f"{len(words) - listed:,} generated, from {entries:,} entries"
    )
    doubtful = [word for word in model.lexicon.counts if "ss" in word]
    if doubtful and "ßss" in model.lexicon.normalization.folds.split():
        notice(
            f"wordfreq writes ß as ss, so if this language has ß, some of {len(doubtful):,} words "
            f"({', '.join(doubtful[:SHOWN_WORDS])}, ...) are accepted and suggested misspelled; "
            "learn from a list that keeps it",
            warning=True,
        )
