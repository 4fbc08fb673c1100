"""The .model file: tab-separated rows under [section] lines. docs/formats.md describes it."""

import hashlib
import zlib
from collections.abc import Iterable, Iterator
from itertools import chain, filterfalse, islice

from fstlearn.files import StrPath
from fstlearn.model import symbols
from fstlearn.model.glossed import Phrase
from fstlearn.model.lexemes import UNTAGGED
from fstlearn.model.model import ModelData
from fstlearn.model.sentences import Sentence
from fstlearn.model.stems import ShapeUse, Stem
from fstlearn.model.strategy import Strategy
from fstlearn.model.tags import NO_TAG

VERSION = 4
_BATCH = 50_000
"""So many lines are encoded at a time."""
HEADER = "fstlearn model"
SOURCES = "given", "given lemma", "given tag", "grammar", "guessed"
"""How much of a row of [lexemes] the user said; or else where it comes from."""
GIVEN, GIVEN_LEMMA, GIVEN_TAG, GRAMMAR, GUESSED = SOURCES
EXCEPTION = "exception"
"""Of a row of [words]: it was given, but teaches nothing."""
NOTHING = "∅"
JOINED = "joined"
"""Of a row of [sentences]: no space follows."""
STEMS_CHECKSUM = "grammar.stems"
"""This setting shows whether anyone has edited [stems]."""
KNOWN_ONLY = "known stems only"
"""Of a row of [shapes]."""
SYMBOLS = {
    "*": symbols.RUN,
    "#": symbols.LETTER,
    "C": symbols.CONSONANT,
    "V": symbols.VOWEL,
    "~": symbols.CONSONANTS,
    "?": symbols.OPTIONAL,
    ":": symbols.AGAIN,
    "|": symbols.NEXT,
}
_ESCAPES = str.maketrans(
    {sign: "\\" + sign for sign in (*SYMBOLS, "\\")} | {v: k for k, v in SYMBOLS.items()}
)


def write_model(model: ModelData) -> Iterator[bytes]:
    checksum = hashlib.sha256()
    for chunk in _sections(model):
        checksum.update(chunk)
        yield chunk
    yield _ending(checksum.hexdigest())


def is_intact_model(path: StrPath) -> bool:
    """Whether the file is a model that nobody has edited since it was written."""
    size = len(_ending(hashlib.sha256().hexdigest()))
    with open(path, "rb") as file:
        text = file.read()
    return text[-size:] == _ending(hashlib.sha256(text[:-size]).hexdigest())


def _ending(checksum: str) -> bytes:
    comment = f"# fstlearn notices edits by this checksum, which you may ignore: {checksum[:16]}"
    return f"\n{comment}\n[end]\n".encode()


def _sections(model: ModelData) -> Iterator[bytes]:
    lexicon, grammar = model.lexicon, model.grammar
    sections: dict[str, Iterable[Iterable[object]]] = {
        "letters": [
            *(item for item in lexicon.normalization._asdict().items() if item[0] != "marks"),
            ("vowels", "".join(sorted(model.vowels))),
        ],
        "settings": [
            *model.settings.items(),
            *[(STEMS_CHECKSUM, stems_checksum(model))] * bool(grammar.stems),
        ],
        "origins": [(kind, name, *words) for kind, name, words in lexicon.origins],
        "rules": [("", line) for line in model.rules.split("\n")] if model.rules else [],
        "grammar": [("", line) for line in grammar.text.split("\n")] if grammar.text else [],
        "stems": map(_stem_row, grammar.stems),
        "shapes": map(_shape_row, grammar.shapes),
        "transforms": [(*use.transform, use.pairs, *use.samples) for use in model.transforms],
        "paradigms": [(" ".join(f"-{x}" for x in p.suffixes), *p.stems) for p in model.paradigms],
        "strategies": [row for strategy in model.strategies for row in _strategy_rows(strategy)],
        "cells": model.cells,
        "harmony": [
            (symbol, default, *(trigger + letter for trigger, letter in after.items()))
            for symbol, default, after in model.harmony
        ],
        "manner": lexicon.manner._asdict().items() if lexicon.phrases else [],
        "morphemes": [
            (*sense[:3], *(f"{text or NOTHING} {count}" for text, count in sense.allomorphs))
            for sense in model.morphemes
        ],
        "phrases": [row for phrase in lexicon.phrases for row in _phrase_rows(phrase)],
    }
    yield f"{HEADER} {VERSION}\n".encode()
    for name, rows in sections.items():
        if lines := ["\t".join(map(str, row)) + "\n" for row in rows]:
            yield "".join([f"\n[{name}]\n", *lines]).encode()
    long = chain(
        ["\n[lexemes]\n"],
        _lexeme_lines(model),
        ["\n[sentences]"] * bool(lexicon.sentences),
        map(_sentence_lines, lexicon.sentences),
        ["\n[words]\n"],
        _word_lines(model),
    )
    while batch := "".join(islice(long, _BATCH)):
        yield batch.encode()


def _lexeme_lines(model: ModelData) -> list[str]:
    """Lemma, form, tag, source, confidence and count, less any defaults at the end."""
    lexicon, lines = model.lexicon, []
    given: set[tuple[str, ...]] = {*lexicon.inflections, *lexicon.tagged}
    forms = {row[-2] for row in given}
    fitted, set_aside = model.grammar.words, model.grammar.set_aside
    sourced = ((x, own, GRAMMAR if x in fitted else GUESSED) for x, own in model.lexemes.items())
    for form, readings, origin in chain(sourced, ((*x, GUESSED) for x in set_aside.items())):
        for lemma, tag, confidence in readings:
            source, count = origin, None
            if form in forms:
                rows = (lemma, form, tag), (lemma, form, NO_TAG), (form, tag)
                for own, row in zip(SOURCES, rows, strict=False):
                    if row in given:
                        given.remove(row)
                        source, count = own, lexicon.uses.get(row)
                        break
            if count or confidence != default_confidence(source):
                source += f"\t{confidence}" + (f"\t{count}" if count else "")
            lines.append(f"{lemma}\t{form}\t{tag}\t{source}\n")
    # The sort is stable, so a form's readings that are equally likely keep their order.
    lines.sort(key=lambda line: line[: line.index("\t", line.index("\t") + 1)])
    return lines


def _stem_row(stem: Stem) -> tuple[object, ...]:
    rules = ", ".join([*(f"+{x}" for x in stem.undergoes), *(f"-{x}" for x in stem.resists)])
    row = stem.morphemes, stem.word_class, rules, stem.confidence, stem.words
    return row if stem.confidence == 1 else (*row, stem_check(stem))


def stem_check(stem: Stem) -> str:
    """It ends a learned row, and shows whether anyone has changed the first three fields."""
    return f"{zlib.crc32(repr(stem[:4]).encode()) & 0xFFFF:04x}"


def stems_checksum(model: ModelData) -> str:
    rows = repr(list(map(_stem_row, model.grammar.stems)))
    return hashlib.sha256(rows.encode()).hexdigest()[:16]


def _shape_row(shape: ShapeUse) -> tuple[object, ...]:
    row = shape.word_class, " ".join(shape.labels), shape.words
    return row if shape.takes_new_stems else (*row, KNOWN_ONLY)


def _phrase_rows(phrase: Phrase) -> Iterator[tuple[object, ...]]:
    for number, (text, morphs) in enumerate(phrase.words, 1):
        yield number, text, *(f"{form} {gloss}".rstrip() for form, gloss in morphs)
    if phrase.translation:
        yield "", phrase.translation


def _sentence_lines(sentence: Sentence) -> str:
    """Numbered as in CoNLL-U: a range for a multiword token, and 1 where a sentence starts."""
    lines, number = ["\n"], 1
    for text, words, is_spaced in sentence:
        end = "\n" if is_spaced else f"\t{JOINED}\n"
        if words[1:]:
            lines.append(f"{number}-{number + len(words) - 1}\t{text}\t_\t_{end}")
        for word in words:
            lines.append("\t".join((str(number), *word)) + ("\n" if words[1:] else end))
            number += 1
    return "".join(lines)


def default_confidence(source: str) -> float:
    return UNTAGGED if source == GUESSED else 1.0


def _word_lines(model: ModelData) -> Iterator[str]:
    counts, marks = model.lexicon.counts, dict.fromkeys(model.annotated, f"\t{GIVEN}\n")
    marks |= dict.fromkeys(model.exceptions, f"\t{EXCEPTION}\n")
    for word, analysis in model.analyses.items():
        line = f"{word}\t{counts.get(word, 0)}\t{analysis}"
        if len(analysis) > 1 or word in marks:
            line += "\t" + " ".join(analysis.segments)
        yield line + marks.get(word, "\n")
    for word in sorted(filterfalse(model.analyses.__contains__, counts)):
        yield f"{word}\t{counts[word]}\n"


def _strategy_rows(s: Strategy) -> Iterator[tuple[object, ...]]:
    source, target, restriction = (
        text.translate(_ESCAPES)
        for text in (
            symbols.NEXT.join(s.edit.old),
            symbols.NEXT.join(s.edit.new),
            s.restriction,
        )
    )
    sizes = ",".join(map(str, s.edit.sizes))
    yield (
        source,
        target,
        sizes,
        s.source_tag,
        s.target_tag,
        restriction,
        s.pairs,
        s.prior,
        s.example,
    )
    for environment, confidence in s.environments.items():
        yield "", environment.translate(_ESCAPES), confidence
