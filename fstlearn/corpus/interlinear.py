"""Interlinear texts: backslash tiers, as Toolbox and SIGMORPHON write them, and FLEx's XML.

Only the text tier and the morpheme tier are read. Glosses and translations are never words.
"""

import re
from collections.abc import Iterator
from xml.etree import ElementTree

import regex

from fstlearn.corpus.layout import TEXT_TIERS
from fstlearn.corpus.ledger import Ledger
from fstlearn.corpus.markup import parse_xml
from fstlearn.corpus.source import Source

Token = tuple[str, list[str]]
"""A word as written, and its morphemes, if it has any; an affix may be marked: -s or un-."""

_MORPHEME_TIERS = ("m", "mb", "mr", "mph", "morph")
_JOINERS = "-=~"
_UNPARSED = ("*", "?")
_CORE = regex.compile(r"['’ʼ]*[\p{L}\p{N}∅](?:.*[\p{L}\p{M}\p{N}∅])?['’ʼ]*")


def interlinear_tokens(source: Source, kind: str, ledger: Ledger, letters: str) -> Iterator[Token]:
    """`letters` are never taken for punctuation."""
    found = _flex_tokens(source) if kind == "flextext" else _tier_tokens(source, ledger)
    tokens = (_token(written, morphemes, letters) for written, morphemes in found)
    return (token for token in tokens if token[0])


def _tier_tokens(source: Source, ledger: Ledger) -> Iterator[Token]:
    for text, morphemes in _bundles(source, ledger):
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
    for line in source.lines():
        if marker := re.match(r"\\(\S+)", line):
            name = marker[1].lower()
            tier = "text" if name in TEXT_TIERS else "morphemes" if name in _MORPHEME_TIERS else ""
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
    for piece in morphemes:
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


def _flex_tokens(source: Source) -> Iterator[Token]:
    """A morph's citation form is its underlying one."""
    for word in parse_xml(source).iter("word"):
        if word.find("words") is None and (text := _item(word, "txt")):
            morphs = word.findall("morphemes/morph")
            forms = [_marked(m.get("type", ""), _item(m, "cf") or _item(m, "txt")) for m in morphs]
            if len(parts := text.split()) == 1:
                yield text, forms if all(forms) else []
            else:
                yield from ((part, []) for part in parts)


def _item(element: ElementTree.Element, kind: str) -> str:
    return element.findtext(f"item[@type='{kind}']", "").strip()


def _marked(kind: str, form: str) -> str:
    form = form.lstrip("*")  # FLEx's mark of a bound root.
    if form and kind in ("prefix", "proclitic"):
        return form.strip(_JOINERS) + "-"
    return "-" + form.strip(_JOINERS) if form and kind in ("suffix", "enclitic") else form
