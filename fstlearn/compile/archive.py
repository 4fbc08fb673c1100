"""Putting a model's transducers together as an OpenFst archive."""

import json
import zlib
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import pynini

from fstlearn.automata.utf8 import to_bytes
from fstlearn.compile.analyzer import analyzer
from fstlearn.compile.generator import copied_letters, generator, missing_words
from fstlearn.compile.lemmas import lemma_table
from fstlearn.compile.lemmatizer import lemmatizer
from fstlearn.compile.speller import speller
from fstlearn.model.model import ModelData
from fstlearn.morphotactics.cascade import model_cascade
from fstlearn.morphotactics.grammar import Grammar, model_grammar
from fstlearn.morphotactics.sides import analysis_side, is_aligned, segment_side
from fstlearn.processes import on_another_core
from fstlearn.progress import Progress, Step
from fstlearn.runtime.archive import FORMAT, meta_checksum
from fstlearn.runtime.openfst import StoredFst, pack_far
from fstlearn.wholeword import Relations, strategy_settings

_FORKED = range(5000, 1_000_000)
"""With fewer words more processes gain nothing, and with more they would cost too much memory."""
_LONG = 150_000
"""From so many words on, the analyzers keep this process busy, and lemmas get a third one."""
_STEPS = 5

Keys = dict[str, StoredFst]


def compile_archive(model: ModelData, progress: Progress) -> Iterator[bytes]:
    """Each graph is stored as soon as it is built, so that few are held at once."""
    rules, relations = model_cascade(model), Relations(model)
    whole_words = partial(_whole_words, relations, copied_letters(model, rules))
    forks, tagged = len(model.analyses) in _FORKED, model.lexicon.has_tags
    apart = forks and not tagged and len(model.analyses) >= _LONG
    with (
        on_another_core(whole_words, forks) as wait,
        on_another_core(partial(_lemmas, relations), apart) as wait_for_lemmas,
    ):
        progress(Step("compiling", 0, _STEPS))
        grammar = model_grammar(model)
        # Finding the exceptions to spelling is mostly the kernel's work, which needs no GIL.
        with ThreadPoolExecutor(1) as pool:
            spell = pool.submit(lambda: speller(model, grammar, rules).stored())
            progress(Step("compiling", 1, _STEPS))
            stored = _analyzers(model, grammar) | {"spell": spell.result()}
        progress(Step("compiling", 3, _STEPS))
        lemmas = ({}, {}) if tagged else wait_for_lemmas()
        progress(Step("compiling", 4, _STEPS))
        meta: dict[str, object] = {}
        for keys, facts in (lemmas, wait()):
            stored, meta = stored | keys, meta | facts
    meta |= {
        "format": FORMAT,
        "normalization": model.lexicon.normalization._asdict(),
        "settings": model.settings,
        "blocking": strategy_settings(model).blocking,
        "aligned": is_aligned(grammar.graph),
        "checksums": {key: zlib.crc32(fst.body) for key, fst in stored.items()},
    }
    text = json.dumps(meta | {"checksum": meta_checksum(meta)}, sort_keys=True, ensure_ascii=False)
    stored["meta"] = StoredFst.parse(pynini.accep(pynini.escape(text)).write_to_string())
    return pack_far(stored)


def _analyzers(model: ModelData, grammar: Grammar) -> Keys:
    both, sides = (
        analyzer(model, grammar.graph),
        {"analyze": analysis_side, "segment": segment_side},
    )
    return {key: to_bytes(side(both), grammar.alphabet).stored() for key, side in sides.items()}


def _lemmas(relations: Relations) -> tuple[Keys, dict[str, object]]:
    table = to_bytes(lemma_table(relations), ()).stored()
    return {"lemma": table}, {"inflections": sorted(relations.lemmas.inflections)}


def _whole_words(relations: Relations, alphabet: list[str]) -> tuple[Keys, dict[str, object]]:
    """With tags, lemmas come from the readings, which generation needs too."""
    lexicon = relations.model.lexicon
    keys, facts = _lemmas(relations) if lexicon.has_tags else ({}, {})
    keys["generate"] = to_bytes(generator(relations, alphabet), alphabet).stored()
    keys["missing"] = to_bytes(missing_words(relations.cells), ()).stored()
    if lexicon.has_tags:
        keys["lemmatize"] = to_bytes(lemmatizer(relations, alphabet), alphabet).stored()
    return keys, facts | {
        "tags": sorted(relations.tags),
        "classes": relations.tables.classes,
        "unlisted_cells": relations.cells.rest,
        "has_word_list": lexicon.has_tags and lexicon.has_word_list,
    }
