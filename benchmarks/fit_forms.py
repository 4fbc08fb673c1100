"""Fit the choice among a cell's candidates to tables and word lists, and write the weights.

Each table is asked for rows of the largest one that it lacks, or leaves out; no dev row is used.
Each list is asked for affixed words that were taken out of it. It prints how often the first
candidate is right, for cells with strategies, with the language left out of the fit.
"""

import tempfile
from collections.abc import Mapping, Sequence
from concurrent.futures import ProcessPoolExecutor
from itertools import islice
from pathlib import Path
from statistics import mean

import numpy as np

import fstlearn
from benchmarks.common import arguments, columns, heading, read_list, row
from benchmarks.regression import Examples, regress, write_weights
from fstlearn.arrays import Ints
from fstlearn.fitting.weights import Weights, weigh
from fstlearn.model.model import ModelData
from fstlearn.wholeword.choice import MEASURES, Candidate
from fstlearn.wholeword.generator import Generator
from fstlearn.wholeword.tables import affix_table

SIZES, ASKED = ("low", "medium", "train"), 1000
LISTED, TAKEN_OUT = 30_000, 4
"""A list's commonest words; and one in so many of those, after the first thousand."""
USED = {
    "tag": MEASURES,
    "affix": [x for x in MEASURES if "few" not in x and x != "given"],
}
"""An affix has many rows, and shares no stem."""


def stem_candidates(
    generator: Generator, model: ModelData, lemma: str, tag: str
) -> dict[str, Candidate]:
    """As whole forms, with a vote whether or not the generator would have held one."""
    classes = generator.cells.of_lemma.get(lemma, (generator.cells.class_of[tag],))
    cell = next(x for own in generator.cells.by_stem.values() for x in own if x.tag == tag)
    votes = generator._voting(cell.stem, generator._stem_voters(lemma, classes))
    options = generator._stem_options(lemma, classes)[cell.stem]
    found = generator._candidates(lemma, cell.stem, options, votes)
    return {cell.prefix + model.harmony.spell(a + cell.suffix): x for a, x in found.items()}


def affix_candidates(generator: Generator, base: str, affix: str) -> dict[str, Candidate]:
    options = generator.strategies.options(base, (affix,))[affix]
    votes = generator._voting(affix, generator._affix_voters(base))
    return generator._candidates(base, affix, options, votes)


def of_table(table: Path) -> Examples:
    more = columns(table.with_name(f"{table.name.split('.')[0]}.train.tsv"))
    own = dict.fromkeys(map(tuple, columns(table)[: len(more) - ASKED]))
    with tempfile.TemporaryDirectory() as work:
        Path(work, "x.tsv").write_text("".join("\t".join(x) + "\n" for x in own), "utf-8")
        generator = Generator(model := fstlearn.learn(Path(work, "x.tsv"), keep_case=True))
    asked = [
        found for found in more if found[2] in generator.cells.class_of and tuple(found) not in own
    ]
    return examples(
        [(stem_candidates(generator, model, a, tag), form) for a, form, tag in asked[:ASKED]]
    )


def of_list(folder: Path) -> Examples:
    """Only where there is a choice to make."""
    counts = dict(islice(read_list(folder / "words.txt.gz").items(), LISTED))
    taken = set(list(counts)[1000::TAKEN_OUT])
    generator = Generator(fstlearn.learn({w: n for w, n in counts.items() if w not in taken}))
    asked = (
        (affix_candidates(generator, base, affix), form)
        for base, cells in affix_table(fstlearn.learn(counts)).items()
        for affix, (form, *_) in cells.items()
        if form in taken and base in generator.derived and affix in generator.affixes
    )
    return examples([(found, form) for found, form in asked if len(found) > 1][:ASKED])


def examples(asked: Sequence[tuple[Mapping[str, Candidate], str]]) -> Examples:
    """From the candidates for some cells, each with the right form."""
    evidence = np.array([x.measures() for found, _ in asked for x in found.values()])
    truth = np.array([text == form for found, form in asked for text in found])
    group = np.repeat(np.arange(len(asked)), [len(found) for found, _ in asked])
    return Examples(
        dict(zip(MEASURES, evidence.reshape(-1, len(MEASURES)).T, strict=True)), truth, 1, group
    )


def firsts(found: Examples, weights: Weights, kind: str) -> Ints:
    assert found.group is not None
    order = np.lexsort((-weigh(found.evidence.items(), weights, f"{kind} share"), found.group))
    first: Ints = order[np.diff(found.group[order], prepend=-1) != 0]
    return first


def first_right(found: Examples, weights: Weights, kind: str) -> float:
    assert found.group is not None
    return 100 * float(found.truth[firsts(found, weights, kind)].sum() / (found.group[-1] + 1))


def fit(every: Sequence[Examples], kind: str) -> Weights:
    varying = [name for name in USED[kind] if name not in ("bias", "few rows")]
    weights, winners = regress(f"{kind} share", varying, every), []
    for found in every:
        assert found.group is not None
        first = firsts(found, weights, kind)
        among = np.bincount(found.group, found.truth)[found.group[first]] > 0
        winners.append(Examples({n: x[first] for n, x in found.evidence.items()}, among, 1))
    return weights | regress(f"{kind} among", USED[kind], winners)


if __name__ == "__main__":
    data = arguments(__doc__).parse_args().data
    lists = sorted((data / "panel" / "lemmas").iterdir())
    with ProcessPoolExecutor() as pool:
        every = {("list", a.name): b for a, b in zip(lists, pool.map(of_list, lists), strict=True)}
        for size in SIZES:
            tables = sorted((data / "inflection").glob(f"*.{size}.tsv"))
            keys = [(size, table.name.split(".")[0]) for table in tables]
            every |= zip(keys, pool.map(of_table, tables), strict=True)
    every = {key: found for key, found in every.items() if len(found.truth)}
    kinds = dict.fromkeys(SIZES, "tag") | {"list": "affix"}

    def fitted(kind: str, left_out: str = "") -> Weights:
        return fit([x for (a, b), x in every.items() if kinds[a] == kind and b != left_out], kind)

    write_weights("fstlearn.wholeword", fitted("tag") | fitted("affix"))
    for name, kind in kinds.items():
        own = {language: found for (a, language), found in every.items() if a == name}
        scores = [first_right(found, fitted(kind, x), kind) for x, found in own.items()]
        heading("left out", *own, "mean")
        row(name, *scores, mean(scores))
