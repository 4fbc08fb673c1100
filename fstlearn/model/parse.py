"""Reading the `.model` file, which a person may have edited."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping
from functools import cache, partial
from typing import Any

from fstlearn.errors import FstlearnError
from fstlearn.model import symbols
from fstlearn.model.analysis import Analysis, Kind
from fstlearn.model.edit import Edit
from fstlearn.model.harmony import Alternation, Harmony
from fstlearn.model.lexemes import Reading
from fstlearn.model.lexicon import Lexicon
from fstlearn.model.model import ModelData, Paradigm
from fstlearn.model.normalization import LONGEST_WORD, Normalization
from fstlearn.model.origins import Origin
from fstlearn.model.parse_stems import Checker, read_shape, read_stem
from fstlearn.model.parse_texts import TextRows, probability, sense, whole_number
from fstlearn.model.stems import Fitted, ShapeUse, Stem
from fstlearn.model.strategy import Affixation, Strategy
from fstlearn.model.tags import NO_TAG
from fstlearn.model.text import (
    EXCEPTION,
    GIVEN,
    GIVEN_LEMMA,
    GIVEN_TAG,
    GRAMMAR,
    GUESSED,
    HEADER,
    SOURCES,
    SYMBOLS,
    VERSION,
    default_confidence,
)
from fstlearn.model.transform import Transform, TransformUse

_TRUTH = {"True": True, "False": False}


def read_model(
    lines: Iterable[str], name: str, checker: Checker = lambda _: lambda _: None
) -> tuple[ModelData, bool]:
    """With whether its lexemes are decided, which before format 3 they were not.

    Raises FstlearnError, naming the line, for anything that a model cannot hold.
    """
    rows = enumerate(lines, 1)
    header = re.fullmatch(rf"{HEADER} (\d{{1,9}})\s*", next(rows, (1, ""))[1])
    if not header:
        raise FstlearnError(f"{name}:1: not a model: it should begin '{HEADER} {VERSION}'")
    if int(header[1]) > VERSION:
        raise FstlearnError(f"{name}:1: model format {header[1]} needs a newer fstlearn")
    reader, section, number = _Reader(checker), "", 1
    for number, line in rows:
        try:
            if "\t" in line:
                reader.read(section, line.split("\t"))
            elif line.strip().startswith("["):
                section = line.strip()[1:].removesuffix("]")
                if section != "end" and section not in reader.sections:
                    raise ValueError(f"there is no section [{section}]")
            elif line.strip() and not line.startswith("#"):
                raise ValueError("expected fields separated by tabs")
        except ValueError as error:
            raise FstlearnError(f"{name}:{number}: {error}") from None
    if section != "end":
        raise FstlearnError(f"{name}:{number}: the model is cut short: [end] is missing")
    if not reader.counts:
        raise FstlearnError(f"{name}:{number}: the model has no words")
    return reader.model(), int(header[1]) > 2 or bool(reader.readings)


class _Reader:
    def __init__(self, checker: Checker) -> None:
        self._check = cache(lambda: checker("\n".join(self.rows["grammar"])))
        self.counts: dict[str, int] = {}
        self.analyses: dict[str, Analysis] = {}
        self.marked: dict[str, set[str]] = {"": set(), GIVEN: set(), EXCEPTION: set()}
        self.uses: dict[tuple[str, ...], int] = {}
        self.readings: dict[str, list[tuple[str, Reading]]] = {}
        """Each with its source."""
        self.vowels, self.texts = "", TextRows()
        self.normalization = Normalization.recorded({})
        self.rows: dict[str, list[Any]] = defaultdict(list)
        # The fewest and most fields in a row, and what turns them into an item.
        self.sections: dict[str, tuple[int, float, Callable[..., object]]] = {
            "letters": (2, 2, self._letters),
            "settings": (2, 2, _setting),
            "origins": (2, float("inf"), lambda kind, name, *words: Origin(kind, name, words)),
            "rules": (2, float("inf"), lambda _, *text: "\t".join(text)),
            "grammar": (2, float("inf"), lambda _, *text: "\t".join(text)),
            "stems": (2, 6, lambda *fields: self._checked(read_stem(*fields))),
            "shapes": (3, 4, lambda *fields: self._checked(read_shape(*fields))),
            "transforms": (4, float("inf"), _transform),
            "paradigms": (2, float("inf"), _paradigm),
            "strategies": (3, 9, self._strategy),
            "cells": (4, 4, _cell),
            "harmony": (2, float("inf"), _alternation),
            "lexemes": (3, 6, self._reading),
            "sentences": (4, 5, self.texts.sentence_row),
            "manner": (2, 2, self.texts.manner_row),
            "morphemes": (2, float("inf"), sense),
            "phrases": (2, float("inf"), self.texts.phrase_row),
            # Formats 1 and 2 have these two instead.
            "tagged": (2, 3, partial(self._row, 2)),
            "inflections": (3, 4, partial(self._row, 3)),
            "words": (2, 5, self._word),
        }

    def read(self, section: str, fields: list[str]) -> None:
        if section not in self.sections:
            raise ValueError("this row is in no section")
        least, most, parse = self.sections[section]
        if not least <= len(fields) <= most:
            raise ValueError(f"a row of [{section}] cannot have {len(fields)} fields")
        if (item := parse(*fields)) is not None:
            self.rows[section].append(item)

    def model(self) -> ModelData:
        rows = self.rows
        tagged, inflections = (tuple(sorted(set(rows[x]))) for x in ("tagged", "inflections"))
        texts = self.texts.sentences, self.texts.phrases, self.texts.manner, tuple(rows["origins"])
        fitted = {x for x, own in self.readings.items() if any(y == GRAMMAR for y, _ in own)}
        set_aside = {x: _ranked([y for y in self.readings[x] if y[0] == GUESSED]) for x in fitted}
        for word in fitted:
            self.readings[word] = [x for x in self.readings[word] if x[0] != GUESSED]
        return ModelData(
            Lexicon(self.counts, self.normalization, tagged, inflections, self.uses, (), *texts),
            self.analyses,
            frozenset(self.marked[GIVEN]),
            dict(rows["settings"]),
            tuple(rows["transforms"]),
            tuple(rows["paradigms"]),
            tuple(rows["strategies"]),
            frozenset(self.vowels),
            "\n".join(rows["rules"]),
            tuple(rows["cells"]),
            Harmony(rows["harmony"]),
            {form: _ranked(found) for form, found in self.readings.items()},
            tuple(rows["morphemes"]),
            Fitted(
                "\n".join(rows["grammar"]),
                tuple(rows["stems"]),
                tuple(rows["shapes"]),
                frozenset(fitted),
                {word: set_aside[word] for word in self.readings if set_aside.get(word)},
            ),
            frozenset(self.marked[EXCEPTION]),
        )

    def _checked(self, row: Stem | ShapeUse) -> Stem | ShapeUse:
        self._check()(row)
        return row

    def _reading(
        self, lemma: str, form: str, tag: str, source: str = "", text: str = "", count: str = ""
    ) -> None:
        """A row of three fields, as UniMorph has them, is given."""
        self._check_word(form)
        if (source := source or GIVEN) not in SOURCES:
            raise ValueError(f"the fourth field is one of {', '.join(SOURCES)}, not {source!r}")
        if source in (GIVEN, GIVEN_LEMMA) or not lemma:
            self._check_word(lemma)
        tag = tag.strip() or NO_TAG
        confidence = probability(text) if text else default_confidence(source)
        reading = source, Reading(lemma, tag, confidence)
        self.readings.setdefault(form, []).append(reading)
        counted = [count] if count else []
        if source == GIVEN_TAG and tag != NO_TAG:
            self.rows["tagged"].append(self._row(2, form, tag, *counted))
        elif source in (GIVEN, GIVEN_LEMMA):
            row = lemma, form, tag if source == GIVEN else NO_TAG
            self.rows["inflections"].append(self._row(3, *row, *counted))

    def _check_word(self, word: str) -> None:
        if not 0 < len(word) <= LONGEST_WORD or self.normalization(word) != word:
            raise ValueError(f"{word[:40]!r} is not a normalized word, so it could never be found")

    def _row(self, size: int, *fields: str) -> tuple[str, ...]:
        if not all(fields):
            raise ValueError("a field is empty")
        if fields[size:] and (count := whole_number(fields[size])):
            self.uses[fields[:size]] = count
        return fields[:size]

    def _letters(self, key: str, value: str) -> None:
        choices: dict[str, Mapping[str, int]] = {
            "keep_case": _TRUTH,
            "compatible": _TRUTH,
            "revision": {"1": 1, "2": 2},
        }
        if key == "vowels":
            self.vowels = value
        elif key not in (fields := [name for name in Normalization._fields if name != "marks"]):
            raise ValueError(f"expected {', '.join(fields)} or vowels")
        elif value not in choices.get(key, [value]):
            raise ValueError(f"{key} is {' or '.join(choices[key])}")
        else:
            setting: Any = choices[key][value] if key in choices else value
            self.normalization = self.normalization._replace(**{key: setting})

    def _word(
        self, word: str, count: str, text: str = "", segments: str = "", mark: str = ""
    ) -> None:
        if word in self.counts or word in self.analyses:
            raise ValueError(f"{word!r} is listed twice")
        self._check_word(word)
        if mark not in self.marked:
            raise ValueError(
                f"the fifth field is {GIVEN!r}, {EXCEPTION!r} or nothing, not {mark!r}"
            )
        if tokens := whole_number(count):
            self.counts[word] = tokens
        if text:
            self.analyses[word] = Analysis.parse(word, text, segments)
            self.marked[mark].update([word] if mark else [])

    def _strategy(self, *fields: str) -> Strategy | None:
        if len(fields) == 3 and not fields[0] and self.rows["strategies"]:
            last: Strategy = self.rows["strategies"][-1]
            environment = _unescape(fields[1])
            if environment.count(symbols.NEXT) + 1 != len(last.edit.sizes):
                raise ValueError("the environment must describe each variable of its strategy")
            last.environments[environment] = probability(fields[2])
            return None
        if len(fields) != 9:
            raise ValueError("a strategy has 9 fields")
        source, target = (tuple(_unescape(text).split(symbols.NEXT)) for text in fields[:2])
        sizes = tuple(map(whole_number, fields[2].split(",")))
        restriction = _unescape(fields[5])
        slots = {len(source) - 1, len(target) - 1, restriction.count(symbols.NEXT) + 1}
        if slots != {len(sizes)} or sizes.count(0) != 1:
            raise ValueError("both sides need the same variables, and just one of size 0")
        endings = (side[-1].removeprefix(symbols.AGAIN) for side in (source, target))
        letters = "".join((*source[:-1], *target[:-1], *endings))
        if set(letters) & set(SYMBOLS.values()):
            raise ValueError("a strategy's constants are letters: put \\ before * # C V ~ ? :")
        pairs, prior = whole_number(fields[6]), probability(fields[7])
        return Strategy(
            fields[3],
            fields[4],
            Edit(source, target, sizes),
            restriction,
            pairs,
            fields[8],
            prior,
            {},
        )


def _ranked(found: list[tuple[str, Reading]]) -> tuple[Reading, ...]:
    """What was given comes first, so that a row which someone adds outranks the learner's."""
    first: dict[tuple[str, str], Reading] = {}
    for _, reading in sorted(found, key=lambda x: (x[0] in (GRAMMAR, GUESSED), -x[1].confidence)):
        first.setdefault(reading[:2], reading)
    return tuple(first.values())


def _setting(name: str, value: str) -> tuple[str, str]:
    """Only those of the strategies matter once learning is over."""
    if name == "strategies.blocking" and value not in ("True", "False"):
        raise ValueError(f"{name} is True or False")
    if name.startswith("strategies.") and name != "strategies.blocking" and not whole_number(value):
        raise ValueError(f"{name} must be above 0")
    return name, value


def _transform(kind: str, strip: str, add: str, pairs: str, *samples: str) -> TransformUse:
    if kind not in (Kind.PREFIX, Kind.SUFFIX):
        raise ValueError(f"a transform is a prefix or a suffix, not {kind!r}")
    return TransformUse(Transform(Kind(kind), strip, add), whole_number(pairs), samples)


def _paradigm(suffixes: str, *stems: str) -> Paradigm:
    return Paradigm(tuple(suffix.removeprefix("-") for suffix in suffixes.split(" ")), stems)


def _cell(*fields: str) -> Affixation:
    if not all(fields[:2]):
        raise ValueError("a cell needs a tag and a stem")
    return Affixation(*fields)


def _alternation(symbol: str, default: str, *pairs: str) -> Alternation:
    if len(symbol) != 1 or len(default) != 1 or any(len(pair) != 2 for pair in pairs):
        raise ValueError("expected an archiphoneme, a letter, and pairs of letters")
    if any(unicodedata.category(letter) == "So" for letter in (default, *(p[1] for p in pairs))):
        raise ValueError("an archiphoneme must be spelled by letters")
    return Alternation(symbol, default, {pair[0]: pair[1] for pair in pairs})


def _unescape(text: str) -> str:
    return re.sub(r"\\(.)|.", lambda match: match[1] or SYMBOLS.get(match[0], match[0]), text)
