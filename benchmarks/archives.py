"""How large archives are, and how often Pynini alone gives the command's answers."""

import json
import random
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path
from statistics import fmean

import pynini

import fstlearn
from benchmarks.common import arguments, columns

SAMPLE = 500


def exported(model: fstlearn.Model, folder: Path) -> Path:
    model.export(folder / "x.far")
    return folder / "x.far"


def sizes(data: Path, work: Path) -> None:
    def mean(models: Iterator[fstlearn.Model]) -> str:
        return f"{fmean(exported(model, work).stat().st_size for model in models) / 1e6:.2f}"

    for size in ("low", "medium", "train"):
        tables = sorted(data.glob(f"inflection/*.{size}.tsv"))
        print(size, mean(fstlearn.learn(path, keep_case=True) for path in tables), flush=True)
    print("treebanks", mean(map(fstlearn.learn, sorted(data.glob("treebanks/*/train.conllu.gz")))))
    print("demo", mean(iter([fstlearn.learn("wordfreq:en", rules="english")])))
    print("wordfreq:ru:2000", mean(iter([fstlearn.learn("wordfreq:ru:2000")])))


def agreement(path: Path, words: list[str]) -> dict[str, float]:
    """In percent, by key. Each word is also a base, with a tag drawn evenly from `meta`.

    A query with no path is left to the command, and is counted apart.
    """
    far, analyzer, chance = pynini.Far(str(path)), fstlearn.Analyzer(path), random.Random(0)
    tags = json.loads(far["meta"].string())["tags"]

    def generated(query: str) -> str:
        base, tag, _ = query.split("\t")
        found = analyzer.generate(base, tag, top=1)
        return "".join(f"{f.form}\t{f.tag}\t{'seen' if f.seen else 'new'}" for f in found)

    answers: dict[str, Callable[[str], str]] = {
        "analyze": lambda word: str(analyzer.analyze(word)),
        "lemma": analyzer.lemma,
        "lemmatize": lambda word: "\t".join(analyzer.readings(word)[0][:2]),
        "generate": generated,
    }
    shares = {}
    for key in (key for key in answers if key in analyzer.sizes):
        fst, same = far[key].arcsort("ilabel"), []
        for word in words:
            query = f"{word}\t{chance.choice(tags)}\t" if key == "generate" else word
            best = pynini.shortestpath(pynini.escape(query) @ fst)
            if best.num_states():
                same.append(best.string() == answers[key](query))
        shares[key] = 100 * fmean(same)
        shares[f"({key} has no path)"] = 100 * (1 - len(same) / len(words))
    return shares


def agreements(data: Path, work: Path) -> None:
    """Unseen words are the lemmas and forms of the language's dev table that the input lacks."""
    for language in ("eng", "tur"):
        folder = data / "panel" / "lemmas" / language
        listed, table = folder / "words.txt.gz", data / "inflection" / f"{language}.medium.tsv"
        others = sorted(
            {word for row in columns(table.with_name(f"{language}.dev.tsv")) for word in row[:2]}
        )
        inputs = {"list": [listed], "table": [table], "treebank": [folder / "train.conllu.gz"]}
        for name, paths in (inputs | {"list and table": [listed, table]}).items():
            model = fstlearn.learn(paths)
            path, counts = exported(model, work), model.lexicon.counts
            unseen = [
                x for word in others if (x := model.lexicon.normalization(word)) not in counts
            ]
            for kind, words in (("listed", list(counts)), ("unseen", unseen)):
                sample = random.Random(0).sample(words, min(SAMPLE, len(words)))
                shares = (f"{key} {share:.1f}" for key, share in agreement(path, sample).items())
                print(language, name, kind, *shares, sep="\t", flush=True)


TASKS = {"sizes": sizes, "agreement": agreements}

if __name__ == "__main__":
    parser = arguments(__doc__)
    parser.add_argument("--tasks", nargs="+", choices=TASKS, default=TASKS)
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        for task in options.tasks:
            TASKS[task](options.data, Path(scratch))
