"""The words to look up, as blocks of lines that go to the lookup engine whole."""

from collections import Counter
from collections.abc import Iterator
from itertools import islice

from fstlearn.corpus.source import Source, expand
from fstlearn.errors import notice

_BATCH = 20_000


def typed_lines(source: Source) -> Iterator[str]:
    """One word a line, each block as soon as it has arrived; any further columns are dropped."""
    for block in source.blocks():
        if " " in block or "\t" in block or "\n\n" in block or block[0] == "\n":
            words = (line.strip().partition("\t")[0].strip() for line in block.split("\n"))
            block = "".join([word + "\n" for word in words if word])
        yield block


def file_words(path: str, encoding: str | None, input_format: str | None) -> Iterator[str]:
    """The words of a file, or a folder of them, in any format that `learn` reads."""
    from fstlearn.corpus.detect import detect_layout
    from fstlearn.corpus.layout import INTERLINEAR, Layout
    from fstlearn.corpus.rows import read_rows

    for name in expand(path):
        source = Source(name, encoding)
        head = source.head()
        bare = input_format in (None, "words") and not any(sign in head for sign in ' \t,;|"')
        layout = Layout("words") if bare else detect_layout(head, source.name, input_format)
        skipped: Counter[str] = Counter()
        if bare:
            blocks = typed_lines(source)
        elif layout.kind == "text":
            from fstlearn.corpus.tokens import WORD, whole_words

            texts = whole_words(source.chunks(), keep_long=True)
            blocks = _batches(word for text in texts for word in WORD.findall(text))
        elif layout.kind in INTERLINEAR:
            from fstlearn.corpus.interlinear import interlinear_tokens

            blocks = _batches(word for word, _ in interlinear_tokens(source, layout.kind, skipped))
        else:
            column = layout.kind in ("unimorph", "conllu")
            blocks = _batches(cells[column] for _, cells in read_rows(source, layout, skipped))
        words = 0
        for block in blocks:
            words += block.count("\n")
            yield block
        notice(summary(source.name, f"{layout}, {source.encoding}", words, skipped))


def summary(name: str, description: str, words: int, skipped: Counter[str]) -> str:
    reasons = ", ".join(f"{count:,} {reason}" for reason, count in skipped.items())
    return f"{name}: {description}: {words:,} words kept; skipped {reasons or 'nothing'}"


def _batches(words: Iterator[str]) -> Iterator[str]:
    while batch := list(islice(words, _BATCH)):
        yield "\n".join([*batch, ""])
