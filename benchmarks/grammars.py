"""Each shipped grammar with a word list and nothing else, beside the list alone."""

import math
import random
import time
import timeit
from collections.abc import Callable, Mapping
from pathlib import Path
from statistics import mean
from tempfile import TemporaryDirectory

import numpy as np

import fstlearn
from benchmarks.common import LANGUAGES, arguments, columns, heading, read_list, row

GRAMMARS = dict(
    sorted((LANGUAGES | {"ind": "indonesian", "swa": "swahili", "tgl": "tagalog"}).items())
)
TIMED_WORDS = 10_000
HIDDEN_EVERY = 4
"""One scored word in so many is kept out of the list."""


def percent(outcomes: list[bool]) -> float:
    return 100.0 * mean(outcomes) if outcomes else math.nan


def made_again(analyzer: fstlearn.Analyzer, words: list[str]) -> float:
    first = {word: analyzer.readings(word)[0] for word in words}
    return percent(
        [
            word in [found.form for found in analyzer.generate(lemma, tag)]
            for word, (lemma, tag, _) in first.items()
            if tag != "_"
        ]
    )


def right_nouns(analyzer: fstlearn.Analyzer, table: Path) -> float:
    """A tag that the grammar lacks counts as wrong."""
    outcomes = []
    for lemma, form, tag in columns(table) if table.exists() else []:
        if tag[:2] == "N;" and " " not in form and "LGSPEC" not in tag:
            try:
                best = analyzer.generate(lemma.casefold(), tag, top=1)
                outcomes.append(any(found.form == form.casefold() for found in best))
            except fstlearn.FstlearnError:
                outcomes.append(False)
    return percent(outcomes)


def microseconds(lookup: Callable[[list[str]], object], counts: Mapping[str, int]) -> float:
    """For a word that is a listed one with a letter put in."""
    chance = random.Random(0)
    made = (x[:2] + chance.choice("bdk") + x[2:] for x in chance.sample(list(counts), TIMED_WORDS))
    words = [word for word in made if word.isalpha() and word not in counts]
    return 1e6 * min(timeit.repeat(lambda: lookup(words), number=1)) / len(words)


def list_folder(data: Path, language: str) -> Path:
    folders = data / "panel" / "lemmas" / language, data / "sketches" / language
    return next(filter(Path.exists, folders))


def measures(data: Path, language: str, grammar: str | None) -> dict[str, float]:
    folder = list_folder(data, language)
    lemmas = {word: lemma for word, lemma, _ in columns(folder / "unseen.tsv")}
    counts = dict.fromkeys(lemmas, 1) | read_list(folder / "words.txt.gz")
    for word in list(lemmas)[::HIDDEN_EVERY]:
        del counts[word]
    with TemporaryDirectory() as work:
        path, start = Path(work, "words.far"), time.perf_counter()
        fstlearn.learn(counts, grammar=grammar).export(path)
        found = {"seconds": time.perf_counter() - start, "MB": path.stat().st_size / 1e6}
        analyzer = fstlearn.Analyzer(path)
    for name, listed in (("lemma, listed", True), ("lemma, unlisted", False)):
        words = [word for word in lemmas if (word in counts) == listed]
        found[name] = percent([analyzer.lemma(word) == lemmas[word] for word in words])
    found["µs to analyze an unseen word"] = microseconds(analyzer.analyze_many, counts)
    found["µs for its lemma"] = microseconds(analyzer.lemma_many, counts)
    if grammar:
        found["made again"] = made_again(analyzer, list(lemmas))
        found["nouns"] = right_nouns(analyzer, data / "inflection" / f"{language}.dev.tsv")
    return found


if __name__ == "__main__":
    data = arguments(__doc__).parse_args().data
    pairs = [(measures(data, x, GRAMMARS[x]), measures(data, x, None)) for x in GRAMMARS]
    heading("", *GRAMMARS, "mean")
    for runs, note in zip(zip(*pairs, strict=True), ("", ", no grammar"), strict=True):
        for name in runs[0]:
            values = [run[name] for run in runs]
            row(name + note, *values, float(np.nanmean(values)))
