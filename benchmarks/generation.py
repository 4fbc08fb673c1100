"""How many generated words are real, and how many inflections are exact, through the archive."""

import tempfile
from itertools import islice
from pathlib import Path

import fstlearn
from benchmarks.common import arguments, columns, heading, measure, row, tool, word_list, write_list

DICTIONARIES = {"eng": ("american-english-huge", "british-english-huge"), "fra": ("french",)}


def score_new_words(data: Path, work: Path, dictionaries: Path) -> None:
    heading("lexicon", "first", "% real", "all, blocked", "% real", "all, pure", "% real")
    untagged = write_list(work / "top.txt", islice(word_list(data, "eng").items(), 20_000))
    for name, language, lexicon, first in (
        ("English, tagged", "eng", data / "tagged" / "eng.tsv", 2000),
        ("French, tagged", "fra", data / "tagged" / "fra.tsv", 2000),
        ("English, top 20,000", "eng", untagged, 5000),
    ):
        texts = ((dictionaries / file).read_text("utf-8") for file in DICTIONARIES[language])
        real = {word for text in texts for word in text.lower().split()}
        measure(tool("fstlearn"), "learn", lexicon, "-o", work / "run.far")
        analyzer = fstlearn.Analyzer(work / "run.far")
        blocked, pure = (
            [
                f.form
                for f in analyzer.new_words(blocking=blocking)
                if lexicon != untagged or "'" not in f.form
            ]
            for blocking in (True, False)
        )
        shares = (
            (len(found), 100 * len(real.intersection(found)) / len(found))
            for found in (blocked[:first], blocked, pure)
        )
        row(name, *(figure for pair in shares for figure in pair))


def score_inflections(data: Path, work: Path) -> None:
    heading(
        "table",
        "% exact",
        "seconds",
        "MB of memory",
        "times the seconds of a tenth",
        "times its memory",
    )
    for train in sorted((data / "inflection").glob("*.train.tsv")):
        language, tenth = train.name.split(".")[0], work / "tenth.tsv"
        tenth.write_text("".join(train.read_text("utf-8").splitlines(True)[::10]), "utf-8")
        small, cost = (
            measure(tool("fstlearn"), "learn", t, "--keep-case", "-o", work / "run.far")
            for t in (tenth, train)
        )
        analyzer, dev = (
            fstlearn.Analyzer(work / "run.far"),
            columns(train.with_name(f"{language}.dev.tsv")),
        )
        exact = sum(
            tag in analyzer.tags
            and [f.form for f in analyzer.generate(lemma, tag, top=1)] == [form]
            for lemma, form, tag in dev
        )
        growth = (large / little for large, little in zip(cost, small, strict=True))
        row(language, 100 * exact / len(dev), *map(round, cost), *growth)


if __name__ == "__main__":
    parser = arguments(__doc__)
    parser.add_argument("--dictionaries", type=Path, default=Path("/usr/share/dict"))
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        score_new_words(options.data, Path(folder), options.dictionaries)
        score_inflections(options.data, Path(folder))
