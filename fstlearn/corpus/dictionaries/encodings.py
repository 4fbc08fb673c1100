"""Hunspell's names of encodings, as Python knows them."""

import codecs
import re
from functools import cache

_ISCII = "iscii-devanagari"
_DEVANAGARI = (
    "\u0901\u0902\u0903अआइईउऊऋऎएऐऍऒओऔऑकखगघङचछजझञटठडढणतथदधन\u0929पफबभमय\u095fर\u0931लळ\u0934वशषसह\u200d"
    "\u093e\u093f\u0940\u0941\u0942\u0943\u0946\u0947\u0948\u0945\u094a\u094b\u094c\u0949\u094d\u093c।"
)
"""ISCII's bytes from 0xA1 on. Its digits start at 0xF1."""


def hunspell_encoding(name: str) -> str:
    """Hunspell minds neither case nor hyphens.

    >>> list(map(hunspell_encoding, ["ISO8859-13", "microsoft-cp1251", "TIS620-2533", "KOI8R"]))
    ['iso8859-13', 'cp1251', 'tis-620', 'koi8-r']
    """
    plain = re.sub("[^a-z0-9]|microsoft", "", name.lower())
    if "iscii" in plain:
        _add_iscii()
        return _ISCII
    if plain.startswith("tis620"):
        return "tis-620"
    return re.sub("^(iso8859|koi8|utf)", r"\1-", plain)


@cache
def _add_iscii() -> None:
    table = "".join(map(chr, range(0xA1))) + _DEVANAGARI.ljust(0xF1 - 0xA1, "\ufffe") + "०१२३४५६७८९"
    table, backwards = table.ljust(256, "\ufffe"), {ord(a): n for n, a in enumerate(table)}

    class Decoder(codecs.IncrementalDecoder):
        def decode(self, input: bytes, final: bool = False) -> str:  # type: ignore[override]
            return codecs.charmap_decode(input, self.errors, table)[0]

    info = codecs.CodecInfo(
        lambda text, errors="strict": codecs.charmap_encode(text, errors, backwards),
        lambda data, errors="strict": codecs.charmap_decode(data, errors, table),
        incrementaldecoder=Decoder,
    )
    codecs.register(lambda name: info if name.replace("_", "-") == _ISCII else None)
