"""The lists of the wordfreq package, whose spellings are folded in ways that lookup must repeat."""

import gzip
import re
import unicodedata
from collections.abc import Iterable, Iterator
from types import ModuleType

from fstlearn.corpus.texts.tokens import Tokenizer
from fstlearn.errors import FstlearnError, require
from fstlearn.model.normalization import Normalization

PREFIX = "wordfreq:"
_TOKENS = 1e8
"""Frequencies become counts in a corpus of so many tokens."""
_SAMPLE = 5000
"""The commonest words, whose letters show which scripts the language is written in."""
_EUROPEAN, _IDEOGRAPHS_AND_HANGUL = (0, 1, 2, 3, 4, 0x1E, 0xFB), range(0x34, 0xD8)
"""Blocks of 256 code points: those that are always tried, and those that never fold."""


def ready_made_list(name: str) -> dict[str, float]:
    """Final sigma is put back, and İ has lost the dot that folding left over."""
    wordfreq, language, size = _parse(name)
    counts: dict[str, float] = {}
    is_word = Tokenizer(Normalization()).word.fullmatch
    # The lists stand for every number by patterns of zeros, and hold emoji too.
    for word, frequency in wordfreq.get_frequency_dict(language).items():
        if len(counts) == size:
            break
        if (word.isalpha() or is_word(word)) and not any(map(str.isdigit, word)):
            if not word.isascii():
                word = re.sub(r"(?<=\w)σ\b(?!')", "ς", word).replace("i\u0307", "i")
            counts[word] = counts.get(word, 0) + max(round(frequency * _TOKENS), 1)
    return counts


def with_its_folds(normalization: Normalization, names: Iterable[object]) -> Normalization:
    """With whatever else wordfreq does to the letters of these inputs, found letter by letter."""
    for name in (name for name in names if isinstance(name, str) and name.startswith(PREFIX)):
        wordfreq, language, _ = _parse(name)
        about = wordfreq.get_language_info(language)
        normalization = normalization._replace(
            locale=normalization.locale or ("tr" if about["dotless_i"] else ""),
            compatible=normalization.compatible or about["normal_form"] == "NFKC",
        )
        folds = [
            normalization.folds,
            *_folds(wordfreq, language, normalization._replace(keep_case=False)),
        ]
        normalization = normalization._replace(folds=" ".join(filter(None, folds)))
    return normalization


def _folds(wordfreq: ModuleType, language: str, normalize: Normalization) -> Iterator[str]:
    """Only those that give the list's own letters, or that drop a mark of its own scripts."""
    used = set("".join(wordfreq.top_n_list(language, _SAMPLE)))
    blocks = {ord(letter) >> 8 for letter in used if not letter.isascii()}
    tried = sorted({*blocks, *_EUROPEAN}.difference(_IDEOGRAPHS_AND_HANGUL))
    for letter in (chr(block << 8 | low) for block in tried for low in range(256)):
        if unicodedata.category(letter)[0] in "LM" and normalize(letter) == letter != "ς":
            folded = wordfreq.preprocess.preprocess_text(letter, language)
            folded = unicodedata.normalize("NFC", folded)
            own = used.issuperset(folded) if folded else ord(letter) >> 8 in blocks
            if folded != letter and own:
                yield letter + folded
    if wordfreq.get_language_info(language)["lookup_transliteration"]:
        yield from (a + b for a, b in _simplified(wordfreq).items() if a != b)


def _simplified(wordfreq: ModuleType) -> dict[str, str]:
    """Read from its file, since wordfreq's own module for it needs a tokenizer installed."""
    with gzip.open(f"{wordfreq.DATA_PATH}/_chinese_mapping.msgpack.gz") as file:
        table = require("msgpack", "this list").load(file, raw=False, strict_map_key=False)
    return {chr(code): letter for code, letter in table.items()}


def _parse(name: str) -> tuple[ModuleType, str, int | None]:
    match = re.fullmatch(rf"{PREFIX}([\w-]+)(?::([1-9]\d*))?", name)
    if not match:
        raise FstlearnError(f"{name}: expected wordfreq:LANG or wordfreq:LANG:SIZE")
    wordfreq = require("wordfreq", f"{name}: this input")
    if match[1] not in (known := wordfreq.available_languages()):
        raise FstlearnError(f"{name}: wordfreq has only these: {' '.join(sorted(known))}")
    return wordfreq, match[1], int(match[2]) if match[2] else None
