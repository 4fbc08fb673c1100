"""Glossed text, as its linguist wrote it: nothing here is normalized."""

import re
import unicodedata
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from fstlearn.errors import FstlearnError

UNKNOWN = "???"
BLANK = "***"
"""What Toolbox puts where it found no morpheme, or no gloss."""
JOINERS = "-=~"


class Morph(NamedTuple):
    form: str
    """Underlying. An affix has its joiner on the side of its stem: ni-, -a, =ka."""
    gloss: str = ""


class GlossedWord(NamedTuple):
    text: str
    """As it stands between two spaces."""
    morphs: tuple[Morph, ...] = ()

    @property
    def cut(self) -> str:
        return joined([morph.form for morph in self.morphs])

    @property
    def glosses(self) -> list[str]:
        """With the forms' joiners."""
        return [x.replace(bare(x), bare(gloss) or UNKNOWN, 1) for x, gloss in self.morphs]

    @property
    def gloss(self) -> str:
        """All its glosses as one piece. A joiner inside one becomes a dot, if it would mislead.

        >>> GlossedWord("nitoka", (Morph("ni-", "1SG-"), Morph("toka", "go-out"))).gloss
        '1SG-go.out'
        """
        whole = joined(self.glosses)
        if not self.morphs[1:] or all(x.gloss for x in written_morphs([self.cut], [whole])):
            return whole
        morphs = (Morph(x, re.sub(f"[{JOINERS}]", ".", bare(gloss))) for x, gloss in self.morphs)
        return joined(GlossedWord(self.text, tuple(morphs)).glosses)


class Phrase(NamedTuple):
    words: tuple[GlossedWord, ...]
    translation: str = ""


class Manner(NamedTuple):
    """How a linguist lays glossed text out."""

    text: str = "t"
    morphemes: str = "m"
    glosses: str = "g"
    hyphens: str = "joined"
    """As in ni-soma; or `spaced`, as in ni- soma, with the tiers in columns."""
    language: str = "qaa"
    """FLEx's writing system for the text; by default a code for private use."""
    gloss_language: str = "en"
    columns: str = "display"
    """What columns are counted in: `display` width, `characters`, or UTF-8 `bytes`."""


class Languages(NamedTuple):
    """The writing systems that the user has named. Either may be empty."""

    language: str = ""
    gloss_language: str = ""

    @classmethod
    def checked(cls, language: str | None, gloss_language: str | None) -> "Languages":
        for code in filter(None, (language, gloss_language)):
            if not re.fullmatch(r"[A-Za-z0-9_-]+", code):
                raise FstlearnError(f"{code!r} is no code of a language, such as swh or en")
        return cls(language or "", gloss_language or "")

    def applied(self, manner: Manner) -> Manner:
        return manner._replace(**{key: code for key, code in self._asdict().items() if code})


class Sense(NamedTuple):
    """A morpheme with one of its glosses."""

    form: str
    gloss: str
    tokens: int
    allomorphs: tuple[tuple[str, int], ...] = ()
    """Its spellings in normalized words, with their counts."""


def dotted(gloss: str) -> str:
    """A gloss of several words is written as one, by the Leipzig rules.

    >>> dotted("go  out")
    'go.out'
    """
    return ".".join(gloss.split())


def bare(form: str) -> str:
    return form.strip(JOINERS) or form


def is_placeholder(piece: str) -> bool:
    return bare(piece) in (BLANK, UNKNOWN)


def is_prefix(form: str) -> bool:
    return form[-1] in JOINERS and form[0] not in JOINERS


def is_suffix(form: str) -> bool:
    return form[0] in JOINERS and bare(form) != form


def joined(forms: Sequence[str]) -> str:
    """
    >>> joined(["ni-", "black", "bird", "=ka"])
    'ni-black-bird=ka'
    """
    text = ""
    for form in forms:
        marks = bool(text) and (text[-1] in JOINERS) + (form[0] in JOINERS)
        text += form[1:] if marks == 2 else "-" * bool(text and not marks) + form
    return text


def split(cut: str, joiners: str = JOINERS) -> list[str]:
    """Morphemes and joiners, by turns."""
    return re.split(f"(?<=[^{JOINERS}])([{joiners}])(?=[^{JOINERS}])", cut)


def marked(pieces: Sequence[str], stem: int) -> list[str]:
    """The morphemes of a `split`, each affix with its joiner.

    >>> marked(split("ni-som-a=ka"), 1)
    ['ni-', 'som', '-a', '=ka']
    """
    return [
        form + pieces[2 * n + 1] if n < stem else pieces[2 * n - 1] + form if n > stem else form
        for n, form in enumerate(pieces[::2])
    ]


@lru_cache(maxsize=1 << 14)
def is_lexical(gloss: str) -> bool:
    """Grammatical glosses are in capitals, large or small, or begin with a person or a class."""
    letters = (x for x in gloss if x.isalpha() and "SMALL CAPITAL" not in unicodedata.name(x, ""))
    return UNKNOWN in gloss or (not gloss[:1].isdigit() and not all(map(str.isupper, letters)))


def morphs_of(pieces: Sequence[str], glosses: Sequence[str]) -> tuple[Morph, ...]:
    """Those that are written; but none, if any is only a placeholder."""
    found = written_morphs(pieces, glosses)
    return () if any(is_placeholder(form) for form, _ in found) else found


def written_morphs(pieces: Sequence[str], glosses: Sequence[str]) -> tuple[Morph, ...]:
    """From what stands under one word on each tier. Where hyphens do not show the stem, it is the
    first morpheme with a lexical gloss, or else the longest.

    >>> written_morphs(["ni-som-a"], ["1SG-read-FV"])[:2]
    (Morph(form='ni-', gloss='1SG'), Morph(form='som', gloss='read'))
    """
    found: list[Morph] = []
    for piece, gloss in zip(pieces, glosses or [""] * len(pieces), strict=True):
        if pieces[1:] and not piece.strip(JOINERS):
            continue
        gloss = ".".join(bare(gloss).split())
        ways = ((split(piece, x), split(gloss, x)[::2]) for x in (JOINERS, "-=", "-"))
        parts, own = next((x for x in ways if len(x[0][::2]) == len(x[1])), (split(piece), []))
        own = own or ([""] * len(parts[::2]) if parts[1:] else [gloss])
        own = ["" if x == BLANK else x for x in own]
        sizes = list(map(len, parts[::2]))
        stem = next((n for n, x in enumerate(own) if x and is_lexical(x)), sizes.index(max(sizes)))
        found += map(Morph, marked(parts, stem), own)
    return tuple(found)


class Glossed:
    """The phrases of the inputs, as they are read."""

    def __init__(self, keeps: bool = True, languages: Languages | None = None) -> None:
        self.phrases: list[Phrase] = []
        self.languages = languages or Languages()
        self.manner, self._keeps = self.languages.applied(Manner()), keeps

    def add(self, words: Sequence[GlossedWord], translation: str = "") -> None:
        if self._keeps and any(word.morphs for word in words):
            self.phrases.append(Phrase(tuple(words), " ".join(translation.split())))

    def settle(self, manner: Manner) -> None:
        """That of the first input with any morphemes."""
        self.manner = self.manner if self.phrases else self.languages.applied(manner)
