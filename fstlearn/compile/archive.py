"""Putting a model's transducers together as an OpenFst archive."""

import json
import zlib
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor

import pynini

from fstlearn.automata.utf8 import to_bytes
from fstlearn.compile.analyzer import analyzer
from fstlearn.compile.generator import copied_letters, generator, missing_words
from fstlearn.compile.lemmas import lemma_table
from fstlearn.compile.lemmatizer import lemmatizer
from fstlearn.compile.speller import speller
from fstlearn.model.model import ModelData
from fstlearn.morphotactics.cascade import model_cascade
from fstlearn.morphotactics.grammar import model_grammar
from fstlearn.morphotactics.sides import analysis_side, segment_side
from fstlearn.runtime.archive import FORMAT, meta_checksum
from fstlearn.runtime.openfst import pack_far
from fstlearn.wholeword import Relations, strategy_settings


def compile_archive(model: ModelData) -> Iterator[bytes]:
    rules, relations = model_cascade(model), Relations(model)
    grammar, alphabet = model_grammar(model), copied_letters(model, rules)
    # Finding the exceptions to spelling is mostly the kernel's work, so it gets the other core.
    with ThreadPoolExecutor(1) as pool:
        spell = pool.submit(speller, model, grammar, rules)
        both = analyzer(model, grammar.graph)
        graphs = {
            "analyze": to_bytes(analysis_side(both), grammar.alphabet),
            "segment": to_bytes(segment_side(both), grammar.alphabet),
            "generate": to_bytes(generator(relations, alphabet), alphabet),
            "lemma": to_bytes(lemma_table(relations.lemmas), ()),
            "missing": to_bytes(missing_words(relations.cells), ()),
        }
        if model.lexicon.has_tags:
            graphs["lemmatize"] = to_bytes(lemmatizer(relations, alphabet), alphabet)
        graphs["spell"] = spell.result()
    stored = {key: graph.stored() for key, graph in graphs.items()}
    meta: dict[str, object] = {
        "format": FORMAT,
        "normalization": model.lexicon.normalization._asdict(),
        "settings": model.settings,
        "blocking": strategy_settings(model).blocking,
        "inflections": sorted(relations.lemmas.inflections),
        "tags": sorted(relations.tags),
        "classes": relations.tables.classes,
        "unlisted_cells": relations.cells.rest,
        "has_word_list": model.lexicon.has_word_list,
        "checksums": {key: zlib.crc32(fst.body) for key, fst in stored.items()},
    }
    text = json.dumps(meta | {"checksum": meta_checksum(meta)}, sort_keys=True, ensure_ascii=False)
    fsts = {key: fst.serialize() for key, fst in stored.items()}
    return pack_far(fsts | {"meta": pynini.accep(pynini.escape(text)).write_to_string()})
