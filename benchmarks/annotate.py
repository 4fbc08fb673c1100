"""`annotate` on treebanks: from gold words, from text, beside a word list, and beside UDPipe."""

import gc
import gzip
import io
import os
import re
import tempfile
import time
from collections.abc import Callable, Sequence
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path
from statistics import fmean

from udtools import udeval

import fstlearn
from benchmarks.calls import TURNS
from benchmarks.common import arguments, heading, row

MEASURES = ("Lemmas", "UPOS", "UFeats")
LISTS = {"ell": "el", "hun": "hu", "tur": "tr"}
PARTS = ("dev", "test")


def read(folder: Path, part: str) -> str:
    return gzip.decompress((folder / f"{part}.conllu.gz").read_bytes()).decode()


def blanked(conllu: str) -> str:
    return re.sub(
        r"(?m)^([\d-]+\t[^\t]+)\t.*", r"\1" + "\t_" * 8, re.sub(r"(?m)^(#|\d+\.).*\n", "", conllu)
    )


def scores(gold: str, predicted: str, measures: Sequence[str] = MEASURES) -> list[float]:
    """By the UD project's scorer, which wants trees: each word hangs from the one before."""

    def loaded(text: str) -> object:
        cells = r"(?m)^(\d+)((?:\t[^\t]*){5})(?:\t[^\t]*){3}"
        chained = re.sub(cells, lambda m: f"{m[1]}{m[2]}\t{int(m[1]) - 1}\tdep\t_", text)
        return udeval.load_conllu(io.StringIO(re.sub(r"(?m)^\d+\..*\n", "", chained)), "", {})

    found = udeval.evaluate(loaded(gold), loaded(predicted))
    return [100 * found[name].f1 for name in measures]


def accuracy(folder: Path, part: str, size: int | None, listed: bool = False) -> list[float]:
    """From the gold words, from the `# text` lines, and from those run together; and MB."""
    sentences, gold = read(folder, "train").split("\n\n")[:-1], read(folder, part)
    sentences = sentences[:: max(1, len(sentences) // (size or len(sentences)))][:size]
    with tempfile.TemporaryDirectory() as work:
        given, far = Path(work, "x.conllu"), Path(work, "x.far")
        given.write_text("".join(sentence + "\n\n" for sentence in sentences), "utf-8")
        fstlearn.learn([given, *([f"wordfreq:{LISTS[folder.name]}"] if listed else [])]).export(far)
        analyzer, megabytes = fstlearn.Analyzer(far), far.stat().st_size / 1e6
    lines = re.findall(r"(?m)^# text = (.*)", gold)
    texts = blanked(gold), "\n".join(lines), " ".join(lines)
    return [*(x for text in texts for x in scores(gold, analyzer.annotate(text))), megabytes]


def accuracies(folders: list[Path], part: str, size: int | None, listed: bool = False) -> None:
    heading(
        f"{size or 'all'} sentences" + " and a list" * listed, *(x.name for x in folders), "mean"
    )
    with ProcessPoolExecutor() as pool:
        found = pool.map(partial(accuracy, part=part, size=size, listed=listed), folders)
        names = [f"{a}, {b}" for a in ("words", "lines", "one paragraph") for b in MEASURES]
        for name, values in zip([*names, "MB"], zip(*found, strict=True), strict=True):
            row(name, *values, fmean(values))


def speed(folder: Path) -> None:
    """Learning may use every core. Tagging has one, and loading is left out."""
    from ufal import udpipe

    reader, sentences = udpipe.InputFormat.newConlluInputFormat(), udpipe.Sentences()
    reader.setText(read(folder, "train"))
    while reader.nextSentence(sentence := udpipe.Sentence()):
        sentences.append(sentence)
    with tempfile.TemporaryDirectory() as work:
        far, peer, start = Path(work, "x.far"), Path(work, "x.udpipe"), time.perf_counter()
        fstlearn.learn(folder / "train.conllu.gz").export(far)
        ours, start = time.perf_counter() - start, time.perf_counter()
        options = "morphodita_parsito", sentences, udpipe.Sentences(), "none", "default", "none"
        peer.write_bytes(udpipe.Trainer.train(*options))
        theirs = time.perf_counter() - start
        analyzers, model = (
            [fstlearn.Analyzer(far) for _ in range(TURNS)],
            udpipe.Model.load(str(peer)),
        )
    heading(folder.name, "fstlearn", "UDPipe 1", "times as fast")
    row("seconds to learn and export", ours, theirs, theirs / ours)
    os.sched_setaffinity(0, {min(os.sched_getaffinity(0))})
    text = "".join(blanked(read(folder, x)) for x in PARTS if (folder / f"{x}.conllu.gz").exists())
    pipeline = udpipe.Pipeline(
        model, "conllu", udpipe.Pipeline.DEFAULT, udpipe.Pipeline.NONE, "conllu"
    )
    words, turns = len(re.findall(r"(?m)^\d+\t", text)), []
    for analyzer in analyzers:
        analyzer.annotate_words(["."])
        gc.collect()  # Otherwise whichever runs first would pay for what learning has left behind.
        taggers = analyzer.annotate, analyzer.annotate, pipeline.process
        turns.append([words / seconds(partial(tagger, text)) for tagger in taggers])
    new, met, peers = map(max, *turns)
    row("words a second, in new text", new, peers, new / peers)
    row("and once its words have been met", met, peers, met / peers)


def seconds(work: Callable[[], object]) -> float:
    start = time.process_time()
    work()
    return time.process_time() - start


if __name__ == "__main__":
    parser = arguments(__doc__)
    tasks = ("few", "all", "list", "speed")
    parser.add_argument("--tasks", nargs="+", choices=tasks, default=tasks)
    parser.add_argument("--part", choices=PARTS, default="test")
    options = parser.parse_args()
    banks = sorted(x.parent for x in options.data.glob(f"treebanks/*/{options.part}.conllu.gz"))
    for task in options.tasks:
        if task == "speed":
            speed(options.data / "treebanks" / "hun")
        else:
            chosen = [x for x in banks if task != "list" or x.name in LISTS]
            accuracies(chosen, options.part, None if task == "all" else 100, task == "list")
