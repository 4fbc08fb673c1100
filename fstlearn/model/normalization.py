"""The one spelling that a word has inside a model and an archive."""

import unicodedata
from typing import NamedTuple

LONGEST_WORD = 200
"""Longer tokens are not words: learning skips them and analysis passes them through."""

_DOTLESS_I_LOCALES = ("tr", "az")


class Normalization(NamedTuple):
    """NFC, one apostrophe, no soft hyphens, and lower case unless `keep_case`."""

    keep_case: bool = False
    locale: str = ""

    def __call__(self, text: str) -> str:
        """Normalize a word, or many lines of words at once."""
        text = unicodedata.normalize("NFC", text.replace("\u00ad", "").replace("’", "'"))
        if self.keep_case:
            return text
        if self.locale.lower().replace("-", "_").partition("_")[0] in _DOTLESS_I_LOCALES:
            text = text.replace("I", "ı").replace("İ", "i")
        # Not casefold(): generated forms must keep letters such as ß and final sigma.
        return unicodedata.normalize("NFC", text.lower())
