"""Many files at once, on a Dask cluster whose workers have fstlearn and can open the files."""

import os
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain
from pathlib import Path
from typing import Any

from fstlearn.analyzer import Analyzer
from fstlearn.api import count_words
from fstlearn.compression import SUFFIX
from fstlearn.context.formats import conllu, inputs
from fstlearn.corpus.folders import expand
from fstlearn.corpus.glossed import toolbox
from fstlearn.corpus.source import Source
from fstlearn.errors import FstlearnError
from fstlearn.files import Output, StrPath, write_files
from fstlearn.runtime.engine import encoded

ENDINGS = {
    "stem": "",
    "lemma": "",
    "conllu": ".conllu",
    "jsonl": ".jsonl",
    "interlinear": "",
    "flextext": ".flextext",
    "elan": ".eaf",
}
"""The formats, each with what it adds to a file's name."""


def count_files(client: Any, paths: Iterable[StrPath], **options: Any) -> Counter[str]:
    """The words of files and folders, to `learn` from. `options` are those of `count_words`."""
    tasks = [client.submit(_counted, path, options, pure=False) for path in _files(paths)]
    counts: Counter[str] = Counter()
    while tasks:
        counts.update(tasks.pop(0).result())
    return counts


def rewrite_files(
    client: Any,
    analyzer: Analyzer,
    paths: Iterable[StrPath],
    folder: StrPath,
    format: str = "stem",
    encoding: str | None = None,
) -> list[Path]:
    """Each file's words as stems or lemmas, or else as `annotate` writes them. The results lie
    under `folder` as the files do under the folder that they all share, and are not compressed."""
    if format not in ENDINGS:
        raise FstlearnError(f"the format is one of {', '.join(ENDINGS)}, not {format!r}")
    files = _files(paths)
    targets = _targets(files, Path(os.path.abspath(folder)), ENDINGS[format])
    # The scheduler keeps a submitted value, so a new worker can be sent it too.
    shared = client.submit(_itself, analyzer, pure=False)
    pairs = zip(files, targets, strict=True)
    client.gather(
        [client.submit(_rewrite, shared, *x, format, encoding, pure=False) for x in pairs]
    )
    return targets


def _files(paths: Iterable[StrPath]) -> list[str]:
    """Workers may have another working folder."""
    named = [paths] if isinstance(paths, str | os.PathLike) else paths
    return list(dict.fromkeys(os.path.abspath(file) for path in named for file in expand(path)))


def _targets(files: Sequence[str], folder: Path, ending: str) -> list[Path]:
    shared = os.path.commonpath([os.path.dirname(file) for file in files]) if files else ""
    names = (SUFFIX.sub("", os.path.relpath(file, shared)) for file in files)
    targets = [folder / (name.removesuffix(ending) + ending) for name in names]
    taken = {os.path.realpath(file).casefold(): f"the input {file}" for file in files}
    for file, target in zip(files, targets, strict=True):
        own = f"the result of {file}"
        if (other := taken.setdefault(os.path.realpath(target).casefold(), own)) != own:
            raise FstlearnError(f"{target}: {own} would overwrite {other}")
    return targets


def _itself(analyzer: Analyzer) -> Analyzer:
    return analyzer


def _counted(path: str, options: dict[str, Any]) -> Counter[str]:
    try:
        return count_words(path, **options)
    except FstlearnError as error:
        if not str(error).endswith("there are no words in it"):
            raise
        return Counter()


def _rewrite(
    analyzer: Analyzer, path: str, target: Path, format: str, encoding: str | None
) -> None:
    """A task that is run again, after its worker has died, writes the same file."""
    chunks = Source(path, encoding, verbatim=True).chunks()
    pieces: Iterator[str]
    if format in ("stem", "lemma"):
        pieces = _rewritten(
            analyzer, inputs.opened(path, chunks, None), getattr(analyzer, f"{format}_many")
        )
    else:
        pieces = analyzer.annotator([(path, chunks)], format, None, 1)
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise FstlearnError(f"{target.parent}: cannot write: {error.strerror}") from None
    write_files({target: Output(map(encoded, pieces), format)})


def _rewritten(
    analyzer: Analyzer, text: inputs.Opened, replace: Callable[[Iterable[str]], list[str]]
) -> Iterator[str]:
    """Tags, glosses and markers are no words. A treebank gets the answers in its column of
    lemmas, and a glossed text in its text tier."""
    if text.format in inputs.XML_FORMATS:
        raise FstlearnError(f"{text.name}:1: the words of an XML file cannot be rewritten")
    if text.format == "conllu":
        for passage in chain.from_iterable(conllu.passages(inputs.lines(text.pieces), text.name)):
            yield passage.with_lemmas(replace(passage.forms))
    elif text.format == "interlinear":
        runs = toolbox.records(inputs.lines(text.pieces, keep_returns=True), text.head)
        for field in (field for run in runs for record in run for field in record.fields):
            whole, kept = "\n".join(field.lines) + "\n", len(field.marker) + 1
            if field.kind == toolbox.TEXT:
                whole = whole[:kept] + "".join(analyzer.rewrite_words([whole[kept:]], replace))
            yield whole
    else:
        yield from analyzer.rewrite_words(text.pieces, replace)
