"""How the text tier of glossed phrases relates to their morpheme tier."""

import unicodedata
from collections import Counter
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

from fstlearn.alignment import cut_like
from fstlearn.model.glossed import UNKNOWN, Phrase, Sense, bare
from fstlearn.model.lexicon import Lexicon
from fstlearn.model.normalization import LONGEST_WORD, Normalization

_APOSTROPHES = "'’ʼ"
_ZEROS = ("0", "∅", "ø")


class Orthography(NamedTuple):
    normalize: Normalization
    """Always to lower case."""
    kept: str = _APOSTROPHES
    """The signs that stay at a word's edge, when it is cut."""
    keeps_punctuation: bool = False
    """Whether a sign that stands alone is copied to the lower tiers."""
    keeps_capitals: bool = False

    @classmethod
    def of(cls, lexicon: Lexicon) -> "Orthography":
        """Each as it mostly is."""
        normalize, votes = lexicon.normalization._replace(keep_case=False), Counter[str]()
        plain = cls(normalize, "")
        for place, word in (x for phrase in lexicon.phrases for x in enumerate(phrase.words)):
            if not (core := plain.core(word.text)):
                votes["alone"] += 1 if word.morphs else -1
            elif word.morphs:
                cut = word.cut
                votes["capitals"] += (1 if cut != cut.lower() else -1) * (
                    place and core[0].isupper()
                )
                for sign in word.text.replace(core, "", 1):
                    votes[sign] += 1 if sign in cut else -1
        signs = {sign for sign, n in votes.items() if len(sign) == 1 and n > 0}
        signs |= {sign for sign in _APOSTROPHES + normalize.letters if votes[sign] >= 0}
        return cls(normalize, "".join(sorted(signs)), votes["alone"] > 0, votes["capitals"] > 0)

    def core(self, text: str) -> str:
        """Without the punctuation at its edges; nothing, if it is all punctuation."""
        if text.isalpha():
            return text
        signs = {x for x in text if unicodedata.category(x)[0] not in "LMN"}
        return text.strip("".join(signs.difference(self.kept))) if set(text) - signs else ""

    def key(self, text: str) -> str:
        """Of a word of the text tier."""
        return self.normalize(self.core(text)) or text

    def morpheme_key(self, form: str) -> str:
        return self.normalize(bare(form)) or form


@lru_cache(maxsize=1 << 16)
def surfaces(word: str, forms: tuple[str, ...]) -> list[str]:
    """The stretch of a word that each morpheme has, all by their keys.

    >>> surfaces("q'uyzix", ("q'uya", "zo", "∅", "x"))
    ["q'uy", 'zi', '', 'x']
    """
    spoken = [form for form in forms if form not in _ZEROS or form in word]
    if not spoken or len(word) > LONGEST_WORD:
        return list(forms)
    pieces = iter(cut_like(word.replace("-", ""), spoken))
    return [next(pieces) or "" if form in spoken else "" for form in forms]


def senses(phrases: Iterable[Phrase], spelling: Orthography) -> tuple[Sense, ...]:
    """A morpheme's stand together, the commonest first."""
    found: dict[tuple[str, str], Counter[str]] = {}
    for (text, morphs), tokens in Counter(w for x in phrases for w in x.words if w.morphs).items():
        keys = tuple([spelling.morpheme_key(form) for form, _ in morphs])
        for (form, gloss), surface in zip(morphs, surfaces(spelling.key(text), keys), strict=True):
            found.setdefault((form, gloss or UNKNOWN), Counter())[surface] += tokens
    rows = (Sense(*key, own.total(), tuple(own.most_common())) for key, own in found.items())
    return tuple(sorted(rows, key=lambda x: (spelling.morpheme_key(x.form), -x.tokens, x[:2])))
