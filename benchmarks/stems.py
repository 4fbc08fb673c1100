"""Stem precision and F through the archive, beside Snowball, by list size and by stage."""

import tempfile
import time
from pathlib import Path

import Stemmer

import fstlearn
from benchmarks.common import arguments, columns, heading, row
from fstlearn.learn.paradigms import ParadigmSettings

SIZES = (500, 1000, 2000, 4000, 8000)
STAGES = {
    "search": ParadigmSettings(climb=False, least_company=0, variants=False),
    "+ climbing": ParadigmSettings(least_company=0, variants=False),
    "+ no sporadic": ParadigmSettings(variants=False),
    "+ variants": ParadigmSettings(),
    "weighted": None,
}


def precision_and_f(predicted: Path, gold: Path) -> str:
    score = fstlearn.evaluate(predicted, gold, gold_format="lemmas").scores["stems"]
    return f"{score.precision:.1f} / {score.f:.1f}"


def score_stems(data: Path, work: Path) -> None:
    heading("language", "words", *STAGES, "Snowball", "seconds")
    gold, archive, snowball = work / "gold.tsv", work / "run.far", work / "snowball.tsv"
    for language, name in (("eng", "english"), ("pol", "polish")):
        entries = sorted(
            columns(data / "lemmas" / f"{language}.tsv"), key=lambda entry: -int(entry[2])
        )
        for size in SIZES:
            gold.write_text(
                "".join(f"{word}\t{lemma}\n" for word, lemma, _ in entries[:size]), "utf-8"
            )
            counts = {word: int(count) for word, _, count in entries[:size]}
            scores, seconds = [], {}
            for stage, settings in STAGES.items():
                start = time.perf_counter()
                method = "paradigms" if settings else "weighted"
                fstlearn.learn(counts, method=method, settings=settings or ()).export(archive)
                seconds[stage] = time.perf_counter() - start
                scores.append(precision_and_f(archive, gold))
            stem = Stemmer.Stemmer(name).stemWord
            snowball.write_text("".join(f"{word}\t{stem(word)}\n" for word in counts), "utf-8")
            row(
                language,
                len(counts),
                *scores,
                precision_and_f(snowball, gold),
                seconds["+ variants"],
            )


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        score_stems(arguments(__doc__).parse_args().data, Path(folder))
