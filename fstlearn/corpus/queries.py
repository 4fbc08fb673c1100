"""The words to look up, as blocks of lines that go to the lookup engine whole."""

import re
from collections.abc import Iterator
from itertools import islice

from fstlearn.corpus.folders import input_files, open_input
from fstlearn.corpus.layout import Layout
from fstlearn.corpus.ledger import Ledger
from fstlearn.corpus.source import Source
from fstlearn.model.normalization import Normalization

_BATCH = 20_000
"""So many words are looked up at a time."""


def typed_lines(source: Source) -> Iterator[str]:
    """One word a line, each block as soon as it has arrived; any further columns are dropped."""
    for block in source.blocks():
        if " " in block or "\t" in block or "\n\n" in block or block[0] == "\n":
            words = (line.strip().partition("\t")[0].strip() for line in block.split("\n"))
            block = "".join([word + "\n" for word in words if word])
        yield block


def file_words(
    path: str, encoding: str | None, input_format: str | None, normalization: Normalization
) -> Iterator[str]:
    """The words of a file, or a folder of them, in any format that `learn` reads."""
    for name in input_files(path):
        source = open_input(name, encoding)
        ledger, bare = Ledger(source.name), not re.search(r'[ \t,;|"/<\\]', source.head())
        if bare and input_format in (None, "words") and ".dic" not in name:
            layout, blocks = Layout("words"), typed_lines(source)
        else:
            from fstlearn.corpus.detect import detect_layout

            layout = detect_layout(source.head(), source.name, input_format)
            blocks = _batches(_words(source, layout, ledger, normalization))
        words, first = 0, ""
        for block in blocks:
            words, first = words + block.count("\n"), first or block[:999]
            yield block
        ledger.settle(source.lines_read)
        ledger.announce(
            f"{layout}, {source.encoding}", words, first.split(), source.lines_read, layout.unused
        )


def _words(
    source: Source, layout: Layout, ledger: Ledger, normalization: Normalization
) -> Iterator[str]:
    from fstlearn.corpus.rows import read_rows, read_text

    if layout.kind == "text":
        from fstlearn.corpus.texts.tokens import Tokenizer

        return Tokenizer(normalization).words(read_text(source, layout, ledger), keep_long=True)
    if layout.kind == "interlinear":
        from fstlearn.corpus.glossed.interlinear import interlinear_tokens

        return (w for w, _ in interlinear_tokens(source, layout, ledger, normalization.letters))
    return (entry.form for _, entry in read_rows(source, layout, ledger))


def _batches(words: Iterator[str]) -> Iterator[str]:
    while batch := list(islice(words, _BATCH)):
        yield "\n".join([*batch, ""])
