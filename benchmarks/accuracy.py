"""Scores of each learner through its archive, with the time and memory that it took."""

import gc
import tempfile
from pathlib import Path

import fstlearn
from benchmarks.common import (
    LANGUAGES,
    arguments,
    columns,
    heading,
    measure,
    row,
    tool,
    word_list,
    write_list,
)
from fstlearn.learn.weighted import WeightedSettings, learn_weighted
from fstlearn.model.lexicon import Lexicon
from fstlearn.model.model import ModelData

RUNS = {
    "greedy": ["--method", "greedy"],
    "weighted": [],
    "unseen": [],
    "refine": ["--refine"],
    "rules": ["--rules"],
    "split": ["--split", "--rules"],
}
WITHOUT = {
    "nothing": WeightedSettings(),
    "endings": WeightedSettings(ending_prior=0),
    "unlisted bases": WeightedSettings(unseen_base=0),
    "splitting runs": WeightedSettings(split_suffixes=False),
    "allomorphs": WeightedSettings(allomorphs=False),
}


def score_runs(data: Path, work: Path, languages: list[str], runs: list[str]) -> None:
    heading(
        "language",
        "run",
        "CoMMA F",
        "EMMA-2 F",
        "boundary F",
        "seconds",
        "MB of memory",
        "MB of archive",
    )
    for language in languages:
        labels, segments = (
            data / "gold" / f"{language}.{kind}.tsv" for kind in ("labels", "segments")
        )
        for run in runs:
            words, archive = data / "wordlists" / f"{language}.txt.gz", work / "run.far"
            if run == "unseen":
                gold = {word for word, _ in columns(labels)}
                rest = (item for item in word_list(data, language).items() if item[0] not in gold)
                words = write_list(work / "rest.txt", rest)
            flags = RUNS[run] + [LANGUAGES[language]] * ("--rules" in RUNS[run])
            cost = measure(tool("fstlearn"), "learn", words, "-o", archive, *flags)
            scores = fstlearn.evaluate(archive, labels).scores
            boundary = (
                fstlearn.evaluate(archive, segments).scores["bpr"].f if segments.exists() else ""
            )
            sizes = (round(x) for x in (*cost, archive.stat().st_size / 1e6))
            row(language, run, scores["comma"].f, scores["emma2"].f, boundary, *sizes)


def score_parts(data: Path, work: Path, languages: list[str]) -> None:
    """The gold words are all listed, so the learner's analyses are the archive's."""
    heading("CoMMA F without", *WITHOUT)
    for language in languages:
        lexicon, gold = Lexicon(word_list(data, language)), data / "gold" / f"{language}.labels.tsv"
        scores = []
        for settings in WITHOUT.values():
            model = ModelData(lexicon, learn_weighted(lexicon, settings, lambda _: None).analyses)
            lines = (f"{word}\t{model.analysis(word)}\n" for word, _ in columns(gold))
            (work / "predicted.tsv").write_text("".join(lines), "utf-8")
            scores.append(fstlearn.evaluate(work / "predicted.tsv", gold).scores["comma"].f)
        row(language, *scores)


if __name__ == "__main__":
    parser = arguments(__doc__)
    parser.add_argument("--languages", nargs="+", choices=LANGUAGES, default=list(LANGUAGES))
    parser.add_argument("--runs", nargs="+", choices=RUNS, default=list(RUNS))
    parser.add_argument(
        "--parts", action="store_true", help="leave out each part of the default learner"
    )
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        if options.parts:
            gc.disable()
            score_parts(options.data, Path(folder), options.languages)
        else:
            score_runs(options.data, Path(folder), options.languages, options.runs)
