"""A bundle of backslash tiers, with the morphemes and glosses that it lacks."""

import re
import unicodedata
from collections import deque
from collections.abc import Sequence

from fstlearn.corpus.tiers import (
    GLOSSES,
    MORPHEMES,
    TEXT,
    TRANSLATION,
    Aligned,
    Bundle,
    aligned,
    grouped,
)
from fstlearn.model.glossed import JOINERS, UNKNOWN, GlossedWord, Manner, bare, joined, morphs_of
from fstlearn.runtime.context.glosser import Glosser, Guess


def bundle_of(text: str, manner: Manner) -> Bundle:
    return Bundle([f"\\{manner.text} {' '.join(text.split())}", ""], ([0], [], [], []))


def is_glossed(bundle: Bundle) -> bool:
    return bool(bundle.tier(GLOSSES).strip())


def _words(bundle: Bundle) -> list[Aligned]:
    """If the morphemes fit no words of the text, they stand for those."""
    text, morphemes, glosses = map(bundle.tier, (TEXT, MORPHEMES, GLOSSES))
    if (words := aligned(text, morphemes, glosses)) is not None:
        return words
    pieces = morphemes.split()
    spelled = " ".join(["".join([bare(pieces[n]) for n in own]) for own in grouped(pieces)])
    return aligned(spelled, morphemes, glosses) or []


def guesses(bundle: Bundle, glosser: Glosser) -> list[Guess]:
    """For its words. What it has already stands, and is certain."""
    words = _words(bundle)
    if is_glossed(bundle):
        given = [GlossedWord(x.text, morphs_of(x.pieces, x.glosses)) for x in words]
        return [Guess(x, [(x.cut, 1.0)], [[(gloss, 1.0)] for _, gloss in x.morphs]) for x in given]
    cuts = [x.pieces for x in words] if bundle.tier(MORPHEMES).strip() else []
    return glosser([x.text for x in words], cuts, bundle.tier(TRANSLATION).strip())


def completed(bundle: Bundle, manner: Manner, glosser: Glosser) -> str:
    """Only where words are set in columns is the text tier spaced anew."""
    lines, (text_lines, cut_lines, gloss_lines, _) = list(bundle.lines), bundle.places
    if bundle.tier(TEXT).strip() and not is_glossed(bundle):
        words, end = (
            [x.word for x in guesses(bundle, glosser)],
            "\r" * lines[text_lines[0]].endswith("\r"),
        )
        if bundle.tier(MORPHEMES).strip():
            cuts, glosses = "", _under(bundle, words, manner, glosser)
        else:
            text, cuts, glosses = _tiers(words, manner)
            if text and not text_lines[1:]:
                lines[text_lines[0]] = text + end
        after = max(text_lines + cut_lines)
        for line, empty in ((cuts, cut_lines), (glosses, gloss_lines)):
            if line and empty:
                lines[empty[0]] = line + end
            elif line:
                lines[after] += f"\n{line}{end}"
    return "\n".join(lines) + "\n"


def _tiers(words: Sequence[GlossedWord], manner: Manner) -> list[str]:
    """Text, morphemes and glosses; the first is empty if it is to stay as it is."""
    names = [f"\\{name}" for name in manner[:3]]
    if manner.hyphens == "joined":
        lower = [[x.cut for x in words if x.morphs], [joined(x.glosses) for x in words if x.morphs]]
        return ["", *(" ".join([name, *own]) for name, own in zip(names[1:], lower, strict=True))]
    columns = [_padded(names)]
    for word in words:
        pairs = [
            _padded([morph.form, gloss])
            for morph, gloss in zip(word.morphs, word.glosses, strict=True)
        ]
        columns.append(
            _padded([word.text, *(" ".join([pair[n] for pair in pairs]) for n in (0, 1))])
        )
    return [" ".join(row).rstrip() for row in zip(*columns, strict=True)]


def _width(text: str) -> int:
    return len(text) - sum([unicodedata.combining(sign) > 0 for sign in text])


def _padded(cells: Sequence[str]) -> list[str]:
    width = max(map(_width, cells))
    return [cell + " " * (width - _width(cell)) for cell in cells]


def _under(bundle: Bundle, words: Sequence[GlossedWord], manner: Manner, glosser: Glosser) -> str:
    """The gloss tier for a given morpheme tier: piece for piece, and in any columns that it has."""
    morphemes, line, pairs = bundle.tier(MORPHEMES), f"\\{manner.glosses}", deque[tuple[str, str]]()
    for given, word in zip(_words(bundle), words, strict=True):
        glosses = (gloss for _, gloss in word.morphs)
        for piece in given.pieces:
            parts = glosser.morphemes.pieces(piece)
            if piece.strip(JOINERS) or not given.pieces[1:]:
                parts[::2] = [x.replace(bare(x), next(glosses, UNKNOWN), 1) for x in parts[::2]]
            pairs.append((piece, "".join(parts)))
    has_columns = manner.hyphens == "spaced" or "  " in morphemes.strip()
    for match in re.finditer(r"\S+", morphemes):
        gloss = pairs.popleft()[1] if pairs and pairs[0][0] == match[0] else match[0]
        start = _width(morphemes[: match.start()]) if has_columns else 0
        line += " " * max(start - _width(line), 1) + gloss
    return line
