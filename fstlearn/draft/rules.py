"""Ordered rules that spell the morphemes as the words have them, learned as Brill's tagger learns.

Each word starts as its morphemes joined by +. Each wrong morpheme proposes the rules that would
mend it, in several contexts. The best one is applied to all the words, and so on:

    gain = sum over the words of (1 + log count) * (wrong morphemes before - wrong morphemes after)
"""

import math
from bisect import bisect_right
from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Sequence
from itertools import accumulate
from typing import NamedTuple

import regex

from fstlearn.alignment import shared_start
from fstlearn.draft.examples import Example

MOST_RULES = 90
"""A draft has at most so many."""
MOST_RULES_BESIDE_DERIVATION = 20
"""Derived stems make the relation much larger, so beside them it has at most so many."""
LEAST_GAIN = 4.0
"""A rule gains at least so much."""
LEAST_GAIN_SHARE = 5e-4
"""It also gains this share of the weight of all the words."""
MOST_LETTERS = 60
"""So many of the commonest letters are sorted into vowels and consonants."""
CONTEXT_LETTERS = 3
"""A context has up to so many symbols, or else reaches the edge of a morpheme."""
SYMBOL_COST = 0.05
"""Each symbol of a context takes this off the gain, so that the plainer of two rules wins."""
VOWEL, CONSONANT, CONSONANTS = "[+Vowel]", "[+Consonant]", "[+Consonant]*"

Context = tuple[str, ...]


class Rule(NamedTuple):
    old: str
    new: str
    left: Context
    right: Context

    def __str__(self) -> str:
        left, right = (" ".join(map(written, side)) for side in (self.left, self.right))
        old, new = ("".join(map(written, side)) or "0" for side in (self.old, self.new))
        return f"{old} -> {new} / {left} _ {right}".replace("  ", " ").strip()


def written(symbol: str) -> str:
    is_plain = symbol[1:] or symbol in "+#" or (symbol.isalpha() and symbol not in "αβ")
    return symbol if is_plain else f"\\{symbol}"


class Speller:
    """It learns the rules from the examples, and then spells by them."""

    def __init__(self, examples: Sequence[Example], vowels: Collection[str]) -> None:
        uses = Counter("".join([piece.form for example in examples for piece in example.pieces]))
        letters = {letter for letter, _ in uses.most_common(MOST_LETTERS)}
        self.vowels, self.consonants = sorted(letters & {*vowels}), sorted(letters - {*vowels})
        self._classes = dict.fromkeys(self.consonants, CONSONANT) | dict.fromkeys(
            self.vowels, VOWEL
        )
        self._targets = [[piece.surface for piece in example.pieces] for example in examples]
        self._weights = [1 + math.log(x.tokens) for x in examples]
        self._forms = ["#" + "+".join([x.form for x in own.pieces]) + "#" for own in examples]
        self.rules: dict[Rule, list[Example]] = {}
        """In their order, each with the words that it mends."""
        self._harm, self._proposed = (
            defaultdict[Rule, float](float),
            defaultdict[Rule, float](float),
        )
        for number in range(len(examples)):
            self._propose(number, 1)
        least = max(LEAST_GAIN, LEAST_GAIN_SHARE * sum(self._weights))
        most = MOST_RULES_BESIDE_DERIVATION if any(x.stem[1:] for x in examples) else MOST_RULES
        while len(self.rules) < most and (best := self._best(least)):
            rule, changed = best
            self.rules[rule] = [examples[n] for n, x in changed.items() if self._gain(n, x) > 0]
            for number, form in changed.items():
                self._propose(number, -1)
                self._forms[number] = form
                self._propose(number, 1)
        self._patterns = [(self._pattern(rule), rule.new) for rule in self.rules]

    def spelled(self, forms: Sequence[str]) -> str:
        text = f"#{'+'.join(forms)}#"
        for pattern, new in self._patterns:
            text = _rewritten(text, pattern, new)
        return text[1:-1].replace("+", "")

    def _best(self, least: float) -> tuple[Rule, dict[int, str]] | None:
        """A rule is tried only while it could win, given the harm that it did when last tried."""
        text, starts = "\n".join(self._forms), [*accumulate(len(x) + 1 for x in self._forms)]
        hopes = {
            rule: gain - self._harm[rule] - SYMBOL_COST * len(rule.left + rule.right)
            for rule, gain in self._proposed.items()
            if gain > least and rule not in self.rules
        }
        best = None
        for rule in sorted(hopes, key=lambda rule: -hopes[rule]):
            if hopes[rule] <= least:
                break
            pattern, changed, gain, lost = self._pattern(rule), dict[int, str](), 0.0, 0.0
            for number in (bisect_right(starts, x.start()) for x in pattern.finditer(text)):
                if number not in changed:
                    changed[number] = _rewritten(self._forms[number], pattern, rule.new)
                    own = self._gain(number, changed[number])
                    gain, lost = gain + own, lost - min(own, 0)
                    if lost > self._proposed[rule]:
                        break
            score = gain - SYMBOL_COST * len(rule.left + rule.right)
            self._harm[rule] = max(lost, self._proposed[rule] - gain)
            if score > least and lost <= self._proposed[rule]:
                best, least = (rule, changed), score
        return best

    def _gain(self, number: int, form: str) -> float:
        def wrong(text: str) -> int:
            pieces, wanted = text[1:-1].split("+"), self._targets[number]
            return sum(map(str.__ne__, pieces, wanted)) * ("".join(pieces) != "".join(wanted))

        return self._weights[number] * (wrong(self._forms[number]) - wrong(form))

    def _propose(self, number: int, sign: int) -> None:
        form, wanted, at = self._forms[number], self._targets[number], 1
        pieces = form[1:-1].split("+")
        for old, new in (
            zip(pieces, wanted, strict=True) if "".join(pieces) != "".join(wanted) else ()
        ):
            start = shared_start(old, new)
            end = shared_start(old[start:][::-1], new[start:][::-1])
            change = old[start : len(old) - end], new[start : len(new) - end]
            before, after = form[: at + start], form[at + len(old) - end :]
            lefts = [side[::-1] for side in self._contexts(before[::-1])]
            for right in self._contexts(after) if old != new else ():
                for left in lefts:
                    if left or right:
                        self._proposed[Rule(*change, left, right)] += sign * self._weights[number]
            at += len(old) + 1

    def _contexts(self, text: str) -> list[Context]:
        """The text runs away from the change. A context's farthest letter may be any of its class.
        Two more kinds are the nearest vowel beyond a boundary, and a word's one closed syllable."""
        edges = [n for n, symbol in enumerate(text, 1) if symbol in "+#"][:2]
        found = [tuple(text[:size]) for size in (*range(CONTEXT_LETTERS + 1), *edges)]
        found += [(*x[:-1], self._classes[x[-1]]) for x in found if x and x[-1] in self._classes]
        place = next((n for n, symbol in enumerate(text) if self._classes.get(symbol) == VOWEL), 0)
        found += [(CONSONANTS, "+", CONSONANTS, text[place])] * (text[:place].count("+") == 1)
        is_short = (
            place == 1
            and text[0] in self._classes
            and text[2:].lstrip("".join(self.consonants)) == "#"
        )
        found += [(text[0], VOWEL, CONSONANTS, "#")] * is_short
        return list(dict.fromkeys(found))

    def _pattern(self, rule: Rule) -> "regex.Pattern[str]":
        vowel, consonant = (
            f"[{regex.escape(''.join(x))}\0]" for x in (self.vowels, self.consonants)
        )
        classes = {VOWEL: vowel, CONSONANT: consonant, CONSONANTS: f"{consonant}*"}
        left, right = ("".join([classes.get(x) or regex.escape(x) for x in y]) for y in rule[2:])
        # No rule writes outside the edges of a word.
        return regex.compile(rf"(?<={left})(?<=[^\n]){regex.escape(rule.old)}(?={right})(?=[^\n])")


def _rewritten(text: str, pattern: "regex.Pattern[str]", new: str) -> str:
    """From left to right, so that a left context sees what has just been written."""
    at = 0
    while at < len(text) and (found := pattern.search(text, at)):
        text = text[: found.start()] + new + text[found.end() :]
        at = found.start() + len(new) + (not found[0])
    return text


def respelled(examples: Sequence[Example], speller: Speller) -> Iterator[Example]:
    """Where the rules fail, one morpheme or else all are written as they are spelled, and so become
    allomorphs. A word for which that fails too is left out."""
    for example in examples:
        plain = tuple([x._replace(form=x.surface) for x in example.pieces])
        own = example.pieces
        single = ((*own[:n], x, *own[n + 1 :]) for n, x in enumerate(plain) if x != own[n])
        for pieces in (own, *single, plain):
            forms = [piece.form for piece in pieces]
            if all(forms) and speller.spelled(forms) == example.word.replace("-", ""):
                yield example._replace(pieces=pieces)
                break
