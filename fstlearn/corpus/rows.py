"""The rows, or the running text, of a file whose layout is known."""

from collections.abc import Iterator

from fstlearn.corpus.dictionaries import analyzers, hunspell, lexicons, records
from fstlearn.corpus.layout import Entry, Layout, Row
from fstlearn.corpus.ledger import Ledger
from fstlearn.corpus.notation import is_form, plain_lemma
from fstlearn.corpus.source import Source
from fstlearn.corpus.tables.columns import column_rows
from fstlearn.corpus.texts import markup
from fstlearn.corpus.texts.conllu import conllu_rows
from fstlearn.model.sentences import Sentence

_ROWS = {
    "": column_rows,
    "hunspell": hunspell.hunspell_rows,
    "hunspell:forms": hunspell.hunspell_rows,
    "pronouncing": records.pronouncing_rows,
    "jsonl": records.jsonl_rows,
    "json": records.json_rows,
    "apertium": analyzers.apertium_rows,
    "lookup": analyzers.lookup_rows,
    "wiktionary": analyzers.wiktionary_rows,
    "lemma-map": analyzers.lemma_map_rows,
}
_TEXTS = {
    "lift": lexicons.lift_text,
    "toolbox": lexicons.toolbox_text,
    "usfm": markup.usfm_text,
    "srt": markup.subtitle_text,
    "markup": markup.other_text,
}


def read_text(source: Source, layout: Layout, ledger: Ledger) -> Iterator[str]:
    if layout.reader in _TEXTS:
        return _TEXTS[layout.reader](source, layout, ledger)
    if layout.reader or layout.width > 1:
        return (entry.form + "\n" for _, entry in read_rows(source, layout, ledger))
    return source.chunks()


def read_rows(
    source: Source, layout: Layout, ledger: Ledger, sentences: list[Sentence] | None = None
) -> Iterator[Row]:
    """The first that says more than a word is the ledger's example. A treebank's own sentences are
    added to `sentences`."""
    if layout.reader == "conllu":
        rows = conllu_rows(source, ledger, sentences)
    else:
        rows = _ROWS[layout.reader](source, layout, ledger)
    if layout.kind in ("table", "corpus"):
        rows = _without_notation(rows, ledger)
    for number, entry in rows:
        yield number, entry
        if any(entry[1:]) or (layout.width > 1 and layout.kind != "table"):
            ledger.example = f"line {number} is {entry}"
            break
    yield from rows


def _without_notation(rows: Iterator[Row], ledger: Ledger) -> Iterator[Row]:
    for number, entry in rows:
        if not is_form(entry.form):
            ledger.words["defective cells or punctuation"] += 1
        elif entry.lemma.isalpha():
            yield number, entry
        else:
            yield number, Entry(entry.form, plain_lemma(entry.lemma, entry.form), *entry[2:])
