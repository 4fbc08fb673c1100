"""From the tiers under a line of text to a phrase with gaps, and from the guesses back to tiers."""

from collections.abc import Iterable, Sequence
from difflib import SequenceMatcher

from fstlearn.context.glosser import UNCUT, Glosser
from fstlearn.corpus.glossed.tiers import Aligned, aligned, grouped, is_word
from fstlearn.model.glossed import (
    BLANK,
    JOINERS,
    UNKNOWN,
    GlossedWord,
    Morph,
    bare,
    is_placeholder,
    marked,
    written_morphs,
)

LEAST_LIKENESS = 0.6
"""The share of their letters that a word and its morphemes have in common, at least."""
MOST_SKIPPED = 6
"""In tiers that do not line up, so many words and cuts may be passed over to find the next pair."""

Pair = tuple[str, str]
"""A piece of the morpheme tier, and its gloss."""


def text_words(text: str, morphemes: str, glosses: str) -> list[Aligned]:
    """Every word of the text. If the tiers do not line up, a word has the morphemes that spell
    something like it, or else a placeholder."""
    if not morphemes.strip():
        return [Aligned(word, [BLANK], []) for word in text.split()]
    if (found := aligned(text, morphemes, glosses)) is not None:
        return found
    cuts, done = morpheme_words(text, morphemes, glosses), 0
    words = [Aligned(word, [BLANK] * is_word(word), []) for word in text.split()]
    if not words:
        return cuts
    skips = [(a, n - a) for n in range(MOST_SKIPPED + 1) for a in range(n + 1)]
    at = 0
    while at < len(words):
        near = (
            (at + a, done + b) for a, b in skips if at + a < len(words) and done + b < len(cuts)
        )
        if pair := next((x for x in near if _are_alike(words[x[0]].text, cuts[x[1]].text)), None):
            at, done = pair
            words[at] = cuts[done]._replace(text=words[at].text)
            done += 1
        at += 1
    return words


def morpheme_words(text: str, morphemes: str, glosses: str) -> list[Aligned]:
    """Every word of the morpheme tier. If they fit no words of the text, they stand for those."""
    if (found := aligned(text, morphemes, glosses)) is not None:
        return found
    pieces = morphemes.split()
    spelled = " ".join(["".join([bare(pieces[n]) for n in own]) for own in grouped(pieces)])
    return aligned(spelled, morphemes, glosses) or []


def _are_alike(word: str, spelled: str) -> bool:
    letters = "".join(filter(str.isalnum, word.lower())) or word
    return SequenceMatcher(None, letters, spelled.lower()).ratio() >= LEAST_LIKENESS


def with_gaps(words: Iterable[Aligned]) -> list[GlossedWord]:
    """As the glosser takes them."""
    return [
        GlossedWord(x.text, UNCUT if is_uncut(x) else written_morphs(x.pieces, x.glosses))
        for x in words
    ]


def is_uncut(word: Aligned) -> bool:
    """Toolbox marks a word that it could not parse as *word, with *** for its gloss."""
    if len(word.pieces) != 1 or not all(is_placeholder(x or BLANK) for x in word.glosses):
        return False
    return is_placeholder(word.pieces[0]) or (word.pieces[0][0] == "*" and any(word.glosses))


def filled(word: Aligned, guess: GlossedWord, glosser: Glosser, is_spaced: bool) -> list[Pair]:
    """A pair for each of the word's pieces. Only placeholders change, and glosses that are absent.
    With `is_spaced`, a word that had no cut gets one with spaces, as in `ni- som -a`."""
    given = list(zip(word.pieces, word.glosses or [""] * len(word.pieces), strict=True))
    if is_uncut(word) and guess.morphs:
        forms = [form for form, _ in guess.morphs]
        return [
            (" ".join(forms), " ".join(guess.glosses)) if is_spaced else (guess.cut, guess.gloss)
        ]
    splits = [
        glosser.morphemes.pieces(piece) if piece.strip(JOINERS) or not given[1:] else []
        for piece in word.pieces
    ]
    if sum([len(parts[::2]) for parts in splits]) != len(guess.morphs):
        return [(piece, gloss or UNKNOWN) for piece, gloss in given]
    morphs, pairs = iter(guess.morphs), []
    for (piece, gloss), parts in zip(given, splits, strict=True):
        own = [next(morphs) for _ in parts[::2]]
        pairs.append(_filled_piece(piece, gloss, parts, own) if parts else (piece, gloss or piece))
    return pairs


def _filled_piece(piece: str, gloss: str, parts: Sequence[str], guessed: Sequence[Morph]) -> Pair:
    """`parts` are the piece's morphemes and joiners, by turns."""
    unknown, morphs = BLANK if BLANK in gloss else UNKNOWN, []
    for own, (form, meaning) in zip(marked(parts, 0), guessed, strict=True):
        own = own.replace(bare(own), bare(form), 1) if is_placeholder(own) else own
        morphs.append(Morph(own, unknown if is_placeholder(meaning or BLANK) else meaning))
    new = GlossedWord("", tuple(morphs))
    known = sum([not is_placeholder(x.gloss or BLANK) for x in written_morphs([piece], [gloss])])
    # A gloss that says something, but does not fit the cut, stays as it is.
    fits = known or not gloss.strip(JOINERS + "*?")
    is_better = fits and sum([meaning != unknown for _, meaning in morphs]) > known
    cut = new.cut if any(map(is_placeholder, parts[::2])) else piece
    return cut, new.gloss if is_better or not gloss else gloss
