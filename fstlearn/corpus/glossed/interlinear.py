"""Interlinear texts: backslash tiers, and those of CLDF, FLEx and ELAN.

The text tier gives words, and the morpheme tier their analyses. Glosses and translations are never
words: they are kept with their phrases.
"""

import re
from collections.abc import Iterable, Iterator
from itertools import chain

import regex

from fstlearn.corpus.glossed import tiers, toolbox
from fstlearn.corpus.glossed.elan import elan_phrases
from fstlearn.corpus.glossed.flex import flex_tokens
from fstlearn.corpus.layout import Layout
from fstlearn.corpus.ledger import Ledger
from fstlearn.corpus.notation import leipzig_pieces
from fstlearn.corpus.rows import read_rows
from fstlearn.corpus.source import Source
from fstlearn.corpus.tables import cldf
from fstlearn.errors import notice
from fstlearn.model.glossed import JOINERS, Glossed, GlossedWord, Manner, morphs_of

Token = tuple[str, list[str]]
"""A word as written, and its morphemes, if it has any; an affix may be marked: -s or un-."""
Tiers = tuple[list[tuple[str, str, str]], str]
"""A phrase: stretches of its text, each with its morphemes and glosses; and its translation."""

_UNPARSED = ("*", "?")
_CORE = regex.compile(r"['’ʼ]*[\p{L}\p{N}∅](?:.*[\p{L}\p{M}\p{N}∅])?['’ʼ]*")


def interlinear_tokens(
    source: Source, layout: Layout, ledger: Ledger, letters: str, kept: Glossed | None = None
) -> Iterator[Token]:
    """`letters` are never taken for punctuation. The phrases are added to `kept`."""
    phrases: Iterable[Tiers]
    kept = kept or Glossed(keeps=False)
    if layout.reader == "interlinear":
        kept.settle(tiers.manner(source.head(), Manner()))
        phrases = _records(source, ledger)
    elif layout.reader == "elan":
        phrases = elan_phrases(source.chunks(), source.name)
    else:
        phrases = _examples(source, layout, ledger)
    is_flex = layout.reader == "flextext"
    for written, morphemes in (
        flex_tokens(source, ledger, kept) if is_flex else _tier_tokens(phrases, ledger, kept)
    ):
        word, pieces = _token(written, morphemes, letters)
        if pieces and not ledger.example:
            ledger.example = f"a word is form {word!r}, segments {' '.join(pieces)!r}"
        if word:
            yield word, pieces


def _tier_tokens(phrases: Iterable[Tiers], ledger: Ledger, kept: Glossed) -> Iterator[Token]:
    for stretches, translation in phrases:
        words = []
        for text, morphemes, glosses in stretches:
            if (found := tiers.aligned(text, morphemes, glosses)) is None:
                ledger.lines["morpheme lines that do not line up with their text"] += 1
            elif morphemes.strip() and glosses.strip() and not any(x.glosses for x in found):
                ledger.words["gloss lines that do not line up with their morphemes"] += 1
            words += found or [tiers.Aligned(word, [], []) for word in text.split()]
        kept.add([GlossedWord(x.text, morphs_of(x.pieces, x.glosses)) for x in words], translation)
        yield from ((x.text, x.pieces) for x in words if _CORE.search(x.text))


def _records(source: Source, ledger: Ledger) -> Iterator[Tiers]:
    head = source.head()
    runs = (block[:-1].split("\n") for block in source.blocks())
    for record in chain.from_iterable(toolbox.records(runs, head)):
        if stray := toolbox.stray_line(record):
            notice(f"{source.name}:{stray}: {toolbox.STRAY}", warning=True)
        used = [x for stretch in record.stretches for tier in stretch[:3] for x in tier]
        used += [x for x in record.fields if x.kind == toolbox.TRANSLATION]
        read = sum([bool(line.strip()) for field in used for line in field.lines])
        ledger.lines["blank or other tiers"] += sum([len(x.lines) for x in record.fields]) - read
        yield [stretch.tiers() for stretch in record.stretches], record.translation


def _examples(source: Source, layout: Layout, ledger: Ledger) -> Iterator[Tiers]:
    """The rows of a table, such as a CLDF dataset's examples."""
    separator = cldf.word_separator(source.name)
    for _, row in read_rows(source, layout, ledger):
        cut, glosses = (
            x.replace(separator, " ").replace("\\t", " ") for x in (row.segments, row.gloss)
        )
        yield [(row.form, cut, glosses)], row.translation


def _token(written: str, morphemes: list[str], letters: str) -> Token:
    """Punctuation goes. An apostrophe at an edge is a letter, unless the morphemes lack it."""
    word = _core(written, letters)
    if any(piece.strip(JOINERS).startswith(_UNPARSED) for piece in morphemes):
        return word, []
    pieces = []
    for piece in (piece for whole in morphemes for piece in leipzig_pieces(whole)):
        if core := _core(piece, letters):
            pieces.append("-" * (piece[0] in JOINERS) + core + "-" * (piece[-1] in JOINERS))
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
