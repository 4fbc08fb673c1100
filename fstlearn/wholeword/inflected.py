"""With a table of lemmas and their forms: the pairs and the tags are both given."""

from collections import defaultdict
from itertools import islice

from fstlearn.model.model import ModelData
from fstlearn.model.strategy import Cells, Form, Strategy
from fstlearn.wholeword.induce import induce
from fstlearn.wholeword.paired import (
    Predictor,
    Table,
    by_tag,
    compare_pairs,
    gather,
    tabulate,
)
from fstlearn.wholeword.particles import Particles
from fstlearn.wholeword.settings import StrategySettings


def learn_table(table: Table, vowels: frozenset[str]) -> list[Strategy]:
    columns = by_tag(table)
    particles = Particles(columns)
    compared = {("", tag): compare_pairs(particles.without(tag, c)) for tag, c in columns.items()}
    return list(particles.repeat(induce(compared, vowels)))


def fill_table(model: ModelData, settings: StrategySettings) -> Cells:
    table = tabulate(model.lexicon.inflections)
    predict = Predictor(table, model.strategies, model.vowels)
    listed = [Form(base, form, tag, 1.0, True) for base, form, tag in model.lexicon.inflections]
    # A lemma may lack the cells of its own part of speech, which is how a tag begins.
    tags = defaultdict(list)
    for tag in predict.tags:
        tags[_part_of_speech(tag)].append(tag)
    empty = (
        (base, tag)
        for base in sorted(table, key=lambda base: -len(table[base]))
        for part in dict.fromkeys(map(_part_of_speech, table[base]))
        for tag in tags[part]
        if tag not in table[base]
    )
    guesses = [predict(base, tag) for base, tag in islice(empty, 3 * settings.listed_missing)]
    return gather(listed, filter(None, guesses), model.lexicon.counts, settings.listed_missing)


def _part_of_speech(tag: str) -> str:
    return tag.split(";")[0].split(".")[0] if ";" in tag else ""
