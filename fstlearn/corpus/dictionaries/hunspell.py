"""A Hunspell dictionary: its stems, or with its flags all their forms."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress

from fstlearn.corpus.dictionaries.affix_file import AffixFile, Flags
from fstlearn.corpus.dictionaries.encodings import hunspell_encoding
from fstlearn.corpus.layout import Entry, Layout, Row
from fstlearn.corpus.ledger import Ledger
from fstlearn.corpus.source import Source
from fstlearn.errors import FstlearnError

_MOST = 0.8
"""A file with no count is a Hunspell dictionary if this share of its lines have flags."""
_LINE = re.compile(r"((?:\\/|[^/\t])+?)(?:/(\S*))?(?:\t(.*)|\s+(\w\w:.*)|\s+#.*)?\s*")
"""A stem, its flags, and its morphological fields."""


def is_hunspell(name: str, lines: Sequence[str]) -> bool:
    flagged = sum(bool(re.match(r"[^\s/]+/[^\s/]+(\s|$)", line)) for line in lines)
    counted = bool(lines and re.fullmatch(r"\s*\d+\s*(#.*)?", lines[0]))
    if lines and re.match(r"\s*\d+\s", lines[0]) and affix_text(name):
        return True
    return (counted and (10 * flagged > len(lines) or ".dic" in name)) or flagged > _MOST * len(
        lines
    ) > 2


def affix_text(path: str) -> bytes:
    """Of the affix file beside a dictionary; or nothing."""
    if stem := re.fullmatch(r"(.*)\.dic(\.gz|\.bz2|\.xz)?", path):
        with suppress(OSError), open(stem[1] + ".aff", "rb") as file:
            return file.read().removeprefix(b"\xef\xbb\xbf")
    return b""


def stated_encoding(path: str) -> str | None:
    """That which a dictionary's affix file names."""
    named = re.search(rb"(?:^|[\r\n])SET\s+([\w-]+)", affix_text(path))
    return hunspell_encoding(named[1].decode()) if named else None


def hunspell_rows(source: Source, layout: Layout, ledger: Ledger) -> Iterator[Row]:
    """A form's lemma is its stem, as `hunspell -s` has it, and its tag is from any fields."""
    expands, text = layout.kind == "table", affix_text(source.name)
    if expands and not text:
        raise FstlearnError(f"{source.name}: its flags need the .aff file of the same name")
    # Some affix files have comments, and even flags, in another encoding than their own.
    lines = re.split("\r\n?|\n", text.decode(source.encoding, "replace"))
    affixes = AffixFile(lines, source.name.rpartition(".dic")[0] + ".aff")
    stems = list(_stems(source, affixes, ledger))
    banned = [(stem, flags) for _, stem, flags, _ in stems if affixes.forbidden in flags]
    forbidden = {form for stem, flags in banned for form, _ in affixes.forms(stem, flags)}
    for number, stem, flags, fields in stems:
        if affixes.forbidden in flags or not (expands or affixes.is_word(flags)):
            ledger.lines["forbidden or bound stems"] += 1
        elif not expands:
            yield number, Entry(affixes.written(stem))
        else:
            cited, own = re.search(r"\bst:(\S+)", fields), affixes.tags(fields)
            forms = [found for found in affixes.forms(stem, flags) if found[0] not in forbidden]
            # A stem that is no word is cited by its first form.
            lemma = (
                cited[1] if cited else stem if affixes.is_word(flags) or not forms else forms[0][0]
            )
            lemma = affixes.written(lemma)
            for form, rules in forms:
                tags = [*own, *(tag for rule in rules for tag in rule.tags)]
                yield number, Entry(affixes.written(form), lemma, ";".join(tags))


def _stems(
    source: Source, affixes: AffixFile, ledger: Ledger
) -> Iterator[tuple[int, str, Flags, str]]:
    for number, line in enumerate(source.lines(), 1):
        found = _LINE.fullmatch(re.sub(r"[^\S\t]{2,}", " ", line)) or re.match(
            r"([^/\s]+)/(\S*)", line
        )
        if not found or line[0] in "# " or (number == 1 and line.split()[0].isdecimal()):
            ledger.lines["blank, comment or header"] += 1
        else:
            stem, flags, *fields = found.groups("")
            yield (
                number,
                stem.replace("\\/", "/"),
                affixes.flags(flags),
                affixes.fields("".join(fields)),
            )
