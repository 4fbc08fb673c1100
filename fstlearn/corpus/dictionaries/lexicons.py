"""The words of a fieldworker's lexicon, in Toolbox or LIFT."""

import re
from collections.abc import Iterator

from fstlearn.corpus.layout import Layout
from fstlearn.corpus.ledger import Ledger
from fstlearn.corpus.source import Source
from fstlearn.corpus.xml import elements, is_audio

_VERNACULAR = ("lx", "lc", "se", "va", "a", "xv", "ex", "pl", "sg", "pdv")
"""The fields of a Toolbox lexicon that are in the language described."""
_PLACES = ("lexical-unit", "citation", "variant", ".//example")


def toolbox_text(source: Source, _: Layout, ledger: Ledger) -> Iterator[str]:
    wanted = False
    for line in source.lines():
        if marker := re.match(r"\\(\S+)\s*", line):
            line = line[marker.end() :]
            wanted = marker[1].lower() in _VERNACULAR and not _is_affix(line)
        if wanted and line.strip():
            yield line + "\n"
        else:
            ledger.lines["blank, affixes or other fields"] += 1


def lift_text(source: Source, _: Layout, ledger: Ledger) -> Iterator[str]:
    """Headwords, variants and examples, in the writing system of the first written headword."""
    language = None
    for entry in elements(source.chunks(), source.name, ["entry"]):
        kind = entry.find("trait[@name='morph-type']")
        if entry.get("dateDeleted") or (kind is not None and kind.get("value", "").endswith("fix")):
            ledger.words["affixes or deleted entries"] += 1
            continue
        for form in (form for place in _PLACES for form in entry.findall(f"{place}/form")):
            if not is_audio(form.get("lang")):
                language = language or form.get("lang")
                texts = ("".join(text.itertext()) for text in form.findall("text"))
                yield from (
                    x + "\n" for x in texts if form.get("lang") == language and not _is_affix(x)
                )


def _is_affix(form: str) -> bool:
    return " " not in (form := form.strip()) and form.strip("-=") != form
