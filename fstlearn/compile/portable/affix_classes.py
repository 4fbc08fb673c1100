"""From lemmas with their forms to stems with flags, and classes of rules that give just those."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping
from typing import NamedTuple

from fstlearn.alignment import edges, shared_start
from fstlearn.model.tags import NO_TAG
from fstlearn.wholeword.accepted import Accepted

MOST_RULES = 30_000
"""There are at most so many rules, since Hunspell has 65,000 flags and a rule may need two."""
LEAST_CIRCUMFIX_STEMS = 2
"""A circumfix makes Hunspell slow, so it needs so many stems."""
LEAST_NESTED_STEMS = 25
"""A suffix with second suffixes does too, and needs so many."""
SPECIAL_SIGNS = frozenset("/\\[]^. \t")
TRIED_CLASSES = 8
"""A rule tries to join so many classes before it starts its own."""


class Rule(NamedTuple):
    is_prefix: bool
    strip: str
    add: str
    tag: str = NO_TAG
    then: tuple["Rule", ...] = ()
    """The second suffixes that it allows; or the prefix that it needs."""

    def edge(self, stem: str) -> str:
        """What it strips, with the letter beside that."""
        return stem[: len(self.strip) + 1] if self.is_prefix else stem[-len(self.strip) - 1 :]


class AffixClass(NamedTuple):
    rules: dict[Rule, set[str]]
    """Each with the edges of its stems, which make its condition."""
    stems: set[str]


class Arranged(NamedTuple):
    stems: dict[str, list[Rule]]
    alone: list[Accepted]
    """The words that no rule makes."""


class Crossed(NamedTuple):
    """Classes whose prefixes and suffixes combine freely, and the entries that take them."""

    entries: list[tuple[str, str, list[int]]]
    """Each is a word, its lemma, and the numbers of its classes."""
    classes: list[list[Rule]]
    needs_affix: bool = False
    """If so, an entry is no word on its own."""
    forbidden: Collection[str] = ()
    """These are no words, though the rules make them."""


NONE_CROSSED = Crossed([], [])


def rule_for(lemma: str, word: str, tag: str) -> Rule | None:
    """None if the two share too little, or have signs that an affix file cannot hold."""
    if (kept := shared_start(lemma, word)) < min(len(lemma), len(word), 2):
        old_prefix, prefix, old_suffix, suffix = edges(lemma, word)
        kept = len(lemma) - len(old_prefix + old_suffix) - 1
    else:
        old_prefix, prefix, old_suffix, suffix = "", "", lemma[kept:], word[kept:]
    if (
        kept < 1
        or "0" in (old_prefix, prefix, old_suffix, suffix)
        or SPECIAL_SIGNS & {*lemma, *word}
    ):
        return None
    if not (old_prefix or prefix):
        return Rule(False, old_suffix, suffix, tag)
    if not (old_suffix or suffix):
        return Rule(True, old_prefix, prefix, tag)
    return Rule(False, old_suffix, suffix, tag, (Rule(True, old_prefix, prefix),))


def arranged(words: Iterable[Accepted]) -> Arranged:
    ruled = [(x, None if x[1:3] == (x.lemma, NO_TAG) else rule_for(*x[:3])) for x in words]
    uses = Counter(rule for _, rule in ruled if rule)
    kept = {
        rule
        for rule, n in uses.most_common(MOST_RULES)
        if n >= LEAST_CIRCUMFIX_STEMS or not rule.then
    }
    stems: dict[str, list[Rule]] = defaultdict(list)
    for word, rule in ruled:
        stems[word.lemma] += [rule] if rule in kept else []
    nested = {stem: _nested(rules) for stem, rules in stems.items() if rules}
    shared = Counter(rule for rules in nested.values() for rule in rules)
    for stem, rules in nested.items():
        nested[stem] = [
            y for x in rules for y in ([x] if shared[x] >= LEAST_NESTED_STEMS else _flat(x))
        ]
    return Arranged(nested, [word for word, rule in ruled if rule not in kept])


def _flat(rule: Rule) -> list[Rule]:
    if any(other.is_prefix for other in rule.then):
        return [rule]
    return [rule._replace(add=rule.add + x, then=()) for x in ("", *(y.add for y in rule.then))]


def _nested(rules: list[Rule]) -> list[Rule]:
    """A suffix that goes on from another becomes a second suffix. Hunspell would print the tags of
    both, so neither may have one."""
    firsts: dict[Rule, list[Rule]] = {}
    for rule in sorted(dict.fromkeys(rules), key=lambda rule: (len(rule.add), rule)):
        starts = (Rule(False, rule.strip, rule.add[:n]) for n in range(len(rule.add) - 1, 1, -1))
        is_plain = rule == Rule(False, rule.strip, rule.add)
        if (
            is_plain
            and (first := next((x for x in starts if x in firsts), None))
            and rule.add[len(first.add) :] != "0"
        ):
            firsts[first].append(Rule(False, "", rule.add[len(first.add) :]))
        else:
            firsts[rule] = []
    return [rule._replace(then=tuple(then)) if then else rule for rule, then in firsts.items()]


def classes(stems: Mapping[str, Iterable[Rule]]) -> Iterator[AffixClass]:
    """The commonest first. Rules for one tag, or that end alike, share a class where their
    conditions keep their stems apart, as those for -s and -ies do."""
    users: dict[Rule, list[str]] = defaultdict(list)
    for stem, rules in stems.items():
        for rule in rules:
            users[rule].append(stem)
    found: dict[tuple[object, ...], list[_Growing]] = defaultdict(list)
    for rule in sorted(users, key=lambda rule: (-len(users[rule]), rule)):
        outer = rule.add[:2] if rule.is_prefix else rule.add[-1:]
        needs_prefix = any(x.is_prefix for x in rule.then)
        others = found[
            rule.is_prefix,
            needs_prefix,
            outer if rule.tag == NO_TAG else rule.tag,
            rule.then * (not needs_prefix),
        ]
        if not any(other.take(rule, users[rule]) for other in others[:TRIED_CLASSES]):
            others.append(_Growing())
            others[-1].take(rule, users[rule])
            yield others[-1].made


class _Growing:
    def __init__(self) -> None:
        self.made, self._asked, self._had = AffixClass({}, set()), set[str](), set[str]()

    def take(self, rule: Rule, stems: list[str]) -> bool:
        """Unless one of its stems meets another rule's condition, or the other way round."""
        asked = set(map(rule.edge, stems))
        if not asked.isdisjoint(self._had):
            return False
        had = {x[:n] if rule.is_prefix else x[-n:] for x in stems for n in range(1, len(x) + 1)}
        if not had.isdisjoint(self._asked):
            return False
        self.made.rules[rule] = asked
        self.made.stems.update(stems)
        self._asked |= asked
        self._had |= had
        return True
