"""Lemmas and tags of the panel's unseen words, from a list and a treebank, through the archive."""

import tempfile
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path
from statistics import mean

import fstlearn
from benchmarks.common import arguments, columns, heading, read_list, row, write_list
from benchmarks.panel import through_archive


def score(folder: Path, listed: bool) -> tuple[float, ...]:
    """The right lemma; lemma and tag among three readings; the word made again from its first."""
    gold, counts = columns(folder / "unseen.tsv"), read_list(folder / "words.txt.gz")
    for word, _, _ in () if listed else gold:
        counts.pop(word, None)
    with tempfile.TemporaryDirectory() as work:
        words = write_list(Path(work, "words.txt"), counts.items())
        analyzer = through_archive(fstlearn.learn([words, folder / "train.conllu.gz"]))
    outcomes = []
    for word, lemma, tag in gold:
        found = [reading[:2] for reading in analyzer.readings(word, 3)]
        again = word in [f.form for f in analyzer.generate(*found[0])]
        outcomes.append((analyzer.lemma(word) == lemma, (lemma, tag) in found, again))
    return tuple(100.0 * mean(column) for column in zip(*outcomes, strict=True))


if __name__ == "__main__":
    folders = sorted((arguments(__doc__).parse_args().data / "panel" / "lemmas").iterdir())
    heading("% right", *(folder.name for folder in folders), "mean")
    with ProcessPoolExecutor() as pool:
        for place, listed in (("in the list", True), ("in no list", False)):
            figures = zip(*pool.map(partial(score, listed=listed), folders), strict=True)
            for name, values in zip(("lemma", "tag", "made again"), figures, strict=True):
                row(f"{name}, {place}", *values, mean(values))
