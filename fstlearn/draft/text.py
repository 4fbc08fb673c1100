"""The draft as the text of a grammar file, with a count and an example on every line."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import count
from typing import NamedTuple

from fstlearn.draft.examples import Example, examples, grouped
from fstlearn.draft.plan import SIDES, WordClass, is_common, word_classes
from fstlearn.draft.rules import Speller, respelled, written
from fstlearn.errors import FstlearnError
from fstlearn.grammar.check import run_tests
from fstlearn.grammar.parser import model_file
from fstlearn.grammar.writing import affix_entry, escaped, stem_entry
from fstlearn.model.analysis import Kind
from fstlearn.model.cells import STEM
from fstlearn.model.model import ModelData

MOST_LINES = 300
"""Each line takes as many affixes as it must, to keep the draft within this."""
STEM_LINES = 60
"""The stems take about so many lines."""
LEAST_STEMS_OF_A_LINE = 6
"""A few stems take fewer."""
LEAST_UNINFLECTED_TOKENS = 3
"""A glossed stem that never has an affix is taken not to inflect, once it has so many tokens."""
OBLIGATORY_SHARE = 0.995
"""A slot is obligatory if this share of its class's words have it."""
TESTS_OF_A_CLASS = 3
"""Each class gets so many."""
CLEAR_ROOT = 4
"""An example is clear if its root has so many letters."""
UNINFLECTED = "Uninflected"
_HEADING = """\
; A first draft, written by fstlearn from a model. Correct it, and give it to learn --grammar.
; Rename the classes, the slots and the features as you like. A comment counts different words."""
_BEFORE_STEMS = """
; Learning trusts these stems, the commonest first. It seeks any that you delete for itself."""

Words = Sequence[Example]


class Statement(NamedTuple):
    """A line with its words; or the start of a list of `entries`, which may take several lines."""

    start: str
    words: Words = ()
    entries: Sequence[tuple[str, Words]] = ()

    def lines(self, width: int) -> Iterator[str]:
        """`width` is the number of entries on a line. The first of them gives the example."""
        if not self.entries:
            yield self.start + _comment(self.words, len(self.words))
        for at in range(0, len(self.entries), width):
            texts, words = zip(*self.entries[at : at + width], strict=True)
            listed = ", ".join(texts) + "," * (at + width < len(self.entries))
            comment = _comment(words[0], sum(map(len, words)))
            yield f"{'   ' if at else self.start} {listed}{comment}"


def _comment(words: Words, size: int) -> str:
    return f"  ; {size:,} word{'s' * (size > 1)}, such as {_clearest(words)}" if words else ""


def _clearest(words: Words) -> Example:
    """The commonest of those with a long root and few affixes."""
    return min(words, key=lambda x: (len(x.root.form) < CLEAR_ROOT, max(len(x.pieces), 2)))


def draft_grammar(model: ModelData) -> str:
    """A test that fails is left out."""
    found = examples(model)
    speller = Speller(found, model.vowels)
    found = list(respelled(found, speller))
    classes = word_classes(found)
    if not any(example.inflections for own in classes for example in own.examples):
        raise FstlearnError("no affix of the model recurs, so there is no grammar to draft")
    statements = [Statement(_HEADING)]
    for own in classes:
        statements += [Statement(""), *_patterns(own, model), *_derivations(own, classes)]
    statements += [*_rules(speller), Statement("")]
    statements += [test for own in classes for test in _tests(own, speller, model)]
    stems = list(_stems(classes, found))
    width = max(sum(len(x.entries) for x in stems) // STEM_LINES, LEAST_STEMS_OF_A_LINE)
    ending = [_BEFORE_STEMS, *(line for statement in stems for line in statement.lines(width))]
    for width in count(1):
        text = "\n".join([*(line for x in statements for line in x.lines(width)), *ending])
        if text.count("\n") < MOST_LINES or width > len(found):
            break
    failures = run_tests(model_file(text), model.lexicon.normalization)[1]
    failed = {int(re.findall(r":(\d+):", failure)[0]) for failure in failures}
    return "".join([f"{x}\n" for n, x in enumerate(text.split("\n"), 1) if n not in failed])


def _patterns(own: WordClass, model: ModelData) -> Iterator[Statement]:
    pattern = []
    for kind in SIDES:
        for number, slot in enumerate(own.words_by_slot(kind), 1):
            name, size = f"{own.name}_{kind}{number}", sum(map(len, slot.values()))
            yield Statement(f"slot {name} =", entries=[(affix_entry(x), slot[x]) for x in slot])
            pattern.append(name + "?" * (size < OBLIGATORY_SHARE * len(own.examples)))
        pattern += [STEM.label] * (kind is Kind.PREFIX)
    yield Statement(f"word {own.name} = {' '.join(pattern)}", own.examples)
    if (cited := _cited(own, model)) and cited[0].inflections:
        labels = " ".join([escaped(piece.affix.label) for piece in cited[0].pieces])
        yield Statement(f"lemma {own.name} = {labels}", cited)


def _cited(own: WordClass, model: ModelData) -> Words:
    """The class's lemmas that have their commonest affixes. A glossed stem is its own lemma."""
    lemmas = {model.lemma(x.word) for x in own.examples if model.lemma(x.word) != x.word}
    plain = [x for x in own.examples if x.word_class or not x.is_glossed]
    plain = [x for x in plain if not x.stem[1:] and 2 * len(plain) > len(own.examples)]
    shapes = grouped((x for x in plain if x.word in lemmas), lambda x: [x.inflections])
    return next(iter(shapes.values()), [])


def _derivations(own: WordClass, classes: Sequence[WordClass]) -> Iterator[Statement]:
    """Only a suffix changes a stem's class."""
    any_class = "(" + " | ".join([other.name for other in classes]) + ")"
    users = grouped(
        own.examples, lambda x: [piece.affix.label for piece in x.pieces if piece.derives]
    )
    users = {x: words for x, words in users.items() if is_common(len(words), len(own.examples))}
    for kind, end in ((Kind.PREFIX, -1), (Kind.SUFFIX, 0)):
        if entries := [(escaped(x), words) for x, words in users.items() if x[end] == "+"]:
            name = f"{own.name}_derivational_{kind}"
            pattern = f"{name} {own.name}" if kind is Kind.PREFIX else f"{any_class} {name}"
            yield Statement(f"slot {name} =", entries=entries)
            yield Statement(f"derive {own.name} = {pattern}", [y for _, x in entries for y in x])
    if STEM.label in users:
        yield Statement(f"derive {own.name} = {any_class} {own.name}", users[STEM.label])


def _rules(speller: Speller) -> Iterator[Statement]:
    yield from [Statement("")] * bool(speller.rules)
    for name, letters in (("Vowel", speller.vowels), ("Consonant", speller.consonants)):
        if users := [x for rule, own in speller.rules.items() if name in str(rule) for x in own]:
            yield Statement(f"{name} = {' '.join(map(written, letters))}", users)
    for number, (rule, mended) in enumerate(speller.rules.items(), 1):
        yield Statement(f"rule{number}: {rule}", mended)


def _tests(own: WordClass, speller: Speller, model: ModelData) -> Iterator[Statement]:
    """Those of the class's commonest cells."""
    plain = (x for x in own.examples if x.inflections and not x.stem[1:] and "-" not in x.word)
    cited = _cited(own, model)
    for words in list(grouped(plain, lambda x: [x.inflections]).values())[:TESTS_OF_A_CLASS]:
        example = _clearest(words)
        pieces = cited[0].pieces if cited else (example.root,)
        forms = [(example.root if piece.kind is Kind.ROOT else piece).form for piece in pieces]
        features = " ".join([x for affix in example.inflections for x in affix.features])
        if lemma := escaped(speller.spelled(forms)):
            yield Statement(f"test {lemma} {own.name} {features} => {escaped(example.word)}", words)


def _stems(classes: Sequence[WordClass], found: Words) -> Iterator[Statement]:
    """A stem that has had no affix joins the class in which most words have none, if it is derived,
    or glossed and rare. A root that is only the base of another class's stems stays in its own."""
    members = {own.name: list(own.examples) for own in classes}
    members[UNINFLECTED] = []
    bare = Counter(own.name for own in classes for x in own.examples if not x.inflections)
    barest = max(bare, key=bare.__getitem__, default=UNINFLECTED)
    classed = {x.stem for own in classes for x in own.examples if not x.inflections}
    for example in (x for x in found if not x.inflections and x.stem not in classed):
        is_rare = example.is_glossed and example.tokens < LEAST_UNINFLECTED_TOKENS
        members[barest if is_rare or example.stem[1:] else UNINFLECTED].append(example)
    placed = {x.stem[-1] for own in classes for x in members[own.name]}

    def roots(example: Example) -> list[str]:
        forms = (piece.form for piece in example.pieces if piece.kind is Kind.ROOT)
        return [form for form in forms if form == example.stem[-1] or form not in placed]

    for name, own in members.items():
        stems = sorted(grouped(own, roots).items(), key=lambda item: -item[1][0].tokens)
        if entries := [(stem_entry(form, words[0].gloss_of(form)), words) for form, words in stems]:
            yield Statement(f"stem {name} =", entries=entries)
