"""Interlinear texts: backslash tiers, as Toolbox and SIGMORPHON write them, and those of
CLDF, FLEx and ELAN.

Only the text tier and the morpheme tier are read. Glosses and translations are never words.
"""

import re
from collections.abc import Iterable, Iterator

import regex

from fstlearn.corpus.elan import elan_bundles
from fstlearn.corpus.flex import flex_tokens
from fstlearn.corpus.layout import MORPHEME_TIERS, TEXT_TIERS, Layout
from fstlearn.corpus.ledger import Ledger
from fstlearn.corpus.notation import leipzig_pieces
from fstlearn.corpus.rows import read_rows
from fstlearn.corpus.source import Source

Token = tuple[str, list[str]]
"""A word as written, and its morphemes, if it has any; an affix may be marked: -s or un-."""

_JOINERS = "-=~"
_UNPARSED = ("*", "?")
_CORE = regex.compile(r"['’ʼ]*[\p{L}\p{N}∅](?:.*[\p{L}\p{M}\p{N}∅])?['’ʼ]*")


def interlinear_tokens(
    source: Source, layout: Layout, ledger: Ledger, letters: str
) -> Iterator[Token]:
    """`letters` are never taken for punctuation."""
    bundles: Iterable[tuple[str, str]]
    if layout.reader == "interlinear":
        bundles = _bundles(source, ledger)
    elif layout.reader == "elan":
        bundles = elan_bundles(source)
    else:
        bundles = ((row.form, row.segments) for _, row in read_rows(source, layout, ledger))
    is_flex = layout.reader == "flextext"
    for written, morphemes in (
        flex_tokens(source, ledger) if is_flex else _tier_tokens(bundles, ledger)
    ):
        word, pieces = _token(written, morphemes, letters)
        if pieces and not ledger.example:
            ledger.example = f"a word is form {word!r}, segments {' '.join(pieces)!r}"
        if word:
            yield word, pieces


def _tier_tokens(bundles: Iterable[tuple[str, str]], ledger: Ledger) -> Iterator[Token]:
    for text, morphemes in bundles:
        words = [(m.start(), m[0]) for m in re.finditer(r"\S+", text) if _CORE.search(m[0])]
        groups = _by_joiners(morphemes)
        if morphemes.strip() and len(groups) != len(words):
            groups = _by_columns(text, words, morphemes)
            if not groups:
                ledger.lines["morpheme lines that do not line up with their text"] += 1
        for place, (_, word) in enumerate(words):
            yield word, groups[place] if groups else []


def _bundles(source: Source, ledger: Ledger) -> Iterator[tuple[str, str]]:
    """Each text tier, with the morpheme tier under it, both with their markers blanked out."""
    tiers: dict[str, str] = {}
    tier = ""
    markers = set(re.findall(r"(?m)^\\(\S+)", source.head().lower()))
    # Where there is no other, a tier of lexemes has the morphemes.
    cut = markers.intersection(MORPHEME_TIERS) or {"lx", *MORPHEME_TIERS}
    for line in source.lines():
        if marker := re.match(r"\\(\S+)", line):
            name = marker[1].lower()
            tier = "text" if name in TEXT_TIERS else "morphemes" if name in cut else ""
            line = " " * marker.end() + line[marker.end() :]
            if tier == "text" and tiers:
                yield tiers.pop("text", ""), tiers.pop("morphemes", "")
        ledger.lines["blank or other tiers"] += not (tier and line.strip())
        if tier:
            tiers[tier] = tiers[tier] + " " + line if tier in tiers else line
    yield tiers.get("text", ""), tiers.get("morphemes", "")


def _by_joiners(line: str) -> list[list[str]]:
    """A word goes on for as long as a hyphen says so: `ni-ta-som-a`, or `ni- ta- som -a`."""
    groups: list[list[str]] = []
    for piece in line.split():
        if groups and (piece[0] in _JOINERS or groups[-1][-1][-1] in _JOINERS) and piece != "--":
            groups[-1].append(piece)
        else:
            groups.append([piece])
    return [g for g in groups if any(_CORE.search(p) or p.startswith("***") for p in g)]


def _by_columns(text: str, words: list[tuple[int, str]], line: str) -> list[list[str]]:
    """Toolbox starts each word's morphemes under the word, counting characters or bytes."""
    for width in (len, lambda letters: len(letters.encode())):
        starts = [width(text[:at]) for at, _ in words]
        pieces = {width(line[: m.start()]): m[0] for m in re.finditer(r"\S+", line)}
        if starts and pieces.keys() >= set(starts):
            spans = zip(starts, [*starts[1:], width(line)], strict=True)
            return [[piece for at, piece in pieces.items() if a <= at < b] for a, b in spans]
    return []


def _token(written: str, morphemes: list[str], letters: str) -> Token:
    """Punctuation goes. An apostrophe at an edge is a letter, unless the morphemes lack it."""
    word = _core(written, letters)
    if any(piece.strip(_JOINERS).startswith(_UNPARSED) for piece in morphemes):
        return word, []
    pieces = []
    for piece in (piece for whole in morphemes for piece in leipzig_pieces(whole)):
        if core := _core(piece, letters):
            pieces.append("-" * (piece[0] in _JOINERS) + core + "-" * (piece[-1] in _JOINERS))
    if pieces and not re.match("['’ʼ]", pieces[0]):
        word = word.lstrip("'’ʼ")
    if pieces and not re.search("['’ʼ]$", pieces[-1]):
        word = word.rstrip("'’ʼ")
    return word, pieces


def _core(text: str, letters: str) -> str:
    if not (core := _CORE.search(text)):
        return text if text and not text.strip(letters) else ""
    before, after = text[: core.start()], text[core.end() :]
    return text[len(before.rstrip(letters)) : len(text) - len(after.lstrip(letters))]
