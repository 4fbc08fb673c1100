"""CoNLL-U, read line for line so that all but the readings can be written back."""

import re
import unicodedata
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from fstlearn.context.running import LONGEST_SENTENCE, Written
from fstlearn.context.tagger import Choice
from fstlearn.errors import FstlearnError, notice
from fstlearn.model.sentences import range_size
from fstlearn.model.tags import NO_TAG, ud_columns

GUESSED = "Guessed=Yes"
COLUMNS = ("ID", "FORM", "LEMMA", "UPOS", "XPOS", "FEATS", "HEAD", "DEPREL", "DEPS", "MISC")
_FILLED = ("LEMMA", "UPOS", "XPOS", "FEATS", "MISC")
_ESCAPES = {" ": r"\s", "\t": r"\t", "\r": r"\r", "\n": r"\n"}


class Passage(NamedTuple):
    """The lines of a sentence, or of part of a long one, as cells. The last may be blank."""

    lines: list[list[str]]
    words: list[list[str]]
    """Those of the lines that are words."""
    columns: tuple[str, ...] = COLUMNS

    @property
    def forms(self) -> list[str]:
        place = self.columns.index("FORM")
        return [cells[place] for cells in self.words]

    def filled(self, choices: Sequence[Choice]) -> str:
        lemma, upos, xpos, feats, misc = _places(self.columns)
        for cells, (text, tag, guessed) in zip(self.words, choices, strict=True):
            cells.append(NO_TAG)  # It stands for the columns that the file lacks.
            if cells[misc] in (NO_TAG, ""):
                cells[misc] = GUESSED if guessed else NO_TAG
            elif guessed or GUESSED in cells[misc]:
                kept = [x for x in cells[misc].split("|") if x != GUESSED] + [GUESSED] * guessed
                cells[misc] = "|".join(kept) or NO_TAG
            if tag != NO_TAG:
                cells[upos], other, cells[feats] = ud_columns(tag)
                cells[xpos] = cells[xpos] if other == NO_TAG else other
            cells[lemma] = text
            cells.pop()
        return "\n".join(map("\t".join, self.lines)) + "\n"

    def with_lemmas(self, lemmas: Sequence[str]) -> str:
        for cells, lemma in zip(self.words, lemmas, strict=True) if "LEMMA" in self.columns else ():
            cells[self.columns.index("LEMMA")] = lemma or NO_TAG
        return "\n".join(map("\t".join, self.lines)) + "\n"


@lru_cache
def _places(columns: tuple[str, ...]) -> list[int]:
    return [columns.index(name) if name in columns else -1 for name in _FILLED]


def passages(pieces: Iterable[list[str]], name: str) -> Iterator[list[Passage]]:
    """Those that each run of lines completes."""
    columns: tuple[str, ...] = COLUMNS
    number, expected, form, passage = 0, 1, 1, Passage([], [])
    for lines in pieces:
        done = []
        for line in lines:
            number += 1
            cells = line.split("\t")
            if (" " in line or not cells[-1]) and line[:1].isdecimal():
                cells = [cell.strip(" ") for cell in cells]
                cells = cells if any(cells[len(columns) :]) else cells[: len(columns)]
            if cells[0] == str(expected) and len(cells) == len(columns) and cells[form]:
                if len(passage.words) >= LONGEST_SENTENCE:
                    done.append(passage)
                    passage = Passage([], [], columns)
                passage.words.append(cells)
                expected += 1
            elif not line.strip():
                if passage.lines:
                    passage.lines.append([""])
                    done.append(passage)
                passage, expected = Passage([], [], columns), 1
                continue
            elif declared := re.match(r"#\s*global\.columns\s*=(.*)", line):
                columns = tuple(declared[1].upper().split())
                if columns[:1] != ("ID",) or "FORM" not in columns:
                    raise FstlearnError(f"{name}:{number}: the columns need ID first, and FORM")
                form, passage = columns.index("FORM"), passage._replace(columns=columns)
            elif (
                line[0] != "#" and not passage.words and "\t" not in line and _in_comments(passage)
            ):
                notice(
                    f"{name}:{number}: the line is taken for the rest of a comment", warning=True
                )
                passage.lines[-1][-1] += " " + line
                continue
            elif line[0] != "#" and (fault := _fault(cells, len(columns), expected)):
                raise FstlearnError(f"{name}:{number}: {fault}")
            passage.lines.append(cells)
        yield done
    yield [passage._replace(lines=[*passage.lines, [""]])] if passage.lines else []


def _in_comments(passage: Passage) -> bool:
    return bool(passage.lines) and passage.lines[-1][0][:1] == "#"


def _fault(cells: list[str], width: int, expected: int) -> str:
    """Of a line that is not the next word."""
    if len(cells) != width:
        return f"a CoNLL-U line has {width} columns, parted by tabs, and this has {len(cells)}"
    if cells[0] == str(expected):
        return "the word's FORM is empty"
    is_other = re.fullmatch(rf"{expected}-\d+|{expected - 1}\.\d+", cells[0])
    return "" if is_other else f"the ID should be {expected}, not {cells[0][:20]!r}"


def from_text(sentence: Written, number: int, split: Callable[[str], list[str]]) -> Passage:
    """In NFC, as the format demands."""
    tokens, spaces = sentence.tokens, sentence.spaces
    text = "".join([x + " " if space else x for x, space in zip(tokens, spaces, strict=True)])
    if not unicodedata.is_normalized("NFC", text):
        text, *tokens = (unicodedata.normalize("NFC", x) for x in (text, *tokens))
    lines = [[f"# sent_id = {number}"], [f"# text = {text.rstrip(' ')}"]]
    words: list[list[str]] = []
    for token, space in zip(tokens, spaces, strict=True):
        misc = (
            "_" if space == " " else f"SpacesAfter={_escaped(space)}" if space else "SpaceAfter=No"
        )
        if sentence.leading and not words:
            misc = f"SpacesBefore={_escaped(sentence.leading)}" + f"|{misc}" * (misc != "_")
        if len(forms := split(token)) > 1:
            lines.append([f"{len(words) + 1}-{len(words) + len(forms)}", token, *"_" * 7, misc])
            misc = "_"
        for form in forms:
            words.append([str(len(words) + 1), form, "_", "_", "_", "_", "_", "_", "_", misc])
            lines.append(words[-1])
    return Passage([*lines, [""]], words)


def _escaped(space: str) -> str:
    return "".join([_ESCAPES.get(sign) or f"\\u{ord(sign):04X}" for sign in space])


def as_written(passage: Passage) -> tuple[Written, list[int]]:
    """Its tokens, and how many words each has."""
    tokens, spaces, sizes, inside = [], [], list[int](), 0
    form, misc = passage.columns.index("FORM"), _places(passage.columns)[-1]
    for cells in passage.lines:
        if cells[0].isdecimal() and inside:
            inside -= 1
            sizes[-1] += 1
        elif cells[0].isdecimal() or (inside := range_size(cells[0])):
            tokens.append(cells[form])
            spaces.append("" if "SpaceAfter=No" in cells[misc] else " ")
            sizes.append(int(not inside))
    return Written(0, tokens, spaces), sizes
