"""A dictionary as statements of a grammar, each with a comment that names its file.

A stem becomes a `stem` line, and an affix an `affix` line. Where affixes have slots and no grammar
has patterns of its own, they become `slot` lines, and each class gets a `word` line.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

from fstlearn.grammar.inflecting import parses
from fstlearn.grammar.parser import parse_grammar
from fstlearn.grammar.relation import relation_for
from fstlearn.grammar.syntax import GrammarFile
from fstlearn.grammar.writing import affix_entry, feature, stem_entry
from fstlearn.model.analysis import Kind, Morpheme
from fstlearn.model.cells import Affix, main_class
from fstlearn.model.dictionary import Entry, class_name
from fstlearn.model.glossed import dotted
from fstlearn.model.lexicon import Lexicon
from fstlearn.model.origins import file_name

NO_CLASS = "X"
"""This is the class of a stem that has no part of speech."""
OPEN_CLASSES = "N", "V", "ADJ"
LEAST_STEMS = 20
"""Such a class takes new stems once it has so many. Fewer cannot show which belong to it."""


def with_dictionary(
    file: GrammarFile | None, entries: Sequence[Entry], lexicon: Lexicon
) -> GrammarFile:
    name = file.rules.name if file else entries[0].file
    file = file or parse_grammar("", name, str)
    entries = [x._replace(form=form) for x in entries if (form := lexicon.normalization(x.form))]
    stems = [entry for entry in entries if entry.kind is Kind.ROOT and "-" not in entry.form]
    affixes = [entry for entry in entries if entry.kind is not Kind.ROOT]
    slotted = [entry for entry in affixes if entry.slot and not file.words]
    placed = {affix.label for affix in (*file.affixes, *map(_affix, slotted))}
    inflecting = _inflecting(stems)
    lines = list(_patterns(slotted, inflecting))
    if any(not affix.word_class for affix in slotted):
        few = (x for x in stems if x.word_class in OPEN_CLASSES and x.word_class not in inflecting)
        stems += [entry._replace(word_class=NO_CLASS) for entry in few]
    lines += [
        _line(f"affix {affix_entry(_affix(x))}", x)
        for x in affixes
        if _affix(x).label not in placed
    ]
    lines += [
        _line(f"stem {own} = {stem_entry(form, entry.gloss)}", entry)
        for entry, own, form in _in_classes(stems, file, lexicon)
    ]
    return parse_grammar("\n".join([*filter(None, [file.text]), *dict.fromkeys(lines)]), name, str)


def _line(statement: str, entry: Entry) -> str:
    return f"{statement}  ; {file_name(entry.file)}"


def _affix(entry: Entry) -> Affix:
    features = (feature(dotted(entry.gloss)),) * bool(entry.gloss)
    return Affix(str(Morpheme(entry.form, entry.kind, "")), features)


def _inflecting(stems: Sequence[Entry]) -> list[str]:
    """The classes that take the affixes which name none."""
    sizes = Counter(x.word_class for x in stems if x.word_class in OPEN_CLASSES)
    shown = (x for x in stems if x.is_bound or sizes[x.word_class] >= LEAST_STEMS)
    return list(dict.fromkeys([NO_CLASS, *(x.word_class or NO_CLASS for x in shown)]))


def _patterns(affixes: Sequence[Entry], inflecting: Sequence[str]) -> Iterator[str]:
    """Every slot is optional. Numbers order them from left to right; with none, any order goes."""
    slots = defaultdict[tuple[str, Kind, str], list[Entry]](list)
    for affix in sorted(affixes, key=lambda affix: _number(affix.slot) or 0):
        slots[affix.word_class, affix.kind, affix.slot].append(affix)
    sides = defaultdict[str, dict[Kind, list[str]]](lambda: {Kind.PREFIX: [], Kind.SUFFIX: []})
    for number, ((name, kind, slot), own) in enumerate(slots.items(), 1):
        title = "_".join([f"Slot{number}", *re.findall(r"[^\W\d_]+", slot)])
        listed = dict.fromkeys(affix_entry(_affix(entry)) for entry in own)
        yield _line(f"slot {title} = {', '.join(listed)}", own[0])
        for taker in [name] if name else inflecting:
            sides[taker][kind].append(title)
    is_ordered = all(_number(affix.slot) is not None for affix in affixes)
    for name, titles in sides.items():
        before, after = (
            f"({' | '.join(own)})*" if own and not is_ordered else " ".join([f"{x}?" for x in own])
            for own in titles.values()
        )
        yield f"word {name} = " + f"{before} STEM {after}".strip()


def _number(slot: str) -> int | None:
    return int(found[0]) if (found := re.search(r"-?\d{1,9}", slot)) else None


def _in_classes(
    stems: Sequence[Entry], file: GrammarFile, lexicon: Lexicon
) -> Iterator[tuple[Entry, str, str]]:
    """Each entry with a class and its stem there. Where the grammar cites a class with affixes, a
    headword loses those."""
    names = {class_name(main_class(x)): main_class(x) for x in file.classes[::-1]}
    cited: list[dict[str, str]] = [{} for _ in stems]
    if file.lemmas:
        relation = relation_for(file, lexicon)
        for own, entry, found in zip(
            cited, stems, parses(relation, [x.form for x in stems], []), strict=True
        ):
            for shape, stem, _ in sorted(found, key=lambda x: (x.stem in entry.form, len(x.stem))):
                if shape in relation.cited and not entry.is_bound:
                    own[file.classes[relation.class_of(shape)]] = stem
    anywhere = sorted(set(map(main_class, file.open_classes))) or [NO_CLASS]
    for entry, own in zip(stems, cited, strict=True):
        for name in (
            [names.get(entry.word_class, entry.word_class)] if entry.word_class else anywhere
        ):
            fitting = [x for x in file.meant(name) if x in own] or [
                x for x in own if main_class(x) == name
            ]
            yield from ((entry, x, own.get(x, entry.form)) for x in fitting or [name])
