"""Backslash tiers, as Toolbox and SIGMORPHON write them: which lines are which, and how the pieces
of one tier line up with the words of another."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from fstlearn.corpus.layout import GLOSS_TIERS, MORPHEME_TIERS, TEXT_TIERS, TRANSLATION_TIERS
from fstlearn.model.glossed import JOINERS, Manner

TEXT, MORPHEMES, GLOSSES, TRANSLATION = KINDS = range(4)
_MOST_LINES = 1000
_MARKER, _PIECE = re.compile(r"\\(\S+)"), re.compile(r"\S+")


class Bundle(NamedTuple):
    """A text tier, and the lines up to the next."""

    lines: list[str]
    places: tuple[list[int], ...]
    """For each kind of tier, its lines."""

    def tier(self, kind: int) -> str:
        """With its markers blanked out, so that columns stay."""
        lines = (self.lines[n].rstrip("\r") for n in self.places[kind])
        return " ".join([re.sub(r"^\\\S+", lambda m: " " * m.end(), line) for line in lines])


class Aligned(NamedTuple):
    """A word of the text, and what stands under it."""

    text: str
    pieces: list[str]
    glosses: list[str]
    """One for each piece, or none."""


def markers(head: str) -> list[str]:
    """For each kind of tier, the first that is used, or nothing. Where there is no other, a tier
    of lexemes has the morphemes."""
    used = re.findall(r"(?m)^\\(\S+)", head)
    kinds = TEXT_TIERS, MORPHEME_TIERS, GLOSS_TIERS, TRANSLATION_TIERS
    found = [next((x for x in used if x.lower() in names), "") for names in kinds]
    found[MORPHEMES] = found[MORPHEMES] or next((x for x in used if x.lower() == "lx"), "")
    return found


def manner(head: str, usual: Manner) -> Manner:
    """As far as these lines show it. Beyond that it is the `usual` one, if that has their text."""
    text, morphemes, glosses, _ = markers(head)
    if text and text != usual.text:
        is_short = len(text) == 1
        usual = usual._replace(
            text=text, morphemes="m" if is_short else "mb", glosses="g" if is_short else "ge"
        )
    cuts = " ".join(re.findall(rf"(?m)^\\{re.escape(morphemes)}\s(.*)", head)) if morphemes else ""
    styles = Counter(
        "spaced" if " " in x else "joined"
        for x in re.findall(r"[^\s-]- | -[^\s-]|[^\s-]-[^\s-]", cuts)
    )
    return usual._replace(
        morphemes=morphemes or usual.morphemes,
        glosses=glosses or usual.glosses,
        hyphens=styles.most_common()[0][0] if styles else usual.hyphens,
    )


def bundles(runs: Iterable[Iterable[str]], head: str) -> Iterator[list[Bundle]]:
    """Those that each run of lines completes. Of several tiers of glosses, the first counts."""
    _, cut, glosses, _ = map(str.lower, markers(head))
    names = (
        TEXT_TIERS,
        (cut, *MORPHEME_TIERS),
        [glosses] if glosses else GLOSS_TIERS,
        TRANSLATION_TIERS,
    )
    kinds = {name: kind for kind, own in enumerate(names) for name in own}
    bundle, kind = Bundle([], ([], [], [], [])), None
    for lines in runs:
        done = []
        for line in lines:
            if marker := _MARKER.match(line):
                kind = kinds.get(marker[1].lower())
            if bundle.lines and ((marker and kind == TEXT) or len(bundle.lines) >= _MOST_LINES):
                done.append(bundle)
                bundle = Bundle([], ([], [], [], []))
            if kind is not None and line.strip():
                bundle.places[kind].append(len(bundle.lines))
            bundle.lines.append(line)
        yield done
    yield [bundle] if bundle.lines else []


def is_word(text: str) -> bool:
    return any(sign == "∅" or unicodedata.category(sign)[0] in "LN" for sign in text)


def aligned(text: str, morphemes: str, glosses: str) -> list[Aligned] | None:
    """None if the morphemes fit the words neither by their hyphens nor by their columns."""
    words, pieces = text.split(), morphemes.split()
    if not pieces:
        return [Aligned(word, [], []) for word in words]
    groups = grouped(pieces)
    spoken = [
        own
        for own in groups
        if any(is_word(pieces[n]) or pieces[n][:3] in ("***", "???") for n in own)
    ]
    if len(words) == len(pieces) and not any(map(_dangles, pieces)):
        groups = [[n] for n in range(len(pieces))]
    elif len(spoken) == sum(map(is_word, words)) and len(groups) != len(words):
        rest = iter(spoken)
        groups = [next(rest) if is_word(word) else [] for word in words]
    elif len(groups) != len(words) and not (groups := _by_columns(text, morphemes)):
        return None
    under = glosses.split()
    if len(under) != len(pieces):
        columns = _by_columns(morphemes, glosses)
        under = [" ".join([under[n] for n in own]) for own in columns]
    return [
        Aligned(word, [pieces[n] for n in own], [under[n] for n in own] if under else [])
        for word, own in zip(words, groups, strict=True)
    ]


def _dangles(piece: str) -> bool:
    return bool(piece.strip(JOINERS)) and piece != piece.strip(JOINERS)


def grouped(pieces: list[str]) -> list[list[int]]:
    """A word goes on for as long as a hyphen says so: `ni-ta-som-a`, or `ni- ta- som -a`."""
    groups: list[list[int]] = []
    for n, piece in enumerate(pieces):
        if n and (piece[0] in JOINERS or pieces[n - 1][-1] in JOINERS) and piece != "--":
            groups[-1].append(n)
        else:
            groups.append([n])
    return groups


def _by_columns(upper: str, lower: str) -> list[list[int]]:
    """Toolbox starts a word's pieces under the word, counting characters or bytes."""
    for width in (len, lambda letters: len(letters.encode("utf-8", "replace"))):
        heads = [(width(upper[: m.start()]), is_word(m[0])) for m in _PIECE.finditer(upper)]
        starts = [width(lower[: m.start()]) for m in _PIECE.finditer(lower)]
        if heads and starts and set(starts) >= {at for at, is_spoken in heads if is_spoken}:
            ends = [*(at for at, _ in heads[1:]), width(lower)]
            spans = zip(heads, ends, strict=True)
            return [[n for n, at in enumerate(starts) if a <= at < b] for (a, _), b in spans]
    return []
