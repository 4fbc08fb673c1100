"""Fit the weights that choose lemmas and classes, and write them into the package.

Each trial gives a panel's word list some rows of its train.conllu.gz, and is asked about the other
words of that file; lemmas.tsv and unseen.tsv are not read. A pass's evidence depends on the weights
before it, so each run starts from the shipped ones. After a change of measures, run it twice.
"""

import gc
import random
from collections import defaultdict
from collections.abc import Callable, Sequence
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from functools import partial
from itertools import islice
from pathlib import Path
from typing import NamedTuple

import numpy as np

import fstlearn
from benchmarks.common import OPEN_CLASSES, arguments, part_of, read_list, treebank_rows
from benchmarks.regression import Examples, regress, write_weights
from fstlearn.fitting.weights import Weights, load_weights
from fstlearn.lexemes.choice import lemma_probabilities, trials
from fstlearn.lexemes.families import Families
from fstlearn.lexemes.reader import Reader
from fstlearn.lexemes.regroup import link_evidence
from fstlearn.lexemes.words import Candidates
from fstlearn.model.lexicon import Row
from fstlearn.model.model import ModelData
from fstlearn.model.tags import NO_TAG, features
from fstlearn.wholeword.learning import draft_generator

ASKED, LINKS, SHORT_LIST, RIDGE = 1200, 3000, 8000, 5.0
"""Words in each trial; what its links count in all; and the size of the shorter lists."""
UNINFLECTED = ("PROPN", "X", "NUM")
"""Such words teach the classes when to say NO_TAG. They would only teach lemmas to give up."""


def of_class(rows: list[Row], *parts: str) -> list[Row]:
    return [row for row in rows if part_of(row) in parts]


Pick = Callable[[list[Row]], list[Row]]
LONG_TRIALS: dict[str, Pick] = {
    "irregular": lambda rows: [r for r in of_class(rows, *OPEN_CLASSES) if r[0][:2] != r[1][:2]][
        :3
    ],
    "100": lambda rows: of_class(rows, *OPEN_CLASSES)[:100],
    "another 100": lambda rows: of_class(rows, *OPEN_CLASSES)[-100:],
    "1000": lambda rows: of_class(rows, *OPEN_CLASSES)[:1000],
    "half": lambda rows: rows[: len(rows) // 2],
    "verbs": lambda rows: of_class(rows, "VERB")[-200:],
}
SHORT_TRIALS: dict[str, Pick] = {
    "regular": lambda rows: [r for r in of_class(rows, "NOUN", "VERB") if r[0] != r[1]][-2:],
    "10": lambda rows: of_class(rows, *OPEN_CLASSES)[-10:],
    "nouns": lambda rows: of_class(rows, "NOUN")[-50:],
    "300": lambda rows: rows[-300:],
}
"""Users give many kinds of rows, and seldom a fair sample."""


class Sample(NamedTuple):
    language: str
    examples: dict[str, Examples]
    """By the name of the model."""


def with_rows(listed: ModelData, rows: Sequence[Row]) -> ModelData:
    """The list's model with rows, which is quicker than learning it again."""
    counts = dict.fromkeys((form for _, form, _ in rows), 1) | listed.lexicon.counts
    lexicon = replace(
        listed.lexicon, counts=counts, inflections=tuple(sorted(rows)), uses=dict.fromkeys(rows, 1)
    )
    return ModelData(lexicon, listed.analyses, vowels=listed.vowels)


def samples(folder: Path, weights: Weights) -> list[Sample]:
    gc.disable()
    counts, rows = read_list(folder / "words.txt.gz"), treebank_rows(folder / "train.conllu.gz")
    found = []
    for size, picks in ((None, LONG_TRIALS), (SHORT_LIST, SHORT_TRIALS)):
        listed = fstlearn.learn(dict(islice(counts.items(), size)))
        families = Families(listed)
        for pick in picks.values():
            model = with_rows(listed, pick(rows))
            reader = Reader(model, families, {}, draft_generator(model))
            found.append(Sample(folder.name, trial(reader, rows, weights)))
    return found


def trial(reader: Reader, rows: Sequence[Row], weights: Weights) -> dict[str, Examples]:
    words, gold = reader.words, defaultdict(list)
    for row in rows:
        if row[1] not in reader.given.known and words.number.get(row[1], words.none) < words.size:
            gold[row[1]].append(row)
    inflecting = [w for w, own in gold.items() if any(part_of(r) not in UNINFLECTED for r in own)]
    asked = random.Random(0).sample(inflecting, min(ASKED, len(inflecting)))
    truth = {row[:2]: 1.0 for word in asked for row in gold[word]}
    passes = trials(words, reader.listed, reader.given, truth, weights)
    found = {name: Examples(evidence, right, 1, word) for name, evidence, word, right in passes}
    votes = lemma_probabilities(words, reader.listed, reader.given, weights)
    return found | {
        "link": link_examples(reader, votes, {w: gold[w][0][0] for w in inflecting}),
        "class": class_examples(reader, reader.lemmas(votes, weights), gold),
    }


def link_examples(reader: Reader, votes: Candidates, lemmas: dict[str, str]) -> Examples:
    links = reader.links
    lemma = np.array([lemmas.get(reader.words.listed[n], "") for n in links.word.tolist()])
    one, two = lemma[links.first], lemma[links.second]
    both = (one != "") & (two != "")
    evidence = {n: x[both] for n, x in link_evidence(reader.words, links, votes, reader.influence)}
    weight = min(2, LINKS / int(both.sum()))
    return Examples(evidence, (one == two)[both], weight, offset=links.log_odds[both])


def class_examples(reader: Reader, lemmas: Candidates, gold: dict[str, list[Row]]) -> Examples:
    """Of the pairs whose lemmas are right, or whose words should have been left alone."""
    pair, classes, measures = reader.tag_choice(lemmas).evidence()
    names, kept, right = list(reader.words.number), [], []
    for at in np.flatnonzero(
        np.isin(lemmas.word[pair], reader.words.numbered(list(gold)))
    ).tolist():
        rows, lemma = gold[names[lemmas.word[pair[at]]]], names[lemmas.lemma[pair[at]]]
        tags = [tag for given, _, tag in rows if given == lemma]
        if tags or (pair[at] < reader.words.size and part_of(rows[0]) in UNINFLECTED):
            kept.append(at)
            right.append(any(features(classes[at]) <= features(tag) for tag in tags))
    none = np.array([classes[at] == NO_TAG for at in kept])
    truth = np.array(right) | (none & (np.bincount(pair[kept], right)[pair[kept]] == 0))
    evidence = {name: np.asarray(values[kept], np.float32) for name, values in measures}
    return Examples(evidence, truth, min(1, ASKED / int(none.sum())), pair[kept])


def all_samples(data: Path) -> list[Sample]:
    folders = sorted((data / "panel" / "lemmas").iterdir())
    with ProcessPoolExecutor() as pool:
        found = pool.map(partial(samples, weights=load_weights("fstlearn.lexemes")), folders)
        return [sample for own in found for sample in own]


def fit(found: Sequence[Sample]) -> Weights:
    weights: Weights = {}
    for name, first in found[0].examples.items():
        weights |= regress(name, list(first.evidence), [s.examples[name] for s in found], RIDGE)
    return weights


if __name__ == "__main__":
    write_weights("fstlearn.lexemes", fit(all_samples(arguments(__doc__).parse_args().data)))
