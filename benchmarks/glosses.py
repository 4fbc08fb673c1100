"""Words glossed wholly right, from all the glossed sentences and from a few dozen."""

import gzip
import re
import tempfile
import time
from pathlib import Path
from statistics import fmean

import fstlearn
from benchmarks.common import arguments, heading, row

FEW = 40


def score(folder: Path, size: int | None) -> tuple[float, float, float]:
    """From the text alone, with the morphemes given, and the seconds to learn and export."""
    text = gzip.decompress((folder / "train.txt.gz").read_bytes()).decode()
    with tempfile.TemporaryDirectory() as work:
        given, far, start = Path(work, "x.txt"), Path(work, "x.far"), time.perf_counter()
        given.write_text("\n\n".join(re.split(r"\n\s*\n", text)[:size]), "utf-8")
        fstlearn.learn(given).export(far)
        seconds = time.perf_counter() - start
        scores = fstlearn.evaluate(far, folder / "test.txt.gz").scores
    return scores["words"].f, scores["words, given the cuts"].f, seconds


if __name__ == "__main__":
    folders = sorted((arguments(__doc__).parse_args().data / "glossed").iterdir())
    for sentences in (FEW, None):
        heading(f"{sentences or 'all'} sentences", *(folder.name for folder in folders), "mean")
        figures = zip(*(score(folder, sentences) for folder in folders), strict=True)
        for name, values in zip(("text", "cuts given", "seconds"), figures, strict=True):
            row(name, *values, fmean(values))
