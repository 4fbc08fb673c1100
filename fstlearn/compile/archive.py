"""Putting a model's transducers together as an OpenFst archive."""

import json
import zlib
from collections import Counter
from collections.abc import Iterator, Mapping
from concurrent.futures import ThreadPoolExecutor

import pynini

from fstlearn.automata.graph import Graph, union
from fstlearn.automata.utf8 import to_bytes
from fstlearn.compile.analyzer import analyzer
from fstlearn.compile.generator import generator, missing_words, rule_generator
from fstlearn.compile.lemmas import lemma_table
from fstlearn.compile.speller import speller
from fstlearn.model.model import ModelData
from fstlearn.model.strategy import Cells
from fstlearn.morphotactics.cascade import Cascade, model_cascade
from fstlearn.morphotactics.grammar import model_grammar
from fstlearn.morphotactics.sides import analysis_side, segment_side
from fstlearn.runtime.archive import FORMAT, meta_checksum
from fstlearn.runtime.openfst import pack_far
from fstlearn.wholeword import RuledAffixes, fill_cells, strategy_settings
from fstlearn.wholeword.families import find_lemmas

_GENERATED_LETTERS = 100


def compile_archive(model: ModelData) -> Iterator[bytes]:
    rules = model_cascade(model)
    ruled = RuledAffixes(model, rules)
    cells = fill_cells(model, ruled)
    grammar = model_grammar(model)
    # Finding the exceptions to spelling is mostly the kernel's work, so it gets the other core.
    with ThreadPoolExecutor(1) as pool:
        spell = pool.submit(speller, model, grammar, rules)
        lemmas = find_lemmas(model)
        both = analyzer(model, grammar.graph)
        graphs = {
            "analyze": to_bytes(analysis_side(both), grammar.alphabet),
            "segment": to_bytes(segment_side(both), grammar.alphabet),
            "generate": _generate(model, cells, rules, ruled.priors),
            "lemma": to_bytes(lemma_table(lemmas), ()),
            "missing": to_bytes(missing_words(cells), ()),
            "spell": spell.result(),
        }
    stored = {key: graph.stored() for key, graph in graphs.items()}
    tags = {strategy.target_tag for strategy in model.strategies} | {
        form.tag for form in cells.listed
    }
    meta: dict[str, object] = {
        "format": FORMAT,
        "normalization": model.lexicon.normalization._asdict(),
        "settings": model.settings,
        "blocking": strategy_settings(model).blocking,
        "inflections": sorted(lemmas.inflections),
        "tags": sorted(tags),
        "checksums": {key: zlib.crc32(fst.body) for key, fst in stored.items()},
    }
    text = json.dumps(meta | {"checksum": meta_checksum(meta)}, sort_keys=True)
    fsts = {key: fst.serialize() for key, fst in stored.items()}
    return pack_far(fsts | {"meta": pynini.accep(pynini.escape(text)).write_to_string()})


def _generate(
    model: ModelData, cells: Cells, rules: Cascade | None, ruled: Mapping[str, float]
) -> Graph:
    """`ruled` has the affixes that the rules spell, and their priors."""
    common = Counter("".join(model.lexicon.counts)).most_common(_GENERATED_LETTERS)
    named = "".join(e for strategy in model.strategies for e in strategy.environments)
    letters = {a for a, n in common if n * 100_000 > common[0][1]} | {
        a for a in set(named) if a < "\ud800"
    }
    alphabet = sorted(letters | model.vowels | set(rules.alphabet if rules else ()))
    strategies = [strategy for strategy in model.strategies if strategy.target_tag not in ruled]
    graph = generator(cells.listed, strategies, alphabet, model.vowels)
    if rules and ruled:
        graph = union((graph, 0), (rule_generator(ruled, rules, alphabet), 0))
    return to_bytes(graph, alphabet)
